// Edits as insertions into the original text.
// Invariant: nothing here can remove or move a character.

import MagicString from "magic-string";
import type { Answer } from "../inference/model.js";
import type * as ast from "../syntax/tree.js";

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
