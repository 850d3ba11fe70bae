// Objects that only mark that a value is absent.

import { soleAssignment } from "../binding/lookup.js";
import type { NameSymbol } from "../binding/model.js";
import { type DeclaredClass, SourceClass } from "../declarations/classes.js";
import type { Declarations } from "../declarations/declarations.js";
import type { Type } from "../types/model.js";
import type { Survey } from "./survey.js";

/** All that such a class has need of. */
const IDLE_MEMBER = /^(__(repr|str|bool|nonzero|copy|deepcopy|reduce|new|slots|hash|eq|ne)__|_*instance)$/;

/** It has no state, base or behaviour. */
function isIdleClass(info: SourceClass): boolean {
  const isPlain = info.mro.length <= 2 && !info.hasUnknownBase && info.node.decorators.length === 0;
  return isPlain && info.around.kind === "module" && info.ownMemberNames.every((name) => IDLE_MEMBER.test(name));
}

/** It is idle, and its module makes an instance of it; or it is an enum of one member. */
export function isSentinelClass(info: SourceClass): boolean {
  if (info.isEnum) return info.enumMembers.length === 1;
  if (!isIdleClass(info)) return false;
  return [...info.around.symbols.values()].some((symbol) => {
    const value = soleAssignment(symbol)?.value;
    return (
      value?.kind === "Call" && value.callee.kind === "Name" && value.callee.id === info.name && value.args.length === 0
    );
  });
}

/** An idle class may also stand for absence itself, where values are compared with it. */
export function isSentinel({ sentinels, markerNames, subclasses }: Survey, type: Type): boolean {
  const info = type.kind === "class" && type.instance.kind === "instance" ? type.instance.class : undefined;
  if (info instanceof SourceClass)
    return info.inProgram && markerNames.has(info.name) && !subclasses.has(info) && isIdleClass(info);
  return type.kind === "instance" && sentinels.has(type.class as DeclaredClass);
}

/** A variable that is set once, to a bare `object()`. */
export function isBareSentinel({ resolver }: Declarations, symbol: NameSymbol): boolean {
  const assigned = soleAssignment(symbol);
  return (
    assigned?.value.kind === "Call" && resolver.fullNameOf(assigned.value.callee, assigned.scope) === "builtins.object"
  );
}
