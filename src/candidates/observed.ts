// The facts that follow from the program's own values, with no guess about any slot.

import { isSentinel } from "../preanalysis/sentinels.js";
import { NONE } from "../types/factory.js";
import type { Type } from "../types/model.js";
import { Consequences } from "../facts/consequences.js";
import type { Fact, FactSet } from "./model.js";
import type { Propagation } from "./propagation.js";
import { isRecord, type Slot } from "./slots.js";

/** Nothing unknown is taken to arrive in the `closed` slots. */
export function observedFacts(propagation: Propagation, closed: ReadonlySet<Slot> = new Set()): FactSet {
  const { facts, slots, always } = propagation;
  const isShut = ({ option }: Fact): boolean =>
    option !== undefined && (option === option.slot.open ? closed.has(option.slot) : isMixed(option.slot));
  const consequences = new Consequences(facts, isShut);
  const open = (counts: (fact: Fact) => boolean): void => {
    for (const slot of slots.filter((each) => !closed.has(each) && isOpenToTheWorld(propagation, each, counts)))
      consequences.assume(slot.open.fact);
  };
  consequences.assume(always);
  open(() => true);
  open((fact) => consequences.has(fact));
  return consequences;
}

/** The observed facts that need no slot to be open to the world. An unknown value among them comes from code that we cannot see. */
export function foreignFacts({ facts, always, unreached }: Propagation, observed: FactSet): FactSet {
  const consequences = new Consequences(facts, (fact) => fact === unreached || !observed.has(fact));
  consequences.assume(always);
  return consequences;
}

/** Which value a key of such a record gives is not known, so none of them is observed. */
function isMixed(slot: Slot): boolean {
  const familyOf = (type: Type): unknown =>
    type.kind === "instance" ? (type.class.mro.at(-2)?.class ?? type) : type.kind;
  return isRecord(slot) && new Set([...slot.options.keys()].filter((type) => type !== NONE).map(familyOf)).size > 1;
}

/** Whether values that we cannot see must arrive: a parameter that has only its default, or a placeholder attribute. */
function isOpenToTheWorld({ survey }: Propagation, slot: Slot, counts: (fact: Fact) => boolean): boolean {
  const { declaration } = slot;
  if (declaration.place === "attribute" && survey.namesSetFromOutside.has(declaration.name)) return true;
  // Each key of a record has a type of its own, and the keys that we have seen need not be all.
  if (isRecord(slot) && (slot.depth === 0 || slot.options.size > 1)) return true;
  const isPlaceholder =
    declaration.place === "return" && slot.depth === 0 && survey.overriddenFunctions.has(declaration.function);
  for (const { type, fact } of slot.arrivals.values()) {
    if ((type === NONE || isSentinel(survey, type)) && (declaration.place === "attribute" || isPlaceholder)) continue;
    if (fact.derivations.some(({ carrier, origin }) => origin?.role !== "default" && counts(carrier))) return false;
  }
  return true;
}
