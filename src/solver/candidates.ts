// Rewrites the constraints that concern one slot alone as a short list of candidates, each with its cost.
// Optimize pays for every soft constraint that it must break. Measured from the cheapest candidate, costs that no
// choice avoids drop out, and the optimum stays where it was.

import type { Option, Slot } from "../candidates/slots.js";
import { append } from "../common/maps.js";
import type { Clause } from "./clauses.js";
import { all, any, type Formula, holds, not, optionsIn } from "./formula.js";

/** A slot with more undecided options keeps its constraints as they are. */
const MAX_OPTIONS = 8;
const MAX_CANDIDATES = 20;

export function listCandidates(clauses: readonly Clause[], isUndecided: (option: Option) => boolean): Clause[] {
  const local = new Map<Slot, Clause[]>();
  const result: Clause[] = [];
  for (const clause of clauses) {
    const [first, ...rest] = optionsIn(clause.formula);
    if (rest.every(({ slot }) => slot === first!.slot)) append(local, first!.slot, clause);
    else result.push(clause);
  }
  for (const [slot, own] of local) {
    const options = [...slot.options.values()].filter(isUndecided);
    result.push(...(options.length > MAX_OPTIONS || own.length < 2 ? own : candidateClauses(slot, options, own)));
  }
  return result;
}

export interface Candidate {
  /** A bit for each option. */
  readonly mask: number;
  cost: number;
}

/** The valid sets of options, the cheapest first. The clauses mention no other options. */
export function candidatesOf(slot: Slot, options: readonly Option[], clauses: readonly Clause[]): Candidate[] {
  const bits = new Map(options.map((option, index) => [option, 1 << index]));
  const candidates: Candidate[] = [];
  for (let mask = 0; mask < 1 << options.length; mask++) {
    const isChosen = (option: Option): boolean =>
      option === slot.open ? mask === 0 : (mask & bits.get(option)!) !== 0;
    let cost = 0;
    for (const { formula, weight = Infinity } of clauses)
      if (!holds(formula, isChosen) && (cost += weight) === Infinity) break;
    if (cost < Infinity) candidates.push({ mask, cost });
  }
  return candidates.sort((a, b) => a.cost - b.cost || a.mask - b.mask);
}

function candidateClauses(slot: Slot, options: readonly Option[], clauses: readonly Clause[]): Clause[] {
  const candidates = candidatesOf(slot, options, clauses);
  if (candidates.length > MAX_CANDIDATES || candidates.length === 0) return [...clauses];
  // Of two equally cheap candidates the earlier one wins, so that the answer does not depend on the search.
  for (const [index, candidate] of candidates.entries())
    if (index > 0 && candidate.cost === candidates[0]!.cost) candidate.cost++;
  const formulas: Formula[] = candidates.map(({ mask }) =>
    all(options.map((option, index) => (mask & (1 << index) ? option : not(option)))),
  );
  const ladder = candidates.slice(1).flatMap(({ cost }, index): Clause[] => {
    const weight = cost - candidates[index]!.cost;
    return weight > 0
      ? [{ formula: any(formulas.slice(0, index + 1)), weight, reason: "candidates", subject: slot }]
      : [];
  });
  return [{ formula: any(formulas), reason: "candidates", subject: slot }, ...ladder];
}
