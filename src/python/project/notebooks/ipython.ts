// Blanks out what IPython adds to Python.
// Invariant: the result has the length and the line breaks of the cell, so that offsets hold in both.

export interface MaskedCell {
  readonly python: string;
  /** Whether an import can be added. Not in `%%timeit`, whose names are local, nor in a cell indented as a whole. */
  readonly takesImports: boolean;
}

/** The cell magics that run their body as Python, with the notebook's names. */
const PYTHON_MAGICS = new Set(["time", "timeit", "capture", "prun", "debug"]);
const CELL_MAGIC = /\s*%%(\S*)[^\r\n]*/y;
/** In a cell of one line, a magic needs no `%`. These are the magics that people commonly write that way. */
const AUTOMAGICS =
  "pip conda mamba uv cd ls ll pwd cat cp mv rm mkdir rmdir env run time timeit who whos history load_ext matplotlib pylab";
const AUTOMAGIC = new RegExp(String.raw`^\s*(${AUTOMAGICS.replaceAll(" ", "|")})([ \t]+(?![\s,(]|[^\w\s]*=).*)?\s*$`);
const ESCAPES = "%!?,;/";
const INDENT = /[ \t\f]*/y;
/** The rest of a line, and the lines that a backslash joins to it. */
const COMMAND = /(?:\\(?:\r\n?|\n)|[^\r\n])*/y;
const ASSIGNED_COMMAND = /(?<![=!<>+*/%&|^@:-])=[ \t]*(?=!|%+\w)/y;
const TIMED_ASSIGNMENT = /%time([ \t]+[a-zA-Z_]\w*(?:, *[a-zA-Z_]\w*)* *=)(?!=)(?=[^\r\n])/y;
/** A comment, a string, a joined line, or else one character. */
const TOKEN = /#[^\r\n]*|("""|''')(?:\\[^]|[^\\])*?\1|(["'])(?:\\\r\n|\\[^]|[^\\\r\n])*?\2|\\?\r\n|\\[\r\n]|[^]/y;
/** Replaces a command's result. It is a letter, and so a name that nothing binds and whose value is unknown. */
const UNKNOWN_NAME = "\u01c3";

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

export function blank(text: string): string {
  return text.replace(/[^\r\n]/g, " ");
}

/** Masks one logical line, from after its indentation. A line of pure Python is returned with its line break. */
function maskLine(source: string, start: number, isNested: boolean): string {
  // Inside a block a magic becomes `0`, as a block cannot be empty.
  const passOver = (text: string): string => (isNested ? `0${blank(text.slice(1))}` : blank(text));
  const commandAt = (offset: number): string => matchAt(COMMAND, source, offset)![0];
  const unknownAt = (offset: number): string => blank(commandAt(offset)).replace(" ", UNKNOWN_NAME);
  // `%time x = f()` becomes `[] = x = unknown`: `x` is rebound, and the extra target keeps it from being annotated.
  const timed = matchAt(TIMED_ASSIGNMENT, source, start);
  if (timed) return `[] = ${timed[1]!}${unknownAt(start + timed[0].length)}`;
  if (ESCAPES.includes(source[start]!)) return passOver(commandAt(start));
  let [at, depth] = [start, 0];
  while (at < source.length) {
    const assignment = depth === 0 ? matchAt(ASSIGNED_COMMAND, source, at)?.[0] : undefined;
    if (assignment) {
      const value = at + assignment.length;
      return source.slice(start, value) + unknownAt(value);
    }
    const [token] = matchAt(TOKEN, source, at)!;
    if (token === "?" && depth === 0 && /^\?+\s*$/.test(commandAt(at)))
      return passOver(source.slice(start, at) + commandAt(at));
    at += token.length;
    if ("([{".includes(token)) depth++;
    else if (")]}".includes(token)) depth--;
    else if (depth <= 0 && /^[\r\n]/.test(token)) break;
  }
  return source.slice(start, at);
}

export function maskCell(source: string): MaskedCell {
  const passedOver = { python: blank(source), takesImports: false };
  if (AUTOMAGIC.test(source)) return passedOver;
  let python = "";
  let isTimed = false;
  for (let magic; (magic = matchAt(CELL_MAGIC, source, python.length));) {
    if (!PYTHON_MAGICS.has(magic[1]!)) return passedOver;
    isTimed ||= magic[1] === "timeit";
    python += blank(magic[0]);
  }
  // IPython takes the indentation of the first line off every line. For Python, a form feed does the same.
  const margin = /^[ \t]*(?=\S)/m.exec(source.slice(python.length))?.[0] ?? "";
  while (python.length < source.length) {
    const [indent] = matchAt(INDENT, source, python.length)!;
    const own = indent.startsWith(margin) ? indent.slice(margin.length) : indent;
    python += own.padStart(indent.length, "\f");
    if (python.length < source.length) python += maskLine(source, python.length, own !== "");
  }
  return { python, takesImports: !isTimed && margin === "" };
}
