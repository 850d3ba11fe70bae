// The arguments of an inferred generic class are invariant, so a union among them would blur its instances again.

import { particularInstance } from "../candidates/instance-arguments.js";
import { isMixed } from "../evidence/containers.js";
import type { Hints } from "../evidence/hints.js";
import { COSTS } from "../evidence/weights.js";
import { NONE } from "../types/factory.js";
import type { Clause } from "./clauses.js";
import { all, any, atLeast, not } from "./formula.js";

/** Where a `Stack[int]` and a `Stack[str]` arrive, `Stack[Any]` takes both and `Stack[int | str]` takes neither. */
export function clausesOfInvariance({ propagation, observed }: Hints): Clause[] {
  if (propagation.declarations.inferredParameters.length === 0) return [];
  return propagation.slots
    .flatMap((slot) => [...slot.options.values()])
    .flatMap((option) =>
      (particularInstance(option.type)?.args ?? []).flatMap((argument): Clause[] => {
        const subject = argument.kind === "cell" ? propagation.variableOf(argument).slot : undefined;
        const members = [...(subject?.options.values() ?? [])].filter(({ type }) => type !== NONE);
        if (!subject || members.length < 2) return [];
        const oneSided = isMixed(subject, observed) ? members.filter(({ type }) => type.kind !== "typeVariable") : [];
        // Leaving the whole slot empty must be no way round the cost.
        const formula = not(all([any([option, option.slot.open]), any([atLeast(2, members), ...oneSided])]));
        return [{ formula, weight: COSTS.mixedContents, reason: "mixedContents", subject }];
      }),
    );
}
