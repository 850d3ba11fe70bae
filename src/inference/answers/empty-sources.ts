// Which empty slots an unknown value comes from.

import { walkBack } from "../facts/walks.js";
import { WALK_LIMITS } from "../propagation/caps.js";
import type { Fact } from "../propagation/model.js";
import type { Propagation } from "../propagation/propagation.js";
import type { Slot } from "../propagation/slots.js";

/** Follows each unknown value back through flows and operations, to the empty slots where it starts. */
export function emptySlotsBehind(
  propagation: Propagation,
  values: readonly Fact[],
  isTrue: (fact: Fact) => boolean,
): Slot[] {
  const slots = new Set<Slot>();
  const unknowns = values.filter((fact) => propagation.valueIn(fact)?.kind === "unknown" && isTrue(fact));
  const walk = walkBack(propagation, unknowns, { holds: isTrue, limit: WALK_LIMITS.emptySlotFacts });
  for (const { fact, isPastLimit, derivations, follow } of walk) {
    const option = propagation.optionOf(fact);
    // A slot whose contents alone are unknown has an annotation already.
    if (option && option === option.slot.open && option.slot.depth === 0) slots.add(option.slot);
    if (option || isPastLimit) continue;
    for (const { carrier, premise } of derivations()) for (const earlier of [carrier, premise]) follow(earlier);
  }
  return [...slots];
}
