// Which value an operation fails for, and the expression that gives it.

import { type Failure, involvesNone } from "../../inference/propagation/operation-site.js";
import type { Scope } from "../../python/binding/model.js";
import type * as ast from "../../python/syntax/tree.js";
import { NONE } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import { outerShapeOf } from "../conflicts/provenance.js";
import type { SuspectOperation } from "../conflicts/suspect-operations.js";

export interface FailingUse {
  readonly suspect: SuspectOperation;
  readonly failure: Failure;
  readonly type: Type;
  readonly node: ast.Expression;
  /** The function or module that the expression is in. */
  readonly body: Scope;
}

/** One use for each expression and outer shape. Either side of an operator may be wrong, unless one is `None`. */
export function usesIn(suspect: SuspectOperation): FailingUse[] {
  const body = suspect.site.activation?.body.scope;
  const uses: FailingUse[] = [];
  for (const failure of suspect.failures) {
    for (const [type, node] of body ? operandsWith(failure) : []) {
      const isSuspect = involvesNone(failure) ? type === NONE : node?.kind !== "Constant";
      const isNew = !uses.some((use) => use.node === node && outerShapeOf(use.type) === outerShapeOf(type));
      if (node && isSuspect && isNew) uses.push({ suspect, failure, type, node: node as ast.Expression, body: body! });
    }
  }
  return uses;
}

/** A key that is equal for the uses that one test or conversion would fix together. */
export function subjectOf({ body, node, type }: FailingUse): string {
  const { path, text } = body.module;
  return [path, body.node.start, type === NONE, text.slice(node.start, node.end)].join("\n");
}

function operandsWith({ fault, site }: Failure): (readonly [Type, ast.Node | undefined])[] {
  const { node } = site.origin;
  switch (fault.kind) {
    case "operands": {
      const [left, right] = sidesOf(node);
      return [
        [fault.left, left],
        [fault.right, right],
      ];
    }
    case "member":
      return [[fault.receiver, node.kind === "Attribute" ? node.value : undefined]];
    case "unsupported":
      return [[fault.receiver, receiverOf(node, fault.method)]];
    case "mismatch":
      return [[fault.given, site.origin.role === "argument" || site.origin.role === "operation" ? node : undefined]];
    case "overload":
      if (fault.given.length !== 1) return [];
      if (node.kind === "Subscript") return [[fault.given[0]!, node.index]];
      return [[fault.given[0]!, node.kind === "Call" ? node.args[0]?.value : undefined]];
    default:
      return [];
  }
}

function sidesOf(node: ast.Node): readonly ast.Expression[] {
  if (node.kind === "BinOp") return [node.left, node.right];
  if (node.kind === "AugAssign") return [node.target, node.value];
  return node.kind === "Compare" && node.comparators.length === 1 ? [node.left, node.comparators[0]!] : [];
}

function receiverOf(node: ast.Node, method: string): ast.Node | undefined {
  if (method === "__call__") return node.kind === "Call" ? node.callee : undefined;
  if (method === "__contains__") return sidesOf(node)[1];
  if (method.endsWith("item__")) return node.kind === "Subscript" ? node.value : undefined;
  if (node.kind === "UnaryOp" && !method.endsWith("iter__")) return node.operand;
  return node.kind === "Starred" || (node.kind === "Await" && method === "__await__") ? node.value : node;
}
