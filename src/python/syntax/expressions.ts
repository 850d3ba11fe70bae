// Builds typed expressions from the concrete tree.

import { buildArithmeticChain, buildConditionalChain, buildLogicChain, buildTrailerChain } from "./chains.js";
import type { ConcreteTree, ConcreteNode } from "./concrete.js";
import { buildConstant, joinedStringValue, numberValue, stringPrefix, stringValue } from "./literals.js";
import { buildName } from "./names.js";
import { buildParameters } from "./parameters.js";
import { checkTarget } from "./targets.js";
import type { Comprehension, DictEntry, Expression, ForClause, Slice } from "./tree.js";

export function buildExpression(tree: ConcreteTree, node: ConcreteNode): Expression {
  const start = tree.start(node);
  const end = tree.end(node);
  const type = tree.type(node);
  switch (type) {
    case "VariableName":
      return buildName(tree, node);
    case "TrailerChain":
      return buildTrailerChain(tree, node);
    case "String":
      return buildConstant(tree, node, stringValue(tree, node));
    case "Number":
      return buildConstant(tree, node, numberValue(tree, node));
    case "None":
    case "Ellipsis":
      return buildConstant(tree, node, { type });
    case "Boolean":
      return buildConstant(tree, node, { type: "bool", value: tree.source[start] === "T" });
    case "ArithmeticChain":
      return buildArithmeticChain(tree, node);
    case "LogicChain":
      return buildLogicChain(tree, node);
    case "ConditionalExpression":
      return buildConditionalChain(tree, node);
    case "ParenthesizedExpression":
      return buildUnstarred(tree, tree.children(node)[1]!);
    case "TupleExpression":
      return { kind: "Tuple", start, end, items: buildDisplayItems(tree, node) };
    case "ArrayExpression":
      return { kind: "List", start, end, items: buildDisplayItems(tree, node) };
    case "SetExpression":
      return { kind: "Set", start, end, items: buildDisplayItems(tree, node) };
    case "DictionaryExpression":
      return { kind: "Dict", start, end, entries: buildDictEntries(tree, node) };
    case "ComprehensionExpression":
    case "Generator":
      return buildComprehension(tree, node, "generator");
    case "ArrayComprehensionExpression":
      return buildComprehension(tree, node, "list");
    case "SetComprehensionExpression":
      return buildComprehension(tree, node, "set");
    case "DictionaryComprehensionExpression":
      return buildComprehension(tree, node, "dict");
    case "FormatString":
      return buildStrings(tree, node, [node]);
    case "ContinuedString":
      return buildStrings(tree, node, tree.children(node));
    case "Slice":
      return buildSlice(tree, node);
    case "Starred":
    case "StarredArgument":
      return { kind: "Starred", start, end, value: buildExpression(tree, tree.lastChild(node)) };
    case "AwaitExpression":
      return { kind: "Await", start, end, value: buildExpression(tree, tree.lastChild(node)) };
    case "YieldExpression":
    case "YieldStatement":
      return buildYield(tree, node);
    case "NamedExpression": {
      const target = buildName(tree, tree.children(node)[0]!);
      return { kind: "NamedExpr", start, end, target, value: buildExpression(tree, tree.lastChild(node)) };
    }
    case "LambdaExpression": {
      const parameters = buildParameters(tree, tree.children(node)[1]!);
      return { kind: "Lambda", start, end, parameters, body: buildExpression(tree, tree.lastChild(node)) };
    }
    default:
      throw new Error(`The grammar gave ${type} where an expression belongs`);
  }
}

export function buildOptional(tree: ConcreteTree, node: ConcreteNode | undefined): Expression | undefined {
  return node === undefined ? undefined : buildExpression(tree, node);
}

/** `nodes` are expressions and the commas between them. Any comma makes a tuple. */
export function buildExpressionList(tree: ConcreteTree, nodes: readonly ConcreteNode[]): Expression {
  if (nodes.length === 1) return buildExpression(tree, nodes[0]!);
  return { kind: "Tuple", start: tree.start(nodes[0]!), end: tree.end(nodes.at(-1)!), items: buildItems(tree, nodes) };
}

/** `nodes` are expressions and the commas between them. */
export function buildItems(tree: ConcreteTree, nodes: readonly ConcreteNode[]): Expression[] {
  const items: Expression[] = [];
  for (let index = 0; index < nodes.length; index += 2) items.push(buildExpression(tree, nodes[index]!));
  return items;
}

function buildDisplayItems(tree: ConcreteTree, display: ConcreteNode): Expression[] {
  return buildItems(tree, tree.children(display).slice(1, -1));
}

export function buildUnstarred(tree: ConcreteTree, node: ConcreteNode): Expression {
  if (tree.type(node) === "Starred") throw tree.error(node, "a starred expression is not allowed here");
  return buildExpression(tree, node);
}

function buildDictEntries(tree: ConcreteTree, dict: ConcreteNode): DictEntry[] {
  const nodes = tree.children(dict);
  const entries: DictEntry[] = [];
  for (let index = 1; index < nodes.length - 1; index += 2) {
    const first = nodes[index]!;
    const key = tree.type(first) === "**" ? undefined : buildExpression(tree, first);
    index += key ? 2 : 1;
    const last = nodes[index]!;
    entries.push({
      kind: "DictEntry",
      start: tree.start(first),
      end: tree.end(last),
      key,
      value: buildExpression(tree, last),
    });
  }
  return entries;
}

export function buildComprehension(tree: ConcreteTree, node: ConcreteNode, form: Comprehension["form"]): Comprehension {
  const children = tree.children(node);
  const nodes = tree.type(node) === "Generator" ? children : children.slice(1, -1);
  if (tree.type(nodes[0]!) === "**") throw tree.error(nodes[0]!, "a comprehension cannot unpack with `**`");
  const key = form === "dict" ? buildExpression(tree, nodes[0]!) : undefined;
  const elementIndex = key ? 2 : 0;
  const element = buildUnstarred(tree, nodes[elementIndex]!);
  const clauses = nodes.slice(elementIndex + 1).map((clause) => buildForClause(tree, clause));
  return { kind: "Comprehension", start: tree.start(node), end: tree.end(node), form, key, element, clauses };
}

function buildForClause(tree: ConcreteTree, clause: ConcreteNode): ForClause {
  const nodes = tree.children(clause);
  const isAsync = tree.type(nodes[0]!) === "async";
  const inIndex = nodes.indexOf(tree.find(nodes, "in")!);
  return {
    kind: "ForClause",
    start: tree.start(clause),
    end: tree.end(clause),
    isAsync,
    target: checkTarget(buildExpressionList(tree, nodes.slice(isAsync ? 2 : 1, inIndex))),
    iterable: buildExpression(tree, nodes[inIndex + 1]!),
    // Each `if` separates conditions as a comma would.
    conditions: buildItems(tree, nodes.slice(inIndex + 3)),
  };
}

function buildSlice(tree: ConcreteTree, slice: ConcreteNode): Slice {
  const bounds: (Expression | undefined)[] = [undefined, undefined, undefined];
  let colons = 0;
  for (const node of tree.children(slice)) {
    if (tree.type(node) === ":") colons++;
    else bounds[colons] = buildExpression(tree, node);
  }
  const [lower, upper, step] = bounds;
  return { kind: "Slice", start: tree.start(slice), end: tree.end(slice), lower, upper, step };
}

function buildYield(tree: ConcreteTree, node: ConcreteNode): Expression {
  const start = tree.start(node);
  const end = tree.end(node);
  const rest = tree.children(node).slice(1);
  if (rest.length === 0) return { kind: "Yield", start, end, value: undefined };
  if (tree.type(rest[0]!) === "from") return { kind: "YieldFrom", start, end, value: buildExpression(tree, rest[1]!) };
  return { kind: "Yield", start, end, value: buildExpressionList(tree, rest) };
}

/** Adjacent literals make one node: a constant, unless any of them is an f-string or t-string. */
function buildStrings(tree: ConcreteTree, whole: ConcreteNode, literals: readonly ConcreteNode[]): Expression {
  if (tree.find(literals, "FormatString") === undefined)
    return buildConstant(tree, whole, joinedStringValue(tree, literals));
  const template = stringPrefix(tree, whole).includes("t");
  const values: Expression[] = [];
  for (const literal of literals) {
    if (stringPrefix(tree, literal).includes("t") !== template) {
      throw tree.error(literal, "a t-string can be joined only to other t-strings");
    }
    if (tree.type(literal) === "FormatString") {
      for (const field of tree.children(literal)) values.push(buildExpressionList(tree, tree.children(field)));
    } else if (stringValue(tree, literal).type === "bytes") {
      throw tree.error(literal, "bytes and text literals cannot be joined");
    }
  }
  return { kind: "FormatString", start: tree.start(whole), end: tree.end(whole), template, values };
}
