// Edits as insertions into the original text.
// Invariant: nothing here can remove or move a character.

import MagicString from "magic-string";
import type { Answer } from "../../inference/answers/model.js";
import type * as ast from "../../python/syntax/tree.js";

export interface Insertion {
  readonly offset: number;
  readonly text: string;
}

const EQUALS = /([ \t]*)=(\s?)/y;

/** `x=1` becomes `x: int = 1`, as PEP 8 spaces an annotated default. */
function afterTarget(source: string, offset: number, annotation: string): Insertion[] {
  const insertions = [{ offset, text: `: ${annotation}` }];
  EQUALS.lastIndex = offset;
  const equals = EQUALS.exec(source);
  if (equals?.[1] === "") insertions.push({ offset, text: " " });
  if (equals?.[2] === "") insertions.push({ offset: EQUALS.lastIndex, text: " " });
  return insertions;
}

export function annotationInsertions({ module, node }: Answer, annotation: string): Insertion[] {
  if (node.kind === "FunctionDef") return [{ offset: node.parametersEnd, text: ` -> ${annotation}` }];
  return afterTarget(module.text, node.kind === "Parameter" ? node.name.end : node.end, annotation);
}

/** Insertions at one offset keep their order. */
export function applyInsertions(source: string, insertions: readonly Insertion[]): string {
  const edited = new MagicString(source);
  for (const { offset, text } of insertions) edited.appendLeft(offset, text);
  return edited.toString();
}

/** Combines two edits into one. The offsets of `second` refer to the text after `first` has been applied. */
export function composed(first: readonly Insertion[], second: readonly Insertion[]): Insertion[] {
  const pending = second.toSorted((a, b) => a.offset - b.offset).reverse();
  const result: Insertion[] = [];
  let shift = 0;
  for (const { offset, text } of first.toSorted((a, b) => a.offset - b.offset)) {
    let taken = 0;
    for (let next = pending.at(-1); next && next.offset < offset + shift + text.length; next = pending.at(-1)) {
      const within = next.offset - offset - shift;
      if (within > taken) result.push({ offset, text: text.slice(taken, within) });
      taken = Math.max(taken, within);
      result.push({ offset: offset + Math.min(within, 0), text: next.text });
      pending.pop();
    }
    result.push({ offset, text: text.slice(taken) });
    shift += text.length;
  }
  return [...result, ...moved(pending.reverse(), -shift)];
}

export function moved(insertions: readonly Insertion[], distance: number): Insertion[] {
  return insertions.map(({ offset, text }) => ({ offset: offset + distance, text }));
}

/** Where each of `chosen` lies once all of `insertions` are applied. */
export function spansAfterwards(insertions: readonly Insertion[], chosen: readonly Insertion[]): ast.Span[] {
  const spans: ast.Span[] = [];
  let shift = 0;
  for (const insertion of insertions.toSorted((a, b) => a.offset - b.offset)) {
    const start = insertion.offset + shift;
    shift += insertion.text.length;
    if (chosen.includes(insertion)) spans.push({ start, end: start + insertion.text.length });
  }
  return spans;
}
