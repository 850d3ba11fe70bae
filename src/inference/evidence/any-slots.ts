// The slots that are better left as `Any`, whatever arrives in them.

import { isEllipsis } from "../../python/syntax/constants.js";
import { NONE } from "../../python/types/factory.js";
import { isRecord, type Option, type Slot } from "../propagation/slots.js";
import { HINTS, type HintTrait } from "./hint-kinds.js";
import type { Hints } from "./hints.js";

export function isBetterAsAny(hints: Hints, slot: Slot): boolean {
  return (
    hints.statedAny.has(slot) ||
    isOverloadedGetter(slot) ||
    hasEllipsisDefault(slot) ||
    isGenericUnderTest(hints, slot) ||
    isResultOfConverter(hints, slot) ||
    isReadAsRecord(hints, slot)
  );
}

/** A descriptor gives itself to its class and a value to an instance, which only overloads can say. */
function isOverloadedGetter({ declaration, depth }: Slot): boolean {
  if (depth > 0 || declaration.place !== "return" || declaration.function.name !== "__get__") return false;
  const { node, scope } = declaration.function;
  const selves = scope.returns.filter(
    ({ value }) => value?.kind === "Name" && value.id === node.parameters[0]?.name.text,
  );
  return selves.length > 0 && selves.length < scope.returns.length;
}

/** No type that is worth writing admits `...`, and a default must fit its annotation. */
export function hasEllipsisDefault({ declaration, depth }: Slot): boolean {
  return depth === 0 && declaration.place === "parameter" && isEllipsis(declaration.node.default);
}

/** Only tests pass it a value, and the code needs nothing of that value: it is generic, whatever the tests pass. */
function isGenericUnderTest(hints: Hints, slot: Slot): boolean {
  const { withoutTests } = hints.examples;
  if (withoutTests === hints.observed || slot.declaration.place === "return" || hints.constrained.has(slot))
    return false;
  const seen = hints.observedIn(slot);
  const hasOtherEvidence = (option: Option): boolean =>
    option.type.kind === "typeVariable" ||
    hints
      .kindsFor(option)
      .some((kind) => HINTS[kind].direct || /^(names|habits)$/.test(HINTS[kind].source) || kind === "formatted");
  return (
    seen.length > 0 &&
    !seen.some(({ fact }) => withoutTests.has(fact)) &&
    ![...slot.options.values()].some((option) => option.type !== NONE && hasOtherEvidence(option))
  );
}

/** The result of a callable whose default is a class such as `str`. Other callables may return anything. */
function isResultOfConverter(hints: Hints, { role, parent }: Slot): boolean {
  return role === "result" && [...parent!.options.values()].some((option) => hints.has(option, "wider"));
}

/** A mapping that is read by constant keys has a type for each key. So has `**kwargs`, unless all are used alike. */
function isReadAsRecord(hints: Hints, slot: Slot): boolean {
  if (slot.declaration.place !== "parameter") return false;
  const hasAny = (trait: HintTrait): boolean =>
    [...slot.options.values()].some((option) => hints.hasAny(option, trait));
  if (slot.depth === 0 && isRecord(slot))
    return !hasAny("countsAsOne") && (slot.isReadByName || !hasAny("independent"));
  return slot.isReadByName && !hasAny("countsAsOne") && hints.observedIn(slot).length === 0;
}
