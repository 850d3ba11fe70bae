// Writes the attributes of a class, which mean something else in each kind of class.

import type { Scope } from "../../python/binding/model.js";
import { ownerOf } from "../../python/binding/scopes.js";
import type { SourceClass } from "../../python/declarations/classes.js";
import { DeclaredFunction } from "../../python/declarations/functions.js";
import { isNone, stringOf } from "../../python/syntax/constants.js";
import { lastName } from "../../python/syntax/names.js";
import type { ClassInfo } from "../../python/types/model.js";
import { referenceText, standardName } from "./expressions.js";
import { recordAttributeLines, settingLines } from "./fields.js";
import { functionLines, receiverOf } from "./functions.js";
import { inferredText } from "./inferred.js";
import { bracketed } from "./layout.js";
import { isPrivate, type StubScope } from "./model.js";
import { type Entry, type EntryOf, UNCONDITIONAL } from "./outline.js";
import { literalValue, simpleValue } from "./values.js";
import { variableLines } from "./variables.js";

/** Where a class lacks one of these, Python goes through its `__getitem__`. */
export const SERVED_BY_GETITEM = /^__(iter|reversed|contains)__$/;

/** What is assigned to `self` or to the finished class, and what `__slots__` lists, unless it is declared already. */
export function assignedAttributes(place: StubScope, info: ClassInfo, body: readonly Entry[]): EntryOf<"variable">[] {
  const { program, scope } = place;
  const found = new Map<string, EntryOf<"variable">>();
  const isInherited = (name: string): boolean => info.mro.slice(1).some((base) => base.class.has(name));
  const collect = (code: Scope | undefined, owner: string | undefined): void => {
    for (const { target, statement } of code?.memberAssignments ?? []) {
      const name = target.name.text;
      const annotation = statement?.kind === "AnnAssign" ? statement.annotation : undefined;
      if (lastName(target.value) !== owner || (!annotation && (found.has(name) || isInherited(name)))) continue;
      found.set(name, { ...UNCONDITIONAL, kind: "variable", name, node: target, annotation });
    }
  };
  for (const method of body.flatMap((entry) => (entry.kind === "function" ? entry.nodes : [])))
    collect(program.imports.bodyOf(method, scope.module), receiverOf(place, method)?.name.text);
  collect(ownerOf(scope), info.name);
  const slots = body.find((entry) => entry.name === "__slots__");
  if (slots?.kind === "variable" && (slots.value?.kind === "Tuple" || slots.value?.kind === "List"))
    for (const item of slots.value.items) {
      const name = stringOf(item);
      if (name === undefined || !/^(?!__)[\p{ID_Start}_]\p{ID_Continue}*$/u.test(name)) continue;
      const node = { kind: "Name", id: name, start: item.start, end: item.end } as const;
      if (!found.has(name) && !isInherited(name)) found.set(name, { ...UNCONDITIONAL, kind: "variable", name, node });
    }
  return [...found.values()].filter(
    ({ name }) => !/^__\w+__$/.test(name) && !body.some((entry) => entry.name === name && !entry.isDeleted),
  );
}

/** `name = other_method`, `name = Base.method` and `name = staticmethod(function)`. */
function borrowedMethodLines(
  place: StubScope,
  info: SourceClass,
  { name, value }: EntryOf<"variable">,
  body: readonly Entry[],
): string[] | undefined {
  const original = value?.kind === "Name" ? body.find((each) => each.name === value.id) : undefined;
  if (original?.kind === "function") return functionLines(place, name, original.nodes);
  if (value?.kind === "Attribute" && !isPrivate(value.name.text)) {
    const { declarations } = info;
    const found = declarations.resolver.expression(value.value, place.scope);
    const lender = found?.kind === "symbol" ? declarations.classOfSymbol(found.symbol) : undefined;
    const lent = lender && info.ancestor(lender) && lender.member(value.name.text);
    const text = lent?.kind === "method" && lent.receives === "instance" ? referenceText(place, value) : undefined;
    if (text) return [`${name} = ${text}`];
  }
  const member = value?.kind === "Call" ? info.ownMember(name) : undefined;
  if (member?.kind !== "method" || !(member.function instanceof DeclaredFunction)) return undefined;
  const { node, scope } = member.function;
  // The annotations of another module mean nothing here.
  return node.kind === "FunctionDef" && scope.module === place.scope.module
    ? functionLines(place, name, [node])
    : undefined;
}

/** For a special method that is set to `None`. */
export function withdrawnLine(place: StubScope, name: string): string {
  return `${name}: ${standardName(place, "typing.ClassVar")}[None]  # type: ignore[assignment]`;
}

export function attributeLines(
  place: StubScope,
  info: SourceClass,
  entry: EntryOf<"variable">,
  body: readonly Entry[],
): string[] {
  const { name, value } = entry;
  const { module } = place.scope;
  if (name === "__slots__" || name === "__match_args__") {
    const names = value && literalValue(value, module);
    const items = value?.kind === "Tuple" || value?.kind === "List" ? value.items : [];
    if (items.length < 2 || !names) return names ? [`${name} = ${names}`] : [];
    return bracketed(
      `${name} = ${names[0]}`,
      items.flatMap((item) => literalValue(item, module) ?? []),
      names.slice(-1),
      1,
    );
  }
  const hidesMethod =
    isNone(value) &&
    (SERVED_BY_GETITEM.test(name) || (/^__\w+__$/.test(name) && info.memberAfter(info, name)?.kind === "method"));
  if (hidesMethod || (name === "__hash__" && !info.has(name))) return [withdrawnLine(place, name)];
  const special = borrowedMethodLines(place, info, entry, body) ?? settingLines(place, info, entry);
  if (special) return special;
  if (info.enumMembers.includes(name) || (info.isEnum && value && /^_(?!_|\w+_$)/.test(name)))
    return [`${name} = ${(value && simpleValue(value, module)) ?? "..."}`];
  const type = info.isEnum && !entry.annotation ? place.program.types.get(entry.node) : undefined;
  if (type?.kind === "instance" && type.class.fullName === "enum.nonmember")
    return [`${name}: ${inferredText(place, type.args[0])}`];
  return info.record ? recordAttributeLines(place, info, entry, body.includes(entry)) : variableLines(place, entry);
}
