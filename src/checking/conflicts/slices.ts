// The ways in which values travel to an operation, as the steps of the source that they pass.

import type { Origin } from "../../inference/constraints/model.js";
import type { Derivation, Fact } from "../../inference/propagation/model.js";
import type { Propagation } from "../../inference/propagation/propagation.js";
import type { Slot } from "../../inference/propagation/slots.js";
import type * as ast from "../../python/syntax/tree.js";
import type { Type } from "../../python/types/model.js";

export interface SliceStep {
  readonly origin: Origin;
  /** What travels through it. */
  readonly type: Type | undefined;
  /** How far it is from the failing operation. */
  readonly distance: number;
  /** The slots that the value leaves just before it. */
  readonly slots: Set<Slot>;
}

export interface BackwardSlice {
  readonly steps: ReadonlyMap<ast.Node, SliceStep>;
  readonly given: readonly Fact[];
  readonly rules: readonly (Derivation & { readonly fact: Fact; readonly step: SliceStep | undefined })[];
}

/** Past this many facts, only the first way to each is followed. */
const MAX_BRANCHING = 120;

export interface Reach {
  readonly branching?: number;
  /** Values of other types are taken as given, wherever they come from. */
  readonly follows?: (type: Type) => boolean;
}

export function isStep(origin: Origin | undefined): origin is Origin {
  return origin !== undefined && origin.role !== "plumbing" && origin.role !== "operation";
}

export function sliceOf(
  propagation: Propagation,
  failing: readonly Fact[],
  operation: SliceStep,
  holds: (fact: Fact) => boolean,
  { branching = MAX_BRANCHING, follows = () => true }: Reach = {},
): BackwardSlice {
  const steps = new Map<ast.Node, SliceStep>([[operation.origin.node, operation]]);
  const reached = new Map(
    failing.map((fact) => [fact, { distance: 1, type: propagation.valueIn(fact), nearest: operation }]),
  );
  const given: Fact[] = [];
  const rules: BackwardSlice["rules"][number][] = [];
  for (const [fact, { distance, type, nearest }] of reached) {
    const [value, option] = [propagation.valueIn(fact), propagation.optionOf(fact)];
    const all = propagation.derivationsOf(fact).filter(({ carrier, premise }) => holds(carrier) && holds(premise));
    // The earliest derivation never leads back to the fact itself.
    const earliest = all.find(({ carrier, premise }) => option ?? (carrier < fact && premise < fact));
    if (!earliest || value?.kind === "unknown" || (value && !follows(value))) {
      given.push(fact);
      continue;
    }
    if (option) nearest.slots.add(option.slot);
    for (const derivation of reached.size > branching ? [earliest] : all.slice(0, branching)) {
      const { origin, carrier, premise } = derivation;
      if (isStep(origin) && !steps.has(origin.node))
        steps.set(origin.node, { origin, type: value ?? type, distance, slots: new Set() });
      const step = isStep(origin) ? steps.get(origin.node) : undefined;
      rules.push({ ...derivation, fact, step });
      for (const earlier of [carrier, premise]) {
        if (!reached.has(earlier))
          reached.set(earlier, {
            distance: distance + 1,
            type: propagation.valueIn(earlier) ?? (earlier === carrier && !value ? undefined : type),
            nearest: step ?? nearest,
          });
      }
    }
  }
  return { steps, given, rules };
}

/** In a large program nearly everything leads to any one value, and only the near steps can be blamed anyway. */
const MAX_TRACED = 3000;

/** The steps that some of these values pass, the nearest first. */
export function stepsBefore(
  propagation: Propagation,
  facts: readonly Fact[],
  holds: (fact: Fact) => boolean,
): Set<ast.Node> {
  const nodes = new Set<ast.Node>();
  const reached = new Set(facts);
  for (const fact of reached) {
    for (const { carrier, premise, origin } of propagation.derivationsOf(fact)) {
      if (!holds(carrier) || !holds(premise)) continue;
      if (isStep(origin) && (propagation.valueIn(fact) ?? propagation.isArrival(fact))) nodes.add(origin.node);
      if (reached.size < MAX_TRACED) reached.add(carrier).add(premise);
    }
  }
  return nodes;
}
