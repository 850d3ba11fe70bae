// Reads the cases of a specification file. The format is described in README.md.

export interface Expectation {
  readonly file: string;
  readonly line: number;
  /** The name of a slot, `return` or `conflict`. */
  readonly subject: string;
  readonly wanted: string;
}

export interface Case {
  readonly name: string;
  readonly files: Readonly<Record<string, string>>;
  readonly context: readonly string[];
  readonly expectations: readonly Expectation[];
}

const BLOCK = /^```py(?: (\S+))?( context)?\n(.*?)^```$/gms;
const COMMENT = / {2}# (?!type:)(.*)$/;

export function readCases(markdown: string): Case[] {
  return markdown.split(/^## /m).slice(1).map(readCase);
}

function readCase(section: string): Case {
  const name = section.slice(0, section.indexOf("\n"));
  const files: Record<string, string> = {};
  const context: string[] = [];
  const expectations: Expectation[] = [];
  for (const [, file = "main.py", isContext, source] of section.matchAll(BLOCK)) {
    if (file in files) throw new Error(`"${name}" has two blocks for ${file}`);
    if (isContext) context.push(file);
    const lines = source.split("\n");
    files[file] = lines.map((text) => text.replace(COMMENT, "")).join("\n");
    for (const [index, text] of lines.entries()) {
      for (const claim of COMMENT.exec(text)?.[1].split("; ") ?? []) {
        const [, subject, wanted] = /^(\*{0,2}\w+): (.+)$/.exec(claim) ?? [];
        if (!subject) throw new Error(`"${name}" has a comment that is no expectation: ${claim}`);
        expectations.push({ file, line: index + 1, subject, wanted });
      }
    }
  }
  if (expectations.length === 0) throw new Error(`"${name}" expects nothing`);
  return { name, files, context, expectations };
}

/** The type with the members of each union in order, at every depth. */
export function sortUnions(type: string): string {
  const tokens = type.match(/[[\],|]|[^[\],|\s]+/g) ?? [];
  const take = (token: string): boolean => tokens[0] === token && tokens.shift() !== undefined;
  const separated = (separator: string, read: () => string): string[] => {
    const items = [read()];
    while (take(separator)) items.push(read());
    return items;
  };
  const union = (): string => separated("|", member).sort().join(" | ");
  const member = (): string => {
    const head = tokens[0] === "[" ? "" : (tokens.shift() ?? "");
    if (!take("[")) return head;
    const items = tokens[0] === "]" ? [] : separated(",", union);
    take("]");
    return `${head}[${items.join(", ")}]`;
  };
  const sorted = union();
  if (tokens.length > 0) throw new Error(`not a type: ${type}`);
  return sorted;
}

/** Numbers type variables as it meets them, so that texts which use them alike become equal. */
export function variableRenamer(): (type: string) => string {
  const numbers = new Map<string, number>();
  return (type) =>
    type.replace(/\b_?[A-Z]\d*\b/g, (name) => {
      if (!numbers.has(name)) numbers.set(name, numbers.size + 1);
      return `T${numbers.get(name)}`;
    });
}
