// The hard and soft constraints on the slots' options. Leaving every slot empty satisfies all the hard ones.

import { type Failure, involvesNone } from "../candidates/site.js";
import type { Slot } from "../candidates/slots.js";
import type { Origin } from "../constraints/model.js";
import type { Hints } from "../evidence/hints.js";
import { COSTS, type HintKind } from "../evidence/weights.js";
import { all, type Formula, implies, not } from "./formula.js";

export type Reason =
  HintKind | keyof typeof COSTS | "arrival" | "canonical" | "lonelyNone" | "typeVariable" | "conflict" | "candidates";

export interface Clause {
  readonly formula: Formula;
  /** Absent for a hard constraint. */
  readonly weight?: number;
  readonly reason: Reason;
  /** The slot that it is about. An operation's failure is about none in particular. */
  readonly subject?: Slot;
  readonly origin?: Origin;
}

export function clausesOfFailures(failures: readonly Failure[]): Clause[] {
  const clauses = new Map<string, Clause>();
  for (const failure of failures) {
    const { site, premise, fault } = failure;
    // What fails for one call alone is a conflict to report, and says nothing about the function's own types.
    if (site.activation?.isSpecialised) continue;
    const isOfNone = involvesNone(failure);
    if (fault.kind === "unawaited") continue;
    for (const guard of premise.guards) {
      if (guard.every((option) => option === option.slot.open)) continue;
      const isFirm = !site.origin.isTolerant && !isOfNone && guard.every((option) => option !== option.slot.open);
      const weight = isFirm ? undefined : isOfNone || site.origin.isTolerant ? COSTS.noneRejected : COSTS.rejected;
      // Each rejected operation costs a little more, as each is one more complaint from a checker.
      const key = `${guard.map(({ id }) => id).join()} ${weight}`;
      const total = weight && Math.min(COSTS.rejected, weight + (clauses.get(key)?.weight ?? 0));
      clauses.set(key, {
        formula: not(all(guard)),
        weight: total,
        reason: isOfNone ? "noneRejected" : "rejected",
        origin: site.origin,
      });
    }
  }
  return [...clauses.values()];
}

export function clausesOfTies({ ties }: Hints): Clause[] {
  return ties.flatMap((tie) =>
    tie.flatMap((option): Clause[] =>
      option
        ? [
            {
              formula: implies(option, all(tie.map((other) => other ?? false))),
              reason: "typeVariable",
              subject: option.slot,
            },
          ]
        : [],
    ),
  );
}
