// Writes the attributes of a class. What an assignment means differs between enums, records and other classes.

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
import { isPrivate, type StubEnv } from "./model.js";
import { type Entry, type EntryOf, UNCONDITIONAL } from "./outline.js";
import { literalValue, simpleValue } from "./values.js";
import { variableLines } from "./variables.js";

/** Python falls back on `__getitem__` when a class lacks one of these methods. */
export const GETITEM_FALLBACKS = /^__(iter|reversed|contains)__$/;

/** The attributes that the class body does not declare: `self.x = ...`, a later `Class.x = ...` and `__slots__`. */
export function assignedAttributes(env: StubEnv, info: ClassInfo, body: readonly Entry[]): EntryOf<"variable">[] {
  const { program, scope } = env;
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
    collect(program.imports.bodyOf(method, scope.module), receiverOf(env, method)?.name.text);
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
function methodAliasLines(
  env: StubEnv,
  info: SourceClass,
  { name, value }: EntryOf<"variable">,
  body: readonly Entry[],
): string[] | undefined {
  const original = value?.kind === "Name" ? body.find((each) => each.name === value.id) : undefined;
  if (original?.kind === "function") return functionLines(env, name, original.nodes);
  if (value?.kind === "Attribute" && !isPrivate(value.name.text)) {
    const { declarations } = info;
    const found = declarations.resolver.expression(value.value, env.scope);
    const source = found?.kind === "symbol" ? declarations.classOfSymbol(found.symbol) : undefined;
    const inherited = source && info.ancestor(source) && source.member(value.name.text);
    const text =
      inherited?.kind === "method" && inherited.receives === "instance" ? referenceText(env, value) : undefined;
    if (text) return [`${name} = ${text}`];
  }
  const member = value?.kind === "Call" ? info.ownMember(name) : undefined;
  if (member?.kind !== "method" || !(member.function instanceof DeclaredFunction)) return undefined;
  const { node, scope } = member.function;
  // The annotations of another module mean nothing here.
  if (node.kind !== "FunctionDef" || scope.module !== env.scope.module) return undefined;
  return functionLines(env, name, [node]);
}

/** Declares that a special method is disabled, as by `__hash__ = None`. */
export function disabledMethodLine(env: StubEnv, name: string): string {
  return `${name}: ${standardName(env, "typing.ClassVar")}[None]  # type: ignore[assignment]`;
}

export function attributeLines(
  env: StubEnv,
  info: SourceClass,
  entry: EntryOf<"variable">,
  body: readonly Entry[],
): string[] {
  const { name, value } = entry;
  const { module } = env.scope;
  if (name === "__slots__" || name === "__match_args__") {
    const names = value && literalValue(value, module);
    const items = value?.kind === "Tuple" || value?.kind === "List" ? value.items : [];
    if (items.length < 2 || !names) return names ? [`${name} = ${names}`] : [];
    const texts = items.flatMap((item) => literalValue(item, module) ?? []);
    return bracketed(`${name} = ${names[0]}`, texts, names.slice(-1), 1);
  }
  const hidesMethod =
    isNone(value) &&
    (GETITEM_FALLBACKS.test(name) || (/^__\w+__$/.test(name) && info.memberAfter(info, name)?.kind === "method"));
  if (hidesMethod || (name === "__hash__" && !info.has(name))) return [disabledMethodLine(env, name)];
  const special = methodAliasLines(env, info, entry, body) ?? settingLines(env, info, entry);
  if (special) return special;
  if (info.enumMembers.includes(name) || (info.isEnum && value && /^_(?!_|\w+_$)/.test(name)))
    return [`${name} = ${(value && simpleValue(value, module)) ?? "..."}`];
  const type = info.isEnum && !entry.annotation ? env.program.types.get(entry.node) : undefined;
  if (type?.kind === "instance" && type.class.fullName === "enum.nonmember")
    return [`${name}: ${inferredText(env, type.args[0])}`];
  return info.record ? recordAttributeLines(env, info, entry, body.includes(entry)) : variableLines(env, entry);
}
