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

export function buildBlock(tree: ConcreteTree, nodes: readonly ConcreteNode[]): Tree.Statement[] {
  const block: Tree.Statement[] = [];
  for (const node of nodes) {
    if (tree.type(node) !== "StatementGroup") block.push(buildStatement(tree, node));
    else for (const member of tree.children(node)) block.push(buildSimpleStatement(tree, member));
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

function buildStatement(tree: ConcreteTree, node: ConcreteNode): Tree.Statement {
  switch (tree.type(node)) {
    case "FunctionDefinition":
      return buildFunction(tree, node, []);
    case "ClassDefinition":
      return buildClass(tree, node, []);
    case "DecoratedStatement":
      return buildDecorated(tree, node);
    case "IfStatement":
      return buildIf(tree, node);
    case "WhileStatement":
      return buildWhile(tree, node);
    case "ForStatement":
      return buildFor(tree, node);
    case "TryStatement":
      return buildTry(tree, node);
    case "WithStatement":
      return buildWith(tree, node);
    case "MatchStatement":
      return buildMatch(tree, node);
    default:
      return buildSimpleStatement(tree, node);
  }
}

function buildDecorated(tree: ConcreteTree, whole: ConcreteNode): Tree.Statement {
  const nodes = tree.children(whole);
  const definition = nodes.pop()!;
  const decorators = nodes.map((decorator) => buildExpression(tree, tree.lastChild(decorator)));
  return (tree.type(definition) === "ClassDefinition" ? buildClass : buildFunction)(tree, definition, decorators);
}

function buildFunction(tree: ConcreteTree, whole: ConcreteNode, decorators: Tree.Expression[]): Tree.FunctionDef {
  const nodes = tree.children(whole);
  const list = tree.find(nodes, "ParamList")!;
  const arrow = tree.find(nodes, "TypeDef");
  const name = buildIdentifier(tree, tree.after(nodes, "def")!);
  const typeParameters = buildTypeParameters(tree, tree.find(nodes, "TypeParamList"));
  const parameters = buildParameters(tree, list);
  const returns = arrow === undefined ? undefined : buildExpression(tree, tree.lastChild(arrow));
  const body = buildBody(tree, nodes.at(-1));
  return {
    kind: "FunctionDef",
    start: tree.start(whole),
    end: endOf(body),
    isAsync: tree.type(nodes[0]!) === "async",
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
  const nodes = tree.children(whole);
  const list = tree.find(nodes, "ArgList");
  if (list !== undefined && tree.find(tree.children(list), "Generator") !== undefined) {
    throw tree.error(list, "a generator among the bases of a class needs its own parentheses");
  }
  const name = buildIdentifier(tree, nodes[1]!);
  const typeParameters = buildTypeParameters(tree, tree.find(nodes, "TypeParamList"));
  const args = list === undefined ? [] : buildArguments(tree, list);
  const body = buildBody(tree, nodes.at(-1));
  return { kind: "ClassDef", start: tree.start(whole), end: endOf(body), decorators, name, typeParameters, args, body };
}

function buildIf(tree: ConcreteTree, whole: ConcreteNode): Tree.Statement {
  const nodes = tree.children(whole);
  const branches: Pick<Tree.If, "start" | "test" | "body">[] = [];
  for (let index = 0; index + 2 < nodes.length; index += 3) {
    const test = buildExpression(tree, nodes[index + 1]!);
    branches.push({ start: tree.start(nodes[index]!), test, body: buildBody(tree, nodes[index + 2]) });
  }
  let orElse = buildBody(tree, tree.after(nodes, "else"));
  const end = endOf(orElse.length > 0 ? orElse : branches.at(-1)!.body);
  for (const { start, test, body } of branches.reverse()) orElse = [{ kind: "If", start, end, test, body, orElse }];
  return orElse[0]!;
}

function buildWhile(tree: ConcreteTree, whole: ConcreteNode): Tree.While {
  const nodes = tree.children(whole);
  const test = buildExpression(tree, nodes[1]!);
  const body = buildBody(tree, nodes[2]);
  const orElse = buildBody(tree, nodes[4]);
  return { kind: "While", start: tree.start(whole), end: endOf(orElse.length > 0 ? orElse : body), test, body, orElse };
}

function buildFor(tree: ConcreteTree, whole: ConcreteNode): Tree.For {
  const nodes = tree.children(whole);
  const isAsync = tree.type(nodes[0]!) === "async";
  const inIndex = nodes.indexOf(tree.find(nodes, "in")!);
  const bodyIndex = nodes.indexOf(tree.find(nodes, "Body")!);
  const target = checkTarget(buildExpressionList(tree, nodes.slice(isAsync ? 2 : 1, inIndex)));
  const iterable = buildExpressionList(tree, nodes.slice(inIndex + 1, bodyIndex));
  const body = buildBody(tree, nodes[bodyIndex]);
  const orElse = buildBody(tree, nodes[bodyIndex + 2]);
  const end = endOf(orElse.length > 0 ? orElse : body);
  return { kind: "For", start: tree.start(whole), end, isAsync, target, iterable, body, orElse };
}

function buildTry(tree: ConcreteTree, whole: ConcreteNode): Tree.Try {
  const nodes = tree.children(whole);
  const body = buildBody(tree, nodes[1]);
  const clauses = nodes.filter((node) => tree.type(node) === "Handler");
  const stars = clauses.map((clause) => tree.type(tree.children(clause)[1]!) === "*");
  const isStar = stars[0] ?? false;
  const odd = clauses[stars.indexOf(!isStar)];
  if (odd !== undefined) throw tree.error(odd, "one `try` cannot have both `except` and `except*`");
  const handlers = clauses.map((clause) => buildHandler(tree, clause, isStar));
  const orElse = buildBody(tree, tree.after(nodes, "else"));
  const finalBody = buildBody(tree, tree.after(nodes, "finally"));
  if (handlers.length === 0 && orElse.length > 0) throw tree.error(nodes[2]!, "`else` on a `try` needs an `except`");
  if (handlers.length === 0 && finalBody.length === 0)
    throw tree.error(whole, "`try` needs an `except` or a `finally`");
  const end = (finalBody.at(-1) ?? orElse.at(-1) ?? handlers.at(-1)!).end;
  return { kind: "Try", start: tree.start(whole), end, isStar, body, handlers, orElse, finalBody };
}

function buildHandler(tree: ConcreteTree, clause: ConcreteNode, isStar: boolean): Tree.ExceptHandler {
  const nodes = tree.children(clause);
  const binding = tree.after(nodes, "as");
  const caught = nodes.slice(isStar ? 2 : 1, binding === undefined ? -1 : -3);
  if (binding !== undefined && caught.length > 1) {
    throw tree.error(caught[0]!, "several exception types need parentheses before `as`");
  }
  const type = caught.length > 0 ? buildExpressionList(tree, caught) : undefined;
  const name = binding === undefined ? undefined : buildName(tree, binding);
  const body = buildBody(tree, nodes.at(-1));
  return { kind: "ExceptHandler", start: tree.start(clause), end: endOf(body), type, name, body };
}

function buildWith(tree: ConcreteTree, whole: ConcreteNode): Tree.With {
  const nodes = tree.children(whole);
  const isAsync = tree.type(nodes[0]!) === "async";
  const header = nodes.slice(isAsync ? 2 : 1, -1);
  const itemNodes = header.length === 1 ? withoutItemParentheses(tree, header[0]!) : header;
  const items: Tree.WithItem[] = [];
  for (let index = 0; index < itemNodes.length; index += 2) {
    const first = itemNodes[index]!;
    if (!canBeManager(tree, first)) throw tree.error(first, "this expression cannot be an item of `with`");
    const manager = buildExpression(tree, first);
    const hasTarget = index + 1 < itemNodes.length && tree.type(itemNodes[index + 1]!) === "as";
    if (hasTarget) index += 2;
    const last = itemNodes[index]!;
    const target = hasTarget ? checkTarget(buildExpression(tree, last)) : undefined;
    items.push({ kind: "WithItem", start: tree.start(first), end: tree.end(last), manager, target });
  }
  const body = buildBody(tree, nodes.at(-1));
  return { kind: "With", start: tree.start(whole), end: endOf(body), isAsync, items, body };
}

/** `with (a, b):` has two items, although the grammar reads a tuple. `with (a, *b):` and `with ():` have one. */
function withoutItemParentheses(tree: ConcreteTree, header: ConcreteNode): ConcreteNode[] {
  const type = tree.type(header);
  if (type !== "WithItems" && type !== "TupleExpression") return [header];
  const inner = tree.children(header).slice(1, -1);
  return type === "WithItems" || (inner.length > 0 && inner.every((node) => canBeManager(tree, node)))
    ? inner
    : [header];
}

function canBeManager(tree: ConcreteTree, node: ConcreteNode): boolean {
  return tree.type(node) !== "Starred" && tree.type(node) !== "NamedExpression";
}

function buildMatch(tree: ConcreteTree, whole: ConcreteNode): Tree.Match {
  const nodes = tree.children(whole);
  const clauses = tree.children(nodes.pop()!).slice(1);
  const subject = nodes.length === 1 ? buildUnstarred(tree, nodes[0]!) : buildExpressionList(tree, nodes);
  const cases = clauses.map((clause) => buildCase(tree, clause));
  return { kind: "Match", start: tree.start(whole), end: endOf(cases), subject, cases };
}

function buildCase(tree: ConcreteTree, clause: ConcreteNode): Tree.MatchCase {
  const nodes = tree.children(clause);
  const guardNode = tree.find(nodes, "Guard");
  const pattern = buildPatternList(tree, nodes.slice(0, guardNode === undefined ? -1 : -2));
  const guard = buildOptional(tree, guardNode === undefined ? undefined : tree.lastChild(guardNode));
  const body = buildBody(tree, nodes.at(-1));
  return { kind: "MatchCase", start: tree.start(clause), end: endOf(body), pattern, guard, body };
}
