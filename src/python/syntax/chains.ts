// Folds the grammar's flat chains into nested nodes, without recursion, so that a chain may be of any length.
// In `(a) + b` the sum's span includes the parentheses but `a`'s does not, so spans come from the concrete nodes.

import { buildArguments } from "./arguments.js";
import type { ConcreteTree, ConcreteNode } from "./concrete.js";
import { likePython2 } from "./errors.js";
import { buildExpression, buildExpressionList } from "./expressions.js";
import { buildIdentifier } from "./names.js";
import type { BinaryOperator, CompareOperator, Expression, UnaryOperator } from "./tree.js";

const BINDING_POWER: ReadonlyMap<string, number> = new Map(
  [["|"], ["^"], ["&"], ["<<", ">>"], ["+", "-"], ["*", "@", "/", "//", "%"], ["sign"], ["**"]].flatMap(
    (operators, power) => operators.map((operator) => [operator, power] as const),
  ),
);
const SIGN_POWER = BINDING_POWER.get("sign")!;

/** An operator that is waiting for its right operand. A unary sign has no `left`. */
interface Pending {
  readonly operator: string;
  readonly power: number;
  readonly start: number;
  readonly left: Expression | undefined;
}

export function buildArithmeticChain(tree: ConcreteTree, chain: ConcreteNode): Expression {
  const nodes = tree.children(chain);
  const pending: Pending[] = [];
  for (let index = 0; ; index++) {
    for (; isSign(tree.type(nodes[index]!)); index++) {
      const sign = nodes[index]!;
      pending.push({ operator: tree.type(sign), power: SIGN_POWER, start: tree.start(sign), left: undefined });
    }
    const operand = nodes[index++]!;
    let value = buildExpression(tree, operand);
    let start = tree.start(operand);
    const end = tree.end(operand);
    const next = index < nodes.length ? tree.type(nodes[index]!) : undefined;
    const power = next === undefined ? -1 : BINDING_POWER.get(next)!;
    // `**` binds tightest and groups to the right, so it never completes a pending operator.
    while (next !== "**" && pending.length > 0 && pending.at(-1)!.power >= power) {
      const { operator, left, start: outerStart } = pending.pop()!;
      start = outerStart;
      value = left
        ? { kind: "BinOp", start, end, left, operator: operator as BinaryOperator, right: value }
        : { kind: "UnaryOp", start, end, operator: operator as UnaryOperator, operand: value };
    }
    if (next === undefined) return value;
    pending.push({ operator: next, power, start, left: value });
  }
}

function isSign(type: string): boolean {
  return type === "-" || type === "+" || type === "~";
}

export function buildLogicChain(tree: ConcreteTree, chain: ConcreteNode): Expression {
  return buildJunction(tree, tree.children(chain), "or");
}

function buildJunction(tree: ConcreteTree, nodes: readonly ConcreteNode[], operator: "or" | "and"): Expression {
  const values: Expression[] = [];
  let from = 0;
  for (let index = 0; index <= nodes.length; index++) {
    if (index < nodes.length && tree.type(nodes[index]!) !== operator) continue;
    const run = index - from === nodes.length ? nodes : nodes.slice(from, index);
    values.push(operator === "or" ? buildJunction(tree, run, "and") : buildNegation(tree, run));
    from = index + 1;
  }
  if (values.length === 1) return values[0]!;
  return { kind: "BoolOp", start: tree.start(nodes[0]!), end: tree.end(nodes.at(-1)!), operator, values };
}

function buildNegation(tree: ConcreteTree, nodes: readonly ConcreteNode[]): Expression {
  const end = tree.end(nodes.at(-1)!);
  let first = 0;
  while (tree.type(nodes[first]!) === "not") first++;
  let value = buildExpression(tree, nodes[first]!);
  if (first + 1 < nodes.length) {
    const operators: CompareOperator[] = [];
    const comparators: Expression[] = [];
    for (let index = first + 1; index < nodes.length; index += 2) {
      operators.push(compareOperator(tree, nodes[index]!));
      comparators.push(buildExpression(tree, nodes[index + 1]!));
    }
    value = { kind: "Compare", start: tree.start(nodes[first]!), end, left: value, operators, comparators };
  }
  while (first-- > 0)
    value = { kind: "UnaryOp", start: tree.start(nodes[first]!), end, operator: "not", operand: value };
  return value;
}

function compareOperator(tree: ConcreteTree, node: ConcreteNode): CompareOperator {
  const type = tree.type(node);
  if (type === "NotIn") return "not in";
  if (type === "IsNot") return "is not";
  const text = tree.text(node);
  if (text === "<>") throw tree.error(node, likePython2("`<>` is not an operator; use `!=`"));
  return text as CompareOperator;
}

/** Builds `a if b else c if d else e`, which groups to the right. */
export function buildConditionalChain(tree: ConcreteTree, chain: ConcreteNode): Expression {
  const nodes = tree.children(chain);
  const end = tree.end(chain);
  const values = nodes.filter((_, index) => index % 2 === 0).map((node) => buildExpression(tree, node));
  let orElse = values.pop()!;
  while (values.length > 0) {
    const test = values.pop()!;
    const body = values.pop()!;
    orElse = { kind: "IfExp", start: tree.start(nodes[values.length * 2]!), end, test, body, orElse };
  }
  return orElse;
}

/** Builds a run of attributes, calls and subscripts, such as `a.b(c)[d]`. */
export function buildTrailerChain(tree: ConcreteTree, chain: ConcreteNode): Expression {
  const nodes = tree.children(chain);
  const start = tree.start(chain);
  let value = buildExpression(tree, nodes[0]!);
  for (let index = 1; index < nodes.length; index++) {
    const node = nodes[index]!;
    const type = tree.type(node);
    const end = tree.end(node);
    if (type === "PropertyName") value = { kind: "Attribute", start, end, value, name: buildIdentifier(tree, node) };
    else if (type === "ArgList") value = { kind: "Call", start, end, callee: value, args: buildArguments(tree, node) };
    else if (type === "Subscript") value = { kind: "Subscript", start, end, value, index: buildIndex(tree, node) };
  }
  return value;
}

function buildIndex(tree: ConcreteTree, subscript: ConcreteNode): Expression {
  const index = buildExpressionList(tree, tree.children(subscript).slice(1, -1));
  // `x[*a]` means `x[(*a,)]`.
  return index.kind === "Starred" ? { kind: "Tuple", start: index.start, end: index.end, items: [index] } : index;
}
