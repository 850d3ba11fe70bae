// Turns a program's facts and hints into the clauses for Z3.

import type { Hints } from "../evidence/hints.js";
import { computeGuards } from "../facts/guards.js";
import { CAPS } from "../propagation/caps.js";
import type { Fact } from "../propagation/model.js";
import type { Slot } from "../propagation/slots.js";
import { type Clause, clausesOfFailures, clausesOfTies } from "./clauses.js";
import { not } from "./formula.js";
import { clausesOfInvariance, clausesOfSharedContainers } from "./invariance.js";
import { clausesOfSlot } from "./slot-clauses.js";

/** The facts that a clause may depend on, and whose guards are therefore needed. */
function factsInClauses(hints: Hints): Fact[] {
  const { propagation } = hints;
  const facts = [...propagation.failures, ...propagation.sharedContainers].map(({ premise }) => premise);
  for (const { arrivals } of propagation.slots) for (const { fact } of arrivals.values()) facts.push(fact);
  for (const option of propagation.options)
    for (const hint of hints.hintsFor(option)) for (const { premise } of hint.justifications) facts.push(premise);
  return facts;
}

/** The `emptied` slots get no type. */
export function encode(hints: Hints, emptied: readonly Slot[]): Clause[] {
  const { propagation } = hints;
  const guardsOf = computeGuards(propagation, factsInClauses(hints), CAPS);
  for (const { arrivals } of propagation.slots) for (const each of arrivals.values()) each.guards = guardsOf(each.fact);
  return [
    ...propagation.slots.flatMap((slot) => clausesOfSlot(hints, guardsOf, slot)),
    ...clausesOfFailures(hints, guardsOf),
    ...clausesOfTies(hints),
    ...clausesOfSharedContainers(hints, guardsOf),
    ...clausesOfInvariance(hints),
    ...emptied.flatMap((subject) =>
      [...subject.options.values()].map((option): Clause => ({ formula: not(option), reason: "conflict", subject })),
    ),
  ];
}
