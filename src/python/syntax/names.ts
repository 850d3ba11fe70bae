// Identifiers. The grammar lets any non-ASCII character into a name, so they are checked and normalised here.

import type { ConcreteTree, ConcreteNode } from "./concrete.js";
import { describeCharacter } from "./diagnosis.js";
import { PythonSyntaxError } from "./errors.js";
import type { Expression, Identifier, Name } from "./tree.js";

const NOT_IN_A_NAME = /^[^\p{XID_Start}_]|\P{XID_Continue}/u;

export function nameText(tree: ConcreteTree, part: ConcreteNode): string {
  const text = tree.text(part);
  if (isAscii(text)) return text;
  const invalid = NOT_IN_A_NAME.exec(text);
  if (invalid)
    throw new PythonSyntaxError(`invalid ${describeCharacter(invalid[0])}`, tree.start(part) + invalid.index);
  return text.normalize("NFKC");
}

export function buildName(tree: ConcreteTree, part: ConcreteNode): Name {
  return { kind: "Name", start: tree.start(part), end: tree.end(part), id: nameText(tree, part) };
}

export function buildIdentifier(tree: ConcreteTree, part: ConcreteNode): Identifier {
  return { kind: "Identifier", start: tree.start(part), end: tree.end(part), text: nameText(tree, part) };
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
