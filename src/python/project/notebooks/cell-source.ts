// The `source` of one cell, as it is spelled in the JSON.
// Invariant: an edit only inserts, so every escape and all spacing stay as they were.

import type { Span } from "../../syntax/tree.js";
import { childSpans } from "./json-spans.js";

export class CellSource {
  readonly text: string;
  /** For each code unit of `text`, and for its end, the offset in the JSON. */
  readonly offsets: number[] = [];
  /** The offsets of `text` at which an item of the list starts. */
  private readonly itemStarts = new Set<number>();
  /** The JSON text between two items of the list. Undefined if the source is a single string. */
  private readonly separator: string | undefined;

  constructor(
    private readonly json: string,
    readonly span: Span,
  ) {
    const isList = json[span.start] === "[";
    const items = isList ? childSpans(json, span.start) : [span];
    for (const { start, end } of items) {
      this.itemStarts.add(this.offsets.length);
      for (let at = start + 1; at < end - 1; at += json[at] !== "\\" ? 1 : json[at + 1] === "u" ? 6 : 2)
        this.offsets.push(at);
    }
    this.offsets.push((items.at(-1) ?? span).end - 1);
    this.text = items.map(({ start, end }) => JSON.parse(json.slice(start, end)) as string).join("");
    const [first, second] = items;
    if (!isList || !first) return;
    this.separator = second ? json.slice(first.end, second.start) : `,${json.slice(span.start + 1, first.start)}`;
  }

  /** The JSON that replaces `span` to hold `edited`. In a list, each new line becomes an item, as Jupyter saves it. */
  spell(edited: string, escape: (character: string) => string): string {
    const { json, text, offsets, span, separator } = this;
    if (edited === text) return json.slice(span.start, span.end);
    const parts = [json.slice(span.start, offsets[0])];
    let kept = 0;
    let needsItem = false;
    for (const character of edited) {
      if (needsItem && separator) parts.push(`"${separator}"`);
      const isOld = text.startsWith(character, kept);
      parts.push(isOld ? json.slice(offsets[kept], offsets[(kept += character.length)]) : escape(character));
      needsItem = character === "\n" && (!isOld || (kept === text.length && !this.itemStarts.has(kept)));
    }
    if (kept < text.length || text === "") throw new Error("a cell would change by more than insertions");
    return parts.join("") + json.slice(offsets[kept], span.end);
  }
}
