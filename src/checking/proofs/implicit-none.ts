// Finds the `None` that a declaration leaves out, as in `n: int = None` or a function that ends without a value.

import type { NameSymbol } from "../../python/binding/model.js";
import { type DeclaredClass, SourceClass } from "../../python/declarations/classes.js";
import type { DeclaredFunction } from "../../python/declarations/functions.js";
import { placeholderKind } from "../../python/preanalysis/reachability.js";
import { isNone } from "../../python/syntax/constants.js";
import type { TypedProgram } from "../symbolic/program.js";
import { choose, NONE_ATOM, single, unknownTruth, type SymbolicValue } from "../symbolic/values.js";

export function isGivenNone(symbol: NameSymbol | undefined): boolean {
  return symbol?.declarations.some((each) => each.kind === "variable" && isNone(each.statement?.value)) ?? false;
}

/** A placeholder body does not count, as it only stands for its overrides. */
export function mayEndWithoutValue({ exits }: TypedProgram, callee: DeclaredFunction): boolean {
  const { node, scope, isGenerator } = callee;
  if (node.kind === "Lambda" || scope.module.role === "library" || isGenerator || placeholderKind(callee)) return false;
  return scope.returns.some(({ value }) => !value) || exits.isReachable(scope.end);
}

export function attributeMayBeNone(program: TypedProgram, info: DeclaredClass, name: string): boolean {
  return [...info.lineage, ...program.descendantsOf(info)].some((owner) => {
    if (!(owner instanceof SourceClass && owner.inProgram)) return false;
    const member = owner.ownMember(name);
    if (member?.kind === "property") return mayEndWithoutValue(program, member.getter);
    return (
      isGivenNone(owner.scope.symbols.get(name)) ||
      owner.ownFields.some((field) => field.name === name && isNone(field.default)) ||
      owner.attributes.get(name)?.some(({ statement }) => isNone(statement?.value))
    );
  });
}

export function orNone(value: SymbolicValue): SymbolicValue {
  const isCovered = value.cases.some(
    ({ atom }) => atom.kind === "none" || (atom.kind === "object" && atom.type.kind === "unknown"),
  );
  return isCovered ? value : choose(unknownTruth(), single(NONE_ATOM), value);
}
