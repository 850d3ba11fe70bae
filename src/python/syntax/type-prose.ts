// Turns a type as people write it in a docstring ("list of str, optional") into a Python type expression.
// Invariant: every word is accounted for, so a sentence gives nothing rather than its first word.

import { parseExpression } from "./parse.js";
import type { Expression } from "./tree.js";

/** Longer text is a description. The limit also bounds the recursion. */
const MAX_PROSE_LENGTH = 300;

/** Lower case only: a capitalised `String` or `Function` may well be a class of the project. */
const EVERYDAY_NAMES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    str: ["string", "strings", "strs", "text", "unicode", "basestring"],
    int: ["integer", "integers", "ints"],
    bool: ["boolean", "booleans", "bools"],
    float: ["floats", "double", "number", "numbers"],
    bytes: ["bytestring", "bytestrings"],
    dict: ["dictionary", "dictionaries", "dicts"],
    list: ["lists"],
    tuple: ["tuples"],
    set: ["sets"],
    type: ["class", "classes", "types"],
    object: ["objects"],
    None: ["none", "NoneType"],
    Any: ["any", "anything"],
    Callable: ["callable", "callables", "function", "functions", "func"],
    Collection: ["collection"],
    Generator: ["generator"],
    Iterable: ["iterable", "iterables"],
    Iterator: ["iterator"],
    Mapping: ["mapping", "mappings"],
    Sequence: ["sequence", "sequences"],
  }).flatMap(([name, words]) => words.map((word) => [word, name] as const)),
);

const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };
const QUOTED = /^(?:'[^']*'|"[^"]*")$/;
const DOTTED_NAME = /^[\p{L}_][\p{L}\p{N}_]*(?:\.[\p{L}_][\p{L}\p{N}_]*)*$/u;
const QUALIFIER = /^(?:optional|required|keyword[- ]only|positional[- ]only|read[- ]?only|deprecated|)$/i;
const MAPPING_NAME = /(?:dict|mapping)$/i;
const TUPLE_NAME = /^(?:\w+\.)?tuple$/i;

/** The names in the result are unresolved, and its offsets do not point into `prose`. */
export function typeFromProse(prose: string): Expression | undefined {
  if (prose.length > MAX_PROSE_LENGTH) return undefined;
  const source = translateList(withoutTails(balanced(withoutMarkup(prose))));
  return source === undefined ? undefined : parseExpression(source);
}

/** Splits at the matches of `separator` that lie outside brackets and quotes. */
export function splitOutsideBrackets(text: string, separator: RegExp): string[] {
  const scanner = new RegExp(`(?<!\\w)'[^']*'|"[^"]*"|[([{]|[)\\]}]|(${separator.source})`, "g");
  const parts: string[] = [];
  let depth = 0;
  let start = 0;
  for (const found of text.matchAll(scanner)) {
    if (found[0] in CLOSERS) depth++;
    else if (/^[)\]}]$/.test(found[0])) depth = Math.max(depth - 1, 0);
    else if (found[1] !== undefined && depth === 0) {
      parts.push(text.slice(start, found.index).trim());
      start = found.index + found[0].length;
    }
  }
  return [...parts, text.slice(start).trim()];
}

function withoutMarkup(prose: string): string {
  return prose
    .replace(/\\\s*/g, "")
    .replace(/\s+/g, " ")
    .replace(/`[^`<]*<([\w.~]+)>`/g, "`$1`")
    .replace(/(?::\w+)+:(?=`)/g, "")
    .replace(/\b[CLI]\{([^{}]*)\}/g, "$1")
    .replace(/[`~!]/g, "")
    .replace(/(?<=^|[\s[(,])\.(?=\p{L})/gu, "")
    .trim()
    .replace(/(?<!\.)\.$/, "");
}

/** Closes any bracket left open, and drops any closing bracket that matches none. */
function balanced(text: string): string {
  const expected: string[] = [];
  const mended = text.replace(/(?<!\w)'[^']*'|"[^"]*"|[()[\]{}]|, ?optional$/g, (token) => {
    if (token.startsWith(",")) return "";
    if (token.length > 1) return token;
    const closer = CLOSERS[token];
    if (closer === undefined) return expected.pop() ?? "";
    expected.push(closer);
    return token;
  });
  return mended + expected.reverse().join("");
}

function withoutTails(text: string): string {
  const [head] = splitOutsideBrackets(text, /[,;.]? (?:[Dd]efaults?|(?:of )?shape)\b|,[Dd]efault\b| ?=/);
  return head!.replace(/ ?[([](?:optional|required|default)\b.*$/i, "").replace(/^(?:optional|required),? /i, "");
}

/** Commas outside brackets set off qualifiers, a default value, or alternatives. */
function translateList(text: string): string | undefined {
  const [first, ...rest] = splitOutsideBrackets(text, /,(?: or )?/);
  const alternatives = rest.filter((part) => !QUALIFIER.test(part) && typeOfValue(part) === undefined);
  return QUALIFIER.test(first!) ? undefined : unionOf([first!, ...alternatives].map(translate));
}

function translate(text: string): string | undefined {
  const alternatives = splitOutsideBrackets(text, / or |\||\//);
  if (alternatives.length > 1) {
    // "True or False" lists values, whereas a value alone is no type.
    return unionOf(alternatives.map((part) => typeOfValue(part) ?? translate(part)));
  }
  const phrase = text.replace(/^(?:an?|An?|[Ee]ither|[Oo]ne of) (?=\S)/, "").replace(/^(?:an? )?instance of /i, "");
  const [container, ...contents] = splitOutsideBrackets(phrase, / of /);
  if (contents.length > 0) return translateContainer(container!, contents.join(" of "));
  return translateTerm(phrase.replace(/ (?:instances?|objects?)$/, ""));
}

function translateContainer(container: string, contents: string): string | undefined {
  const head = translateName(container) ?? (/^\d+-tuple$/.test(container) ? "tuple" : undefined);
  if (head === undefined) return undefined;
  if (MAPPING_NAME.test(head)) {
    const inside = /^[({](.*)[)}]$/.exec(contents)?.[1] ?? contents;
    const [key, ...value] = splitOutsideBrackets(inside, / to |->|:|,/);
    if (value.length === 0) return translate(contents) && head;
    return subscript(head, [translate(key!), translate(value.join(" to "))]);
  }
  const item = translate(contents);
  if (!TUPLE_NAME.test(head)) return subscript(head, [item]);
  if (contents.startsWith("(") && item?.startsWith("tuple[")) return item;
  const length = Number.parseInt(container, 10);
  return subscript(head, length > 0 && length < 10 ? Array.from({ length }, () => item) : [item, "..."]);
}

function translateTerm(text: string): string | undefined {
  if (QUOTED.test(text)) return "str";
  const bracketed = /^([^\s([{]*) ?([([{])(.*)[)\]}]$/.exec(text);
  if (!bracketed) return translateName(text);
  const [, name = "", opener, inside = ""] = bracketed;
  const items = splitOutsideBrackets(inside, /,/).filter((item) => item !== "");
  if (name !== "") return translateGeneric(name, items, opener === "[");
  if (opener === "{") return translateBraces(items);
  if (opener === "[") return subscript("list", [unionOf(items.filter((item) => item !== "...").map(translate))]);
  if (items.length === 1 && !inside.trimEnd().endsWith(",")) return translate(items[0]!);
  return subscript("tuple", items.map(translateArgument));
}

function translateGeneric(name: string, items: readonly string[], isSquare: boolean): string | undefined {
  const head = translateName(name);
  if (head === undefined) return undefined;
  if (/\bLiteral$/.test(head)) return `${head}[${items.join(", ")}]`;
  if (/\bCallable$/.test(head)) {
    const [parameters = "", result = ""] = items;
    if (!isSquare || items.length !== 2) return head;
    const listed = /^\[(.*)\]$/.exec(parameters)?.[1];
    if (listed === undefined) return subscript(head, ["...", translateArgument(result)]);
    const types = splitOutsideBrackets(listed, /,/).filter((item) => item !== "");
    const signature = types.length === 0 ? "[]" : subscript("", types.map(translateArgument));
    return subscript(head, [signature, translateArgument(result)]) ?? head;
  }
  // After a scalar type, brackets hold a remark, as in `float (seconds)`.
  if (/^(?:str|bytes|int|float|bool)$/.test(head)) return head;
  const pair = MAPPING_NAME.test(head) && items.length === 1 ? splitOutsideBrackets(items[0]!, / to |->|:/) : items;
  return subscript(head, pair.map(translateArgument));
}

/** `{str: int}` is a dictionary; `{'a', 'b', None}` and `{list, tuple}` are choices. */
function translateBraces(items: readonly string[]): string | undefined {
  const entry = splitOutsideBrackets(items[0] ?? "", /:/);
  if (entry.length === 2) return subscript("dict", entry.map(translate));
  return unionOf(items.filter((item) => item !== "...").map((item) => typeOfValue(item) ?? translate(item)));
}

/** Inside a subscript, a quoted name is a forward reference, not a string value. */
function translateArgument(text: string): string | undefined {
  if (text === "..." || text === "()") return text;
  return translate(QUOTED.test(text) ? text.slice(1, -1) : text);
}

function translateName(word: string): string | undefined {
  if (!DOTTED_NAME.test(word) || typeOfValue(word) !== undefined) return undefined;
  return EVERYDAY_NAMES.get(word) ?? word;
}

function typeOfValue(text: string): string | undefined {
  if (QUOTED.test(text)) return "str";
  if (/^(?:True|False)$/.test(text)) return "bool";
  if (/^-?\d+$/.test(text)) return "int";
  return /^-?\d*\.\d+$/.test(text) ? "float" : undefined;
}

function subscript(head: string, items: readonly (string | undefined)[]): string | undefined {
  return items.length === 0 || items.includes(undefined) ? undefined : `${head}[${items.join(", ")}]`;
}

function unionOf(members: readonly (string | undefined)[]): string | undefined {
  return members.length === 0 || members.includes(undefined) ? undefined : [...new Set(members)].join(" | ");
}
