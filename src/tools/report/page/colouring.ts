// Finds the comments, strings, keywords and numbers of Python text, well enough to colour them.

export interface ColouredToken {
  readonly start: number;
  readonly end: number;
  readonly kind: string;
}

const KEYWORDS =
  "and as assert async await break class continue def del elif else except finally for from global if import in is lambda nonlocal not or pass raise return try while with yield";

function stringsIn(quote: string): string {
  const escape = String.raw`\\(?:\r\n|[^])`;
  return String.raw`${quote}{3}(?:${escape}|[^\\])*?${quote}{3}|${quote}(?:${escape}|[^\\${quote}\r\n])*${quote}`;
}

const PATTERNS = Object.entries({
  comment: String.raw`#[^\r\n]*`,
  string: `[rRbBfFuUtT]{0,2}(?:${stringsIn('"')}|${stringsIn("'")})`,
  keyword: String.raw`(?:${KEYWORDS.replaceAll(" ", "|")})(?!\p{XIDC})`,
  constant: String.raw`(?:None|True|False)(?!\p{XIDC})|\d[\w.]*`,
  definition: String.raw`(?<=\b(?:def|class) )\p{XIDC}+`,
});
/** Any other name is matched too, so that nothing is found inside one. */
const TOKEN = new RegExp([...PATTERNS.map(([, pattern]) => `(${pattern})`), String.raw`\p{XIDC}+`].join("|"), "gu");

export function tokensOf(text: string): ColouredToken[] {
  const tokens: ColouredToken[] = [];
  for (const found of text.matchAll(TOKEN)) {
    const kind = PATTERNS.find((_, index) => found[index + 1] !== undefined)?.[0];
    if (kind) tokens.push({ start: found.index, end: found.index + found[0].length, kind });
  }
  return tokens;
}
