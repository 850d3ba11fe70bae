// Which names in the body of an enum are its members.

import type { NameSymbol } from "../binding/model.js";
import type { SourceClass } from "./classes.js";

/** A descriptor stays what it is. */
const NOT_MEMBERS = /^(enum\.(nonmember|property)|builtins\.(property|classmethod|staticmethod))$/;

/** However it is bound, as by `RED, GREEN = range(2)`. */
export function isEnumMember(owner: SourceClass, symbol: NameSymbol): boolean {
  const [first] = symbol.declarations;
  if (!owner.isEnum || symbol.name.startsWith("_") || first?.kind !== "variable") return false;
  const { resolver } = owner.declarations;
  const value = first.statement?.value;
  if (!value) return !first.statement;
  if (value.kind === "Call") return !NOT_MEMBERS.test(resolver.fullNameOf(value.callee, owner.scope) ?? "");
  const found = resolver.expression(value, owner.scope);
  return value.kind !== "Lambda" && !(found?.kind === "symbol" && found.symbol.declarations[0]?.kind === "function");
}
