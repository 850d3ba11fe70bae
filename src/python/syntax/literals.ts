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

export function buildConstant(tree: ConcreteTree, node: ConcreteNode, value: ConstantValue): Constant {
  return { kind: "Constant", start: tree.start(node), end: tree.end(node), value };
}

export function numberValue(tree: ConcreteTree, node: ConcreteNode): ConstantValue {
  const text = tree.text(node);
  const hasRadix = HAS_RADIX.test(text);
  const hasUnderscore = text.includes("_");
  GLUED_WORD.lastIndex = tree.end(node);
  if (GLUED_WORD.test(tree.source) || (hasUnderscore && (hasRadix ? /__|_$/ : /\D_|_\D|_$/).test(text))) {
    throw tree.error(node, "malformed number");
  }
  const digits = hasUnderscore ? text.replaceAll("_", "") : text;
  if (!hasRadix && /\D/.test(digits))
    return { type: /j$/i.test(digits) ? "complex" : "float", value: parseFloat(digits) };
  if (/^0+[1-9]/.test(digits)) throw tree.error(node, likePython2("an octal number must start with `0o`"));
  return { type: "int", value: BigInt(digits) };
}

/** The letters before the opening quote, in lower case. */
export function stringPrefix(tree: ConcreteTree, node: ConcreteNode): string {
  const start = tree.start(node);
  let end = start;
  while (tree.source[end] !== '"' && tree.source[end] !== "'") end++;
  return end === start ? "" : tree.source.slice(start, end).toLowerCase();
}

export function stringValue(tree: ConcreteTree, node: ConcreteNode): StringValue {
  const { source } = tree;
  const prefix = stringPrefix(tree, node);
  const open = tree.start(node) + prefix.length;
  const end = tree.end(node);
  const quoteLength = end - open >= 6 && source[open + 1] === source[open] ? 3 : 1;
  let body = source.slice(open + quoteLength, end - quoteLength);
  if (body.includes("\r")) body = body.replace(/\r\n?/g, "\n");
  const type = prefix.includes("b") ? "bytes" : "str";
  if (type === "bytes" && !isAscii(body)) throw tree.error(node, "a bytes literal can hold only ASCII characters");
  return { type, value: prefix.includes("r") ? body : decodeEscapes(body, type, tree.start(node)) };
}

export function joinedStringValue(tree: ConcreteTree, nodes: readonly ConcreteNode[]): StringValue {
  const values = nodes.map((node) => stringValue(tree, node));
  const { type } = values[0]!;
  const odd = values.findIndex((each) => each.type !== type);
  if (odd >= 0) throw tree.error(nodes[odd]!, "bytes and text literals cannot be joined");
  return { type, value: values.map((each) => each.value).join("") };
}
