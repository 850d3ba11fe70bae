// How sure an answer is, judged by the soft constraints that speak for it.

import type { Slot } from "../candidates/slots.js";
import { HINTS } from "../evidence/weights.js";
import { append } from "../preanalysis/survey.js";
import { type Clause } from "../solver/clauses.js";
import type { Choices } from "../solver/settle.js";

export function confidences(clauses: readonly Clause[], choices: Choices): (slot: Slot) => number {
  const bySubject = new Map<Slot, Clause[]>();
  for (const clause of clauses)
    if (clause.subject && clause.weight !== undefined) append(bySubject, clause.subject, clause);
  return (slot) => {
    let margin = 30;
    for (const { formula, weight, reason } of bySubject.get(slot) ?? []) {
      const holds = choices.apply(formula) === true;
      margin += (reason in HINTS ? Number(holds) : holds ? 0 : -2) * weight!;
    }
    return 1 / (1 + Math.exp(-margin / 20));
  };
}
