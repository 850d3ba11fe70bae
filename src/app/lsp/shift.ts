// Maps offsets in the text that was analysed to offsets in the current text.
// It diffs the two texts, as there is no record of edits for a change on disk or a reopened file.

import { diffArrays } from "diff";
import type { Span } from "../../python/syntax/tree.js";

const LINES = /[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g;
const TOKENS = /[\p{ID_Continue}]+|[ \t]+|[^]/gu;
/** Diffing is quadratic in this number. Past it, everything between the first and last change counts as new. */
const MAX_DIFFERENCES = 600;

interface Kept {
  readonly from: number;
  readonly to: number;
  length: number;
}

export class Shift {
  /** The changed spans of the new text. A pure deletion has an empty span. */
  readonly changes: Span[] = [];
  private readonly kept: Kept[] = [];
  private from = 0;
  private to = 0;

  constructor(before: string, after: string) {
    if (before === after) this.keep(before.length);
    else this.compare(before, after, [LINES, TOKENS]);
  }

  /** The span in the new text, or undefined if its first or last token is gone. */
  span({ start, end }: Span): Span | undefined {
    const [first, last] = [this.runAt(start), this.runAt(Math.max(start, end - 1))];
    return first && last && { start: start + first.to - first.from, end: end + last.to - last.from };
  }

  /** Like `span`, but if an end was edited the result grows to include the replacement. */
  extent({ start, end }: Span): Span {
    const before = this.kept.findLast(({ from }) => from <= start);
    const after = this.kept.find(({ from, length }) => from + length >= end);
    const from = before ? before.to + Math.min(start - before.from, before.length) : 0;
    return { start: from, end: Math.max(from, after ? after.to + Math.max(end - after.from, 0) : this.to) };
  }

  private runAt(offset: number): Kept | undefined {
    const run = this.kept.findLast(({ from }) => from <= offset);
    return run && offset < run.from + run.length ? run : undefined;
  }

  /** Lines come first, or the brackets of one function could be taken for those of another. */
  private compare(before: string, after: string, [grain, ...finer]: readonly RegExp[]): void {
    if (!grain || before === "" || after === "") return this.change(before.length, after.length);
    const [old, fresh] = [[...before.match(grain)!], [...after.match(grain)!]];
    // The common tail is matched first, so that a signature's last `)` stays the last whatever is typed before it.
    let tail = 0;
    for (; old.length > 0 && old.at(-1) === fresh.at(-1); old.pop()) tail += fresh.pop()!.length;
    const parts = diffArrays(old, fresh, { maxEditLength: MAX_DIFFERENCES }) ?? this.commonHead(old, fresh);
    let [removed, added] = ["", ""];
    for (const part of parts) {
      const text = part.value.join("");
      if (part.removed) removed += text;
      else if (part.added) added += text;
      else {
        this.compare(removed, added, finer);
        [removed, added] = ["", ""];
        this.keep(text.length);
      }
    }
    this.compare(removed, added, finer);
    this.keep(tail);
  }

  private commonHead(old: string[], fresh: string[]): { value: string[]; added?: boolean; removed?: boolean }[] {
    const found = old.findIndex((each, index) => each !== fresh[index]);
    const count = found < 0 ? old.length : found;
    return [
      { value: old.slice(0, count) },
      { value: old.slice(count), removed: true },
      { value: fresh.slice(count), added: true },
    ];
  }

  private keep(length: number): void {
    const { from, to } = this;
    const last = this.kept.at(-1);
    if (last && last.from + last.length === from && last.to + last.length === to) last.length += length;
    else if (length > 0) this.kept.push({ from, to, length });
    [this.from, this.to] = [from + length, to + length];
  }

  private change(removed: number, added: number): void {
    if (removed + added > 0) this.changes.push({ start: this.to, end: this.to + added });
    this.from += removed;
    this.to += added;
  }
}
