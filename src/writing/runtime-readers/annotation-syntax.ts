// The forms in which source asks an object for its annotations.

import { stringOf } from "../../python/syntax/constants.js";
import type * as ast from "../../python/syntax/tree.js";

export function isAnnotationsName(name: string | undefined): boolean {
  return name === "__annotations__" || name === "__annotate__";
}

export function isAnnotationsAttribute(node: ast.Node): boolean {
  return node.kind === "Attribute" && isAnnotationsName(node.name.text);
}

/** The name as a string, in a call or between brackets. */
export function isAnnotationsKey(node: ast.Node): boolean {
  if (node.kind === "Argument") return isAnnotationsName(stringOf(node.value));
  return node.kind === "Subscript" && isAnnotationsName(stringOf(node.index));
}
