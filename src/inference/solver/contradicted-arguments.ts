// Compares Z3's model with the exact facts. Guards are capped, so the clauses miss some values that reach a slot.

import { NONE } from "../../python/types/factory.js";
import type { Hints } from "../evidence/hints.js";
import { Consequences } from "../facts/consequences.js";
import type { FactSet } from "../propagation/model.js";
import type { Propagation } from "../propagation/propagation.js";
import { isRecord, isUnknown, type Slot } from "../propagation/slots.js";
import type { Choices } from "./choices.js";

/** Emptying an argument makes its values unknown, which can contradict another argument in the next round. */
const MAX_ROUNDS = 6;

function factsUnder(propagation: Propagation, choices: Choices): FactSet {
  const holding = new Consequences(propagation, propagation.options);
  holding.assume(propagation.always);
  for (const option of propagation.options) if (choices.of(option)) holding.assume(option.fact);
  return holding.found;
}

/** Empties each type argument whose chosen type rejects a value that arrives. Returns the facts that then hold. */
export function emptyContradictedArguments(hints: Hints, choices: Choices): FactSet {
  const { propagation } = hints;
  for (let round = 0; ; round++) {
    const holding = factsUnder(propagation, choices);
    const isContradicted = (slot: Slot): boolean => {
      const chosen = choices.chosenIn(slot);
      const isStated = chosen.some(
        (option) => option.type.kind === "typeVariable" || hints.hasAny(option, "statesType"),
      );
      if (chosen.length === 0 || isStated) return false;
      const hasEvidence =
        !isRecord(slot) &&
        chosen.some((option) => option.type !== NONE && (hints.hasAny(option, "direct") || slot.role === "key"));
      return [...slot.arrivals.values()].some(
        (arrival) =>
          holding.has(arrival.fact) &&
          (isUnknown(arrival)
            ? !hasEvidence
            : arrival.type !== NONE && !arrival.covers.some((option) => choices.of(option))),
      );
    };
    const contradicted =
      round < MAX_ROUNDS ? propagation.slots.filter((slot) => slot.depth > 0 && isContradicted(slot)) : [];
    if (contradicted.length === 0) return holding;
    for (const slot of contradicted) for (const option of slot.options.values()) choices.set(option, false);
  }
}
