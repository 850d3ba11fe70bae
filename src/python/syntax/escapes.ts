// Backslash escapes in string and bytes literals.

import { PythonSyntaxError } from "./errors.js";

const STR_ESCAPE = /\\(?:[0-7]{1,3}|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|N\{[\w -]+\}|[^])/g;
const BYTES_ESCAPE = /\\(?:[0-7]{1,3}|x[\da-fA-F]{2}|[^])/g;

const SINGLE_CHARACTER: Readonly<Record<string, string>> = {
  "\n": "",
  "\\": "\\",
  "'": "'",
  '"': '"',
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};

/** Stands for `\N{...}`, as JavaScript has no table of character names. */
const NAMED_CHARACTER = "\ufffd";

/** `offset` is where an error is reported. */
export function decodeEscapes(body: string, type: "str" | "bytes", offset: number): string {
  if (!body.includes("\\")) return body;
  return body.replace(type === "str" ? STR_ESCAPE : BYTES_ESCAPE, (escape) => {
    const letter = escape[1]!;
    if (letter >= "0" && letter <= "7") {
      const value = parseInt(escape.slice(1), 8);
      return String.fromCharCode(type === "str" ? value : value & 0xff);
    }
    if (!(type === "str" ? "xuUN" : "x").includes(letter)) return SINGLE_CHARACTER[letter] ?? escape;
    if (escape.length === 2) throw new PythonSyntaxError(`malformed \`${escape}\` escape`, offset);
    if (letter === "N") return NAMED_CHARACTER;
    const value = parseInt(escape.slice(2), 16);
    if (value > 0x10ffff) throw new PythonSyntaxError(`\`${escape}\` is not a Unicode character`, offset);
    return String.fromCodePoint(value);
  });
}
