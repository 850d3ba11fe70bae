// Lets Z3 choose the slots' options, and has it mend what cutting them into parts broke.

import { append } from "../../common/maps.js";
import type { Hints } from "../evidence/hints.js";
import { Plausibility } from "../evidence/plausibility.js";
import type { Option, Slot } from "../propagation/slots.js";
import { Choices } from "./choices.js";
import type { Clause } from "./clauses.js";
import { holds, optionsIn, rootsIn } from "./formula.js";
import { takeLeadingCandidates } from "./leading.js";
import { Pool } from "./pool.js";
import { reviewSlots } from "./review.js";
import { optionsOf, Round, type Solution, type SolveOptions } from "./round.js";
import { settle } from "./settle.js";

/** How often slots that a later part broke a hard constraint of are decided again, before they are left empty. */
const REPAIRS = 3;
/** In options. With fewer, starting a thread costs more than it saves. */
const WORTH_THREADS = 1000;

export async function solve(hints: Hints, given: readonly Clause[], options: SolveOptions): Promise<Solution> {
  const { slots } = hints.propagation;
  const choices = new Choices(hints.propagation);
  const solution: Solution = { choices, decided: new Set(), instances: 0, exhausted: 0, failed: 0 };
  const clauses = settle(slots, given, choices);
  const undecided = new Set(
    slots.flatMap((slot) => [...slot.options.values()]).filter((option) => choices.of(option) === undefined),
  );
  if (undecided.size === 0) return solution;
  const plausibility = new Plausibility(hints);
  if (options.solve === "leading") {
    takeLeadingCandidates(slots, clauses, choices, plausibility);
    return solution;
  }
  const pool = new Pool(undecided.size < WORTH_THREADS ? 1 : options.jobs, options.replies);
  await decideAll(new Round(pool, plausibility, options, solution), undecided, clauses, choices);
  return solution;
}

async function decideAll(
  round: Round,
  undecided: ReadonlySet<Option>,
  clauses: readonly Clause[],
  choices: Choices,
): Promise<void> {
  await round.decide(new Set([...undecided].map(({ slot }) => slot.root)), clauses);
  const touching = new Map<Slot, Clause[]>();
  for (const clause of clauses) for (const root of rootsIn(clause.formula)) append(touching, root, clause);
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
    if (roots.size === 0) return reviewSlots(round, undecided, touching);
    for (const option of [...roots].flatMap(optionsOf)) {
      if (repair >= REPAIRS) choices.set(option, false);
      else if (undecided.has(option)) choices.set(option, undefined);
    }
    // A slot that was a constant can still be emptied, which the next pass sees to.
    if (repair < REPAIRS)
      await round.decide(roots, [...new Set([...roots].flatMap((root) => touching.get(root) ?? []))]);
  }
}
