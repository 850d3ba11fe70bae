// `--solve leading`, the baseline that Z3 is measured against: each slot takes its cheapest candidate on its own.

import { append } from "../../common/maps.js";
import type { Plausibility } from "../evidence/plausibility.js";
import type { Option, Slot } from "../propagation/slots.js";
import { candidatesOf, MAX_OPTIONS } from "./candidates.js";
import type { Choices } from "./choices.js";
import { type Clause, simplifyClauses } from "./clauses.js";
import { slotsIn } from "./formula.js";

/** Each slot sees only its own clauses, in which the options of other slots are fixed at their likely values. */
export function takeLeadingCandidates(
  slots: readonly Slot[],
  clauses: readonly Clause[],
  choices: Choices,
  plausibility: Plausibility,
): void {
  const bySlot = new Map<Slot, Clause[]>();
  for (const clause of clauses) {
    const [slot, second] = clause.subject ? [clause.subject] : slotsIn(clause.formula);
    if (slot && !second) append(bySlot, slot, clause);
  }
  const taken = slots.flatMap((slot) => {
    const undecided = [...slot.options.values()].filter((option) => choices.of(option) === undefined);
    const options = undecided.slice(0, MAX_OPTIONS);
    const valueOf = (option: Option): Option | boolean =>
      choices.of(option) ??
      (option.slot !== slot
        ? plausibility.isLikely(option)
        : (option === slot.open || options.includes(option)) && option);
    const own = simplifyClauses(bySlot.get(slot) ?? [], valueOf);
    const mask = candidatesOf(slot, options, own)[0]?.mask ?? 0;
    return undecided.map((option, index) => [option, index < MAX_OPTIONS && (mask & (1 << index)) !== 0] as const);
  });
  for (const [option, isChosen] of taken) choices.set(option, isChosen);
}
