// Guards are capped, so Z3 does not hear of every value that its choices send to a slot. This finds them all.

import { NONE } from "../../python/types/factory.js";
import type { Hints } from "../evidence/hints.js";
import { Consequences } from "../facts/consequences.js";
import type { FactSet } from "../propagation/model.js";
import type { Propagation } from "../propagation/propagation.js";
import { isRecord, isUnknown, type Slot } from "../propagation/slots.js";
import type { Choices } from "./choices.js";

/** Each emptied argument sends an unknown value one step further. */
const MAX_ROUNDS = 6;

function factsUnder(propagation: Propagation, choices: Choices): FactSet {
  const holding = new Consequences(propagation, propagation.options);
  holding.assume(propagation.always);
  for (const option of propagation.options) if (choices.of(option)) holding.assume(option.fact);
  return holding.found;
}

/** Empties each type argument that such a value contradicts, and gives the facts that then hold. */
export function checkModel(hints: Hints, choices: Choices): FactSet {
  const { propagation } = hints;
  for (let round = 0; ; round++) {
    const holding = factsUnder(propagation, choices);
    const isContradicted = (slot: Slot): boolean => {
      const chosen = choices.chosenIn(slot);
      const isStated = chosen.some((option) => option.type.kind === "typeVariable" || hints.hasAny(option, "firm"));
      if (chosen.length === 0 || isStated) return false;
      const isSpokenFor =
        !isRecord(slot) &&
        chosen.some((option) => option.type !== NONE && (hints.hasAny(option, "speaks") || slot.role === "key"));
      return [...slot.arrivals.values()].some(
        (arrival) =>
          holding.has(arrival.fact) &&
          (isUnknown(arrival)
            ? !isSpokenFor
            : arrival.type !== NONE && !arrival.covers.some((option) => choices.of(option))),
      );
    };
    const contradicted =
      round < MAX_ROUNDS ? propagation.slots.filter((slot) => slot.depth > 0 && isContradicted(slot)) : [];
    if (contradicted.length === 0) return holding;
    for (const slot of contradicted) for (const option of slot.options.values()) choices.set(option, false);
  }
}
