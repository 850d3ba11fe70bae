// Wraps one statement until its lines fit, a break at a time. Each break is chosen from the text as it then stands,
// so a statement that an earlier pass has wrapped ends up as if it had been wrapped once.

import { parseModule, PythonSyntaxError } from "../../../python/syntax/parse.js";
import type * as ast from "../../../python/syntax/tree.js";
import { lineEnd, lineStart } from "../../spelling/file-layout.js";
import { applyInsertions, composed, type Insertion, moved } from "../insertions.js";
import { breakLine } from "./breaks.js";
import { type LineStyle, widthOf } from "./line-style.js";
import { LongLine } from "./long-line.js";
import { pragmasIn } from "./pragmas.js";

export interface Wrapped {
  readonly insertions: readonly Insertion[];
  /** False if a line is still too long, unless the original statement had such a line too. */
  readonly fits: boolean;
}

/** Each break costs a parse of the statement. */
const MAX_BREAKS = 60;
const LINE = /[^\r\n]+/g;

function isTooLong(line: string, { width, formatter }: LineStyle): boolean {
  if (widthOf(line) <= width) return false;
  // Ruff does not count a comment that is meant for a tool, and no formatter breaks a line for `type: ignore`.
  const pragma = /(?<=\S)\s+(#[^"']*)$/.exec(line);
  const [first = ""] = pragmasIn(pragma?.[1] ?? "");
  const isFree =
    first !== "" && pragma![1]!.startsWith(first) && formatter !== "black" && !/^#\s*(pragma|typesat):/.test(first);
  return !isFree || widthOf(line.slice(0, pragma!.index)) > width;
}

/** Parses a statement that may be indented or lack its body. `code` is `source` with its comments blanked. */
function read(text: string): { statement: ast.Statement; source: string; code: string; shift: number } | undefined {
  const indentation = /^[ \t]*/.exec(text)![0];
  const opening = indentation ? "if 1:\n" : "";
  for (const closing of ["\n", `\n${indentation} pass\n`]) {
    const source = opening + text + closing;
    try {
      const { body, comments } = parseModule(source);
      const statement = opening && body[0]?.kind === "If" ? body[0].body[0] : body[0];
      const code = comments.reduce(
        (rest, { start, end }) => rest.slice(0, start) + " ".repeat(end - start) + rest.slice(end),
        source,
      );
      return statement && { statement, source, code, shift: opening.length };
    } catch (error) {
      if (!(error instanceof PythonSyntaxError)) throw error;
    }
  }
  return undefined;
}

function nextBreak(text: string, offsets: readonly number[], style: LineStyle): Insertion[] | undefined {
  const parsed = offsets.length > 0 ? read(text) : undefined;
  if (!parsed) return undefined;
  const { statement, source, code, shift } = parsed;
  for (const offset of offsets) {
    const line = new LongLine(source, code, offset + shift, lineEnd(source, offset + shift), style);
    const insertions = breakLine(line, statement);
    if (insertions) return moved(insertions, -shift);
  }
  return undefined;
}

/** Adds the breaks that `insertions` call for. `span` is a statement or a `def` header that begins its line. */
export function wrap(source: string, span: ast.Span, insertions: readonly Insertion[], style: LineStyle): Wrapped {
  const start = lineStart(source, span.start);
  const original = source.slice(start, lineEnd(source, span.end));
  const ownLongLines = new Set(original.match(LINE)?.filter((line) => isTooLong(line, style)));
  let all = moved(insertions, -start);
  for (let count = 0; ; count++) {
    const text = applyInsertions(original, all);
    const long = [...text.matchAll(LINE)].filter(([line]) => isTooLong(line, style) && !ownLongLines.has(line));
    const offsets = long.map(({ index }) => index);
    const more = count < MAX_BREAKS ? nextBreak(text, offsets, style) : undefined;
    if (!more) return { insertions: moved(all, start), fits: long.length === 0 || ownLongLines.size > 0 };
    all = composed(all, more);
  }
}

/** Wraps a statement that is not in the source yet. */
export function wrapNew(statement: string, style: LineStyle): string {
  return applyInsertions("", wrap("", { start: 0, end: 0 }, [{ offset: 0, text: statement }], style).insertions);
}
