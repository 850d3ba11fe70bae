// The values of number and string tokens.

import type { ConcreteTree, ConcreteNode } from "./concrete.js";
import { likePython2 } from "./errors.js";
import { decodeEscapes } from "./escapes.js";
import { isAscii } from "./names.js";
import type { Constant, ConstantValue } from "./tree.js";

type StringValue = { readonly type: "str" | "bytes"; readonly value: string };

const HAS_RADIX = /^0[xob]/i;
/** A number may touch only the keywords that can follow it in an expression, as in `1if x else 2`. */
const GLUED_WORD = /(?!and|else|for|i[fns]|not|or)\w/y;

export function buildConstant(tree: ConcreteTree, part: ConcreteNode, value: ConstantValue): Constant {
  return { kind: "Constant", start: tree.start(part), end: tree.end(part), value };
}

export function numberValue(tree: ConcreteTree, part: ConcreteNode): ConstantValue {
  const text = tree.text(part);
  const hasRadix = HAS_RADIX.test(text);
  const hasUnderscore = text.includes("_");
  GLUED_WORD.lastIndex = tree.end(part);
  if (GLUED_WORD.test(tree.source) || (hasUnderscore && (hasRadix ? /__|_$/ : /\D_|_\D|_$/).test(text))) {
    throw tree.error(part, "malformed number");
  }
  const digits = hasUnderscore ? text.replaceAll("_", "") : text;
  if (!hasRadix && /\D/.test(digits))
    return { type: /j$/i.test(digits) ? "complex" : "float", value: parseFloat(digits) };
  if (/^0+[1-9]/.test(digits)) throw tree.error(part, likePython2("an octal number must start with `0o`"));
  return { type: "int", value: BigInt(digits) };
}

/** In lower case. */
export function stringPrefix(tree: ConcreteTree, part: ConcreteNode): string {
  const start = tree.start(part);
  let end = start;
  while (tree.source[end] !== '"' && tree.source[end] !== "'") end++;
  return end === start ? "" : tree.source.slice(start, end).toLowerCase();
}

export function stringValue(tree: ConcreteTree, part: ConcreteNode): StringValue {
  const { source } = tree;
  const prefix = stringPrefix(tree, part);
  const open = tree.start(part) + prefix.length;
  const end = tree.end(part);
  const quoteLength = end - open >= 6 && source[open + 1] === source[open] ? 3 : 1;
  let body = source.slice(open + quoteLength, end - quoteLength);
  if (body.includes("\r")) body = body.replace(/\r\n?/g, "\n");
  const type = prefix.includes("b") ? "bytes" : "str";
  if (type === "bytes" && !isAscii(body)) throw tree.error(part, "a bytes literal can hold only ASCII characters");
  return { type, value: prefix.includes("r") ? body : decodeEscapes(body, type, tree.start(part)) };
}

export function joinedStringValue(tree: ConcreteTree, parts: readonly ConcreteNode[]): StringValue {
  const pieces = parts.map((part) => stringValue(tree, part));
  const { type } = pieces[0]!;
  const odd = pieces.findIndex((piece) => piece.type !== type);
  if (odd >= 0) throw tree.error(parts[odd]!, "bytes and text literals cannot be joined");
  return { type, value: pieces.map((piece) => piece.value).join("") };
}
