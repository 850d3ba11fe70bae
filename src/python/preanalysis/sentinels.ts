// Recognises sentinels: objects such as `MISSING = object()` that only mark a value as absent.

import { soleAssignment } from "../binding/lookup.js";
import type { NameSymbol } from "../binding/model.js";
import { type DeclaredClass, SourceClass } from "../declarations/classes.js";
import type { Declarations } from "../declarations/declarations.js";
import type { Type } from "../types/model.js";
import type { Survey } from "./survey.js";

/** The only members that a sentinel's class needs. */
const TRIVIAL_MEMBER = /^(__(repr|str|bool|nonzero|copy|deepcopy|reduce|new|slots|hash|eq|ne)__|_*instance)$/;

/** Whether a module-level class has no state, base or behaviour. */
function isTrivialClass(info: SourceClass): boolean {
  const isPlain = info.mro.length <= 2 && !info.hasUnknownBase && info.node.decorators.length === 0;
  return isPlain && info.around.kind === "module" && info.ownMemberNames.every((name) => TRIVIAL_MEMBER.test(name));
}

/** An enum of one member, or a trivial class of which its module keeps an instance, as in `MISSING = _Missing()`. */
export function isSentinelClass(info: SourceClass): boolean {
  if (info.isEnum) return info.enumMembers.length === 1;
  if (!isTrivialClass(info)) return false;
  return [...info.around.symbols.values()].some((symbol) => {
    const value = soleAssignment(symbol)?.value;
    return (
      value?.kind === "Call" && value.callee.kind === "Name" && value.callee.id === info.name && value.args.length === 0
    );
  });
}

/** A trivial class can also be a sentinel itself, without an instance, if code tests `x is Missing`. */
export function isSentinel({ sentinels, markerNames, subclasses }: Survey, type: Type): boolean {
  const info = type.kind === "class" && type.instance.kind === "instance" ? type.instance.class : undefined;
  if (info instanceof SourceClass)
    return info.inProgram && markerNames.has(info.name) && !subclasses.has(info) && isTrivialClass(info);
  return type.kind === "instance" && sentinels.has(type.class as DeclaredClass);
}

/** A variable that is set once, to a bare `object()`. */
export function isBareSentinel({ resolver }: Declarations, symbol: NameSymbol): boolean {
  const assigned = soleAssignment(symbol);
  return (
    assigned?.value.kind === "Call" && resolver.fullNameOf(assigned.value.callee, assigned.scope) === "builtins.object"
  );
}
