// One line that is too long, and the ways to break it by insertion.

import type * as ast from "../../../python/syntax/tree.js";
import { lineStart } from "../../spelling/file-layout.js";
import type { Insertion } from "../insertions.js";
import { type Brackets, isAllOrNothing, takesTrailingComma } from "./brackets.js";
import { type LineStyle, widthOf } from "./line-style.js";
import { copiesFor, type Segment } from "./pragmas.js";

export class LongLine {
  readonly indentation: string;
  readonly comment: string;
  readonly codeEnd: number;

  /** `code` is `text` with its comments blanked. */
  constructor(
    readonly text: string,
    readonly code: string,
    readonly start: number,
    readonly end: number,
    readonly style: LineStyle,
  ) {
    this.indentation = /^[ \t]*/.exec(text.slice(start, end))![0];
    this.codeEnd = start + code.slice(start, end).trimEnd().length;
    this.comment = text.slice(this.codeEnd, end).trim();
  }

  has(offset: number): boolean {
    return this.start <= offset && offset < this.end;
  }

  fits(text: string): boolean {
    return widthOf(text) <= this.style.width;
  }

  fitsUpTo(offset: number, more = ""): boolean {
    return this.fits(this.text.slice(this.start, offset) + more);
  }

  /** Whether the text would fit on a line of its own, one level deeper. */
  fitsIndented(start: number, end: number): boolean {
    return this.fits(this.indentation + this.style.indent + this.text.slice(start, end).trim());
  }

  /** The white space that would indent another line to the column of `offset`. */
  columnOf(offset: number): string {
    const before = this.text.slice(lineStart(this.text, offset), offset);
    const indentation = /^[ \t]*/.exec(before)![0];
    return indentation + " ".repeat(widthOf(before.slice(indentation.length)));
  }

  /** Breaks the line. Spaces after `offset` cannot be removed, so they count towards the new indentation. */
  breakAt(offset: number, indentation: string, segment: Segment = "item"): Insertion {
    const spaces = /^ */.exec(this.text.slice(offset, this.end))![0].length;
    const missing = indentation.replace(new RegExp(` {0,${spaces}}$`), "");
    return { offset, text: copiesFor(this.comment, segment) + this.style.newline + missing };
  }

  /** Puts the items on one line of their own if they fit there, and else on one each. */
  open(brackets: Brackets, mustExplode = false): Insertion[] {
    const { open, close, contentEnd, commas } = brackets;
    const explodes =
      mustExplode ||
      isAllOrNothing(brackets) ||
      copiesFor(this.comment, "item") !== "" ||
      (takesTrailingComma(brackets) && (this.code[contentEnd - 1] === "," || !this.fitsIndented(open + 1, close)));
    // The space after a comma cannot become a tab.
    const needsSpaces = explodes && commas.length > 0 && this.style.indent.endsWith("\t");
    const inner = this.indentation + (needsSpaces ? "    " : this.style.indent);
    return [
      this.breakAt(open + 1, inner, "head"),
      ...(explodes ? this.explode(brackets, inner) : []),
      this.breakAt(contentEnd, this.indentation),
    ];
  }

  explode(brackets: Brackets, indentation: string): Insertion[] {
    const { commas, contentEnd } = brackets;
    const lacksComma = takesTrailingComma(brackets) && this.code[contentEnd - 1] !== ",";
    const breaks = commas.map((comma) => this.breakAt(comma + 1, indentation));
    return lacksComma ? [...breaks, { offset: contentEnd, text: "," }] : breaks;
  }

  /** Breaks after the last item that fits, as one does by hand. */
  fill({ open, commas }: Brackets, indentation: string): Insertion[] | undefined {
    const inside = commas.filter((comma) => this.has(comma) && comma + 1 < this.codeEnd);
    const comma = inside.findLast((each) => this.fitsUpTo(each + 1)) ?? inside[0];
    if (comma === undefined) return undefined;
    const { offset, text } = this.breakAt(comma + 1, indentation);
    // The first segment holds the name as well as some items, so it may need the pragmas of either.
    const copies = this.has(open) && copiesFor(this.comment, "item") === "" ? copiesFor(this.comment, "head") : "";
    return [{ offset, text: copies + text }];
  }

  /** Moves the span into parentheses on its own line. With `takesComment`, the line's comment moves with it. */
  parenthesise({ start, end }: ast.Span, takesComment = false): Insertion[] {
    const { newline, indent } = this.style;
    return [
      { offset: start, text: `(${newline}${this.indentation}${indent}` },
      { offset: takesComment ? this.end : end, text: `${newline}${this.indentation})` },
    ];
  }
}
