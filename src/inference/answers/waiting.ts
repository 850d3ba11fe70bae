// Which empty slots an unknown value comes from.

import type { Fact } from "../propagation/model.js";
import type { Propagation } from "../propagation/propagation.js";
import type { Slot } from "../propagation/slots.js";

/** Behind a module variable may lie the whole program, and the nearest slots say the most. */
const MAX_FACTS = 2000;

/** Follows the unknown ones of `values` back through what was passed on, read from or computed from another. */
export function emptySlotsBehind(
  propagation: Propagation,
  values: readonly Fact[],
  isTrue: (fact: Fact) => boolean,
): Slot[] {
  const slots = new Set<Slot>();
  const reached = new Set(values.filter((fact) => propagation.valueIn(fact)?.kind === "unknown" && isTrue(fact)));
  for (const fact of reached) {
    const option = propagation.optionOf(fact);
    if (option) {
      const { slot } = option;
      // A slot whose contents alone are unknown has an annotation already.
      if (option === slot.open && slot.depth === 0) slots.add(slot);
    } else if (reached.size < MAX_FACTS) {
      for (const { carrier, premise } of propagation.derivationsOf(fact))
        if (isTrue(carrier) && isTrue(premise)) reached.add(carrier).add(premise);
    }
  }
  return [...slots];
}
