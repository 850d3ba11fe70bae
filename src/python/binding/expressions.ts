// Binds expressions in the order that Python evaluates them.

import type * as ast from "../syntax/tree.js";
import { forEachChild } from "../syntax/walk.js";
import type { Binder } from "./binder.js";
import { withoutNot } from "./conditions.js";
import { bindLambda } from "./definitions.js";
import { join, UNREACHABLE, type OpenLoop } from "./flow-builder.js";
import { referenceKey } from "./lookup.js";
import type { FlowNode } from "./model.js";
import { staticOutcome } from "./static-conditions.js";
import { bindTarget } from "./targets.js";

export interface Outcomes {
  readonly whenTrue: FlowNode;
  readonly whenFalse: FlowNode;
}

export function bindExpression(binder: Binder, expression: ast.Expression | undefined): void {
  if (!expression || !binder.flow.buildsGraph) return;
  // Operator and method chains nest as deep as they are long, so they cannot use the call stack.
  const pending: ast.Node[] = [expression];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (bindByOwnRule(binder, node)) continue;
    const children: ast.Node[] = [];
    forEachChild(node, (child) => children.push(child));
    for (const child of children.reverse()) pending.push(child);
  }
}

/** Returns false, for the caller to bind the children, if the node does no more than evaluate them in turn. */
function bindByOwnRule(binder: Binder, node: ast.Node): boolean {
  switch (node.kind) {
    case "Constant":
      return true;
    case "Name":
      binder.noteFlow(node);
      return true;
    case "Attribute":
    case "Subscript":
      if (referenceKey(node) === undefined) return false;
      bindReference(binder, node);
      return true;
    case "NamedExpr":
      bindNamedExpression(binder, node);
      return true;
    case "BoolOp":
      bindShortCircuit(binder, node);
      return true;
    case "IfExp":
      bindConditional(binder, node);
      return true;
    case "Lambda":
      bindLambda(binder, node);
      return true;
    case "Comprehension":
      bindComprehension(binder, node);
      return true;
    case "Yield":
    case "YieldFrom":
      binder.scope.yields.push(node);
      return false;
    default:
      return false;
  }
}

function bindReference(binder: Binder, reference: ast.Attribute | ast.Subscript): void {
  const steps: ast.Expression[] = [];
  let base: ast.Expression = reference;
  for (; base.kind === "Attribute" || base.kind === "Subscript"; base = base.value) steps.push(base);
  bindByOwnRule(binder, base);
  for (const step of steps) binder.noteFlow(step);
}

function bindNamedExpression(binder: Binder, node: ast.NamedExpr): void {
  bindExpression(binder, node.value);
  let owner = binder.scope;
  while (owner.kind === "comprehension" && owner.parent) owner = owner.parent;
  const { target } = node;
  binder.define(target.id, { kind: "variable", node: target, statement: undefined, scope: binder.scope }, owner);
  binder.noteFlow(node);
}

/** Binds `test`, and gives the flow for each way that it can come out. */
export function bindCondition(binder: Binder, test: ast.Expression): Outcomes {
  const { operand, isNegated } = withoutNot(test);
  const outcomes = operand.kind === "BoolOp" ? bindBooleanTest(binder, operand) : bindSimpleTest(binder, operand);
  return isNegated ? { whenTrue: outcomes.whenFalse, whenFalse: outcomes.whenTrue } : outcomes;
}

function bindSimpleTest(binder: Binder, test: ast.Expression): Outcomes {
  bindExpression(binder, test);
  const { flow } = binder;
  const antecedent = flow.current;
  const known = staticOutcome(test, binder.fixedTarget);
  const when = (outcome: boolean): FlowNode => {
    if (known === undefined) return flow.after({ kind: "condition", test, outcome, antecedent });
    return known === outcome ? antecedent : UNREACHABLE;
  };
  return { whenTrue: when(true), whenFalse: when(false) };
}

function bindBooleanTest(binder: Binder, { operator, values }: ast.BoolOp): Outcomes {
  const early = join(bindOperands(binder, operator, values));
  const last = binder.flow.current;
  return operator === "and" ? { whenTrue: last, whenFalse: early } : { whenTrue: early, whenFalse: last };
}

/** Continues on the path where no operand short-circuits, and returns the paths where one does. */
function bindOperands(binder: Binder, operator: "and" | "or", operands: readonly ast.Expression[]): FlowNode[] {
  return operands.map((operand) => {
    const { whenTrue, whenFalse } = bindCondition(binder, operand);
    binder.flow.current = operator === "and" ? whenTrue : whenFalse;
    return operator === "and" ? whenFalse : whenTrue;
  });
}

/** Binds `a and b` as a value rather than a test, so the last operand's truth is not tested. */
function bindShortCircuit(binder: Binder, { operator, values }: ast.BoolOp): void {
  const shortCircuits = bindOperands(binder, operator, values.slice(0, -1));
  bindExpression(binder, values.at(-1));
  binder.flow.current = join([...shortCircuits, binder.flow.current]);
}

function bindConditional(binder: Binder, node: ast.IfExp): void {
  const { flow } = binder;
  const ends: FlowNode[] = [];
  let rest: ast.Expression = node;
  for (; rest.kind === "IfExp"; rest = rest.orElse) {
    const { whenTrue, whenFalse } = bindCondition(binder, rest.test);
    flow.current = whenTrue;
    bindExpression(binder, rest.body);
    ends.push(flow.current);
    flow.current = whenFalse;
  }
  bindExpression(binder, rest);
  flow.current = join([...ends, flow.current]);
}

function bindComprehension(binder: Binder, node: ast.Comprehension): void {
  const { flow } = binder;
  // Python evaluates the first iterable in the enclosing scope.
  bindExpression(binder, node.clauses[0]?.iterable);
  binder.within(binder.createScope("comprehension", node), () => {
    const loops: { head: OpenLoop | undefined; rejected: FlowNode[] }[] = [];
    for (const clause of node.clauses) {
      if (loops.length > 0) bindExpression(binder, clause.iterable);
      const head = flow.openLoop();
      bindTarget(binder, clause.target);
      loops.push({ head, rejected: bindOperands(binder, "and", clause.conditions) });
    }
    bindExpression(binder, node.key);
    bindExpression(binder, node.element);
    for (const { head, rejected } of loops.reverse()) {
      flow.closeLoop(head, [...rejected, flow.current]);
      flow.current = head ?? UNREACHABLE;
    }
  });
}
