// The hard and soft constraints on the slots' options. Leaving every slot empty satisfies all the hard ones.

import type { Origin } from "../constraints/model.js";
import type { HintKind } from "../evidence/hint-kinds.js";
import type { Hints } from "../evidence/hints.js";
import { COSTS } from "../evidence/weights.js";
import { mayHaveMember } from "../propagation/missing-members.js";
import type { GuardsOf } from "../propagation/model.js";
import { involvesNone } from "../propagation/operation-site.js";
import type { Option, Slot } from "../propagation/slots.js";
import { all, equal, type Formula, implies, not, simplify } from "./formula.js";

export type ClauseKind =
  HintKind | keyof typeof COSTS | "arrival" | "canonical" | "lonelyNone" | "typeVariable" | "conflict" | "candidates";

export interface Clause {
  readonly formula: Formula;
  /** Absent for a hard constraint. */
  readonly weight?: number;
  readonly reason: ClauseKind;
  /** The slot that the clause constrains. A clause for a failing operation has none. */
  readonly subject?: Slot;
  readonly origin?: Origin;
}

/** Drops the clauses that become constant, even hard ones that become false: no remaining choice could mend those. */
export function simplifyClauses(
  clauses: readonly Clause[],
  valueOf: (option: Option, clause: Clause) => Formula,
): Clause[] {
  const open: Clause[] = [];
  let current: Clause;
  const valueInCurrent = (option: Option): Formula => valueOf(option, current);
  for (current of clauses) {
    const formula = simplify(current.formula, valueInCurrent);
    if (typeof formula !== "boolean") open.push(formula === current.formula ? current : { ...current, formula });
  }
  return open;
}

export function clausesOfFailures({ propagation }: Hints, guardsOf: GuardsOf): Clause[] {
  const clauses = new Map<string, Clause>();
  for (const failure of propagation.failures) {
    const { site, premise, fault } = failure;
    // A failure in the copy of a body for one call site is a conflict, and says nothing of the function's own types.
    if (site.activation?.isSpecialised) continue;
    if (fault.kind === "unawaited" || guardsOf(premise).length === 0) continue;
    const isDowncast = fault.kind === "member" && mayHaveMember(propagation, fault.receiver, fault.name);
    const reason =
      involvesNone(failure) || site.origin.isTolerant ? "noneRejected" : isDowncast ? "downcast" : "rejected";
    for (const guard of guardsOf(premise)) {
      if (guard.every((option) => option === option.slot.open)) continue;
      const isFirm = reason === "rejected" && guard.every((option) => option !== option.slot.open);
      const key = `${guard.map(({ fact }) => fact).join()} ${isFirm || reason}`;
      // Each further `None` that is rejected costs more, as each is one more complaint from a checker.
      const earlier = reason === "noneRejected" ? (clauses.get(key)?.weight ?? 0) : 0;
      const weight = isFirm ? undefined : Math.min(COSTS.rejected, COSTS[reason] + earlier);
      clauses.set(key, { formula: not(all(guard)), weight, reason, origin: site.origin });
    }
  }
  return [...clauses.values()];
}

/** The slots that a type variable connects all have it or all lack it. If one lacks the option, none may choose it. */
export function clausesOfTies({ ties }: Hints): Clause[] {
  return ties.flatMap((tie) => {
    const ends = tie.filter((option) => option !== undefined);
    const formulaOf = (end: Option, next: Option): Formula =>
      ends.length < tie.length
        ? not(end)
        : end.type === next.type
          ? equal({ sides: [end.slot, next.slot], variable: end.type })
          : implies(end, next);
    return ends.map((end, index): Clause => {
      const others = ends.filter((_, other) => other !== index || ends.length < tie.length);
      return { formula: all(others.map((other) => formulaOf(end, other))), reason: "typeVariable", subject: end.slot };
    });
  });
}
