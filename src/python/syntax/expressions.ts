// Concrete expressions to typed ones.

import { buildArithmeticChain, buildConditionalChain, buildLogicChain, buildTrailerChain } from "./chains.js";
import type { ConcreteTree, ConcreteNode } from "./concrete.js";
import { buildConstant, joinedStringValue, numberValue, stringPrefix, stringValue } from "./literals.js";
import { buildName } from "./names.js";
import { buildParameters } from "./parameters.js";
import { checkTarget } from "./targets.js";
import type { Comprehension, DictEntry, Expression, ForClause, Slice } from "./tree.js";

export function buildExpression(tree: ConcreteTree, part: ConcreteNode): Expression {
  const start = tree.start(part);
  const end = tree.end(part);
  const type = tree.type(part);
  switch (type) {
    case "VariableName":
      return buildName(tree, part);
    case "TrailerChain":
      return buildTrailerChain(tree, part);
    case "String":
      return buildConstant(tree, part, stringValue(tree, part));
    case "Number":
      return buildConstant(tree, part, numberValue(tree, part));
    case "None":
    case "Ellipsis":
      return buildConstant(tree, part, { type });
    case "Boolean":
      return buildConstant(tree, part, { type: "bool", value: tree.source[start] === "T" });
    case "ArithmeticChain":
      return buildArithmeticChain(tree, part);
    case "LogicChain":
      return buildLogicChain(tree, part);
    case "ConditionalExpression":
      return buildConditionalChain(tree, part);
    case "ParenthesizedExpression":
      return buildUnstarred(tree, tree.children(part)[1]!);
    case "TupleExpression":
      return { kind: "Tuple", start, end, items: buildDisplayItems(tree, part) };
    case "ArrayExpression":
      return { kind: "List", start, end, items: buildDisplayItems(tree, part) };
    case "SetExpression":
      return { kind: "Set", start, end, items: buildDisplayItems(tree, part) };
    case "DictionaryExpression":
      return { kind: "Dict", start, end, entries: buildDictEntries(tree, part) };
    case "ComprehensionExpression":
    case "Generator":
      return buildComprehension(tree, part, "generator");
    case "ArrayComprehensionExpression":
      return buildComprehension(tree, part, "list");
    case "SetComprehensionExpression":
      return buildComprehension(tree, part, "set");
    case "DictionaryComprehensionExpression":
      return buildComprehension(tree, part, "dict");
    case "FormatString":
      return buildStrings(tree, part, [part]);
    case "ContinuedString":
      return buildStrings(tree, part, tree.children(part));
    case "Slice":
      return buildSlice(tree, part);
    case "Starred":
    case "StarredArgument":
      return { kind: "Starred", start, end, value: buildExpression(tree, tree.lastChild(part)) };
    case "AwaitExpression":
      return { kind: "Await", start, end, value: buildExpression(tree, tree.lastChild(part)) };
    case "YieldExpression":
    case "YieldStatement":
      return buildYield(tree, part);
    case "NamedExpression": {
      const target = buildName(tree, tree.children(part)[0]!);
      return { kind: "NamedExpr", start, end, target, value: buildExpression(tree, tree.lastChild(part)) };
    }
    case "LambdaExpression": {
      const parameters = buildParameters(tree, tree.children(part)[1]!);
      return { kind: "Lambda", start, end, parameters, body: buildExpression(tree, tree.lastChild(part)) };
    }
    default:
      throw new Error(`The grammar gave ${type} where an expression belongs`);
  }
}

export function buildOptional(tree: ConcreteTree, part: ConcreteNode | undefined): Expression | undefined {
  return part === undefined ? undefined : buildExpression(tree, part);
}

/** `parts` are expressions and the commas between them. Any comma makes a tuple. */
export function buildExpressionList(tree: ConcreteTree, parts: readonly ConcreteNode[]): Expression {
  if (parts.length === 1) return buildExpression(tree, parts[0]!);
  return { kind: "Tuple", start: tree.start(parts[0]!), end: tree.end(parts.at(-1)!), items: buildItems(tree, parts) };
}

/** `parts` are expressions and the commas between them. */
export function buildItems(tree: ConcreteTree, parts: readonly ConcreteNode[]): Expression[] {
  const items: Expression[] = [];
  for (let index = 0; index < parts.length; index += 2) items.push(buildExpression(tree, parts[index]!));
  return items;
}

function buildDisplayItems(tree: ConcreteTree, display: ConcreteNode): Expression[] {
  return buildItems(tree, tree.children(display).slice(1, -1));
}

export function buildUnstarred(tree: ConcreteTree, part: ConcreteNode): Expression {
  if (tree.type(part) === "Starred") throw tree.error(part, "a starred expression is not allowed here");
  return buildExpression(tree, part);
}

function buildDictEntries(tree: ConcreteTree, dict: ConcreteNode): DictEntry[] {
  const parts = tree.children(dict);
  const entries: DictEntry[] = [];
  for (let index = 1; index < parts.length - 1; index += 2) {
    const first = parts[index]!;
    const key = tree.type(first) === "**" ? undefined : buildExpression(tree, first);
    index += key ? 2 : 1;
    const last = parts[index]!;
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

export function buildComprehension(tree: ConcreteTree, part: ConcreteNode, form: Comprehension["form"]): Comprehension {
  const children = tree.children(part);
  const parts = tree.type(part) === "Generator" ? children : children.slice(1, -1);
  if (tree.type(parts[0]!) === "**") throw tree.error(parts[0]!, "a comprehension cannot unpack with `**`");
  const key = form === "dict" ? buildExpression(tree, parts[0]!) : undefined;
  const elementIndex = key ? 2 : 0;
  const element = buildUnstarred(tree, parts[elementIndex]!);
  const clauses = parts.slice(elementIndex + 1).map((clause) => buildForClause(tree, clause));
  return { kind: "Comprehension", start: tree.start(part), end: tree.end(part), form, key, element, clauses };
}

function buildForClause(tree: ConcreteTree, clause: ConcreteNode): ForClause {
  const parts = tree.children(clause);
  const isAsync = tree.type(parts[0]!) === "async";
  const inIndex = parts.indexOf(tree.find(parts, "in")!);
  return {
    kind: "ForClause",
    start: tree.start(clause),
    end: tree.end(clause),
    isAsync,
    target: checkTarget(buildExpressionList(tree, parts.slice(isAsync ? 2 : 1, inIndex))),
    iterable: buildExpression(tree, parts[inIndex + 1]!),
    // Each `if` separates conditions as a comma would.
    conditions: buildItems(tree, parts.slice(inIndex + 3)),
  };
}

function buildSlice(tree: ConcreteTree, slice: ConcreteNode): Slice {
  const bounds: (Expression | undefined)[] = [undefined, undefined, undefined];
  let colons = 0;
  for (const part of tree.children(slice)) {
    if (tree.type(part) === ":") colons++;
    else bounds[colons] = buildExpression(tree, part);
  }
  const [lower, upper, step] = bounds;
  return { kind: "Slice", start: tree.start(slice), end: tree.end(slice), lower, upper, step };
}

function buildYield(tree: ConcreteTree, part: ConcreteNode): Expression {
  const start = tree.start(part);
  const end = tree.end(part);
  const rest = tree.children(part).slice(1);
  if (rest.length === 0) return { kind: "Yield", start, end, value: undefined };
  if (tree.type(rest[0]!) === "from") return { kind: "YieldFrom", start, end, value: buildExpression(tree, rest[1]!) };
  return { kind: "Yield", start, end, value: buildExpressionList(tree, rest) };
}

/** Adjacent literals make one node: a constant, unless any of them is an f-string or t-string. */
function buildStrings(tree: ConcreteTree, whole: ConcreteNode, pieces: readonly ConcreteNode[]): Expression {
  if (tree.find(pieces, "FormatString") === undefined)
    return buildConstant(tree, whole, joinedStringValue(tree, pieces));
  const template = stringPrefix(tree, whole).includes("t");
  const values: Expression[] = [];
  for (const piece of pieces) {
    if (stringPrefix(tree, piece).includes("t") !== template) {
      throw tree.error(piece, "a t-string can be joined only to other t-strings");
    }
    if (tree.type(piece) === "FormatString") {
      for (const field of tree.children(piece)) values.push(buildExpressionList(tree, tree.children(field)));
    } else if (stringValue(tree, piece).type === "bytes") {
      throw tree.error(piece, "bytes and text literals cannot be joined");
    }
  }
  return { kind: "FormatString", start: tree.start(whole), end: tree.end(whole), template, values };
}
