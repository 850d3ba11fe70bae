// Which names in the body of an enum are its members.

import type { NameSymbol } from "../binding/model.js";
import type { SourceClass } from "./classes.js";

/** In an enum's body, the results of these calls do not become members. */
const NOT_MEMBERS = /^(enum\.(nonmember|property)|builtins\.(property|classmethod|staticmethod))$/;

/** A member need not have an assignment of its own: `RED, GREEN = range(2)` makes two. */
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
