// Reads the constant that a node spells out. Each function also takes an absent node, such as an argument not given.

import type * as ast from "./tree.js";

export function stringOf(node: ast.Node | undefined): string | undefined {
  return node?.kind === "Constant" && node.value.type === "str" ? node.value.value : undefined;
}

export function booleanOf(node: ast.Node | undefined): boolean | undefined {
  return node?.kind === "Constant" && node.value.type === "bool" ? node.value.value : undefined;
}

export function isNone(node: ast.Node | undefined): boolean {
  return node?.kind === "Constant" && node.value.type === "None";
}

export function isEllipsis(node: ast.Node | undefined): boolean {
  return node?.kind === "Constant" && node.value.type === "Ellipsis";
}
