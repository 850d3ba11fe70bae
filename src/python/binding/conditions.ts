// Parses a test into plain data: what it asks about the Python version, the platform and `TYPE_CHECKING`.
// It goes by spelling alone, as the binder needs the answer before any name is resolved.

import { stringOf } from "../syntax/constants.js";
import { lastName } from "../syntax/names.js";
import type * as ast from "../syntax/tree.js";
import { walk } from "../syntax/walk.js";
import { referenceKey } from "./lookup.js";

/** Each operator, and the one that means the same once its operands are swapped. */
const MIRRORED = { "<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!=" } as const;
const PYTHON_FLAG = /^_?(?:(?:IS_?)?PY(?:THON)?|is_?py(?:thon)?)_?([23])[Kk]?$/;
const TARGET_VARIABLE = /^_?(sys\.(version_info|platform)|os\.name)$/;

/** `sys.version_info[start:end] <operator> numbers`. One part, such as `.minor`, is a slice of length one. */
export interface VersionTest {
  readonly kind: "version";
  readonly start: number;
  readonly end: number;
  readonly operator: keyof typeof MIRRORED;
  /** Undefined for an item that is no integer literal. */
  readonly numbers: readonly (number | undefined)[];
}

/** Whether the variable equals, or starts with, one of the texts. `!=` holds where it equals none. */
export interface PlatformTest {
  readonly kind: "platform";
  readonly variable: "sys.platform" | "os.name";
  readonly operator: "==" | "!=" | "startswith";
  readonly texts: readonly string[];
}

export type StaticCondition =
  | VersionTest
  | PlatformTest
  | { readonly kind: "constant"; readonly value: boolean }
  | { readonly kind: "not"; readonly operand: StaticCondition }
  | { readonly kind: "and" | "or"; readonly operands: readonly StaticCondition[] }
  /** A variable that may hold the result of a test. `major` is the version that a name such as `PY2` stands for. */
  | { readonly kind: "flag"; readonly node: ast.Expression; readonly major: number | undefined }
  | { readonly kind: "other" };

const OTHER: StaticCondition = { kind: "other" };

/** `TYPE_CHECKING` is the constant true, as it is to a type checker. */
export function conditionOf(test: ast.Expression): StaticCondition {
  const { operand, isNegated } = withoutNot(test);
  if (isNegated) return { kind: "not", operand: conditionOf(operand) };
  if (isTypeChecking(operand)) return { kind: "constant", value: true };
  switch (operand.kind) {
    case "Constant": {
      const { value } = operand;
      return { kind: "constant", value: "value" in value ? Boolean(value.value) : value.type === "Ellipsis" };
    }
    case "Name":
    case "Attribute": {
      const isShort = operand.kind === "Name" || operand.value.kind === "Name";
      const major = isShort ? PYTHON_FLAG.exec(lastName(operand))?.[1] : undefined;
      return { kind: "flag", node: operand, major: major === undefined ? undefined : Number(major) };
    }
    case "BoolOp":
      return { kind: operand.operator, operands: operand.values.map(conditionOf) };
    case "Compare": {
      const { left, operators, comparators } = operand;
      const links = comparators.map((right, at) => comparison(comparators[at - 1] ?? left, operators[at]!, right));
      return links.length === 1 ? links[0]! : { kind: "and", operands: links };
    }
    case "Call": {
      const { callee, args } = operand;
      if (callee.kind !== "Attribute" || callee.name.text !== "startswith" || args.length !== 1) return OTHER;
      const prefixes = args[0]!.value;
      return platformTest(callee.value, "startswith", itemsOf(prefixes) ?? [prefixes]);
    }
    default:
      return OTHER;
  }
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

export function isTypeChecking(node: ast.Expression): boolean {
  return lastName(node) === "TYPE_CHECKING";
}

export function mentionsTypeChecking(test: ast.Expression): boolean {
  return mentions(test, isTypeChecking);
}

/** Whether the test reads the version or platform at all, even in a form that `conditionOf` does not know. */
export function mentionsTarget(test: ast.Expression): boolean {
  return mentions(
    test,
    (node) =>
      PYTHON_FLAG.test(lastName(node)) ||
      (node.kind === "Attribute" && TARGET_VARIABLE.test(`${lastName(node.value)}.${node.name.text}`)),
  );
}

function mentions(test: ast.Expression, matches: (node: ast.Name | ast.Attribute) => boolean): boolean {
  let isFound = false;
  walk(test, (node) => !(isFound ||= (node.kind === "Name" || node.kind === "Attribute") && matches(node)));
  return isFound;
}

function comparison(left: ast.Expression, operator: ast.CompareOperator, right: ast.Expression): StaticCondition {
  if (operator === "in" || operator === "not in") {
    const items = itemsOf(right);
    return items ? platformTest(left, operator === "in" ? "==" : "!=", items) : OTHER;
  }
  if (operator === "is" || operator === "is not") return OTHER;
  const version = versionTest(left, operator, right) ?? versionTest(right, MIRRORED[operator], left);
  return version ?? (operator === "==" || operator === "!=" ? platformTest(left, operator, [right]) : OTHER);
}

function versionTest(
  version: ast.Expression,
  operator: VersionTest["operator"],
  literal: ast.Expression,
): VersionTest | undefined {
  const key = qualifiedKey(version);
  const part = /^sys\.version_info(?:\[0\]|\.major|(\[1\]|\.minor))$/.exec(key ?? "");
  const start = part?.[1] ? 1 : 0;
  if (part) return { kind: "version", start, end: start + 1, operator, numbers: [integerOf(literal)] };
  const end = key === "sys.version_info" ? Infinity : versionSliceEnd(version);
  if (end === undefined || literal.kind !== "Tuple") return undefined;
  return { kind: "version", start, end, operator, numbers: literal.items.map(integerOf) };
}

function versionSliceEnd(version: ast.Expression): number | undefined {
  if (version.kind !== "Subscript" || version.index.kind !== "Slice") return undefined;
  const { lower, upper, step } = version.index;
  if (qualifiedKey(version.value) !== "sys.version_info" || step || !upper) return undefined;
  return !lower || integerOf(lower) === 0 ? integerOf(upper) : undefined;
}

function platformTest(
  subject: ast.Expression,
  operator: PlatformTest["operator"],
  items: readonly ast.Expression[],
): StaticCondition {
  const variable = qualifiedKey(subject);
  if (variable !== "sys.platform" && variable !== "os.name") return OTHER;
  const texts = items.map(stringOf);
  return texts.every((text) => text !== undefined) ? { kind: "platform", variable, operator, texts } : OTHER;
}

/** Reads the private aliases `_sys` and `_os` as the modules that they stand for. */
function qualifiedKey(expression: ast.Expression): string | undefined {
  return referenceKey(expression)?.replace(/^_/, "");
}

function integerOf(expression: ast.Expression): number | undefined {
  return expression.kind === "Constant" && expression.value.type === "int" ? Number(expression.value.value) : undefined;
}

function itemsOf(node: ast.Expression): readonly ast.Expression[] | undefined {
  return node.kind === "Tuple" || node.kind === "List" || node.kind === "Set" ? node.items : undefined;
}
