// The slots that a report counts: those that are annotated, and those that `annotate` would fill if it had a type.

import type { ReportedAnswer } from "../../inference/answers/model.js";
import type { SourceModule } from "../../python/project/model.js";
import type * as ast from "../../python/syntax/tree.js";
import { walk } from "../../python/syntax/walk.js";
import { annotationInsertions } from "../../writing/rewriting/insertions.js";

/** A slot that the source does not annotate. */
export interface OpenSlot {
  readonly answer: ReportedAnswer;
  readonly offset: number;
}

function isAnnotated(node: ast.Node): boolean {
  if (node.kind === "Parameter") return node.annotation !== undefined;
  return node.kind === "FunctionDef" ? node.returns !== undefined : node.kind === "AnnAssign";
}

export function countDeclared({ tree }: SourceModule): number {
  let count = 0;
  walk(tree, (node) => {
    if (isAnnotated(node)) count++;
  });
  return count;
}

/** Pairs each answer with the offset where its annotation goes, sorted by module and offset. */
export function openSlots(targets: readonly SourceModule[], answers: readonly ReportedAnswer[]): OpenSlot[] {
  const order = new Map(targets.map((module, index) => [module, index]));
  return answers
    .map((answer) => ({ answer, offset: annotationInsertions(answer, "")[0]!.offset }))
    .sort((a, b) => order.get(a.answer.module)! - order.get(b.answer.module)! || a.offset - b.offset);
}
