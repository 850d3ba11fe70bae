// Makes symbolic values of which only a type, or a declared range, is known.

import type { NameSymbol } from "../../python/binding/model.js";
import { isLiteral } from "../../python/types/algebra.js";
import { membersOf } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import { ANY_INTEGER, type Interval } from "./logic/intervals.js";
import { equal, type VarKind, integer, integerVariable, truthValue, truthVariable } from "./logic/terms.js";
import type { TypedProgram } from "./program.js";
import { membersOfEnum } from "./symbols.js";
import { type Atom, chooseAmong, NONE_ATOM, single, objectAtom, unknownValue, type SymbolicValue } from "./values.js";

export interface ValueOptions {
  readonly varKind: VarKind;
  /** A counterexample may choose among the members of a union, though all else is opaque. */
  readonly isChoiceFree?: boolean;
  readonly range?: Interval;
  readonly confinedTo?: NameSymbol;
}

function atomsOf(
  { symbols }: TypedProgram,
  type: Type,
  { varKind, range = ANY_INTEGER, confinedTo }: ValueOptions,
): Atom[] {
  const plain = varKind === "ranged" ? "free" : varKind;
  if (type.kind === "none") return [NONE_ATOM];
  if (type.kind === "instance") {
    const { class: info, literal } = type;
    if (typeof literal === "bigint") return [{ kind: "int", term: integer(literal) }];
    if (typeof literal === "boolean") return [{ kind: "bool", term: truthValue(literal) }];
    if (info.fullName === "builtins.int") return [{ kind: "int", term: integerVariable(varKind, range) }];
    if (info.fullName === "builtins.bool") return [{ kind: "bool", term: truthVariable(plain) }];
    if (info.fullName === "builtins.str") {
      if (literal !== undefined) return [symbols.atom(info, literal)];
      return [{ kind: "symbol", class: info, term: integerVariable(plain) }];
    }
    const members = membersOfEnum(info);
    if (members)
      return (literal === undefined ? [...members.keys()] : [literal]).map((name) => symbols.atom(info, name));
  }
  return [objectAtom(type, plain, { confinedTo })];
}

export function valueOfType(program: TypedProgram, type: Type, options: ValueOptions): SymbolicValue {
  const members = membersOf(type);
  const atoms = members.flatMap((member) => atomsOf(program, member, options));
  if (atoms.length === 0) return unknownValue();
  const varKind =
    options.varKind === "opaque" && !options.isChoiceFree ? "opaque" : members.every(isLiteral) ? "ranged" : "free";
  const selector = { ...integerVariable(varKind, { low: 0n, high: BigInt(atoms.length - 1) }), isSelector: true };
  return chooseAmong(atoms.map((atom, index) => [equal(selector, integer(index)), single(atom)]));
}
