// Tries out the type parameters that generic-classes.ts proposes, and keeps those that the program's values confirm.

import type { InferredParameter, SlotPath } from "../../python/declarations/inferred-parameters.js";
import { NONE } from "../../python/types/factory.js";
import { argumentsOfInstances, pathOf } from "../propagation/instance-arguments.js";
import type { FactSet } from "../propagation/model.js";
import type { Propagation } from "../propagation/propagation.js";
import { arrive, offer, type Option, type Slot } from "../propagation/slots.js";
import { areUnrelated, classOfSlot, isConcreteType } from "./generic-classes.js";
import type { Hints } from "./hints.js";
import { moduleOfSlot, nodeOfSlot } from "./slot-locations.js";

export interface ClassTypeVariable {
  readonly parameter: InferredParameter;
  /** The parameters and attributes that would have the type variable. */
  readonly slots: readonly Slot[];
  /** For each of those slots, the option that is the type variable. Undefined where it never arrived. */
  readonly options: readonly (Option | undefined)[];
}

export function offerClassTypeVariables(propagation: Propagation): ClassTypeVariable[] {
  const { inferredParameters } = propagation.declarations;
  if (inferredParameters.length === 0) return [];
  const roots = new Map(propagation.slots.filter(({ depth }) => depth === 0).map((slot) => [pathOf(slot).node, slot]));
  const slotAt = ({ node, roles }: SlotPath): Slot => roles.reduce((slot, role) => slot.child(role), roots.get(node)!);
  for (const { inputs, variable } of inferredParameters) {
    for (const slot of inputs.map(slotAt)) {
      const { fact } = offer(propagation, slot, variable);
      const origin = { module: moduleOfSlot(slot), node: nodeOfSlot(slot), role: "plumbing" } as const;
      propagation.derive(fact, propagation.always, origin);
      // As an arrival, it keeps the slot from counting as open to unknown values. It depends on the option alone, so Z3
      // may still choose another.
      arrive(propagation, slot, variable, fact, origin, propagation.always);
    }
  }
  propagation.run();
  return inferredParameters.map((parameter) => {
    const slots = [...parameter.inputs, ...parameter.stores].map(slotAt);
    return { parameter, slots, options: slots.map((slot) => slot.options.get(parameter.variable)) };
  });
}

/** Keeps the parameters that suit the body of their class, and for which two instances have unrelated types. */
export function confirmClassTypeVariables(
  propagation: Propagation,
  observed: FactSet,
  offers: readonly ClassTypeVariable[],
): InferredParameter[] {
  const rejected = new Set(
    propagation.failures.flatMap(({ premise, fault }) => (observed.has(premise) ? Object.values(fault).flat() : [])),
  );
  const isConfirmed = ({ parameter: { variable, owner }, slots, options }: ClassTypeVariable): boolean => {
    const holdsNothingElse = ({ arrivals }: Slot): boolean =>
      [...arrivals.values()].every(
        ({ type, fact }) => type === variable || type === NONE || type.kind === "unknown" || !observed.has(fact),
      );
    const leaks = (slot: Slot): boolean => slot.arrivals.has(variable) && classOfSlot(slot)?.node !== owner;
    const instances = argumentsOfInstances(propagation, variable)
      .map((cell) => propagation.typesIn(cell, observed).filter(isConcreteType))
      .filter((types) => types.length > 0);
    return (
      !rejected.has(variable) &&
      options.every(Boolean) &&
      slots.every(holdsNothingElse) &&
      !propagation.slots.some(leaks) &&
      instances.some((one) => instances.some((other) => one.every((a) => other.every((b) => areUnrelated(a, b)))))
    );
  };
  return offers.filter(isConfirmed).map(({ parameter }) => parameter);
}

export function suggestClassTypeVariables(hints: Hints, offers: readonly ClassTypeVariable[]): void {
  for (const { parameter, slots, options } of offers) {
    for (const slot of slots) hints.propose(slot, parameter.variable, { kind: "polymorphic" });
    hints.tie(options);
  }
}
