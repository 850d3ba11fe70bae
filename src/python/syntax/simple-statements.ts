// Statements that hold no block.

import type { ConcreteTree, ConcreteNode } from "./concrete.js";
import { likePython2 } from "./errors.js";
import { buildExpression, buildExpressionList, buildItems, buildOptional } from "./expressions.js";
import { buildIdentifier, buildName, nameText } from "./names.js";
import { buildTypeParameters } from "./parameters.js";
import { checkSingleTarget, checkTarget } from "./targets.js";
import type { AnnAssign, Assign, AugAssign, BinaryOperator, Expression, ImportAlias, Statement } from "./tree.js";

export function buildSimpleStatement(tree: ConcreteTree, part: ConcreteNode): Statement {
  const start = tree.start(part);
  const end = tree.end(part);
  const parts = tree.children(part);
  const type = tree.type(part);
  switch (type) {
    case "ExpressionStatement":
      return { kind: "Expr", start, end, value: buildExpressionList(tree, parts) };
    case "AssignStatement":
      return buildAssign(tree, part, parts);
    case "AnnotatedStatement":
      return buildAnnAssign(tree, part, parts);
    case "UpdateStatement":
      return buildAugAssign(tree, part, parts);
    case "ReturnStatement":
      return {
        kind: "Return",
        start,
        end,
        value: parts.length > 1 ? buildExpressionList(tree, parts.slice(1)) : undefined,
      };
    case "YieldStatement":
      return { kind: "Expr", start, end, value: buildExpression(tree, part) };
    case "ImportStatement":
      return buildImport(tree, part, parts);
    case "PassStatement":
      return { kind: "Pass", start, end };
    case "BreakStatement":
      return { kind: "Break", start, end };
    case "ContinueStatement":
      return { kind: "Continue", start, end };
    case "RaiseStatement": {
      const comma = tree.find(parts, ",");
      if (comma !== undefined) throw tree.error(comma, likePython2("`raise` takes one exception; write `raise A(b)`"));
      return {
        kind: "Raise",
        start,
        end,
        exception: buildOptional(tree, parts[1]),
        cause: buildOptional(tree, parts[3]),
      };
    }
    case "AssertStatement":
      return {
        kind: "Assert",
        start,
        end,
        test: buildExpression(tree, parts[1]!),
        message: buildOptional(tree, parts[3]),
      };
    case "DeleteStatement": {
      const targets = buildItems(tree, parts.slice(1)).map((target) => checkTarget(target, "delete"));
      return { kind: "Delete", start, end, targets };
    }
    case "ScopeStatement": {
      const names = parts.filter((_, index) => index % 2 === 1).map((name) => buildIdentifier(tree, name));
      return { kind: tree.type(parts[0]!) === "global" ? "Global" : "Nonlocal", start, end, names };
    }
    case "TypeDefinition": {
      const name = buildName(tree, parts[0]!);
      const typeParameters = buildTypeParameters(tree, tree.find(parts, "TypeParamList"));
      return { kind: "TypeAlias", start, end, name, typeParameters, value: buildExpression(tree, parts.at(-1)!) };
    }
    default:
      throw new Error(`The grammar gave ${type} where a statement belongs`);
  }
}

function buildAssign(tree: ConcreteTree, whole: ConcreteNode, parts: readonly ConcreteNode[]): Assign {
  const targets: Expression[] = [];
  let from = 0;
  for (let index = 1; index < parts.length; index++) {
    if (tree.type(parts[index]!) !== "=") continue;
    targets.push(checkTarget(buildExpressionList(tree, parts.slice(from, index))));
    from = index + 1;
  }
  const value = buildExpressionList(tree, parts.slice(from));
  return { kind: "Assign", start: tree.start(whole), end: tree.end(whole), targets, value };
}

function buildAnnAssign(tree: ConcreteTree, whole: ConcreteNode, parts: readonly ConcreteNode[]): AnnAssign {
  const colon = parts.indexOf(tree.find(parts, ":")!);
  return {
    kind: "AnnAssign",
    start: tree.start(whole),
    end: tree.end(whole),
    target: checkSingleTarget(buildExpressionList(tree, parts.slice(0, colon)), "annotate"),
    annotation: buildExpression(tree, parts[colon + 1]!),
    value: parts.length > colon + 2 ? buildExpressionList(tree, parts.slice(colon + 3)) : undefined,
  };
}

function buildAugAssign(tree: ConcreteTree, whole: ConcreteNode, parts: readonly ConcreteNode[]): AugAssign {
  const operator = tree.find(parts, "UpdateOp")!;
  const spelling = tree.text(operator);
  const index = parts.indexOf(operator);
  return {
    kind: "AugAssign",
    start: tree.start(whole),
    end: tree.end(whole),
    target: checkSingleTarget(buildExpressionList(tree, parts.slice(0, index)), `apply \`${spelling}\` to`),
    operator: spelling.slice(0, -1) as BinaryOperator,
    value: buildExpressionList(tree, parts.slice(index + 1)),
  };
}

function buildImport(tree: ConcreteTree, whole: ConcreteNode, parts: readonly ConcreteNode[]): Statement {
  const start = tree.start(whole);
  const end = tree.end(whole);
  const keyword = parts.indexOf(tree.find(parts, "import")!);
  const names = parts
    .slice(keyword + 1)
    .filter((part) => ["ModuleAlias", "NameAlias", "*"].includes(tree.type(part)))
    .map((part) => buildAlias(tree, part));
  if (keyword === 0) return { kind: "Import", start, end, names };
  let level = 0;
  let index = 1;
  for (; index < keyword && tree.type(parts[index]!) !== "VariableName"; index++)
    level += tree.text(parts[index]!).length;
  return { kind: "ImportFrom", start, end, level, module: dottedName(tree, parts.slice(index, keyword)), names };
}

function buildAlias(tree: ConcreteTree, alias: ConcreteNode): ImportAlias {
  const parts = tree.children(alias);
  const rename = tree.after(parts, "as");
  return {
    kind: "ImportAlias",
    start: tree.start(alias),
    end: tree.end(alias),
    name: tree.type(alias) === "*" ? "*" : dottedName(tree, rename === undefined ? parts : parts.slice(0, -2)),
    asName: rename === undefined ? undefined : nameText(tree, rename),
  };
}

function dottedName(tree: ConcreteTree, parts: readonly ConcreteNode[]): string {
  return parts.map((part) => nameText(tree, part)).join("");
}
