// The parts of a node that run when it does, in the order that Python runs them.

import type * as ast from "../../../python/syntax/tree.js";
import { forEachChild } from "../../../python/syntax/walk.js";

function defaultsOf({ parameters }: ast.FunctionDef | ast.Lambda): ast.Node[] {
  return parameters.flatMap((parameter) => parameter.default ?? []);
}

export function statementsOf(node: ast.Node): readonly ast.Node[] {
  return node.kind === "Lambda" ? [node.body] : node.kind === "FunctionDef" || node.kind === "Module" ? node.body : [];
}

/** The children of a node that run when it does. Annotations are left out. */
export function stepsOf(node: ast.Node): readonly ast.Node[] {
  switch (node.kind) {
    case "Assign":
      return [node.value, ...node.targets];
    case "AnnAssign":
    case "NamedExpr":
      return node.value ? [node.value, node.target] : [];
    case "Call": {
      const isKeyword = ({ form }: ast.Argument): number => Number(form === "keyword" || form === "**");
      return [node.callee, ...node.args.toSorted((a, b) => isKeyword(a) - isKeyword(b))];
    }
    case "FunctionDef":
      return [...node.decorators, ...defaultsOf(node)];
    case "Lambda":
      return defaultsOf(node);
    case "TypeAlias":
      return [];
    default: {
      const children: ast.Node[] = [];
      forEachChild(node, (child) => void children.push(child));
      return children;
    }
  }
}
