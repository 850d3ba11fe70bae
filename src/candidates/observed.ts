// The facts that follow from the program's own values, with no guess about any slot.

import { append } from "../preanalysis/survey.js";
import { NONE } from "../types/factory.js";
import type { Fact } from "./facts.js";
import type { Propagation } from "./propagation.js";
import type { Slot } from "./slots.js";

/** Nothing unknown is taken to arrive in the `closed` slots. */
export function observedFacts(propagation: Propagation, closed: ReadonlySet<Slot> = new Set()): Set<Fact> {
  const users = new Map<Fact, (readonly [Fact, Fact])[]>();
  for (const fact of propagation.facts) {
    for (const { carrier, premise } of fact.derivations) {
      append(users, carrier, [fact, premise]);
      if (premise !== propagation.always) append(users, premise, [fact, carrier]);
    }
  }
  const observed = new Set<Fact>();
  const isShut = ({ option }: Fact): boolean =>
    option !== undefined && option === option.slot.open && closed.has(option.slot);
  const observe = (first: Fact): void => {
    if (observed.has(first) || isShut(first)) return;
    observed.add(first);
    for (const waiting = [first]; waiting.length > 0;) {
      for (const [fact, other] of users.get(waiting.pop()!) ?? []) {
        if (observed.has(fact) || !observed.has(other) || isShut(fact)) continue;
        observed.add(fact);
        waiting.push(fact);
      }
    }
  };
  observe(propagation.always);
  for (const slot of propagation.slots) if (isOpenToTheWorld(propagation, slot, () => true)) observe(slot.open.fact);
  for (const slot of propagation.slots)
    if (isOpenToTheWorld(propagation, slot, (fact) => observed.has(fact))) observe(slot.open.fact);
  return observed;
}

/** Whether values that we cannot see must arrive: a parameter that has only its default, or a placeholder attribute. */
function isOpenToTheWorld({ survey }: Propagation, slot: Slot, counts: (fact: Fact) => boolean): boolean {
  const { declaration } = slot;
  if (declaration.place === "attribute" && survey.namesSetFromOutside.has(declaration.name)) return true;
  const isPlaceholder =
    declaration.place === "return" && slot.depth === 0 && survey.overriddenFunctions.has(declaration.function);
  for (const { type, fact } of slot.arrivals.values()) {
    if (type === NONE && (declaration.place === "attribute" || isPlaceholder)) continue;
    if (fact.derivations.some(({ carrier, origin }) => origin?.role !== "default" && counts(carrier))) return false;
  }
  return true;
}
