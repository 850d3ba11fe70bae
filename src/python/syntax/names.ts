// Identifiers. The grammar lets any non-ASCII character into a name, so they are checked and normalised here.

import type { ConcreteTree, ConcreteNode } from "./concrete.js";
import { PythonSyntaxError } from "./errors.js";
import { describeCharacter } from "./parse-errors.js";
import type { Expression, Identifier, Name } from "./tree.js";

const NOT_IN_A_NAME = /^[^\p{XID_Start}_]|\P{XID_Continue}/u;

export function nameText(tree: ConcreteTree, node: ConcreteNode): string {
  const text = tree.text(node);
  if (isAscii(text)) return text;
  const invalid = NOT_IN_A_NAME.exec(text);
  if (invalid)
    throw new PythonSyntaxError(`invalid ${describeCharacter(invalid[0])}`, tree.start(node) + invalid.index);
  return text.normalize("NFKC");
}

export function buildName(tree: ConcreteTree, node: ConcreteNode): Name {
  return { kind: "Name", start: tree.start(node), end: tree.end(node), id: nameText(tree, node) };
}

export function buildIdentifier(tree: ConcreteTree, node: ConcreteNode): Identifier {
  return { kind: "Identifier", start: tree.start(node), end: tree.end(node), text: nameText(tree, node) };
}

export function isAscii(text: string): boolean {
  for (let index = 0; index < text.length; index++) if (text.charCodeAt(index) > 127) return false;
  return true;
}

/** What Python puts before a private name inside the class: `__x` in `Box` becomes `_Box__x`. */
export function manglingPrefix(className: string): string {
  const stem = className.replace(/^_+/, "");
  return stem && `_${stem}`;
}

/** `c` for `c` and for `a.b.c`; empty for any other expression. */
export function lastName(expression: Expression): string {
  return expression.kind === "Name" ? expression.id : expression.kind === "Attribute" ? expression.name.text : "";
}

/** `a.b` for `a.b(c)[d]`. */
export function withoutCalls(node: Expression): Expression {
  let inner = node;
  while (inner.kind === "Call" || inner.kind === "Subscript")
    inner = inner.kind === "Call" ? inner.callee : inner.value;
  return inner;
}
