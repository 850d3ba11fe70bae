// Recognises functions that end in a choice between cases. These are mostly exhaustive, and never fall through.

import { lastName } from "../../python/syntax/names.js";
import type * as ast from "../../python/syntax/tree.js";
import type { Hop } from "./value-paths.js";

function picksCase(test: ast.Expression): boolean {
  if (test.kind === "BoolOp") return test.values.some(picksCase);
  if (test.kind === "Call") return /^(isinstance|issubclass|hasattr)$/.test(lastName(test.callee));
  return test.kind === "Compare" && test.operators.every((operator) => operator === "==" || operator === "in");
}

function casesIn(statements: readonly ast.Statement[]): number {
  const last = statements.at(-1);
  if (last?.kind === "Match") return last.cases.length;
  if (last?.kind !== "If") return 0;
  return Number(picksCase(last.test)) + casesIn(last.orElse) + casesIn(statements.slice(0, -1));
}

/** Whether the hop is the `None` that such a function gives where no case applies. */
export function fallsThroughCases({ origin: { role, node }, body }: Hop): boolean {
  return role === "return" && node.kind !== "Return" && body.node.kind === "FunctionDef" && casesIn(body.node.body) > 1;
}
