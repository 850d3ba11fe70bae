// syntax/: turns Python text into the typed tree.
// Invariant: text that is not Python gives a PythonSyntaxError, never a partial or guessed tree.

import { parseConcrete } from "./driver.js";
import { PythonSyntaxError } from "./errors.js";
import { buildExpressionList } from "./expressions.js";
import { scanLayout } from "./scanner.js";
import { buildBlock } from "./statements.js";
import type { Expression, Module } from "./tree.js";

export { PythonSyntaxError };

/** Parses a source or stub file of Python 3.8 to 3.14, or throws a `PythonSyntaxError`. */
export function parseModule(text: string): Module {
  const layout = scanLayout(text, "module");
  const tree = parseConcrete(layout);
  const body = buildBlock(tree, tree.topLevel());
  return { kind: "Module", start: 0, end: text.length, body, comments: layout.comments };
}

/** Parses the contents of a string annotation, which may span lines. Offsets index `text`. */
export function parseExpression(text: string): Expression | undefined {
  try {
    const tree = parseConcrete(scanLayout(text, "expression"));
    const nodes = tree.topLevel();
    if (nodes.length !== 1 || tree.type(nodes[0]!) !== "ExpressionStatement") return undefined;
    return buildExpressionList(tree, tree.children(nodes[0]!));
  } catch (error) {
    if (error instanceof PythonSyntaxError) return undefined;
    throw error;
  }
}
