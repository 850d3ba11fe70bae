// Has Z3 decide again the slots that may be empty, or filled, only because of the order of the parts.
// An early part has to guess what the slots of later parts will be. Each slot that may have suffered from a wrong guess
// is solved again together with the slots that it feeds. All others stay fixed, so the model stays valid.

import { remember } from "../../common/maps.js";
import { UnionFind } from "../../common/union-find.js";
import { partsOf } from "../../python/types/algebra.js";
import { HINTS } from "../evidence/hint-kinds.js";
import { type Option, Slot } from "../propagation/slots.js";
import type { Clause } from "./clauses.js";
import { rootsIn } from "./formula.js";
import { isLocalPreference, optionsOf, PartSolver } from "./part-solver.js";

/** The number of options at which a batch is sent to Z3. */
const BATCH = 35;
/** Each sweep can carry a change one slot further. */
const SWEEPS = 3;

export async function reconsiderSlots(
  solver: PartSolver,
  undecided: ReadonlySet<Option>,
  clausesByRoot: ReadonlyMap<Slot, readonly Clause[]>,
): Promise<void> {
  const retried = new Set<Clause>();
  // Slots that no clause connects never share a batch, so that unrelated code cannot change an answer.
  const components = new UnionFind<Slot>();
  const firstRoots = new Map<Clause, Slot>();
  for (const [root, clauses] of clausesByRoot)
    for (const clause of clauses) components.join([remember(firstRoots, clause, () => root), root]);
  const groups = components.group(clausesByRoot.keys());
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const roots of groups) await reconsiderOnce(solver, roots, undecided, clausesByRoot, retried);
    await solver.finish();
  }
}

/** `retried` collects the broken clauses whose slot has been solved again, so that they cause no further attempt. */
async function reconsiderOnce(
  solver: PartSolver,
  roots: readonly Slot[],
  undecided: ReadonlySet<Option>,
  clausesByRoot: ReadonlyMap<Slot, readonly Clause[]>,
  retried: Set<Clause>,
): Promise<void> {
  const { choices } = solver.solution;
  const free = (root: Slot): Option[] => optionsOf(root).filter((option) => undecided.has(option));
  const isWritten = ({ parent, variable }: Slot): boolean =>
    !parent ||
    (isWritten(parent) &&
      [...parent.options.values()].some(
        (option) => choices.of(option) && partsOf(option.type).includes(variable.cell),
      ));
  const mayImprove = (root: Slot): boolean =>
    clausesByRoot.get(root)!.some((clause) => {
      const { subject, reason, formula } = clause;
      if (subject?.root !== root || retried.has(clause)) return false;
      const mayGain = choices.of(subject.open)
        ? reason === "empty" || (subject === root && reason in HINTS)
        : /^(sample|loneSample|mixedContents)/.test(reason);
      return mayGain && choices.apply(formula) === false && isWritten(subject);
    });
  let batch = new Map<Slot, Option[]>();
  let size = 0;
  for (const root of roots) {
    const clauses = clausesByRoot.get(root)!;
    if (batch.has(root) || !mayImprove(root) || free(root).length === 0) continue;
    for (const clause of clauses)
      if (clause.subject?.root === root && choices.apply(clause.formula) === false) retried.add(clause);
    const fed = clauses.flatMap(({ reason, subject }) => (reason === "arrival" ? subject!.root : []));
    for (const slot of new Set([root, ...fed])) {
      const options = free(slot);
      if (batch.has(slot) || (slot !== root && size + options.length > 2 * BATCH)) continue;
      batch.set(slot, options);
      size += options.length;
    }
    if (size < BATCH) continue;
    await decideAgain(solver, batch, clausesByRoot);
    [batch, size] = [new Map<Slot, Option[]>(), 0];
  }
  if (batch.size > 0) await decideAgain(solver, batch, clausesByRoot);
}

async function decideAgain(
  solver: PartSolver,
  batch: ReadonlyMap<Slot, readonly Option[]>,
  clausesByRoot: ReadonlyMap<Slot, readonly Clause[]>,
): Promise<void> {
  const { choices } = solver.solution;
  const roots = [...batch.keys()];
  const clauses = [...new Set(roots.flatMap((root) => clausesByRoot.get(root) ?? []))].flatMap((clause) => {
    if (!clause.subject || batch.has(clause.subject.root)) return clause;
    return isLocalPreference(clause.reason) ? [] : { ...clause, subject: undefined };
  });
  await solver.waitFor([...roots, ...clauses.flatMap(({ formula }) => rootsIn(formula))]);
  const before = new Map(roots.flatMap(optionsOf).map((option) => [option, choices.of(option)]));
  const earlier = new Map([
    ...before,
    ...[...before.keys()].map(({ slot }) => [slot.open, choices.of(slot.open)] as const),
  ]);
  for (const option of [...batch.values()].flat()) choices.set(option, undefined);
  solver.start(roots, clauses, {
    earlier,
    onFailure: () => before.forEach((value, option) => choices.set(option, value)),
  });
}
