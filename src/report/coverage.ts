// The slots that a report counts: those that are annotated, and those that `annotate` would fill if it had a type.

import type { Answer, Inference } from "../inference/model.js";
import type { SourceModule } from "../project/model.js";
import { annotationInsertions } from "../rewriting/insertions.js";
import type { Rewriting } from "../rewriting/rewrite.js";
import type * as ast from "../syntax/tree.js";
import { walk } from "../syntax/walk.js";

export interface OpenSlot {
  readonly answer: Answer;
  readonly offset: number;
  /** Absent where the slot stays empty. */
  readonly annotation?: string;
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

/** By module and offset. */
export function openSlots({ answers }: Inference, { modules, tried }: Rewriting): OpenSlot[] {
  const order = new Map(modules.map(({ module }, index) => [module, index]));
  const written = new Map(modules.flatMap((each) => each.annotations.map(({ answer, text }) => [answer.node, text])));
  // Those that were tried have lost their types where the confidence was too low.
  const nodes = new Set(tried.map(({ node }) => node));
  return answers
    .filter(({ node }) => nodes.has(node))
    .map((answer) => ({
      answer,
      offset: annotationInsertions(answer, "")[0]!.offset,
      annotation: written.get(answer.node),
    }))
    .sort((a, b) => order.get(a.answer.module)! - order.get(b.answer.module)! || a.offset - b.offset);
}
