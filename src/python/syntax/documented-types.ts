// Reads the types that a docstring states, in Sphinx, epytext, Google or NumPy style.

import type { Expression } from "./tree.js";
import { splitOutsideBrackets, typeFromProse } from "./type-prose.js";

/** The names in these expressions are unresolved, and their offsets do not point into the module's text. */
export interface DocumentedTypes {
  /** Keyed by name, without the stars of `*args` and `**kwargs`. */
  readonly parameters: ReadonlyMap<string, Expression>;
  readonly attributes: ReadonlyMap<string, Expression>;
  readonly returns?: Expression;
  /** The type of one yielded item. */
  readonly yields?: Expression;
}

type Subject = keyof DocumentedTypes;

interface Claim {
  readonly subject: Subject;
  /** Empty for `returns` and `yields`. */
  readonly name: string;
  readonly prose: string;
}

interface Line {
  readonly indent: number;
  readonly text: string;
}

/** A line and the more deeply indented lines under it. */
interface Entry {
  readonly head: string;
  readonly body: readonly Line[];
}

const SECTION_TITLES: readonly (readonly [RegExp, Subject])[] = [
  [/^(?:(?:keyword|other|optional) )?(?:args|arguments|parameters|params|kwargs)$/i, "parameters"],
  [/^attributes$/i, "attributes"],
  [/^returns?$/i, "returns"],
  [/^yields?$/i, "yields"],
];
const UNDERLINE = /^(?:-{3,}|={3,})$/;
const FIELD = /^[:@](\w+)((?:`[^`]*`|(?::\w+)+:(?=`)|[^:`])*):(.*)$/;
/** A colon that is not part of a role such as :class:`A`. */
const SEPARATING_COLON = /:(?=\s|$)/;

export function documentedTypes(docstring: string): DocumentedTypes {
  const lines = linesOf(docstring);
  const parameters = new Map<string, Expression>();
  const attributes = new Map<string, Expression>();
  const results: { returns?: Expression; yields?: Expression } = {};
  for (const { subject, name, prose } of [...fieldClaims(lines), ...sectionClaims(lines)]) {
    const type = typeFromProse(prose);
    if (type === undefined) continue;
    if (subject === "returns" || subject === "yields") results[subject] ??= type;
    else (subject === "parameters" ? parameters : attributes).set(name.replace(/^[\\*]+/, ""), type);
  }
  return { parameters, attributes, ...results };
}

/** The lines that are not blank. The first starts right after the quotes, so it is given the others' margin. */
function linesOf(docstring: string): Line[] {
  const [first, ...rest] = docstring.split(/\r\n?|\n/).map((line) => ({
    indent: line.replaceAll("\t", "        ").search(/\S|$/),
    text: line.trim(),
  }));
  // The line of the closing quotes is blank, but its indentation shows the margin too.
  const measured = rest.filter((line, index) => line.text !== "" || (index === rest.length - 1 && line.indent > 0));
  const margin = measured.reduce((least, line) => Math.min(least, line.indent), Infinity);
  const indent = first!.text.endsWith(":") && measured[0]?.indent === margin ? -1 : margin;
  return [{ indent, text: first!.text }, ...rest].filter((line) => line.text !== "");
}

function linesUnder(lines: readonly Line[], index: number): Line[] {
  let end = index + 1;
  while (end < lines.length && lines[end]!.indent > lines[index]!.indent) end++;
  return lines.slice(index + 1, end);
}

function entriesOf(lines: readonly Line[]): Entry[] {
  const entries: Entry[] = [];
  for (let index = 0; index < lines.length; index += 1 + entries.at(-1)!.body.length) {
    entries.push({ head: lines[index]!.text, body: linesUnder(lines, index) });
  }
  return entries;
}

function joined(head: string, body: readonly Line[]): string {
  return [head, ...body.map((line) => line.text)].join(" ").trim();
}

function fieldClaims(lines: readonly Line[]): Claim[] {
  const claims: Claim[] = [];
  const variables = new Set<string>();
  for (const [index, line] of lines.entries()) {
    const [, tag, argument = "", rest = ""] = FIELD.exec(line.text) ?? [];
    if (tag === undefined) continue;
    const words = argument.trim().split(/\s+/);
    const name = words.pop()!;
    const prose = joined(rest, linesUnder(lines, index));
    if (/^(?:param|parameter|arg|argument|key|keyword|kwarg)$/.test(tag)) {
      claims.push({ subject: "parameters", name, prose: words.join(" ") });
    } else if (/^[ic]?var$/.test(tag)) {
      variables.add(name);
      claims.push({ subject: "attributes", name, prose: words.join(" ") });
    } else if (/^(?:type|paramtype|kwtype)$/.test(tag) && name !== "") {
      claims.push({ subject: variables.has(name) ? "attributes" : "parameters", name, prose });
    } else if (tag === "vartype" && name !== "") claims.push({ subject: "attributes", name, prose });
    else if (/^(?:rtype|returntype)$/.test(tag)) claims.push({ subject: "returns", name: "", prose });
    else if (/^(?:ytype|yieldtype)$/.test(tag)) claims.push({ subject: "yields", name: "", prose });
  }
  return claims;
}

function sectionClaims(lines: readonly Line[]): Claim[] {
  const isUnderlined = (index: number): boolean => UNDERLINE.test(lines[index + 1]?.text ?? "");
  return lines.flatMap((line, index) => {
    const [title = "", ...inline] = line.text.split(":");
    const subject = SECTION_TITLES.find(([pattern]) => pattern.test(title.trim()))?.[1];
    if (subject === undefined) return [];
    if (isUnderlined(index)) {
      let end = index + 2;
      while (end < lines.length && !isUnderlined(end)) end++;
      return numpyClaims(subject, entriesOf(lines.slice(index + 2, end)));
    }
    if (inline.length === 0) return [];
    const text = inline.join(":").trim();
    // A capital tells "Returns: int" from an entry for a parameter that is called `returns`.
    if (text !== "") return /^[RY]/.test(title) ? googleClaims(subject, [{ head: text, body: [] }]) : [];
    return googleClaims(subject, entriesOf(linesUnder(lines, index)));
  });
}

function googleClaims(subject: Subject, entries: readonly Entry[]): Claim[] {
  const labels = entries.map(({ head, body }) => labelOf(joined(head, body)));
  if (subject === "returns" || subject === "yields") {
    const [label] = labels;
    // If the first line has no colon and more lines follow, it starts a sentence and is not a type.
    if (label === undefined || (entries.length > 1 && label === entries[0]!.head)) return [];
    const named = labels.map((each) => /^[a-z_]\w* \((.*)\)$/.exec(each)?.[1]);
    if (named[0] === undefined || /^(?:tuple|list|dict|set) /.test(label)) return [{ subject, name: "", prose: label }];
    return [{ subject, name: "", prose: asOneResult(named.filter((prose) => prose !== undefined)) }];
  }
  return labels.flatMap((label) => {
    const [, names, prose] = /^(?:[-*] )?([\w\\*, ]+?) ?\((.*?)\)?$/.exec(label) ?? [];
    return names === undefined ? [] : claimsForEach(subject, names, prose!);
  });
}

/** The text before the description of a Google-style entry: `x (int)` in `x (int): The width.` */
function labelOf(text: string): string {
  // Cutting after `)` first copes with an unclosed bracket, and with a full stop or a dash in place of the colon.
  const [head] = text.split(/(?<=\)) ?(?::|\. |-+ )/);
  return splitOutsideBrackets(head!, SEPARATING_COLON)[0]!;
}

function numpyClaims(subject: Subject, entries: readonly Entry[]): Claim[] {
  const pairs = entries.map(({ head, body }) => {
    const text = head.endsWith("\\") || /\{[^}]*$/.test(head) ? joined(head, body.slice(0, 1)) : head;
    const [, names, prose = text] = /^([\w\\*, ]+?)(?: ?: | ?:$|(?<=\w):(?=\w))(.*)$/.exec(text) ?? [];
    return { names, prose };
  });
  if (subject === "returns" || subject === "yields") {
    // Text after the section's entries has neither a name nor a description under it.
    const results = pairs.filter(({ names }, index) => index === 0 || names || entries[index]!.body.length > 0);
    const types = results.flatMap(({ names = "", prose }) => names.split(",").map(() => prose));
    return [{ subject, name: "", prose: asOneResult(types) }];
  }
  return pairs.flatMap(({ names, prose }) => (names === undefined ? [] : claimsForEach(subject, names, prose)));
}

/** Several documented results make a tuple, unless one of them is optional or has no type. */
function asOneResult(types: readonly string[]): string {
  if (types.length === 1) return types[0]!;
  return types.some((type) => /^$|, ?optional\b/.test(type)) ? "" : `(${types.join(", ")})`;
}

function claimsForEach(subject: Subject, names: string, prose: string): Claim[] {
  const each = names.split(",").map((name) => name.trim());
  return each.filter((name) => /^[\\*]*\w+$/.test(name)).map((name) => ({ subject, name, prose }));
}
