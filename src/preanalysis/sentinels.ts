// Objects that only mark that a value is absent.

import type { NameSymbol } from "../binding/model.js";
import type { DeclaredClass, SourceClass } from "../declarations/classes.js";
import type { Declarations } from "../declarations/declarations.js";
import type { Type } from "../types/model.js";
import type { Survey } from "./survey.js";

/** All that such a class has need of. */
const IDLE_MEMBER = /^(__(repr|str|bool|nonzero|copy|deepcopy|reduce|new|slots|hash|eq|ne)__|_*instance)$/;

/** It has no state, base or behaviour, and its module makes an instance of it; or it is an enum of one member. */
export function isSentinelClass(info: SourceClass): boolean {
  if (info.isEnum) return info.ownMemberNames.filter((name) => !name.startsWith("_")).length === 1;
  if (info.mro.length > 2 || info.hasUnknownBase || info.node.decorators.length > 0 || info.around.kind !== "module")
    return false;
  if (!info.ownMemberNames.every((name) => IDLE_MEMBER.test(name))) return false;
  return [...info.around.symbols.values()].some(({ declarations: [only, second] }) => {
    const value = only?.kind === "variable" && !second ? only.statement?.value : undefined;
    return (
      value?.kind === "Call" && value.callee.kind === "Name" && value.callee.id === info.name && value.args.length === 0
    );
  });
}

export function isSentinel({ sentinels }: Survey, type: Type): boolean {
  return type.kind === "instance" && sentinels.has(type.class as DeclaredClass);
}

/** A variable that is set once, to a bare `object()`. */
export function isBareSentinel({ resolver }: Declarations, { declarations: [only, second] }: NameSymbol): boolean {
  const value = only?.kind === "variable" && !second ? only.statement?.value : undefined;
  return value?.kind === "Call" && resolver.fullNameOf(value.callee, only!.scope) === "builtins.object";
}
