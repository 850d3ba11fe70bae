// Decides the tests whose outcome is known without running the program.

import type { PythonTarget } from "../project/model.js";
import { stringOf } from "../syntax/constants.js";
import type * as ast from "../syntax/tree.js";
import { referenceKey } from "./lookup.js";

/** The outcome of `test`, or undefined if it may go either way. Without a target, version and platform tests may. */
export function staticOutcome(test: ast.Expression, target: PythonTarget | undefined): boolean | undefined {
  const { operand, isNegated } = withoutNot(test);
  const outcome = positiveOutcome(operand, target);
  return outcome === undefined ? undefined : outcome !== isNegated;
}

/** Puts the value into a comparison of a name that one top-level statement assigns, as `v = sys.version_info` does. */
export function withValueOfName(test: ast.Expression, { body }: ast.Module): ast.Expression {
  if (test.kind !== "Compare" || test.left.kind !== "Name") return test;
  const { id } = test.left;
  const [only, second] = body.filter(
    (each): each is ast.Assign =>
      each.kind === "Assign" && each.targets.some((target) => target.kind === "Name" && target.id === id),
  );
  return only && !second ? { ...test, left: only.value } : test;
}

export function withoutNot(test: ast.Expression): { operand: ast.Expression; isNegated: boolean } {
  let operand = test;
  let isNegated = false;
  while (operand.kind === "UnaryOp" && operand.operator === "not") {
    operand = operand.operand;
    isNegated = !isNegated;
  }
  return { operand, isNegated };
}

function positiveOutcome(test: ast.Expression, target: PythonTarget | undefined): boolean | undefined {
  switch (test.kind) {
    case "Constant":
      return "value" in test.value ? Boolean(test.value.value) : test.value.type === "Ellipsis";
    case "Name":
      return test.id === "TYPE_CHECKING" ? true : target && flagOutcome(test.id);
    case "Attribute":
      if (test.value.kind !== "Name") return undefined;
      return test.name.text === "TYPE_CHECKING" ? true : target && flagOutcome(test.name.text);
    case "BoolOp": {
      const decisive = test.operator === "or";
      const outcomes = test.values.map((value) => staticOutcome(value, target));
      if (outcomes.includes(decisive)) return decisive;
      return outcomes.includes(undefined) ? undefined : !decisive;
    }
    case "Compare":
      return target && comparisonOutcome(test, target);
    case "Call":
      return target && prefixOutcome(test, target);
    default:
      return undefined;
  }
}

/** Code that also ran on Python 2 keeps its test of the version under a name such as `PY2` or `is_py3`. */
function flagOutcome(name: string): boolean | undefined {
  const major = /^_?(?:(?:IS_?)?PY(?:THON)?|is_?py(?:thon)?)_?([23])[Kk]?$/.exec(name)?.[1];
  return major === undefined ? undefined : major === "3";
}

function comparisonOutcome(test: ast.Compare, target: PythonTarget): boolean | undefined {
  let left = test.left;
  let outcome: boolean | undefined = true;
  for (const [index, right] of test.comparators.entries()) {
    const operator = test.operators[index];
    const link = operator && linkOutcome(left, operator, right, target);
    if (link === false) return false;
    if (link === undefined) outcome = undefined;
    left = right;
  }
  return outcome;
}

function linkOutcome(
  left: ast.Expression,
  operator: ast.CompareOperator,
  right: ast.Expression,
  target: PythonTarget,
): boolean | undefined {
  const platform = platformValue(left, target);
  if (platform !== undefined) return platformOutcome(platform, operator, right);
  const order = versionOrder(left, right, target);
  if (order !== undefined) return orderOutcome(order, operator);
  const reversed = versionOrder(right, left, target);
  return reversed === undefined ? undefined : orderOutcome(-reversed, operator);
}

function orderOutcome(order: number, operator: ast.CompareOperator): boolean | undefined {
  switch (operator) {
    case "<":
      return order < 0;
    case "<=":
      return order <= 0;
    case ">":
      return order > 0;
    case ">=":
      return order >= 0;
    case "==":
      return order === 0;
    case "!=":
      return order !== 0;
    default:
      return undefined;
  }
}

/** Compares a part of `sys.version_info` with a literal: negative if it is less, zero if equal. */
function versionOrder(version: ast.Expression, literal: ast.Expression, target: PythonTarget): number | undefined {
  const [major, minor] = target.version;
  const key = qualifiedKey(version);
  if (key === "sys.version_info[0]" || key === "sys.version_info.major") return difference(major, literal);
  if (key === "sys.version_info[1]" || key === "sys.version_info.minor") return difference(minor, literal);
  const length = key === "sys.version_info" ? Infinity : versionSliceLength(version);
  if (length === undefined || literal.kind !== "Tuple") return undefined;
  for (const [index, item] of literal.items.entries()) {
    if (index >= length) return -1;
    // The target names no micro version, so it stands for the latest one.
    if (index === 2) return 1;
    const order = difference(index === 0 ? major : minor, item);
    if (order !== 0) return order;
  }
  return length > literal.items.length ? 1 : 0;
}

function versionSliceLength(version: ast.Expression): number | undefined {
  if (version.kind !== "Subscript" || version.index.kind !== "Slice") return undefined;
  const { lower, upper, step } = version.index;
  if (qualifiedKey(version.value) !== "sys.version_info" || step || !upper) return undefined;
  return !lower || integerOf(lower) === 0 ? integerOf(upper) : undefined;
}

function difference(value: number, literal: ast.Expression): number | undefined {
  const other = integerOf(literal);
  return other === undefined ? undefined : value - other;
}

function platformValue(expression: ast.Expression, target: PythonTarget): string | undefined {
  const key = qualifiedKey(expression);
  if (key === "os.name") return target.platform === "win32" ? "nt" : "posix";
  return key === "sys.platform" ? target.platform : undefined;
}

function platformOutcome(platform: string, operator: ast.CompareOperator, right: ast.Expression): boolean | undefined {
  if (operator === "==" || operator === "!=") {
    const text = stringOf(right);
    return text === undefined ? undefined : (text === platform) === (operator === "==");
  }
  if (operator !== "in" && operator !== "not in") return undefined;
  const choices = stringsOf(right);
  return choices && choices.includes(platform) === (operator === "in");
}

function prefixOutcome({ callee, args }: ast.Call, target: PythonTarget): boolean | undefined {
  const argument = args.length === 1 ? args[0]?.value : undefined;
  if (callee.kind !== "Attribute" || callee.name.text !== "startswith" || !argument) return undefined;
  const platform = platformValue(callee.value, target);
  if (platform === undefined) return undefined;
  const prefix = stringOf(argument);
  return (prefix === undefined ? stringsOf(argument) : [prefix])?.some((text) => platform.startsWith(text));
}

/** Reads the private aliases `_sys` and `_os` as the modules that they stand for. */
function qualifiedKey(expression: ast.Expression): string | undefined {
  return referenceKey(expression)?.replace(/^_/, "");
}

function integerOf(expression: ast.Expression): number | undefined {
  return expression.kind === "Constant" && expression.value.type === "int" ? Number(expression.value.value) : undefined;
}

function stringsOf(expression: ast.Expression): string[] | undefined {
  if (expression.kind !== "Tuple" && expression.kind !== "List" && expression.kind !== "Set") return undefined;
  const texts = expression.items.map(stringOf);
  return texts.every((text) => text !== undefined) ? texts : undefined;
}
