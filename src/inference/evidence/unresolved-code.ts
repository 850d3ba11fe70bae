// Members find a class only among its rivals, and those include the classes of code that we cannot see.

import type * as ast from "../../python/syntax/tree.js";
import type { Slot } from "../propagation/slots.js";
import type { Hints } from "./hints.js";
import { moduleOfSlot } from "./slot-locations.js";

/** With this many members in common, a class of the program is likelier than one that we cannot see. */
const TELLING_MEMBERS = { calledByUnseen: 4, besideUnseen: 2 };

function rootOf(node: ast.Expression): ast.Expression {
  return node.kind === "Call" ? rootOf(node.callee) : node.kind === "Attribute" ? rootOf(node.value) : node;
}

/** Whether unseen code is likely to call the slot's function: as a hook of its base, or through its decorator. */
function isCalledByUnresolvedCode({ propagation }: Hints, { declaration }: Slot): boolean {
  if (declaration.place !== "parameter") return false;
  const { owner, name, opaqueDecorators, scope } = declaration.function;
  const isUnresolved = (decorator: ast.Expression): boolean =>
    !propagation.declarations.resolver.expression(rootOf(decorator), scope.parent!);
  return (owner?.hasUnknownBase === true && !/^_(?!_call__)/.test(name)) || opaqueDecorators.some(isUnresolved);
}

export function mayBeUnresolvedClass(hints: Hints, slot: Slot, memberCount: number): boolean {
  if (!hints.observed.has(slot.root.open.fact)) return false;
  if (isCalledByUnresolvedCode(hints, slot)) return memberCount < TELLING_MEMBERS.calledByUnseen;
  return (
    memberCount < TELLING_MEMBERS.besideUnseen && hints.propagation.survey.modulesWithImportGaps.has(moduleOfSlot(slot))
  );
}
