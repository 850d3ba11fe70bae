// Pragmas are comments such as `# noqa` that apply to one line. Decides which segments of a broken line need a copy.

const PRAGMA = /#\s*(?:noqa\b|nosec\b|(?:type|pyright|pylint|pyrefly|ty|pragma|flake8|ruff|typesat):)[^#]*/gi;
/** The codes of lint and checker rules that report at a function's name, and below at a parameter. */
const ABOUT_DEFINITION =
  /^(C901|N80[27]|D\d+|F811|PLR(09\d+|6301)|ANN20\d|override|misc|no-redef|no-untyped-def|return|empty-body)$/;
const ABOUT_PARAMETER = /^(ARG\d+|A002|B00[68]|N803|FBT\d+|S107|E741|ANN00\d)$/;

/** A line that results from a break. The `head` ends with the opening bracket, and an `item` comes after it. */
export type Segment = "head" | "item";

export function pragmasIn(comment: string): string[] {
  return comment.match(PRAGMA)?.map((each) => each.trimEnd()) ?? [];
}

function concerns(pragma: string, segment: Segment): boolean {
  // On the first line, these cover the whole statement with its body.
  if (/^#\s*(pylint|pragma):/.test(pragma)) return segment === "head";
  const listed = /noqa:\s*([A-Z]+\d+(?:[\s,]+[A-Z]+\d+)*)|ignore\[(.*?)\]/i.exec(pragma);
  const codes = (listed?.[1] ?? listed?.[2])?.split(/[\s,]+/);
  const elsewhere = segment === "head" ? ABOUT_PARAMETER : ABOUT_DEFINITION;
  return codes?.some((code) => code !== "E501" && !elsewhere.test(code)) ?? true;
}

/** The pragmas of `comment` to repeat at the end of the segment. */
export function copiesFor(comment: string, segment: Segment): string {
  const needed = pragmasIn(comment).filter((pragma) => concerns(pragma, segment));
  return needed.map((pragma) => `  ${pragma}`).join("");
}
