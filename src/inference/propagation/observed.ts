// The facts that follow from the program's own values, with no guess about any slot.

import { isSentinel } from "../../python/preanalysis/sentinels.js";
import { NONE } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import { Consequences } from "../facts/consequences.js";
import type { Fact, FactSet } from "./model.js";
import type { Propagation } from "./propagation.js";
import { isRecord, type Slot } from "./slots.js";

/** The `closed` slots have the types that `check` assumes for them, and no unknown value arrives there. */
export function observedFacts(propagation: Propagation, closed: ReadonlySet<Slot> = new Set()): FactSet {
  const { slots, always } = propagation;
  const mixed = slots.filter(isMixed).flatMap(({ options }) => [...options.values()]);
  const consequences = new Consequences(propagation, [...mixed, ...[...closed].map(({ open }) => open)]);
  const open = (counts: (fact: Fact) => boolean): void => {
    for (const slot of slots.filter((each) => !closed.has(each) && isOpenToTheWorld(propagation, each, counts)))
      consequences.assume(slot.open.fact);
  };
  consequences.assume(always);
  if (closed.size > 0) consequences.assume(propagation.assumed);
  open(() => true);
  open((fact) => consequences.found.has(fact));
  return consequences.found;
}

/** The observed facts that rest on no empty slot. An unknown value among them comes from code that we cannot see. */
export function foreignFacts(propagation: Propagation, observed: FactSet): FactSet {
  const consequences = new Consequences(propagation, [{ fact: propagation.unreached }], (fact) => !observed.has(fact));
  consequences.assume(propagation.always);
  return consequences.found;
}

/** Whether the slot is the values of a mapping, and those are unrelated. Which of them a key gives is not known. */
function isMixed(slot: Slot): boolean {
  const familyOf = (type: Type): unknown =>
    type.kind === "instance" ? (type.class.mro.at(-2)?.class ?? type) : type.kind;
  return isRecord(slot) && new Set([...slot.options.keys()].filter((type) => type !== NONE).map(familyOf)).size > 1;
}

/** Whether values that we cannot see must arrive: a parameter that has only its default, or a placeholder attribute. */
function isOpenToTheWorld(propagation: Propagation, slot: Slot, counts: (fact: Fact) => boolean): boolean {
  const { survey } = propagation;
  const { declaration } = slot;
  if (declaration.place === "attribute" && survey.namesSetFromOutside.has(declaration.name)) return true;
  // Each key of a record has a type of its own, and the keys that we have seen need not be all.
  if (isRecord(slot) && (slot.depth === 0 || slot.options.size > 1)) return true;
  const isPlaceholder =
    declaration.place === "return" && slot.depth === 0 && survey.overriddenFunctions.has(declaration.function);
  for (const { type, fact } of slot.arrivals.values()) {
    if ((type === NONE || isSentinel(survey, type)) && (declaration.place === "attribute" || isPlaceholder)) continue;
    for (let step = propagation.firstDerivation(fact); step !== 0; step = propagation.nextDerivation(step))
      if (propagation.originOf(step)?.role !== "default" && counts(propagation.carrierOf(step))) return false;
  }
  return true;
}
