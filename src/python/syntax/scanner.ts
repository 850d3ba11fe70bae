// The half of Python's tokenizer that depends on context: lines, indentation, comments, strings and soft keywords.
// One pass marks these tokens by offset. Names, numbers and operators are left to the grammar's own tokenizer.

import { PythonSyntaxError } from "./errors.js";
import { decodeEscapes } from "./escapes.js";
import { Indentation } from "./indentation.js";
import { MAX_BRACKET_DEPTH } from "./limits.js";
import type { Comment } from "./tree.js";

/** Named as in the grammar, which never sees `trivia`. The `format` tokens are an f-string's text between fields. */
export const Mark = {
  trivia: 1,
  newline: 2,
  String: 3,
  formatWhole: 4,
  formatHead: 5,
  formatMiddle: 6,
  formatTail: 7,
  matchKeyword: 8,
  caseKeyword: 9,
  typeKeyword: 10,
} as const;

export interface TokenLayout {
  /** The source and one more line break, so that the last line ends like any other. */
  readonly text: string;
  /** By offset: the `Mark` of the token that starts there, or 0. */
  readonly marks: Uint8Array;
  /** By offset: the end of the marked token. */
  readonly ends: Uint32Array;
  /** By offset: one more than the number of enclosing blocks where a logical line starts, or 0. */
  readonly depths: Uint8Array;
  readonly comments: readonly Comment[];
}

/** In `expression` mode the text is read as if it stood in brackets, so it may span lines. */
export function scanLayout(source: string, mode: "module" | "expression"): TokenLayout {
  const scanner = new Scanner(source);
  scanner.scan(mode);
  return scanner;
}

const [TAB, LF, FORM_FEED, CR, SPACE, BYTE_ORDER_MARK] = [9, 10, 12, 13, 32, 0xfeff];
const code = (character: string): number => character.charCodeAt(0);
const [HASH, BACKSLASH, QUOTE, DOUBLE_QUOTE] = [code("#"), code("\\"), code("'"), code('"')];
const [OPEN_PAREN, OPEN_BRACKET, OPEN_BRACE] = [code("("), code("["), code("{")];
const [CLOSE_PAREN, CLOSE_BRACKET, CLOSE_BRACE] = [code(")"), code("]"), code("}")];
const [COLON, BANG, EQUALS, LESS, GREATER] = [code(":"), code("!"), code("="), code("<"), code(">")];

const STRING_PREFIX = /^(?:[rubft]|r[bft]|[bft]r)$/i;
const CONVERSION = /![rsa](?!\w)/y;
const CHARACTER_NAME = /\\N\{[\w -]*\}/y;
const BRACE_AFTER_SPACE = /\s*\}/y;
/** Recognises `type X = ...`: only there is `type` followed by a word that is not a keyword. */
const ALIAS_NAME =
  /(?:[ \t\f]|\\\r\n|\\[\r\n])+(?!(?:and|as|async|else|for|from|if|import|in|is|not|or)(?![\w\x80-\uffff]))[A-Za-z_\x80-\uffff]/y;

interface OpenString {
  readonly start: number;
  readonly quote: string;
  readonly isRaw: boolean;
  /** Where the current run of literal text began. */
  textStart: number;
}

class Scanner implements TokenLayout {
  readonly text: string;
  readonly marks: Uint8Array;
  readonly ends: Uint32Array;
  readonly depths: Uint8Array;
  readonly comments: Comment[] = [];
  private at = 0;
  private readonly openBrackets: number[] = [];
  private readonly indentation = new Indentation();

  constructor(private readonly source: string) {
    this.text = source + "\n";
    this.marks = new Uint8Array(this.text.length + 1);
    this.ends = new Uint32Array(this.text.length + 1);
    this.depths = new Uint8Array(this.text.length + 1);
  }

  scan(mode: "module" | "expression"): void {
    const nul = this.source.indexOf("\0");
    if (nul >= 0) throw new PythonSyntaxError("source code cannot contain a null character", nul);
    if (this.text.charCodeAt(0) === BYTE_ORDER_MARK) this.at = 1;
    if (mode === "module") return this.scanLines();
    if (this.at > 0) this.mark(Mark.trivia, 0);
    this.scanCode("expression");
    this.at = this.text.length;
    this.mark(Mark.newline, this.source.length);
  }

  private mark(mark: number, start: number): void {
    this.marks[start] = mark;
    this.ends[start] = this.at;
  }

  private scanLines(): void {
    const { text } = this;
    this.skipToNextLine(false);
    if (this.at > 0) this.mark(Mark.trivia, 0);
    while (this.at < text.length) {
      const start = this.at;
      const inMatch = this.indentation.isInMatch;
      const last = this.scanCode("line");
      // No other statement that starts with the name `match` can end in a colon.
      const isMatch = text.charCodeAt(last) === COLON && this.markWord("match", Mark.matchKeyword, start);
      if (inMatch) this.markWord("case", Mark.caseKeyword, start);
      const end = this.at;
      this.skipToNextLine(isMatch);
      this.mark(Mark.newline, end);
    }
  }

  private markWord(word: string, mark: number, start: number): boolean {
    if (!this.text.startsWith(word, start) || isWordPart(this.text.charCodeAt(start + word.length))) return false;
    this.marks[start] = mark;
    this.ends[start] = start + word.length;
    return true;
  }

  /** Skips blank lines, comments and indentation, and records the depth of the line that it stops at. */
  private skipToNextLine(afterMatch: boolean): void {
    const { text } = this;
    let lineStart = this.at;
    while (this.at < text.length) {
      const next = text.charCodeAt(this.at);
      if (isSpace(next)) this.at++;
      else if (next === LF || next === CR) lineStart = ++this.at;
      else if (next === HASH) this.skipComment();
      else if (next === BACKSLASH) this.skipContinuation();
      else {
        this.depths[this.at] = this.indentation.enterLine(text, lineStart, this.at, afterMatch) + 1;
        return;
      }
    }
    this.depths[this.at] = 1;
  }

  private skipComment(): void {
    const { text, at: start } = this;
    let end = start;
    while (!isLineBreak(text.charCodeAt(end))) end++;
    this.comments.push({ kind: "Comment", start, end, text: text.slice(start, end) });
    this.at = end;
  }

  private skipContinuation(): void {
    const start = this.at;
    if (!isLineBreak(this.text.charCodeAt(start + 1))) {
      throw new PythonSyntaxError("a backslash outside a string must be the last character of its line", start);
    }
    this.at += this.text.startsWith("\r\n", start + 1) ? 3 : 2;
    if (this.at >= this.source.length) throw new PythonSyntaxError("the file ends after a line continuation", start);
  }

  /** Skips white space, line breaks and comments, as inside brackets. */
  private skipTrivia(): void {
    while (this.at < this.source.length) {
      const next = this.text.charCodeAt(this.at);
      if (isSpace(next) || isLineBreak(next)) this.at++;
      else if (next === HASH) this.skipComment();
      else if (next === BACKSLASH) this.skipContinuation();
      else return;
    }
  }

  /** Scans a logical line, a whole expression or an f-string field's expression. Returns where its last token is. */
  private scanCode(unit: "line" | "expression" | "field"): number {
    const { text, openBrackets } = this;
    const outside = openBrackets.length;
    let last = this.at;
    while (this.at < this.source.length) {
      const start = this.at;
      const next = text.charCodeAt(start);
      if (isSpace(next)) {
        this.at++;
      } else if (isWordPart(next)) {
        this.scanWord();
        last = start;
      } else if (next === HASH || isLineBreak(next)) {
        if (unit === "line" && openBrackets.length === 0) return last;
        this.skipTrivia();
        this.mark(Mark.trivia, start);
      } else if (next === BACKSLASH) {
        this.skipContinuation();
        this.mark(Mark.trivia, start);
      } else {
        if (unit === "field" && openBrackets.length === outside && this.endsField(next)) return last;
        this.scanPunctuation(next);
        last = start;
      }
    }
    const unclosed = openBrackets.at(-1);
    if (unclosed !== undefined) throw new PythonSyntaxError(`\`${text[unclosed]}\` is never closed`, unclosed);
    return last;
  }

  private endsField(next: number): boolean {
    if (next === CLOSE_BRACE || next === COLON) return true;
    return (next === BANG || next === EQUALS) && this.text.charCodeAt(this.at + 1) !== EQUALS;
  }

  private scanWord(): void {
    const { text, at: start } = this;
    let end = start + 1;
    while (isWordPart(text.charCodeAt(end))) end++;
    this.at = end;
    const next = text.charCodeAt(end);
    if ((next === QUOTE || next === DOUBLE_QUOTE) && STRING_PREFIX.test(text.slice(start, end))) {
      this.scanString(start);
    } else if (end - start === 4 && text.startsWith("type", start) && this.openBrackets.length === 0) {
      if (this.sees(ALIAS_NAME)) this.mark(Mark.typeKeyword, start);
    }
  }

  private sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    return pattern.test(this.text);
  }

  private scanPunctuation(next: number): void {
    if (next === QUOTE || next === DOUBLE_QUOTE) return this.scanString(this.at);
    if (next === OPEN_PAREN || next === OPEN_BRACKET || next === OPEN_BRACE) return this.openBracket();
    if (next === CLOSE_PAREN || next === CLOSE_BRACKET || next === CLOSE_BRACE) return this.closeBracket();
    // The `=` of a comparison must not be taken for the one that ends an f-string field.
    const mayCompare = next === EQUALS || next === BANG || next === LESS || next === GREATER;
    this.at += mayCompare && this.text.charCodeAt(this.at + 1) === EQUALS ? 2 : 1;
  }

  private openBracket(): void {
    if (this.openBrackets.length === MAX_BRACKET_DEPTH) {
      throw new PythonSyntaxError(`brackets are nested more than ${MAX_BRACKET_DEPTH} deep`, this.at);
    }
    this.openBrackets.push(this.at++);
  }

  private closeBracket(): void {
    const closing = this.text[this.at]!;
    const open = this.openBrackets.pop();
    if (open === undefined) throw new PythonSyntaxError(`\`${closing}\` has nothing to close`, this.at);
    const opening = this.text[open]!;
    if (closing !== (opening === "(" ? ")" : opening === "[" ? "]" : "}")) {
      throw new PythonSyntaxError(`\`${closing}\` does not match the opening \`${opening}\``, this.at);
    }
    this.at++;
  }

  /** Starts at the opening quote; the prefix, if any, begins at `start`. */
  private scanString(start: number): void {
    const { text } = this;
    const prefix = text.slice(start, this.at);
    const triple = text.charCodeAt(this.at) === QUOTE ? "'''" : '"""';
    const quote = text.startsWith(triple, this.at) ? triple : triple[0]!;
    this.at += quote.length;
    if (prefix !== "" && /[ft]/i.test(prefix)) {
      return this.scanFormatString({ start, quote, isRaw: /r/i.test(prefix), textStart: start });
    }
    const quoteCode = quote.charCodeAt(0);
    for (let at = this.at; at < text.length; at++) {
      const next = text.charCodeAt(at);
      if (next === BACKSLASH) at += text.startsWith("\r\n", at + 1) ? 2 : 1;
      else if (next === quoteCode && text.startsWith(quote, at)) {
        this.at = at + quote.length;
        return this.mark(Mark.String, start);
      } else if (isLineBreak(next) && quote.length === 1) break;
    }
    throw unterminated(start);
  }

  private scanFormatString(string: OpenString): void {
    for (;;) {
      this.skipFormatText(string, false);
      const brace = this.text[this.at];
      if (brace !== "{" && brace !== "}") break;
      if (this.text[this.at + 1] === brace) this.at += 2;
      else if (brace === "{") this.scanField(string);
      else throw new PythonSyntaxError("a `}` in the text of an f-string must be doubled", this.at);
    }
    this.at += string.quote.length;
    this.mark(string.textStart === string.start ? Mark.formatWhole : Mark.formatTail, string.textStart);
  }

  /** Stops at a brace or at the closing quote. */
  private skipFormatText(string: OpenString, inSpec: boolean): void {
    const { text, at: start } = this;
    const quoteCode = string.quote.charCodeAt(0);
    for (; ; this.at++) {
      if (this.at >= text.length) throw unterminated(string.start);
      const next = text.charCodeAt(this.at);
      if (next === OPEN_BRACE || next === CLOSE_BRACE) break;
      if (next === quoteCode && text.startsWith(string.quote, this.at)) break;
      if (next === BACKSLASH) this.skipFormatEscape(string);
      else if (isLineBreak(next) && string.quote.length === 1) {
        // Python 3.12 lets a line break end a format spec.
        if (!inSpec || !this.sees(BRACE_AFTER_SPACE)) throw unterminated(string.start);
        this.at = BRACE_AFTER_SPACE.lastIndex - 2;
      }
    }
    // The text is not kept, but a malformed escape is still an error.
    if (!string.isRaw) decodeEscapes(text.slice(start, this.at), "str", start);
  }

  /** Moves from a backslash to the last character of its escape. A backslash never escapes a brace. */
  private skipFormatEscape(string: OpenString): void {
    const escaped = this.text.charCodeAt(this.at + 1);
    if (!string.isRaw && this.sees(CHARACTER_NAME)) this.at = CHARACTER_NAME.lastIndex - 1;
    else if (this.text.startsWith("\r\n", this.at + 1)) this.at += 2;
    else if (escaped !== OPEN_BRACE && escaped !== CLOSE_BRACE) this.at++;
  }

  private scanField(string: OpenString): void {
    this.openBracket();
    this.mark(string.textStart === string.start ? Mark.formatHead : Mark.formatMiddle, string.textStart);
    this.scanCode("field");
    string.textStart = this.at;
    if (this.text.charCodeAt(this.at) === EQUALS) {
      this.at++;
      this.skipTrivia();
    }
    if (this.text.charCodeAt(this.at) === BANG) {
      if (!this.sees(CONVERSION)) throw new PythonSyntaxError("a conversion must be `!r`, `!s` or `!a`", this.at);
      this.at += 2;
      this.skipTrivia();
    }
    if (this.text.charCodeAt(this.at) === COLON) {
      this.at++;
      this.skipFormatText(string, true);
      while (this.text.charCodeAt(this.at) === OPEN_BRACE) {
        this.scanField(string);
        this.skipFormatText(string, true);
      }
    }
    if (this.text.charCodeAt(this.at) !== CLOSE_BRACE) {
      throw new PythonSyntaxError("expected `}` to end the f-string field", Math.min(this.at, this.source.length));
    }
    this.closeBracket();
  }
}

function unterminated(start: number): PythonSyntaxError {
  return new PythonSyntaxError("this string is never closed", start);
}

export function isSpace(character: number): boolean {
  return character === SPACE || character === TAB || character === FORM_FEED;
}

function isLineBreak(character: number): boolean {
  return character === LF || character === CR;
}

/** Letters, digits, `_` and all of non-ASCII; the tree builder checks which of those a name may hold. */
function isWordPart(character: number): boolean {
  const lower = character | 32;
  return (lower >= 97 && lower <= 122) || character === 95 || (character >= 48 && character <= 57) || character >= 128;
}
