// Generic traversal of the typed tree. Identifiers and comments are not nodes, so they are never visited.

import type { Node } from "./tree.js";

type Visit = (child: Node) => void;

/** Visits `node` and everything below it in pre-order. When `visit` returns false, that node's children are skipped. */
export function walk(node: Node, visit: (node: Node) => boolean | void): void {
  // An explicit stack, because operator and `elif` chains make trees of any depth.
  const pending = [node];
  const children: Node[] = [];
  const collect: Visit = (child) => children.push(child);
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (visit(next) === false) continue;
    forEachChild(next, collect);
    while (children.length > 0) pending.push(children.pop()!);
  }
}

/** Whether `root` or any node below it passes the test. */
export function someNode(root: Node, test: (node: Node) => boolean): boolean {
  let isFound = false;
  walk(root, (node) => !(isFound ||= test(node)));
  return isFound;
}

/** Visits the direct children in source order, which is not always the order of evaluation. */
export function forEachChild(node: Node, visit: Visit): void {
  switch (node.kind) {
    case "Name":
    case "Constant":
    case "ImportAlias":
    case "Global":
    case "Nonlocal":
    case "Pass":
    case "Break":
    case "Continue":
      return;
    case "Attribute":
    case "Starred":
    case "Argument":
    case "Await":
    case "Yield":
    case "YieldFrom":
    case "Expr":
    case "Return":
    case "MatchValue":
      return some(visit, node.value);
    case "FormatString":
    case "BoolOp":
      return all(visit, node.values);
    case "Subscript":
      return some(visit, node.value, node.index);
    case "Slice":
      return some(visit, node.lower, node.upper, node.step);
    case "Tuple":
    case "List":
    case "Set":
      return all(visit, node.items);
    case "Dict":
      return all(visit, node.entries);
    case "DictEntry":
      return some(visit, node.key, node.value);
    case "Comprehension":
      some(visit, node.key, node.element);
      return all(visit, node.clauses);
    case "ForClause":
      some(visit, node.target, node.iterable);
      return all(visit, node.conditions);
    case "BinOp":
      return some(visit, node.left, node.right);
    case "UnaryOp":
      return some(visit, node.operand);
    case "Compare":
      visit(node.left);
      return all(visit, node.comparators);
    case "IfExp":
      return some(visit, node.body, node.test, node.orElse);
    case "NamedExpr":
    case "AugAssign":
      return some(visit, node.target, node.value);
    case "Call":
      visit(node.callee);
      return all(visit, node.args);
    case "Lambda":
      all(visit, node.parameters);
      return some(visit, node.body);
    case "Parameter":
      return some(visit, node.annotation, node.default);
    case "TypeParameter":
      return some(visit, node.bound, node.default);
    case "Module":
      return all(visit, node.body);
    case "FunctionDef":
      all(visit, node.decorators);
      all(visit, node.typeParameters);
      all(visit, node.parameters);
      some(visit, node.returns);
      return all(visit, node.body);
    case "ClassDef":
      all(visit, node.decorators);
      all(visit, node.typeParameters);
      all(visit, node.args);
      return all(visit, node.body);
    case "Assign":
      all(visit, node.targets);
      return some(visit, node.value);
    case "AnnAssign":
      return some(visit, node.target, node.annotation, node.value);
    case "TypeAlias":
      visit(node.name);
      all(visit, node.typeParameters);
      return some(visit, node.value);
    case "Delete":
      return all(visit, node.targets);
    case "Raise":
      return some(visit, node.exception, node.cause);
    case "Assert":
      return some(visit, node.test, node.message);
    case "If":
    case "While":
      visit(node.test);
      all(visit, node.body);
      return all(visit, node.orElse);
    case "For":
      some(visit, node.target, node.iterable);
      all(visit, node.body);
      return all(visit, node.orElse);
    case "With":
      all(visit, node.items);
      return all(visit, node.body);
    case "WithItem":
      return some(visit, node.manager, node.target);
    case "Try":
      all(visit, node.body);
      all(visit, node.handlers);
      all(visit, node.orElse);
      return all(visit, node.finalBody);
    case "ExceptHandler":
      some(visit, node.type, node.name);
      return all(visit, node.body);
    case "Import":
    case "ImportFrom":
      return all(visit, node.names);
    case "Match":
      visit(node.subject);
      return all(visit, node.cases);
    case "MatchCase":
      some(visit, node.pattern, node.guard);
      return all(visit, node.body);
    case "MatchSequence":
    case "MatchOr":
      return all(visit, node.patterns);
    case "MatchMapping":
      node.keys.forEach((key, index) => some(visit, key, node.patterns[index]));
      return some(visit, node.rest);
    case "MatchClass":
      visit(node.class);
      all(visit, node.patterns);
      return all(visit, node.keywordPatterns);
    case "MatchStar":
      return some(visit, node.name);
    case "MatchAs":
      return some(visit, node.pattern, node.name);
    default:
      return node satisfies never;
  }
}

function some(visit: Visit, first?: Node, second?: Node, third?: Node): void {
  if (first) visit(first);
  if (second) visit(second);
  if (third) visit(third);
}

function all(visit: Visit, nodes: readonly Node[]): void {
  for (const node of nodes) visit(node);
}
