// Chooses the stem of a type variable's name, such as `KT`. An underscore and a number are added to make it unique.

import { partsOf } from "../../python/types/algebra.js";
import { NONE, membersOf } from "../../python/types/factory.js";
import type { Type, TypeVariable } from "../../python/types/model.js";

export type MappingRole = "KT" | "VT";

/** Notes the variables that are the keys or values of a mapping in `type`. The first role counts. */
export function noteRoles(type: Type, roles: Map<TypeVariable, MappingRole>): void {
  const isPair = type.kind === "instance" && type.args.length === 2;
  if (isPair && type.class.mro.some((base) => base.class.fullName === "typing.Mapping")) {
    for (const [index, arg] of type.args.entries()) {
      if (arg.kind === "typeVariable" && !roles.has(arg)) roles.set(arg, index === 0 ? "KT" : "VT");
    }
  }
  for (const part of partsOf(type)) noteRoles(part, roles);
}

/** The roles that an existing type variable's name suits: `_KT` only suits keys. Undefined stands for no role. */
export function rolesNamed(name: string): (MappingRole | undefined)[] {
  const [, letter, suffix] = /^_*([KV])(T?)\d*$/.exec(name) ?? [];
  const role = letter === "K" ? "KT" : "VT";
  return letter === undefined ? [undefined] : suffix ? [role] : [role, undefined];
}

export function stemOf({ form, bound, constraints }: TypeVariable, role: MappingRole | undefined): string {
  if (form === "ParamSpec") return "P";
  const classes = constraints.map((each) => (each.kind === "instance" ? each.class.fullName : "")).sort();
  if (classes.join() === "builtins.bytes,builtins.str") return "AnyStr";
  if (classes.length > 0 && classes.every((name) => /\.(int|float|complex|Decimal|Fraction)$/.test(name)))
    return "NumberT";
  const [only, other] = bound ? membersOf(bound).filter((each) => each !== NONE) : [];
  if (!only || other) return role ?? "T";
  if (only.kind === "callable") return "F";
  if (only.kind === "class") return "ClassT";
  if (only.kind !== "instance") return role ?? "T";
  // The name has to suit the encoding of any file.
  const name = /^_*([a-z])(\w*)$/i.exec(only.class.name);
  return name ? `${name[1]!.toUpperCase()}${name[2]}T` : "T";
}
