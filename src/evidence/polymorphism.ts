// Type variables for functions that pass values through.

import type { Fact } from "../candidates/facts.js";
import { functionOfSlot, inferredOwners } from "../candidates/shapes.js";
import type { Slot } from "../candidates/slots.js";
import { append } from "../preanalysis/survey.js";
import { newTypeVariable, NONE } from "../types/factory.js";
import type { Hints } from "./hints.js";
import type { MemberDemands } from "./members.js";

/**
 * Parameters whose values reach the same part of the result are unified into one variable. It is offered
 * where callers pass unrelated types, or where neither callers nor the body ask anything of the value.
 */
export function suggestTypeVariables(hints: Hints, members: MemberDemands, observed: ReadonlySet<Fact>): void {
  const { propagation } = hints;
  const sourcesOf = new Map<Slot, Slot[]>();
  for (const { slot, demand } of propagation.demands) {
    const isPassedThrough =
      demand.kind === "passed" && slot.declaration.place === "parameter" && demand.to.declaration.place === "return";
    if (isPassedThrough && functionOfSlot(slot) === functionOfSlot(demand.to)) append(sourcesOf, demand.to, slot);
  }
  const counts = new Map<unknown, number>();
  const assigned = new Set<Slot>();
  for (const [result, all] of sourcesOf) {
    const definition = functionOfSlot(result)!;
    const sources = all.filter((slot) => !assigned.has(slot) && members.namesOf(slot).size === 0);
    const seen = (slot: Slot): number =>
      [...slot.options.values()].filter(({ type, fact }) => type !== NONE && observed.has(fact)).length;
    const isUnconstrained = sources.every((slot) => [...slot.options.keys()].every((type) => type === NONE));
    if (
      sources.length === 0 ||
      propagation.survey.overriddenFunctions.has(definition) ||
      !(isUnconstrained || sources.some((slot) => seen(slot) > 1))
    )
      continue;
    const count = counts.get(definition) ?? 0;
    counts.set(definition, count + 1);
    const variable = newTypeVariable(count === 0 ? "T" : `T${count + 1}`);
    inferredOwners.set(variable, definition);
    for (const slot of sources) {
      assigned.add(slot);
      hints.propose(slot, variable, { kind: isUnconstrained ? "expected" : "polymorphic" });
    }
  }
}
