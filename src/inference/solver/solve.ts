// The solver's entry point: has Z3 choose options part by part, then repairs the clauses broken between parts.

import { append } from "../../common/maps.js";
import type { Hints } from "../evidence/hints.js";
import { Plausibility } from "../evidence/plausibility.js";
import type { Option, Slot } from "../propagation/slots.js";
import { Choices } from "./choices.js";
import type { Clause } from "./clauses.js";
import { holds, optionsIn, rootsIn } from "./formula.js";
import { takeLeadingCandidates } from "./leading.js";
import { optionsOf, PartSolver, type Solution, type SolveOptions } from "./part-solver.js";
import { Pool } from "./pool.js";
import { presolve } from "./presolve.js";
import { reconsiderSlots } from "./reconsider.js";

/** How many times a slot is decided again because a later part broke one of its hard clauses. Then it is emptied. */
const REPAIRS = 3;
/** With fewer undecided options than this, starting a thread costs more than it saves. */
const MIN_OPTIONS_FOR_THREADS = 1000;

export async function solve(hints: Hints, given: readonly Clause[], options: SolveOptions): Promise<Solution> {
  const { slots } = hints.propagation;
  const choices = new Choices(hints.propagation);
  const solution: Solution = { choices, decided: new Set(), instances: 0, exhausted: 0, failed: 0 };
  const clauses = presolve(slots, given, choices);
  const undecided = new Set(
    slots.flatMap((slot) => [...slot.options.values()]).filter((option) => choices.of(option) === undefined),
  );
  if (undecided.size === 0) return solution;
  const plausibility = new Plausibility(hints);
  if (options.solve === "leading") {
    takeLeadingCandidates(slots, clauses, choices, plausibility);
    return solution;
  }
  const pool = new Pool(undecided.size < MIN_OPTIONS_FOR_THREADS ? 1 : options.jobs, options.replies);
  await solveAll(new PartSolver(pool, plausibility, options, solution), undecided, clauses);
  return solution;
}

async function solveAll(solver: PartSolver, undecided: ReadonlySet<Option>, clauses: readonly Clause[]): Promise<void> {
  const { choices } = solver.solution;
  await solver.decide(new Set([...undecided].map(({ slot }) => slot.root)), clauses);
  const clausesByRoot = new Map<Slot, Clause[]>();
  for (const clause of clauses) for (const root of rootsIn(clause.formula)) append(clausesByRoot, root, clause);
  for (let repair = 0; ; repair++) {
    const broken = clauses.filter(
      ({ formula, weight }) => weight === undefined && !holds(formula, (option) => choices.of(option)!),
    );
    const roots = new Set(
      broken.map(
        ({ subject, formula }) =>
          (subject ?? [...optionsIn(formula)].find((option) => option !== option.slot.open)!.slot).root,
      ),
    );
    if (roots.size === 0) return reconsiderSlots(solver, undecided, clausesByRoot);
    for (const option of [...roots].flatMap(optionsOf)) {
      if (repair >= REPAIRS) choices.set(option, false);
      else if (undecided.has(option)) choices.set(option, undefined);
    }
    // If a slot that `presolve` fixed stays broken, the iteration after the last repair empties it too.
    if (repair < REPAIRS)
      await solver.decide(roots, [...new Set([...roots].flatMap((root) => clausesByRoot.get(root) ?? []))]);
  }
}
