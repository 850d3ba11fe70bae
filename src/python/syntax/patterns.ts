// The patterns of a `case` clause.

import type { ConcreteTree, ConcreteNode } from "./concrete.js";
import { buildExpression } from "./expressions.js";
import { buildConstant, joinedStringValue, numberValue } from "./literals.js";
import { buildIdentifier, buildName } from "./names.js";
import type { Expression, Identifier, MatchClass, MatchMapping, Name, Pattern } from "./tree.js";

/** `parts` are patterns and the commas between them. Any comma makes a sequence. */
export function buildPatternList(tree: ConcreteTree, parts: readonly ConcreteNode[]): Pattern {
  const first = parts[0]!;
  if (parts.length > 1) {
    const patterns = buildSeparated(tree, parts);
    return { kind: "MatchSequence", start: tree.start(first), end: tree.end(parts.at(-1)!), patterns };
  }
  if (tree.type(first) === "StarPattern") throw tree.error(first, "a starred pattern must be part of a sequence");
  return buildPattern(tree, first);
}

function buildSeparated(tree: ConcreteTree, parts: readonly ConcreteNode[]): Pattern[] {
  return parts.filter((_, index) => index % 2 === 0).map((part) => buildPattern(tree, part));
}

function buildPattern(tree: ConcreteTree, part: ConcreteNode): Pattern {
  const span = { start: tree.start(part), end: tree.end(part) };
  const parts = tree.children(part);
  switch (tree.type(part)) {
    case "VariableName":
      return { kind: "MatchAs", ...span, pattern: undefined, name: buildCapture(tree, part) };
    case "StarPattern":
      return { kind: "MatchStar", ...span, name: buildCapture(tree, parts[1]!) };
    case "AsPattern":
      return { kind: "MatchAs", ...span, pattern: buildPattern(tree, parts[0]!), name: buildBinding(tree, parts[2]!) };
    case "OrPattern":
      return { kind: "MatchOr", ...span, patterns: buildSeparated(tree, parts) };
    case "SequencePattern": {
      const inner = parts.slice(1, -1);
      if (inner.length === 1 && tree.type(parts[0]!) === "(") return buildPatternList(tree, inner);
      return { kind: "MatchSequence", ...span, patterns: buildSeparated(tree, inner) };
    }
    case "MappingPattern":
      return buildMapping(tree, part, parts);
    case "ClassPattern":
      return buildClassPattern(tree, part, parts);
    default:
      return { kind: "MatchValue", ...span, value: buildValue(tree, part) };
  }
}

function buildCapture(tree: ConcreteTree, part: ConcreteNode): Name | undefined {
  return tree.text(part) === "_" ? undefined : buildName(tree, part);
}

function buildBinding(tree: ConcreteTree, part: ConcreteNode): Name {
  const name = buildCapture(tree, part);
  if (!name) throw tree.error(part, "`_` cannot be bound in a pattern");
  return name;
}

function buildMapping(tree: ConcreteTree, mapping: ConcreteNode, parts: readonly ConcreteNode[]): MatchMapping {
  const keys: Expression[] = [];
  const patterns: Pattern[] = [];
  let rest: Name | undefined;
  for (let index = 1; index < parts.length - 1; index += rest ? 3 : 4) {
    const first = parts[index]!;
    if (rest) throw tree.error(first, "nothing can follow `**` in a mapping pattern");
    if (tree.type(first) === "**") {
      rest = buildBinding(tree, parts[index + 1]!);
    } else {
      keys.push(buildValue(tree, first));
      patterns.push(buildPattern(tree, parts[index + 2]!));
    }
  }
  return { kind: "MatchMapping", start: tree.start(mapping), end: tree.end(mapping), keys, patterns, rest };
}

function buildClassPattern(tree: ConcreteTree, whole: ConcreteNode, [name, list]: readonly ConcreteNode[]): MatchClass {
  const parts = tree.children(list!);
  const patterns: Pattern[] = [];
  const keywordNames: Identifier[] = [];
  const keywordPatterns: Pattern[] = [];
  for (let index = 1; index < parts.length - 1; index += 2) {
    const part = parts[index]!;
    if (tree.type(part) === "KeywordPattern") {
      keywordNames.push(buildIdentifier(tree, tree.children(part)[0]!));
      keywordPatterns.push(buildPattern(tree, tree.lastChild(part)));
    } else if (keywordNames.length > 0) {
      throw tree.error(part, "a positional pattern follows a keyword pattern");
    } else {
      patterns.push(buildPattern(tree, part));
    }
  }
  const span = { start: tree.start(whole), end: tree.end(whole) };
  return { kind: "MatchClass", ...span, class: buildValue(tree, name!), patterns, keywordNames, keywordPatterns };
}

/** A literal, or a name with or without dots. */
function buildValue(tree: ConcreteTree, part: ConcreteNode): Expression {
  if (tree.type(part) === "VariableName") return buildName(tree, part);
  const parts = tree.children(part);
  const leadType = tree.type(parts[0]!);
  if (leadType === "String") return buildConstant(tree, part, joinedStringValue(tree, parts));
  if (leadType === "Number" || leadType === "-") return buildSignedNumber(tree, parts);
  let value = buildExpression(tree, parts[0]!);
  for (let index = 2; index < parts.length; index += 2) {
    const name = buildIdentifier(tree, parts[index]!);
    value = { kind: "Attribute", start: value.start, end: name.end, value, name };
  }
  return value;
}

function buildSignedNumber(tree: ConcreteTree, parts: readonly ConcreteNode[]): Expression {
  const start = tree.start(parts[0]!);
  const isNegative = tree.type(parts[0]!) === "-";
  const [real, sign, imaginary] = isNegative ? parts.slice(1) : parts;
  const operand = buildConstant(tree, real!, numberValue(tree, real!));
  const left: Expression = isNegative ? { kind: "UnaryOp", start, end: operand.end, operator: "-", operand } : operand;
  if (sign === undefined || imaginary === undefined) return left;
  const right = buildConstant(tree, imaginary, numberValue(tree, imaginary));
  if (operand.value.type === "complex" || right.value.type !== "complex") {
    throw tree.error(real!, "a sum in a pattern must be a real number and an imaginary one");
  }
  return { kind: "BinOp", start, end: right.end, left, operator: tree.type(sign) === "+" ? "+" : "-", right };
}
