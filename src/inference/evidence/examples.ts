// Finds the facts that depend on a default or on a test. Such a value is only one example of what a slot accepts.

import type { SourceModule } from "../../python/project/model.js";
import type { Origin } from "../constraints/model.js";
import { Consequences } from "../facts/consequences.js";
import type { Fact, FactSet } from "../propagation/model.js";
import type { Propagation } from "../propagation/propagation.js";
import type { Slot } from "../propagation/slots.js";
import { moduleOfSlot } from "./slot-locations.js";

const TEST_FILE = /(^|\/)(tests?\/|(conftest|tests?|test_\w*|\w+_tests?)\.py$)/;

export function isTest({ displayPath }: SourceModule): boolean {
  return TEST_FILE.test(displayPath);
}

export interface Examples {
  /** The observed facts that need neither a default nor a test. */
  readonly withoutExamples: FactSet;
  readonly withoutTests: FactSet;
}

export function findExamples(propagation: Propagation, observed: FactSet): Examples {
  const { slots, always, survey } = propagation;
  const slotOfArrival = new Map<Fact, Slot>();
  for (const slot of slots) for (const { fact } of slot.arrivals.values()) slotOfArrival.set(fact, slot);
  const without = (isExample: (origin: Origin, slot: Slot) => boolean): FactSet => {
    const consequences = new Consequences(propagation, [], (fact, step) => {
      const origin = propagation.isArrival(fact) ? propagation.originOf(step) : undefined;
      return !observed.has(fact) || (origin !== undefined && isExample(origin, slotOfArrival.get(fact)!));
    });
    consequences.assume(always);
    for (const { open } of slots) if (observed.has(open.fact)) consequences.assume(open.fact);
    return consequences.found;
  };
  const tests = new Set(survey.modules.filter(isTest));
  const isFromTest = ({ module }: Origin, slot: Slot): boolean => tests.has(module) && !tests.has(moduleOfSlot(slot));
  return {
    withoutExamples: without((origin, slot) => origin.role === "default" || isFromTest(origin, slot)),
    withoutTests: tests.size > 0 ? without(isFromTest) : observed,
  };
}
