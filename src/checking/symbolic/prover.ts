// Answers satisfiability queries, and counts those that needed Z3.

import { satisfy } from "./logic/satisfy.js";
import type { Satisfiability } from "./logic/search.js";
import { and, type Model, not, plainestValue, substitute, type Term, variablesOf } from "./logic/terms.js";

/** How many models are tried in search of one that depends on no opaque variable. */
const ATTEMPTS = 4;

export function isUnmodelled({ varKind }: Term): boolean {
  return varKind === "opaque";
}

export class Prover {
  queries = 0;

  constructor(private readonly onInstance?: (name: string, text: string) => void) {}

  satisfy(formula: Term): Promise<Satisfiability> {
    return satisfy(formula, (text) => {
      this.queries++;
      this.onInstance?.(`proof-${this.queries}`, text);
    });
  }

  /** Inputs that make `formula` true whatever its opaque variables are. `unsat` means that nothing at all does. */
  async satisfyRegardless(formula: Term, isOpaque = isUnmodelled): Promise<Satisfiability> {
    const fixed = (model: Model, opaque: boolean): Term =>
      substitute(formula, (each) => (isOpaque(each) === opaque ? (model.get(each) ?? plainestValue(each)) : undefined));
    let found = await this.satisfy(formula);
    if (typeof found === "string" || !variablesOf(formula).some(isOpaque)) return found;
    let wanted = formula;
    for (let attempt = 0; attempt < ATTEMPTS && typeof found !== "string"; attempt++) {
      const escape = await this.satisfy(not(fixed(found, false)));
      if (typeof escape === "string") return escape === "unsat" ? found : "unknown";
      wanted = and(wanted, fixed(escape, true));
      found = await this.satisfy(wanted);
    }
    return "unknown";
  }
}
