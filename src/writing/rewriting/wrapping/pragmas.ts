// Comments that tell a tool about their line, and which pieces of a broken line need a copy.

const PRAGMA = /#\s*(?:noqa\b|nosec\b|(?:type|pyright|pylint|pyrefly|ty|pragma|flake8|ruff|typesat):)[^#]*/gi;
/** Rules that report at the name of a function. */
const ABOUT_DEFINITION =
  /^(C901|N80[27]|D\d+|F811|PLR(09\d+|6301)|ANN20\d|override|misc|no-redef|no-untyped-def|return|empty-body)$/;
const ABOUT_PARAMETER = /^(ARG\d+|A002|B00[68]|N803|FBT\d+|S107|E741|ANN00\d)$/;

/** `head` ends with the opening bracket, and an `item` lies inside it. */
export type Piece = "head" | "item";

export function pragmasIn(comment: string): string[] {
  return comment.match(PRAGMA)?.map((each) => each.trimEnd()) ?? [];
}

function concerns(pragma: string, piece: Piece): boolean {
  // On the first line, these cover the whole statement with its body.
  if (/^#\s*(pylint|pragma):/.test(pragma)) return piece === "head";
  const listed = /noqa:\s*([A-Z]+\d+(?:[\s,]+[A-Z]+\d+)*)|ignore\[(.*?)\]/i.exec(pragma);
  const codes = (listed?.[1] ?? listed?.[2])?.split(/[\s,]+/);
  const elsewhere = piece === "head" ? ABOUT_PARAMETER : ABOUT_DEFINITION;
  return codes?.some((code) => code !== "E501" && !elsewhere.test(code)) ?? true;
}

/** What to put at the end of a piece of the line that has `comment`. */
export function copiesFor(comment: string, piece: Piece): string {
  const needed = pragmasIn(comment).filter((pragma) => concerns(pragma, piece));
  return needed.map((pragma) => `  ${pragma}`).join("");
}
