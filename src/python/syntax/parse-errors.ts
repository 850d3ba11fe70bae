// Writes the error message for the offset at which the parser got stuck.

import { likePython2, PythonSyntaxError } from "./errors.js";
import { LineMap } from "./lines.js";
import { type TokenLayout, Mark } from "./scanner.js";

/** Longer than any Python 2 form needs, and short enough to keep the patterns below quick on a huge line. */
const CONTEXT_LENGTH = 200;

/** Each pair of patterns matches the text before and after the error's offset. */
const PYTHON_2_FORMS: readonly (readonly [before: RegExp, after: RegExp, message: string])[] = [
  [/(?:^|[:;])\s*print(?:\s+not)?\s*$/, /^[\w"'`{~]/, "`print` is a function and needs parentheses"],
  [/(?:^|[:;])\s*exec\s*$/, /^[\w"']/, "`exec` is a function and needs parentheses"],
  [/$/, /^`/, "backticks are not an operator; use `repr()`"],
  [/\b(?:\d+|0x[\da-f]+)$/i, /^l\b/i, "an integer cannot end in `L`"],
  [/\bur$/i, /^["']/, "`ur` is not a string prefix"],
  [/\b(?:def\s+\w+\s*\(|lambda)(?:[^():]*,)?\s*$/, /^\(/, "a parameter cannot be a tuple"],
];

export interface ParserState {
  readonly at: number;
  readonly foundIndent: boolean;
  readonly expectsBlock: boolean;
}

export function describeParseError(layout: TokenLayout, state: ParserState): PythonSyntaxError {
  const { at, foundIndent, expectsBlock } = state;
  const sourceEnd = layout.text.length - 1;
  if (expectsBlock) {
    const offset = at > sourceEnd ? layout.text.trimEnd().length : at;
    return new PythonSyntaxError("expected an indented block", offset);
  }
  if (at > sourceEnd) return new PythonSyntaxError("unexpected end of file", layout.text.trimEnd().length);
  if (foundIndent) return new PythonSyntaxError("unexpected indentation", at);
  return new PythonSyntaxError(python2Form(layout.text, at) ?? `unexpected ${describeToken(layout, at)}`, at);
}

function python2Form(text: string, at: number): string | undefined {
  const lines = new LineMap(text);
  const before = text.slice(Math.max(lines.lineStart(lines.position(at).line), at - CONTEXT_LENGTH), at);
  const after = text.slice(at, at + CONTEXT_LENGTH);
  const form = PYTHON_2_FORMS.find((patterns) => patterns[0].test(before) && patterns[1].test(after));
  return form && likePython2(form[2]);
}

function describeToken({ text, marks }: TokenLayout, at: number): string {
  switch (marks[at]) {
    case Mark.newline:
      return "end of line";
    case Mark.String:
    case Mark.formatWhole:
    case Mark.formatHead:
      return "string";
    case Mark.formatMiddle:
    case Mark.formatTail:
      return "end of the f-string field";
  }
  const token = /^(?:\w+|[-+*/%&|^@<>=!:]{1,3}|[^])/u.exec(text.slice(at, at + 40))![0];
  return /^[!-~]+$/.test(token) ? `\`${token}\`` : describeCharacter(token);
}

/** Names a character by its code point, as it may be invisible or may upset a terminal. */
export function describeCharacter(character: string): string {
  return `character U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`;
}
