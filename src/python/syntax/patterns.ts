// The patterns of a `case` clause.

import type { ConcreteTree, ConcreteNode } from "./concrete.js";
import { buildExpression } from "./expressions.js";
import { buildConstant, joinedStringValue, numberValue } from "./literals.js";
import { buildIdentifier, buildName } from "./names.js";
import type { Expression, Identifier, MatchClass, MatchMapping, Name, Pattern } from "./tree.js";

/** `nodes` are patterns and the commas between them. Any comma makes a sequence. */
export function buildPatternList(tree: ConcreteTree, nodes: readonly ConcreteNode[]): Pattern {
  const first = nodes[0]!;
  if (nodes.length > 1) {
    const patterns = buildSeparated(tree, nodes);
    return { kind: "MatchSequence", start: tree.start(first), end: tree.end(nodes.at(-1)!), patterns };
  }
  if (tree.type(first) === "StarPattern") throw tree.error(first, "a starred pattern must be part of a sequence");
  return buildPattern(tree, first);
}

function buildSeparated(tree: ConcreteTree, nodes: readonly ConcreteNode[]): Pattern[] {
  return nodes.filter((_, index) => index % 2 === 0).map((node) => buildPattern(tree, node));
}

function buildPattern(tree: ConcreteTree, node: ConcreteNode): Pattern {
  const span = { start: tree.start(node), end: tree.end(node) };
  const nodes = tree.children(node);
  switch (tree.type(node)) {
    case "VariableName":
      return { kind: "MatchAs", ...span, pattern: undefined, name: buildCapture(tree, node) };
    case "StarPattern":
      return { kind: "MatchStar", ...span, name: buildCapture(tree, nodes[1]!) };
    case "AsPattern":
      return { kind: "MatchAs", ...span, pattern: buildPattern(tree, nodes[0]!), name: buildBinding(tree, nodes[2]!) };
    case "OrPattern":
      return { kind: "MatchOr", ...span, patterns: buildSeparated(tree, nodes) };
    case "SequencePattern": {
      const inner = nodes.slice(1, -1);
      if (inner.length === 1 && tree.type(nodes[0]!) === "(") return buildPatternList(tree, inner);
      return { kind: "MatchSequence", ...span, patterns: buildSeparated(tree, inner) };
    }
    case "MappingPattern":
      return buildMapping(tree, node, nodes);
    case "ClassPattern":
      return buildClassPattern(tree, node, nodes);
    default:
      return { kind: "MatchValue", ...span, value: buildValue(tree, node) };
  }
}

function buildCapture(tree: ConcreteTree, node: ConcreteNode): Name | undefined {
  return tree.text(node) === "_" ? undefined : buildName(tree, node);
}

function buildBinding(tree: ConcreteTree, node: ConcreteNode): Name {
  const name = buildCapture(tree, node);
  if (!name) throw tree.error(node, "`_` cannot be bound in a pattern");
  return name;
}

function buildMapping(tree: ConcreteTree, mapping: ConcreteNode, nodes: readonly ConcreteNode[]): MatchMapping {
  const keys: Expression[] = [];
  const patterns: Pattern[] = [];
  let rest: Name | undefined;
  for (let index = 1; index < nodes.length - 1; index += rest ? 3 : 4) {
    const first = nodes[index]!;
    if (rest) throw tree.error(first, "nothing can follow `**` in a mapping pattern");
    if (tree.type(first) === "**") {
      rest = buildBinding(tree, nodes[index + 1]!);
    } else {
      keys.push(buildValue(tree, first));
      patterns.push(buildPattern(tree, nodes[index + 2]!));
    }
  }
  return { kind: "MatchMapping", start: tree.start(mapping), end: tree.end(mapping), keys, patterns, rest };
}

function buildClassPattern(tree: ConcreteTree, whole: ConcreteNode, [name, list]: readonly ConcreteNode[]): MatchClass {
  const nodes = tree.children(list!);
  const patterns: Pattern[] = [];
  const keywordNames: Identifier[] = [];
  const keywordPatterns: Pattern[] = [];
  for (let index = 1; index < nodes.length - 1; index += 2) {
    const node = nodes[index]!;
    if (tree.type(node) === "KeywordPattern") {
      keywordNames.push(buildIdentifier(tree, tree.children(node)[0]!));
      keywordPatterns.push(buildPattern(tree, tree.lastChild(node)));
    } else if (keywordNames.length > 0) {
      throw tree.error(node, "a positional pattern follows a keyword pattern");
    } else {
      patterns.push(buildPattern(tree, node));
    }
  }
  const span = { start: tree.start(whole), end: tree.end(whole) };
  return { kind: "MatchClass", ...span, class: buildValue(tree, name!), patterns, keywordNames, keywordPatterns };
}

/** A literal, or a name with or without dots. */
function buildValue(tree: ConcreteTree, node: ConcreteNode): Expression {
  if (tree.type(node) === "VariableName") return buildName(tree, node);
  const nodes = tree.children(node);
  const leadType = tree.type(nodes[0]!);
  if (leadType === "String") return buildConstant(tree, node, joinedStringValue(tree, nodes));
  if (leadType === "Number" || leadType === "-") return buildSignedNumber(tree, nodes);
  let value = buildExpression(tree, nodes[0]!);
  for (let index = 2; index < nodes.length; index += 2) {
    const name = buildIdentifier(tree, nodes[index]!);
    value = { kind: "Attribute", start: value.start, end: name.end, value, name };
  }
  return value;
}

function buildSignedNumber(tree: ConcreteTree, nodes: readonly ConcreteNode[]): Expression {
  const start = tree.start(nodes[0]!);
  const isNegative = tree.type(nodes[0]!) === "-";
  const [real, sign, imaginary] = isNegative ? nodes.slice(1) : nodes;
  const operand = buildConstant(tree, real!, numberValue(tree, real!));
  const left: Expression = isNegative ? { kind: "UnaryOp", start, end: operand.end, operator: "-", operand } : operand;
  if (sign === undefined || imaginary === undefined) return left;
  const right = buildConstant(tree, imaginary, numberValue(tree, imaginary));
  if (operand.value.type === "complex" || right.value.type !== "complex") {
    throw tree.error(real!, "a sum in a pattern must be a real number and an imaginary one");
  }
  return { kind: "BinOp", start, end: right.end, left, operator: tree.type(sign) === "+" ? "+" : "-", right };
}
