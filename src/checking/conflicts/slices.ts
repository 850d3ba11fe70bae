// Backward slices: the steps of the source (arguments, returns, assignments) by which values reach an operation.

import type { Origin } from "../../inference/constraints/model.js";
import { walkBack } from "../../inference/facts/walks.js";
import { WALK_LIMITS } from "../../inference/propagation/caps.js";
import type { Derivation, Fact } from "../../inference/propagation/model.js";
import type { Propagation } from "../../inference/propagation/propagation.js";
import type { Slot } from "../../inference/propagation/slots.js";
import type * as ast from "../../python/syntax/tree.js";
import type { Type } from "../../python/types/model.js";

export interface SliceStep {
  readonly origin: Origin;
  /** The type of the value that passes the step. */
  readonly type: Type | undefined;
  /** How far the step is from the failing operation. */
  readonly distance: number;
  /** The slots that the value leaves just before this step. */
  readonly slots: Set<Slot>;
}

export interface BackwardSlice {
  readonly steps: ReadonlyMap<ast.Node, SliceStep>;
  readonly given: readonly Fact[];
  readonly rules: readonly (Derivation & { readonly fact: Fact; readonly step: SliceStep | undefined })[];
}

export interface SliceLimits {
  /** Past this many facts, only the earliest derivation of each is followed. */
  readonly branching?: number;
  /** Which values to follow back. The others are taken as given, wherever they come from. */
  readonly follows?: (type: Type) => boolean;
}

function isStep(origin: Origin | undefined): origin is Origin {
  return origin !== undefined && origin.role !== "plumbing" && origin.role !== "operation";
}

export function sliceOf(
  propagation: Propagation,
  failing: readonly Fact[],
  operation: SliceStep,
  holds: (fact: Fact) => boolean,
  { branching = WALK_LIMITS.sliceBranching, follows = () => true }: SliceLimits = {},
): BackwardSlice {
  const steps = new Map<ast.Node, SliceStep>([[operation.origin.node, operation]]);
  const initial = { distance: 1, type: undefined as Type | undefined, nearest: operation };
  const given: Fact[] = [];
  const rules: BackwardSlice["rules"][number][] = [];
  const walk = walkBack(propagation, [...new Set(failing)], { holds, initial });
  for (const { fact, state, reachedCount, derivations, follow } of walk) {
    const [value, option] = [propagation.valueIn(fact), propagation.optionOf(fact)];
    const { distance, nearest } = state;
    const type = value ?? state.type;
    const all = derivations();
    // The earliest derivation never leads back to the fact itself.
    const earliest = all.find(({ carrier, premise }) => option ?? (carrier < fact && premise < fact));
    if (!earliest || value?.kind === "unknown" || (value && !follows(value))) {
      given.push(fact);
      continue;
    }
    if (option) nearest.slots.add(option.slot);
    for (const derivation of reachedCount > branching ? [earliest] : all.slice(0, branching)) {
      const { origin, carrier, premise } = derivation;
      if (isStep(origin) && !steps.has(origin.node))
        steps.set(origin.node, { origin, type, distance, slots: new Set() });
      const step = isStep(origin) ? steps.get(origin.node) : undefined;
      rules.push({ ...derivation, fact, step });
      const next = { distance: distance + 1, type, nearest: step ?? nearest };
      follow(carrier, value ? next : { ...next, type: undefined });
      follow(premise, next);
    }
  }
  return { steps, given, rules };
}

/** The steps that some of these values pass, the nearest first. */
export function stepsBefore(
  propagation: Propagation,
  facts: readonly Fact[],
  holds: (fact: Fact) => boolean,
): Set<ast.Node> {
  const nodes = new Set<ast.Node>();
  const walk = walkBack(propagation, facts, { holds, limit: WALK_LIMITS.workingValueFacts });
  for (const { fact, derivations, follow } of walk) {
    for (const { carrier, premise, origin } of derivations()) {
      if (isStep(origin) && (propagation.valueIn(fact) ?? propagation.isArrival(fact))) nodes.add(origin.node);
      follow(carrier);
      follow(premise);
    }
  }
  return nodes;
}
