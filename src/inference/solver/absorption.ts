// Decides when one member of a union makes another redundant.

import { isInstanceOf, isSubclass } from "../../python/types/algebra.js";
import { NONE } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import type { Hints } from "../evidence/hints.js";
import type { Option } from "../propagation/slots.js";

/** Extends `absorbs`: a parameter's type variable also replaces any type but `None`, and a `Callable` a class. */
export function takesPlaceOf(hints: Hints, wide: Option, narrow: Option): boolean {
  if (hints.has(wide, "aliasName") && hints.has(narrow, "aliasName")) return false;
  const isGeneric =
    narrow.type !== NONE && wide.type.kind === "typeVariable" && wide.slot.declaration.place === "parameter";
  const isConverter = wide.type.kind === "callable" && narrow.type.kind === "class" && hints.has(wide, "wider");
  return isGeneric || isConverter || absorbs(wide.type, narrow.type);
}

/** Whether `wide | narrow` is written as `wide`. `bool | int` is `int`, but `str | Iterable[int]` must stay. */
export function absorbs(wide: Type, narrow: Type): boolean {
  if (isInstanceOf(wide, "builtins.object")) return true;
  if (narrow.kind === "typeVariable")
    return narrow.bound !== undefined && wide.kind === "instance" && absorbs(wide, narrow.bound);
  if (wide.kind === "class" && narrow.kind === "class")
    return wide.instance.kind === "unknown" || absorbs(wide.instance, narrow.instance);
  if (wide.kind === "callable" && narrow.kind === "callable")
    return (
      !wide.parameters &&
      (!narrow.parameterSpec || !!wide.parameterSpec) &&
      (!!narrow.parameters || !!wide.parameterSpec)
    );
  if (wide.kind !== "instance" || wide.isSelf) return false;
  if (narrow.kind === "tuple") return /^(tuple|Sequence|Iterable)$/.test(wide.class.name);
  return (
    narrow.kind === "instance" &&
    isSubclass(narrow.class, wide.class) &&
    (wide.args.length === 0 || narrow.args.length > 0 || narrow.class.inProgram || wide.class.name === "IO")
  );
}
