// Statements that hold no block.

import type { ConcreteTree, ConcreteNode } from "./concrete.js";
import { likePython2 } from "./errors.js";
import { buildExpression, buildExpressionList, buildItems, buildOptional } from "./expressions.js";
import { buildIdentifier, buildName, nameText } from "./names.js";
import { buildTypeParameters } from "./parameters.js";
import { checkSingleTarget, checkTarget } from "./targets.js";
import type { AnnAssign, Assign, AugAssign, BinaryOperator, Expression, ImportAlias, Statement } from "./tree.js";

export function buildSimpleStatement(tree: ConcreteTree, node: ConcreteNode): Statement {
  const start = tree.start(node);
  const end = tree.end(node);
  const nodes = tree.children(node);
  const type = tree.type(node);
  switch (type) {
    case "ExpressionStatement":
      return { kind: "Expr", start, end, value: buildExpressionList(tree, nodes) };
    case "AssignStatement":
      return buildAssign(tree, node, nodes);
    case "AnnotatedStatement":
      return buildAnnAssign(tree, node, nodes);
    case "UpdateStatement":
      return buildAugAssign(tree, node, nodes);
    case "ReturnStatement":
      return {
        kind: "Return",
        start,
        end,
        value: nodes.length > 1 ? buildExpressionList(tree, nodes.slice(1)) : undefined,
      };
    case "YieldStatement":
      return { kind: "Expr", start, end, value: buildExpression(tree, node) };
    case "ImportStatement":
      return buildImport(tree, node, nodes);
    case "PassStatement":
      return { kind: "Pass", start, end };
    case "BreakStatement":
      return { kind: "Break", start, end };
    case "ContinueStatement":
      return { kind: "Continue", start, end };
    case "RaiseStatement": {
      const comma = tree.find(nodes, ",");
      if (comma !== undefined) throw tree.error(comma, likePython2("`raise` takes one exception; write `raise A(b)`"));
      return {
        kind: "Raise",
        start,
        end,
        exception: buildOptional(tree, nodes[1]),
        cause: buildOptional(tree, nodes[3]),
      };
    }
    case "AssertStatement":
      return {
        kind: "Assert",
        start,
        end,
        test: buildExpression(tree, nodes[1]!),
        message: buildOptional(tree, nodes[3]),
      };
    case "DeleteStatement": {
      const targets = buildItems(tree, nodes.slice(1)).map((target) => checkTarget(target, "delete"));
      return { kind: "Delete", start, end, targets };
    }
    case "ScopeStatement": {
      const names = nodes.filter((_, index) => index % 2 === 1).map((name) => buildIdentifier(tree, name));
      return { kind: tree.type(nodes[0]!) === "global" ? "Global" : "Nonlocal", start, end, names };
    }
    case "TypeDefinition": {
      const name = buildName(tree, nodes[0]!);
      const typeParameters = buildTypeParameters(tree, tree.find(nodes, "TypeParamList"));
      return { kind: "TypeAlias", start, end, name, typeParameters, value: buildExpression(tree, nodes.at(-1)!) };
    }
    default:
      throw new Error(`The grammar gave ${type} where a statement belongs`);
  }
}

function buildAssign(tree: ConcreteTree, whole: ConcreteNode, nodes: readonly ConcreteNode[]): Assign {
  const targets: Expression[] = [];
  let from = 0;
  for (let index = 1; index < nodes.length; index++) {
    if (tree.type(nodes[index]!) !== "=") continue;
    targets.push(checkTarget(buildExpressionList(tree, nodes.slice(from, index))));
    from = index + 1;
  }
  const value = buildExpressionList(tree, nodes.slice(from));
  return { kind: "Assign", start: tree.start(whole), end: tree.end(whole), targets, value };
}

function buildAnnAssign(tree: ConcreteTree, whole: ConcreteNode, nodes: readonly ConcreteNode[]): AnnAssign {
  const colon = nodes.indexOf(tree.find(nodes, ":")!);
  return {
    kind: "AnnAssign",
    start: tree.start(whole),
    end: tree.end(whole),
    target: checkSingleTarget(buildExpressionList(tree, nodes.slice(0, colon)), "annotate"),
    annotation: buildExpression(tree, nodes[colon + 1]!),
    value: nodes.length > colon + 2 ? buildExpressionList(tree, nodes.slice(colon + 3)) : undefined,
  };
}

function buildAugAssign(tree: ConcreteTree, whole: ConcreteNode, nodes: readonly ConcreteNode[]): AugAssign {
  const operator = tree.find(nodes, "UpdateOp")!;
  const spelling = tree.text(operator);
  const index = nodes.indexOf(operator);
  return {
    kind: "AugAssign",
    start: tree.start(whole),
    end: tree.end(whole),
    target: checkSingleTarget(buildExpressionList(tree, nodes.slice(0, index)), `apply \`${spelling}\` to`),
    operator: spelling.slice(0, -1) as BinaryOperator,
    value: buildExpressionList(tree, nodes.slice(index + 1)),
  };
}

function buildImport(tree: ConcreteTree, whole: ConcreteNode, nodes: readonly ConcreteNode[]): Statement {
  const start = tree.start(whole);
  const end = tree.end(whole);
  const keyword = nodes.indexOf(tree.find(nodes, "import")!);
  const names = nodes
    .slice(keyword + 1)
    .filter((node) => ["ModuleAlias", "NameAlias", "*"].includes(tree.type(node)))
    .map((node) => buildAlias(tree, node));
  if (keyword === 0) return { kind: "Import", start, end, names };
  let level = 0;
  let index = 1;
  for (; index < keyword && tree.type(nodes[index]!) !== "VariableName"; index++)
    level += tree.text(nodes[index]!).length;
  return { kind: "ImportFrom", start, end, level, module: dottedName(tree, nodes.slice(index, keyword)), names };
}

function buildAlias(tree: ConcreteTree, alias: ConcreteNode): ImportAlias {
  const nodes = tree.children(alias);
  const rename = tree.after(nodes, "as");
  return {
    kind: "ImportAlias",
    start: tree.start(alias),
    end: tree.end(alias),
    name: tree.type(alias) === "*" ? "*" : dottedName(tree, rename === undefined ? nodes : nodes.slice(0, -2)),
    asName: rename === undefined ? undefined : nameText(tree, rename),
  };
}

function dottedName(tree: ConcreteTree, nodes: readonly ConcreteNode[]): string {
  return nodes.map((node) => nameText(tree, node)).join("");
}
