// Checks what may be assigned to or deleted. The grammar cannot tell a target from an expression, so it accepts any.

import { PythonSyntaxError } from "./errors.js";
import type { Expression, Node } from "./tree.js";

const DESCRIPTIONS: Partial<Record<Expression["kind"], string>> = {
  Call: "a call",
  Compare: "a comparison",
  Constant: "a literal",
  FormatString: "an f-string",
  List: "a list",
  Starred: "a starred expression",
  Tuple: "a tuple",
};

/** The whole targets of an assignment, with or without an annotation. Empty for any other node. */
export function targetsOf(node: Node | undefined): readonly Expression[] {
  return node?.kind === "Assign" ? node.targets : node?.kind === "AnnAssign" ? [node.target] : [];
}

export function checkTarget(target: Expression, action: "assign to" | "delete" = "assign to"): Expression {
  if (target.kind === "Tuple" || target.kind === "List") {
    for (const item of target.items) checkTarget(item, action);
  } else if (target.kind === "Starred" && action === "assign to") {
    checkTarget(target.value, action);
  } else {
    checkSingleTarget(target, action);
  }
  return target;
}

/** For the statements that cannot unpack. `action` completes "cannot ...". */
export function checkSingleTarget(target: Expression, action: string): Expression {
  if (target.kind === "Name" || target.kind === "Attribute" || target.kind === "Subscript") return target;
  throw new PythonSyntaxError(`cannot ${action} ${DESCRIPTIONS[target.kind] ?? "this expression"}`, target.start);
}
