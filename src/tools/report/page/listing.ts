// The text of one module, with its annotations and conflicts in place.

import { append } from "../../../common/maps.js";
import { printable } from "../../../common/terminal.js";
import { cellLineOf } from "../../../python/project/locations.js";
import { type ColouredToken, tokensOf } from "./colouring.js";
import { bandOf, certaintyOf } from "./confidence.js";
import { type Content, element, prose } from "./dom.js";
import type { Report } from "./report.js";

/** The browser lays out only the blocks in view. `.block` in the style sheet depends on this number. */
const LINES_PER_BLOCK = 100;

/** Boxes each control character, which would otherwise look like an escape that the author wrote. */
function withControls(text: string): Content {
  if (printable(text) === text) return text;
  return [...text].map((each) => (each === "\t" || printable(each) === each ? each : element("span", "control", each)));
}

export class SourceListing {
  readonly element = element("div", "listing");
  readonly slots = new Map<number, HTMLElement>();
  readonly conflicts = new Map<number, HTMLElement>();
  private readonly rows: HTMLElement[] = [];
  private readonly text: string;
  private readonly tokens: readonly ColouredToken[];
  private nextToken = 0;

  constructor(
    private readonly report: Report,
    readonly module: number,
  ) {
    this.text = report.data.modules[module]!.text;
    this.tokens = tokensOf(this.text);
    const lines = report.lines(module);
    const slotsByLine = new Map<number, number[]>();
    for (const slot of report.slotsByModule.get(module) ?? [])
      append(slotsByLine, lines.position(report.data.slots[slot]!.offset).line, slot);
    for (let line = 1; lines.lineStart(line) < this.text.length; line++) {
      const start = lines.lineStart(line);
      const text = lines.lineText(line);
      const code = this.annotated(start, start + text.length, slotsByLine.get(line) ?? []);
      const number = cellLineOf(report.data.modules[module]!.cells, line).line;
      const row = element("div", { class: "line", "data-line": number || "" }, code);
      // A line that wraps must not seem to leave its block.
      row.style.setProperty("--indent", String(/^[ \t]*/.exec(text)![0].replaceAll("\t", "    ").length));
      this.rows.push(row);
    }
    for (let first = 0; first < this.rows.length; first += LINES_PER_BLOCK)
      this.element.append(element("div", "block", this.rows.slice(first, first + LINES_PER_BLOCK)));
    if (this.rows.length === 0) this.element.append(element("p", "nothing", "This file is empty."));
    for (const conflict of (report.conflictsByModule.get(module) ?? []).toReversed()) this.addConflict(conflict);
  }

  rowAt(offset: number): HTMLElement | undefined {
    return this.rows[this.report.lines(this.module).position(offset).line - 1];
  }

  private annotated(start: number, end: number, slots: readonly number[]): Content {
    const offsets = [start, ...slots.map((slot) => this.report.data.slots[slot]!.offset), end];
    return [
      this.coloured(start, offsets[1]!),
      slots.map((slot, index) => [this.slotButton(slot), this.coloured(offsets[index + 1]!, offsets[index + 2]!)]),
    ];
  }

  /** Must be called in the order of the text. */
  private coloured(start: number, end: number): Content {
    const parts: Content[] = [];
    for (let at = start; at < end;) {
      while (this.tokens[this.nextToken] && this.tokens[this.nextToken]!.end <= at) this.nextToken++;
      const token = this.tokens[this.nextToken];
      const isInside = token !== undefined && token.start <= at;
      const stop = Math.min(end, isInside ? token.end : (token?.start ?? end));
      const text = withControls(this.text.slice(at, stop));
      parts.push(isInside ? element("span", token.kind, text) : text);
      at = stop;
    }
    return parts;
  }

  private slotButton(index: number): HTMLElement {
    const slot = this.report.data.slots[index]!;
    const { kind, label, annotation, withheld } = slot;
    const type = annotation ?? withheld;
    const name = printable(`${kind} ${label}: ${type === undefined ? "" : `${type}, `}${certaintyOf(slot)}`);
    const button = element(
      "button",
      { class: `mark band ${bandOf(slot)} ${kind}`, "data-slot": index, tabindex: -1, title: name, "aria-label": name },
      `${kind === "return" ? "->" : ":"} ${annotation ?? (withheld === undefined ? "?" : `${withheld} ?`)}`,
    );
    this.slots.set(index, button);
    return button;
  }

  private addConflict(index: number): void {
    const { message, steps, blamed } = this.report.data.conflicts[index]!;
    const attributes = { class: "mark conflict", "data-conflict": index, tabindex: -1 };
    const button = element("button", attributes, element("b", {}, "Conflict: "), prose(message));
    this.rowAt(steps[blamed]!.place![1])?.after(button);
    this.conflicts.set(index, button);
  }
}
