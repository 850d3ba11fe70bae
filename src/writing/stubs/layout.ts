// Lays declarations out as typeshed does: few blank lines, and long lists one item to a line.

import { indented } from "./model.js";
import type { Branch } from "./outline.js";

export interface Block {
  readonly branches: readonly Branch[];
  readonly lines: readonly string[];
}

const LINE_LENGTH = 130;
const INDENT = 4;

/** A list on one line if it fits, else one item to a line. `depth` is its level of indentation. */
export function bracketed(open: string, items: readonly string[], close: string, depth: number): string[] {
  const line = open + items.join(", ") + close;
  if (items.length === 0 || line.length + depth * INDENT <= LINE_LENGTH) return [line];
  return [open, ...indented(items.map((item) => `${item},`)), close];
}

function standsApart(lines: readonly string[]): boolean {
  return lines.some((line) => /^\S.*:$/.test(line));
}

function kindOf(lines: readonly string[]): string | undefined {
  return /^(?:async )?(class|def) /m.exec(lines.join("\n"))?.[1];
}

function separated(groups: readonly (readonly string[])[], isModule: boolean): string[] {
  return groups.flatMap((lines, index) => {
    const before = groups[index - 1];
    const isApart =
      before && (standsApart(before) || standsApart(lines) || (isModule && kindOf(before) !== kindOf(lines)));
    return isApart ? ["", ...lines] : lines;
  });
}

/** Puts each block under the tests of its branches. `sys` gives the stub's name for that module. */
export function arranged(blocks: readonly Block[], sys: () => string, isModule: boolean, depth = 0): string[] {
  const groups: (readonly string[])[] = [];
  const written = blocks.filter(({ lines }) => lines.length > 0);
  const done = new Set<Branch["statement"]>();
  for (const { branches, lines } of written) {
    const branch = branches[depth];
    if (!branch) groups.push(lines);
    if (!branch || done.has(branch.statement)) continue;
    done.add(branch.statement);
    const side = (isElse: boolean): Block[] =>
      written.filter(({ branches: { [depth]: own } }) => own?.statement === branch.statement && own.isElse === isElse);
    const body = arranged(side(false), sys, isModule, depth + 1);
    const orElse = arranged(side(true), sys, isModule, depth + 1);
    const test = (text: string): string => `if ${text.replaceAll(/\bsys\./g, () => `${sys()}.`)}:`;
    if (body.length === 0) groups.push([test(negated(branch.condition)), ...indented(orElse)]);
    else groups.push([test(branch.condition), ...indented(body), ...elseClause(orElse)]);
  }
  return separated(groups, isModule);
}

function elseClause(lines: readonly string[]): string[] {
  const [first, ...rest] = lines;
  if (first === undefined) return [];
  const isOneIf = first.startsWith("if ") && rest.every((line) => /^( |elif |else:|$)/.test(line));
  return isOneIf ? [`el${first}`, ...rest] : ["else:", ...indented(lines)];
}

const OPPOSITES: Readonly<Record<string, string>> = { "==": "!=", "!=": "==", ">=": "<", "<": ">=" };

function negated(condition: string): string {
  const [, left, operator = "", right] = /^(sys\.\w+) (\S+) ("\w+"|\(3, \d+\))$/.exec(condition) ?? [];
  return left ? `${left} ${OPPOSITES[operator]} ${right}` : `not (${condition})`;
}
