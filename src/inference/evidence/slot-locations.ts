// Where a slot is in the source: its scope, module, node and full name.

import type { Scope } from "../../python/binding/model.js";
import type { SourceClass } from "../../python/declarations/classes.js";
import { placeholderKind } from "../../python/preanalysis/reachability.js";
import type { SourceModule } from "../../python/project/model.js";
import type * as ast from "../../python/syntax/tree.js";
import type { Slot } from "../propagation/slots.js";

/** The scope in which a name written for this slot would be looked up. */
export function scopeOfSlot({ declaration }: Slot): Scope {
  return declaration.place === "attribute" ? declaration.member.owner.around : declaration.function.scope.parent!;
}

export function moduleOfSlot(slot: Slot): SourceModule {
  return scopeOfSlot(slot).module;
}

export function nameOfSlot(slot: Slot): string {
  const { declaration, parent, role } = slot;
  if (parent) return `${nameOfSlot(parent)}[${role}]`;
  if (declaration.place === "attribute") return `${declaration.member.owner.fullName}.${declaration.name}`;
  const { owner, name, scope } = declaration.function;
  return `${owner?.fullName ?? scope.module.name}.${name}:${declaration.place === "return" ? "return" : declaration.name}`;
}

export function nodeOfSlot({ declaration }: Slot): ast.Node {
  if (declaration.place !== "attribute")
    return declaration.place === "parameter" ? declaration.node : declaration.function.node;
  const owner = declaration.member.owner as SourceClass;
  return (
    owner.scope.symbols.get(declaration.name)?.declarations[0]?.node ??
    owner.attributes.get(declaration.name)?.[0]?.target ??
    owner.node
  );
}

/**
 * Whether the slot is the result of a function with a real body, and not a stub such as `raise NotImplementedError`.
 */
export function isComputedResult({ declaration }: Slot): boolean {
  return declaration.place === "return" && !placeholderKind(declaration.function);
}
