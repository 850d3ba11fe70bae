// One rule for each kind of expression. Each returns the variable that holds the expression's value.

import { isNone } from "../../python/syntax/constants.js";
import { lastName } from "../../python/syntax/names.js";
import type * as ast from "../../python/syntax/tree.js";
import { NONE, UNKNOWN } from "../../python/types/factory.js";
import type { ScopeBuilder } from "./builder.js";
import { argumentOf, constrainCall, superReceiver } from "./calls.js";
import { constrainComprehension, constrainDisplay } from "./displays.js";
import { constrainLambda } from "./functions.js";
import type { VariableId } from "./model.js";
import { readName, readPath } from "./references.js";
import { bindTarget } from "./targets.js";

const TEMPLATE = "string.templatelib.Template";
const UNARY_METHODS = { "+": "__pos__", "-": "__neg__", "~": "__invert__" } as const;

export function constrainExpression(builder: ScopeBuilder, node: ast.Expression): VariableId {
  switch (node.kind) {
    case "Name":
      return readName(builder, node);
    case "Constant":
      return builder.constant(builder.declarations.typeOfConstant(node.value));
    case "FormatString":
      for (const value of node.values)
        builder.add({ kind: "usage", from: constrainExpression(builder, value), usage: "text" }, value);
      if (!node.template) return builder.builtin("str");
      return builder.declarations.resolver.standard(TEMPLATE) ? builder.builtin(TEMPLATE) : builder.unknown;
    case "Attribute":
      return attribute(builder, node);
    case "Subscript": {
      const from = constrainExpression(builder, node.value);
      const args = [argumentOf(builder, node.index)];
      return readPath(builder, node, () =>
        builder.derive({ kind: "special", from, method: "__getitem__", args }, node),
      );
    }
    case "Slice":
      for (const bound of [node.lower, node.upper, node.step]) {
        if (bound)
          builder.add({ kind: "usage", from: constrainExpression(builder, bound), usage: "sliceBound" }, bound);
      }
      return builder.builtin("slice");
    case "Starred":
      return builder.derive({ kind: "iterate", from: constrainExpression(builder, node.value) }, node);
    case "Tuple":
    case "List":
    case "Set":
    case "Dict":
      return constrainDisplay(builder, node);
    case "Comprehension":
      return constrainComprehension(builder, node);
    case "BinOp":
      return binary(builder, node);
    case "UnaryOp":
      return unary(builder, node);
    case "BoolOp":
      return builder.conditionally(() => shortCircuit(builder, node));
    case "Compare":
      return comparison(builder, node, false);
    case "IfExp": {
      constrainCondition(builder, node.test);
      const branches = (): VariableId[] => [
        constrainExpression(builder, node.body),
        constrainExpression(builder, node.orElse),
      ];
      return alternatives(builder, builder.conditionally(branches), node);
    }
    case "NamedExpr": {
      const value = constrainExpression(builder, node.value);
      bindTarget(builder, node.target, value, node.value);
      return value;
    }
    case "Call":
      return constrainCall(builder, node);
    case "Lambda":
      return constrainLambda(builder, node);
    case "Await":
      return builder.derive({ kind: "await", from: constrainExpression(builder, node.value) }, node);
    case "Yield":
    case "YieldFrom":
      return yielded(builder, node);
  }
}

/** An expression whose truth alone matters. */
export function constrainCondition(builder: ScopeBuilder, node: ast.Expression): void {
  if (node.kind === "BoolOp")
    builder.conditionally(() => node.values.forEach((value) => constrainCondition(builder, value)));
  else if (node.kind === "UnaryOp" && node.operator === "not") constrainCondition(builder, node.operand);
  else {
    const from = constrainTruthValue(builder, node);
    if (!builder.system.constants.has(from)) builder.add({ kind: "usage", from, usage: "condition" }, node);
  }
}

/** For an expression that is tested for truth, where a comparison can be assumed to give a plain `bool`. */
function constrainTruthValue(builder: ScopeBuilder, node: ast.Expression): VariableId {
  return node.kind === "Compare" ? comparison(builder, node, true) : constrainExpression(builder, node);
}

function attribute(builder: ScopeBuilder, node: ast.Attribute): VariableId {
  const name = node.name.text;
  const receiver = superReceiver(builder, node.value);
  const from = receiver?.from ?? constrainExpression(builder, node.value);
  builder.system.attributeUses.push({ node, receiver: from, after: receiver?.after });
  if (receiver) return builder.derive({ kind: "member", name, ...receiver }, node);
  return readPath(builder, node, () => {
    const inModule =
      builder.system.constants.get(from)?.kind === "module" &&
      builder.declarations.resolver.expression(node, builder.scope);
    return inModule ? builder.system.valueOf(inModule) : builder.derive({ kind: "member", from, name }, node);
  });
}

/** A chain such as `a + b + c` nests to the left and may be very long, so it is walked in a loop. */
function binary(builder: ScopeBuilder, node: ast.BinOp): VariableId {
  const chain: ast.BinOp[] = [];
  let leftmost: ast.Expression = node;
  for (; leftmost.kind === "BinOp"; leftmost = leftmost.left) chain.push(leftmost);
  let from = constrainExpression(builder, leftmost);
  for (const link of chain.reverse()) {
    const right = argumentOf(builder, link.right);
    from = builder.derive({ kind: "binary", operator: link.operator, inPlace: false, from, right }, link);
  }
  return from;
}

function unary(builder: ScopeBuilder, node: ast.UnaryOp): VariableId {
  if (node.operator === "not") {
    constrainCondition(builder, node.operand);
    return builder.builtin("bool");
  }
  const from = constrainExpression(builder, node.operand);
  const isNumber =
    node.operand.kind === "Constant" &&
    (node.operand.value.type === "int" || (node.operand.value.type === "float" && node.operator !== "~"));
  return isNumber
    ? from
    : builder.derive({ kind: "special", from, method: UNARY_METHODS[node.operator], args: [] }, node);
}

function shortCircuit(builder: ScopeBuilder, node: ast.BoolOp): VariableId {
  const outcome = node.operator === "or";
  const deciding = (value: ast.Expression): VariableId => {
    // In `a and b or c`, an `a` that ends the `and` is false, and so never the result.
    if (value.kind === "BoolOp" && value.operator !== node.operator) {
      for (const test of value.values.slice(0, -1)) constrainCondition(builder, test);
      return deciding(value.values.at(-1)!);
    }
    const from = constrainTruthValue(builder, value);
    return builder.derive({ kind: "narrow", from, test: { kind: "truthy" }, outcome }, value, "plumbing");
  };
  const values = [...node.values.slice(0, -1).map(deciding), constrainTruthValue(builder, node.values.at(-1)!)];
  return outcome ? alternatives(builder, values, node) : builder.merge(values, node);
}

/** Merges the branches of `a or b` or `a if c else b`, and notes that they are likely to have the same type. */
function alternatives(builder: ScopeBuilder, values: readonly VariableId[], node: ast.Node): VariableId {
  for (let index = 1; index < values.length; index++)
    resembleEachOther(builder, values[index - 1]!, values[index]!, "alternative", node);
  return builder.merge(values, node);
}

function resembleEachOther(
  builder: ScopeBuilder,
  a: VariableId,
  b: VariableId,
  resemblance: "compared" | "alternative",
  node: ast.Node,
): void {
  if (!builder.system.constants.has(a)) builder.add({ kind: "resemble", from: a, other: b, resemblance }, node);
  if (!builder.system.constants.has(b)) builder.add({ kind: "resemble", from: b, other: a, resemblance }, node);
}

function comparison(builder: ScopeBuilder, node: ast.Compare, isTruthValue: boolean): VariableId {
  let left = argumentOf(builder, node.left);
  const from = left.value;
  for (const [index, operator] of node.operators.entries()) {
    const comparator = node.comparators[index]!;
    const right = argumentOf(builder, comparator);
    if (operator === "in" || operator === "not in") {
      builder.derive({ kind: "special", from: right.value, method: "__contains__", args: [left] }, node);
    } else if (operator === "<" || operator === "<=" || operator === ">" || operator === ">=") {
      builder.derive({ kind: "binary", operator, inPlace: false, from: left.value, right }, node);
    } else if (!isNone(comparator)) resembleEachOther(builder, left.value, right.value, "compared", node);
    left = right;
  }
  const isPlain =
    isTruthValue ||
    node.operators.length > 1 ||
    /^(is|in|not)/.test(node.operators[0]!) ||
    isNone(node.comparators[0]!);
  return isPlain ? builder.builtin("bool") : builder.derive({ kind: "comparison", from, other: left.value }, node);
}

function yielded(builder: ScopeBuilder, node: ast.Yield | ast.YieldFrom): VariableId {
  const from = node.value ? constrainExpression(builder, node.value) : builder.constant(NONE);
  if (!builder.exits) return builder.constant(UNKNOWN);
  const { exits, scope } = builder;
  const decorators = scope.node.kind === "FunctionDef" ? scope.node.decorators.map(lastName) : [];
  if (node.kind === "Yield") {
    builder.flow(from, exits.yielded, node, "yield");
    // A decorator that drives the generator starts it with `None`, and then sends what it has waited for.
    return decorators.length > 0 ? builder.merge([exits.sent, builder.unknown], node) : exits.sent;
  }
  return builder.leniently(decorators.includes("coroutine") ? "caught" : "none", () => {
    builder.flow(builder.derive({ kind: "iterate", from }, node), exits.yielded, node, "yield");
    return builder.derive({ kind: "delegate", from }, node);
  });
}
