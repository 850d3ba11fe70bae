// The user's own text in a stub: simple values and docstrings.

import type { SourceModule } from "../../python/project/model.js";
import { docstringOf } from "../../python/syntax/docstring.js";
import type * as ast from "../../python/syntax/tree.js";

/** Typeshed writes `...` for a longer default. */
const MAX_VALUE_LENGTH = 50;
const ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t", '"': '\\"', "\\": "\\\\" };
const SPECIAL_IN_TEXT = /["\\\p{C}\p{Zl}\p{Zp}]/gu;
const SPECIAL_IN_BYTES = /["\\]|[^ -~]/g;
/** A quote is special only where it could help to close the docstring. */
const SPECIAL_IN_DOCSTRING = /"(?=""|$)|\\|(?![\n\t])[\p{C}\p{Zl}\p{Zp}]/gu;

function escaped(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  const [prefix, digits] = code < 0x100 ? ["x", 2] : code < 0x10000 ? ["u", 4] : ["U", 8];
  return ESCAPES[character] ?? `\\${prefix}${code.toString(16).padStart(digits, "0")}`;
}

export function stringLiteral(text: string): string {
  return `"${text.replace(SPECIAL_IN_TEXT, escaped)}"`;
}

export function constantText({ value, start, end }: ast.Constant, source: string): string {
  if (value.type === "str") return stringLiteral(value.value);
  if (value.type === "bytes") return `b"${value.value.replace(SPECIAL_IN_BYTES, escaped)}"`;
  return source.slice(start, end);
}

/** A constant or a display of constants, on one line and of any length. */
export function literalValue(node: ast.Expression, module: SourceModule): string | undefined {
  const joined = (open: string, parts: readonly (string | undefined)[], close: string): string | undefined =>
    parts.includes(undefined) ? undefined : open + parts.join(", ") + close;
  const all = (items: readonly ast.Expression[]): (string | undefined)[] =>
    items.map((item) => literalValue(item, module));
  switch (node.kind) {
    case "Constant":
      return constantText(node, module.text);
    case "UnaryOp":
      if (node.operator !== "-" || node.operand.kind !== "Constant") return undefined;
      return `-${constantText(node.operand, module.text)}`;
    case "Tuple":
      return joined("(", all(node.items), node.items.length === 1 ? ",)" : ")");
    case "List":
      return joined("[", all(node.items), "]");
    case "Set":
      return joined("{", all(node.items), "}");
    case "Dict": {
      const entries = node.entries.map(({ key, value }) => {
        const pair = key ? all([key, value]) : [undefined];
        return pair.includes(undefined) ? undefined : pair.join(": ");
      });
      return joined("{", entries, "}");
    }
    default:
      return undefined;
  }
}

export function simpleValue(node: ast.Expression, module: SourceModule): string | undefined {
  const text = literalValue(node, module);
  return text !== undefined && text.length <= MAX_VALUE_LENGTH ? text : undefined;
}

/** Without the indentation that it had in the source. Empty where there is none. */
export function docstringLines(body: readonly ast.Statement[]): string[] {
  const [first = "", ...rest] = (docstringOf(body) ?? "").trimEnd().split("\n");
  const margin = rest.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  const text = [first.trimStart(), ...rest.map((line) => line.slice(margin).trimEnd())].join("\n");
  if (text === "") return [];
  const content = rest.length > 0 ? `${text}\n` : text;
  return `"""${content.replace(SPECIAL_IN_DOCSTRING, escaped)}"""`.split("\n");
}
