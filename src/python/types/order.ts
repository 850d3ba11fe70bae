// The order of a union's members. It depends on their structure, not on when they were created, so it is stable.

import type { Type } from "./model.js";

const KINDS: readonly Type["kind"][] = [
  "typeVariable",
  "instance",
  "tuple",
  "class",
  "callable",
  "function",
  "module",
  "union",
  "cell",
  "unknown",
  "never",
  "none",
];
/** In the order in which people usually write them. */
const SCALARS = ["int", "float", "complex", "str", "bytes", "bool"].map((name) => `builtins.${name}`);

function byText(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}

function rankOf({ class: info }: Extract<Type, { kind: "instance" }>): number {
  if (info.moduleName !== "builtins") return SCALARS.length + 1;
  return SCALARS.includes(info.fullName) ? SCALARS.indexOf(info.fullName) : SCALARS.length;
}

function compareLists(a: readonly Type[], b: readonly Type[]): number {
  for (let index = 0; index < a.length && index < b.length; index++)
    if (a[index] !== b[index]) return compareTypes(a[index]!, b[index]!);
  return a.length - b.length;
}

function compareAlike(a: Type, b: Type): number {
  if (a.kind === "instance" && b.kind === "instance") {
    if (a.class !== b.class) return rankOf(a) - rankOf(b) || byText(a.class.fullName, b.class.fullName);
    const isLiteral = Number(b.literal !== undefined) - Number(a.literal !== undefined);
    return (
      isLiteral ||
      (a.literal === b.literal ? 0 : a.literal! < b.literal! ? -1 : 1) ||
      Number(b.isSelf ?? false) - Number(a.isSelf ?? false) ||
      compareLists(a.args, b.args)
    );
  }
  if (a.kind === "tuple" && b.kind === "tuple") return compareLists(a.items, b.items);
  if (a.kind === "union" && b.kind === "union") return compareLists(a.members, b.members);
  if (a.kind === "class" && b.kind === "class") return compareTypes(a.instance, b.instance);
  if (a.kind === "callable" && b.kind === "callable") {
    const [first, second] = [a, b].map(({ parameters = [], returns }) => [...parameters.map((p) => p.type), returns]);
    return compareLists(first!, second!);
  }
  return "name" in a && "name" in b ? byText(a.name, b.name) : 0;
}

/** `None` comes last. Types that look the same, such as two cells, are ordered by creation. */
export function compareTypes(a: Type, b: Type): number {
  return KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind) || compareAlike(a, b) || a.id - b.id;
}
