// The clauses that follow from the invariance of type arguments.

import { contains } from "../../python/types/algebra.js";
import { NONE } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import { getsUnrelatedTypes } from "../evidence/generic-classes.js";
import type { Hints } from "../evidence/hints.js";
import { COSTS } from "../evidence/weights.js";
import { particularInstance } from "../propagation/instance-arguments.js";
import type { GuardsOf } from "../propagation/model.js";
import type { Slot } from "../propagation/slots.js";
import type { Clause } from "./clauses.js";
import { all, any, atLeast, equal, implies, not } from "./formula.js";

/** Whether equal types of the slot are equal terms: no option contains a slot, a type variable or an `Any`. */
function isFlat({ options }: Slot): boolean {
  const isOpen = ({ kind }: Type): boolean => kind === "cell" || kind === "typeVariable" || kind === "unknown";
  return options.size > 0 && [...options.keys()].every((type) => !contains(type, isOpen));
}

/** A container that flows between two slots has the same argument in both, or `Any`, as `list` is invariant. */
export function clausesOfSharedContainers({ propagation }: Hints, guardsOf: GuardsOf): Clause[] {
  return propagation.sharedContainers.flatMap(({ sides, premise, origin }) =>
    (sides.every(isFlat) ? guardsOf(premise) : []).map((guard): Clause => {
      const formula = implies(all(guard), any([sides[0].open, sides[1].open, equal({ sides })]));
      return { formula, reason: "arrival", subject: sides[1], origin };
    }),
  );
}

/**
 * Penalises a union as the argument of an inferred generic class, which would mix up the instances that it separates.
 * Where a `Stack[int]` and a `Stack[str]` arrive, `Stack[Any]` takes both and `Stack[int | str]` takes neither.
 */
export function clausesOfInvariance({ propagation, observed }: Hints): Clause[] {
  if (propagation.declarations.inferredParameters.length === 0) return [];
  return propagation.slots
    .flatMap((slot) => [...slot.options.values()])
    .flatMap((option) =>
      (particularInstance(option.type)?.args ?? []).flatMap((argument): Clause[] => {
        const subject = argument.kind === "cell" ? propagation.variableOf(argument).slot : undefined;
        const members = [...(subject?.options.values() ?? [])].filter(({ type }) => type !== NONE);
        if (!subject || members.length < 2) return [];
        const oneSided = getsUnrelatedTypes(subject, observed)
          ? members.filter(({ type }) => type.kind !== "typeVariable")
          : [];
        // The cost also applies if the outer slot is empty, or Z3 would empty that slot to avoid it.
        const formula = not(all([any([option, option.slot.open]), any([atLeast(2, members), ...oneSided])]));
        return [{ formula, weight: COSTS.mixedContents, reason: "mixedContents", subject }];
      }),
    );
}
