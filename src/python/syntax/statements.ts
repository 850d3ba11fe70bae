// Blocks and compound statements. A compound statement ends with its last statement, not with the lines after it.

import { buildArguments } from "./arguments.js";
import type { ConcreteTree, ConcreteNode } from "./concrete.js";
import { buildExpression, buildExpressionList, buildOptional, buildUnstarred } from "./expressions.js";
import { buildIdentifier, buildName } from "./names.js";
import { buildParameters, buildTypeParameters } from "./parameters.js";
import { buildPatternList } from "./patterns.js";
import { buildSimpleStatement } from "./simple-statements.js";
import { checkTarget } from "./targets.js";
import type * as Tree from "./tree.js";

export function buildBlock(tree: ConcreteTree, parts: readonly ConcreteNode[]): Tree.Statement[] {
  const block: Tree.Statement[] = [];
  for (const part of parts) {
    if (tree.type(part) !== "StatementGroup") block.push(buildStatement(tree, part));
    else for (const member of tree.children(part)) block.push(buildSimpleStatement(tree, member));
  }
  return block;
}

/** An absent clause gives an empty block. */
function buildBody(tree: ConcreteTree, body: ConcreteNode | undefined): Tree.Statement[] {
  return body === undefined ? [] : buildBlock(tree, tree.children(body).slice(1));
}

function endOf(nodes: readonly Tree.Span[]): number {
  return nodes.at(-1)!.end;
}

function buildStatement(tree: ConcreteTree, part: ConcreteNode): Tree.Statement {
  switch (tree.type(part)) {
    case "FunctionDefinition":
      return buildFunction(tree, part, []);
    case "ClassDefinition":
      return buildClass(tree, part, []);
    case "DecoratedStatement":
      return buildDecorated(tree, part);
    case "IfStatement":
      return buildIf(tree, part);
    case "WhileStatement":
      return buildWhile(tree, part);
    case "ForStatement":
      return buildFor(tree, part);
    case "TryStatement":
      return buildTry(tree, part);
    case "WithStatement":
      return buildWith(tree, part);
    case "MatchStatement":
      return buildMatch(tree, part);
    default:
      return buildSimpleStatement(tree, part);
  }
}

function buildDecorated(tree: ConcreteTree, whole: ConcreteNode): Tree.Statement {
  const parts = tree.children(whole);
  const definition = parts.pop()!;
  const decorators = parts.map((decorator) => buildExpression(tree, tree.lastChild(decorator)));
  return (tree.type(definition) === "ClassDefinition" ? buildClass : buildFunction)(tree, definition, decorators);
}

function buildFunction(tree: ConcreteTree, whole: ConcreteNode, decorators: Tree.Expression[]): Tree.FunctionDef {
  const parts = tree.children(whole);
  const list = tree.find(parts, "ParamList")!;
  const arrow = tree.find(parts, "TypeDef");
  const name = buildIdentifier(tree, tree.after(parts, "def")!);
  const typeParameters = buildTypeParameters(tree, tree.find(parts, "TypeParamList"));
  const parameters = buildParameters(tree, list);
  const returns = arrow === undefined ? undefined : buildExpression(tree, tree.lastChild(arrow));
  const body = buildBody(tree, parts.at(-1));
  return {
    kind: "FunctionDef",
    start: tree.start(whole),
    end: endOf(body),
    isAsync: tree.type(parts[0]!) === "async",
    decorators,
    name,
    typeParameters,
    parameters,
    parametersEnd: tree.end(list),
    returns,
    body,
  };
}

function buildClass(tree: ConcreteTree, whole: ConcreteNode, decorators: Tree.Expression[]): Tree.ClassDef {
  const parts = tree.children(whole);
  const list = tree.find(parts, "ArgList");
  if (list !== undefined && tree.find(tree.children(list), "Generator") !== undefined) {
    throw tree.error(list, "a generator among the bases of a class needs its own parentheses");
  }
  const name = buildIdentifier(tree, parts[1]!);
  const typeParameters = buildTypeParameters(tree, tree.find(parts, "TypeParamList"));
  const args = list === undefined ? [] : buildArguments(tree, list);
  const body = buildBody(tree, parts.at(-1));
  return { kind: "ClassDef", start: tree.start(whole), end: endOf(body), decorators, name, typeParameters, args, body };
}

function buildIf(tree: ConcreteTree, whole: ConcreteNode): Tree.Statement {
  const parts = tree.children(whole);
  const branches: Pick<Tree.If, "start" | "test" | "body">[] = [];
  for (let index = 0; index + 2 < parts.length; index += 3) {
    const test = buildExpression(tree, parts[index + 1]!);
    branches.push({ start: tree.start(parts[index]!), test, body: buildBody(tree, parts[index + 2]) });
  }
  let orElse = buildBody(tree, tree.after(parts, "else"));
  const end = endOf(orElse.length > 0 ? orElse : branches.at(-1)!.body);
  for (const { start, test, body } of branches.reverse()) orElse = [{ kind: "If", start, end, test, body, orElse }];
  return orElse[0]!;
}

function buildWhile(tree: ConcreteTree, whole: ConcreteNode): Tree.While {
  const parts = tree.children(whole);
  const test = buildExpression(tree, parts[1]!);
  const body = buildBody(tree, parts[2]);
  const orElse = buildBody(tree, parts[4]);
  return { kind: "While", start: tree.start(whole), end: endOf(orElse.length > 0 ? orElse : body), test, body, orElse };
}

function buildFor(tree: ConcreteTree, whole: ConcreteNode): Tree.For {
  const parts = tree.children(whole);
  const isAsync = tree.type(parts[0]!) === "async";
  const inIndex = parts.indexOf(tree.find(parts, "in")!);
  const bodyIndex = parts.indexOf(tree.find(parts, "Body")!);
  const target = checkTarget(buildExpressionList(tree, parts.slice(isAsync ? 2 : 1, inIndex)));
  const iterable = buildExpressionList(tree, parts.slice(inIndex + 1, bodyIndex));
  const body = buildBody(tree, parts[bodyIndex]);
  const orElse = buildBody(tree, parts[bodyIndex + 2]);
  const end = endOf(orElse.length > 0 ? orElse : body);
  return { kind: "For", start: tree.start(whole), end, isAsync, target, iterable, body, orElse };
}

function buildTry(tree: ConcreteTree, whole: ConcreteNode): Tree.Try {
  const parts = tree.children(whole);
  const body = buildBody(tree, parts[1]);
  const clauses = parts.filter((part) => tree.type(part) === "Handler");
  const stars = clauses.map((clause) => tree.type(tree.children(clause)[1]!) === "*");
  const isStar = stars[0] ?? false;
  const odd = clauses[stars.indexOf(!isStar)];
  if (odd !== undefined) throw tree.error(odd, "one `try` cannot have both `except` and `except*`");
  const handlers = clauses.map((clause) => buildHandler(tree, clause, isStar));
  const orElse = buildBody(tree, tree.after(parts, "else"));
  const finalBody = buildBody(tree, tree.after(parts, "finally"));
  if (handlers.length === 0 && orElse.length > 0) throw tree.error(parts[2]!, "`else` on a `try` needs an `except`");
  if (handlers.length === 0 && finalBody.length === 0)
    throw tree.error(whole, "`try` needs an `except` or a `finally`");
  const end = (finalBody.at(-1) ?? orElse.at(-1) ?? handlers.at(-1)!).end;
  return { kind: "Try", start: tree.start(whole), end, isStar, body, handlers, orElse, finalBody };
}

function buildHandler(tree: ConcreteTree, clause: ConcreteNode, isStar: boolean): Tree.ExceptHandler {
  const parts = tree.children(clause);
  const binding = tree.after(parts, "as");
  const caught = parts.slice(isStar ? 2 : 1, binding === undefined ? -1 : -3);
  if (binding !== undefined && caught.length > 1) {
    throw tree.error(caught[0]!, "several exception types need parentheses before `as`");
  }
  const type = caught.length > 0 ? buildExpressionList(tree, caught) : undefined;
  const name = binding === undefined ? undefined : buildName(tree, binding);
  const body = buildBody(tree, parts.at(-1));
  return { kind: "ExceptHandler", start: tree.start(clause), end: endOf(body), type, name, body };
}

function buildWith(tree: ConcreteTree, whole: ConcreteNode): Tree.With {
  const parts = tree.children(whole);
  const isAsync = tree.type(parts[0]!) === "async";
  const header = parts.slice(isAsync ? 2 : 1, -1);
  const itemParts = header.length === 1 ? withoutItemParentheses(tree, header[0]!) : header;
  const items: Tree.WithItem[] = [];
  for (let index = 0; index < itemParts.length; index += 2) {
    const first = itemParts[index]!;
    if (!canBeManager(tree, first)) throw tree.error(first, "this expression cannot be an item of `with`");
    const manager = buildExpression(tree, first);
    const hasTarget = index + 1 < itemParts.length && tree.type(itemParts[index + 1]!) === "as";
    if (hasTarget) index += 2;
    const last = itemParts[index]!;
    const target = hasTarget ? checkTarget(buildExpression(tree, last)) : undefined;
    items.push({ kind: "WithItem", start: tree.start(first), end: tree.end(last), manager, target });
  }
  const body = buildBody(tree, parts.at(-1));
  return { kind: "With", start: tree.start(whole), end: endOf(body), isAsync, items, body };
}

/** `with (a, b):` has two items, although the grammar reads a tuple. `with (a, *b):` and `with ():` have one. */
function withoutItemParentheses(tree: ConcreteTree, header: ConcreteNode): ConcreteNode[] {
  const type = tree.type(header);
  if (type !== "WithItems" && type !== "TupleExpression") return [header];
  const inner = tree.children(header).slice(1, -1);
  return type === "WithItems" || (inner.length > 0 && inner.every((part) => canBeManager(tree, part)))
    ? inner
    : [header];
}

function canBeManager(tree: ConcreteTree, part: ConcreteNode): boolean {
  return tree.type(part) !== "Starred" && tree.type(part) !== "NamedExpression";
}

function buildMatch(tree: ConcreteTree, whole: ConcreteNode): Tree.Match {
  const parts = tree.children(whole);
  const clauses = tree.children(parts.pop()!).slice(1);
  const subject = parts.length === 1 ? buildUnstarred(tree, parts[0]!) : buildExpressionList(tree, parts);
  const cases = clauses.map((clause) => buildCase(tree, clause));
  return { kind: "Match", start: tree.start(whole), end: endOf(cases), subject, cases };
}

function buildCase(tree: ConcreteTree, clause: ConcreteNode): Tree.MatchCase {
  const parts = tree.children(clause);
  const guardPart = tree.find(parts, "Guard");
  const pattern = buildPatternList(tree, parts.slice(0, guardPart === undefined ? -1 : -2));
  const guard = buildOptional(tree, guardPart === undefined ? undefined : tree.lastChild(guardPart));
  const body = buildBody(tree, parts.at(-1));
  return { kind: "MatchCase", start: tree.start(clause), end: endOf(body), pattern, guard, body };
}
