// The outcome of trying to prove one claim, and the totals for a run.

import type { Conflict } from "../conflicts/model.js";
import type { Model, Term } from "../symbolic/logic/terms.js";
import type { Prover } from "../symbolic/prover.js";

export interface ProofCounts {
  readonly proved: number;
  readonly refuted: number;
  /** Neither: a value is unknown, or the solver's budget ran out. */
  readonly undecided: number;
}

export type Verdict = "proved" | "undecided" | Conflict;

/** `violation` holds where the claim's code is reached and the claim is false. */
export async function decide(prover: Prover, violation: Term, report: (model: Model) => Conflict): Promise<Verdict> {
  const found = await prover.satisfyRegardless(violation);
  return found === "unsat" ? "proved" : found === "unknown" ? "undecided" : report(found);
}
