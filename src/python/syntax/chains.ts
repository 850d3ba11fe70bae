// Folds the grammar's flat chains into nested nodes, without recursion, so that a chain may be of any length.
// A node spans the parentheses around its operands though the operands do not, so spans come from concrete parts.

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

/** An operator that waits for its right operand. A sign has no left one. */
interface Pending {
  readonly operator: string;
  readonly power: number;
  readonly start: number;
  readonly left: Expression | undefined;
}

export function buildArithmeticChain(tree: ConcreteTree, chain: ConcreteNode): Expression {
  const parts = tree.children(chain);
  const pending: Pending[] = [];
  for (let index = 0; ; index++) {
    for (; isSign(tree.type(parts[index]!)); index++) {
      const sign = parts[index]!;
      pending.push({ operator: tree.type(sign), power: SIGN_POWER, start: tree.start(sign), left: undefined });
    }
    const operand = parts[index++]!;
    let value = buildExpression(tree, operand);
    let start = tree.start(operand);
    const end = tree.end(operand);
    const next = index < parts.length ? tree.type(parts[index]!) : undefined;
    const power = next === undefined ? -1 : BINDING_POWER.get(next)!;
    // `**` binds tightest and groups to the right, so it completes nothing.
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

function buildJunction(tree: ConcreteTree, parts: readonly ConcreteNode[], operator: "or" | "and"): Expression {
  const values: Expression[] = [];
  let from = 0;
  for (let index = 0; index <= parts.length; index++) {
    if (index < parts.length && tree.type(parts[index]!) !== operator) continue;
    const run = index - from === parts.length ? parts : parts.slice(from, index);
    values.push(operator === "or" ? buildJunction(tree, run, "and") : buildNegation(tree, run));
    from = index + 1;
  }
  if (values.length === 1) return values[0]!;
  return { kind: "BoolOp", start: tree.start(parts[0]!), end: tree.end(parts.at(-1)!), operator, values };
}

function buildNegation(tree: ConcreteTree, parts: readonly ConcreteNode[]): Expression {
  const end = tree.end(parts.at(-1)!);
  let first = 0;
  while (tree.type(parts[first]!) === "not") first++;
  let value = buildExpression(tree, parts[first]!);
  if (first + 1 < parts.length) {
    const operators: CompareOperator[] = [];
    const comparators: Expression[] = [];
    for (let index = first + 1; index < parts.length; index += 2) {
      operators.push(compareOperator(tree, parts[index]!));
      comparators.push(buildExpression(tree, parts[index + 1]!));
    }
    value = { kind: "Compare", start: tree.start(parts[first]!), end, left: value, operators, comparators };
  }
  while (first-- > 0)
    value = { kind: "UnaryOp", start: tree.start(parts[first]!), end, operator: "not", operand: value };
  return value;
}

function compareOperator(tree: ConcreteTree, part: ConcreteNode): CompareOperator {
  const type = tree.type(part);
  if (type === "NotIn") return "not in";
  if (type === "IsNot") return "is not";
  const text = tree.text(part);
  if (text === "<>") throw tree.error(part, likePython2("`<>` is not an operator; use `!=`"));
  return text as CompareOperator;
}

/** The parts are `a if b else c if d else e`, which groups to the right. */
export function buildConditionalChain(tree: ConcreteTree, chain: ConcreteNode): Expression {
  const parts = tree.children(chain);
  const end = tree.end(chain);
  const values = parts.filter((_, index) => index % 2 === 0).map((part) => buildExpression(tree, part));
  let orElse = values.pop()!;
  while (values.length > 0) {
    const test = values.pop()!;
    const body = values.pop()!;
    orElse = { kind: "IfExp", start: tree.start(parts[values.length * 2]!), end, test, body, orElse };
  }
  return orElse;
}

/** Attributes, calls and subscripts. */
export function buildTrailerChain(tree: ConcreteTree, chain: ConcreteNode): Expression {
  const parts = tree.children(chain);
  const start = tree.start(chain);
  let value = buildExpression(tree, parts[0]!);
  for (let index = 1; index < parts.length; index++) {
    const part = parts[index]!;
    const type = tree.type(part);
    const end = tree.end(part);
    if (type === "PropertyName") value = { kind: "Attribute", start, end, value, name: buildIdentifier(tree, part) };
    else if (type === "ArgList") value = { kind: "Call", start, end, callee: value, args: buildArguments(tree, part) };
    else if (type === "Subscript") value = { kind: "Subscript", start, end, value, index: buildIndex(tree, part) };
  }
  return value;
}

function buildIndex(tree: ConcreteTree, subscript: ConcreteNode): Expression {
  const index = buildExpressionList(tree, tree.children(subscript).slice(1, -1));
  // `x[*a]` means `x[(*a,)]`.
  return index.kind === "Starred" ? { kind: "Tuple", start: index.start, end: index.end, items: [index] } : index;
}
