// The facts that follow from the program's own values, with no guess about any slot.

import { NONE } from "../types/factory.js";
import type { Type } from "../types/model.js";
import type { Fact } from "./facts.js";
import type { Propagation } from "./propagation.js";
import { isRecord, type Slot } from "./slots.js";

/** Nothing unknown is taken to arrive in the `closed` slots. */
export function observedFacts(propagation: Propagation, closed: ReadonlySet<Slot> = new Set()): Set<Fact> {
  const { facts, slots, always } = propagation;
  const holds = new Uint8Array(facts.length);
  const isShut = ({ option }: Fact): boolean =>
    option !== undefined && (option === option.slot.open ? closed.has(option.slot) : isMixed(option.slot));
  let waiting = facts.filter((fact) => fact.derivations.length > 0 && !isShut(fact));
  // Most facts come after those that they follow from, so a few sweeps settle them all.
  const sweep = (): void => {
    for (let before = Infinity; waiting.length < before;) {
      before = waiting.length;
      waiting = waiting.filter(
        ({ id, derivations }) =>
          !(holds[id] ||= Number(derivations.some(({ carrier, premise }) => holds[carrier.id] && holds[premise.id]))),
      );
    }
  };
  const open = (counts: (fact: Fact) => boolean): void => {
    for (const slot of slots.filter((each) => !closed.has(each) && isOpenToTheWorld(propagation, each, counts)))
      holds[slot.open.fact.id] = 1;
    sweep();
  };
  holds[always.id] = 1;
  open(() => true);
  open((fact) => holds[fact.id] === 1);
  return new Set(facts.filter(({ id }) => holds[id]));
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
    if (type === NONE && (declaration.place === "attribute" || isPlaceholder)) continue;
    if (fact.derivations.some(({ carrier, origin }) => origin?.role !== "default" && counts(carrier))) return false;
  }
  return true;
}
