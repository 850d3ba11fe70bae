// Near unresolved code, a value may be of a class that we cannot see, so a few members do not identify its class.

import type * as ast from "../../python/syntax/tree.js";
import type { Slot } from "../propagation/slots.js";
import type { Hints } from "./hints.js";
import { moduleOfSlot } from "./slot-locations.js";

/** With this many members in common, a class of the program is likelier than one that we cannot see. */
const MEMBERS_NEEDED = { calledByUnresolved: 4, withUnresolvedImport: 2 };

function rootOf(node: ast.Expression): ast.Expression {
  return node.kind === "Call" ? rootOf(node.callee) : node.kind === "Attribute" ? rootOf(node.value) : node;
}

/** Whether unresolved code is likely to call the slot's function: as a method of its base, or through a decorator. */
function isCalledByUnresolvedCode({ propagation }: Hints, { declaration }: Slot): boolean {
  if (declaration.place !== "parameter") return false;
  const { owner, name, opaqueDecorators, scope } = declaration.function;
  const isUnresolved = (decorator: ast.Expression): boolean =>
    !propagation.declarations.resolver.expression(rootOf(decorator), scope.parent!);
  return (owner?.hasUnknownBase === true && !/^_(?!_call__)/.test(name)) || opaqueDecorators.some(isUnresolved);
}

export function mayBeUnresolvedClass(hints: Hints, slot: Slot, memberCount: number): boolean {
  if (!hints.observed.has(slot.root.open.fact)) return false;
  if (isCalledByUnresolvedCode(hints, slot)) return memberCount < MEMBERS_NEEDED.calledByUnresolved;
  return (
    memberCount < MEMBERS_NEEDED.withUnresolvedImport &&
    hints.propagation.survey.modulesWithImportGaps.has(moduleOfSlot(slot))
  );
}
