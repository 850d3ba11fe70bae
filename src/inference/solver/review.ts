// A slot may be empty, or filled, only because of the order of the parts: it took a later slot for what that was likely
// to be. Z3 decides each such slot once more, together with the slots that it feeds and with all the others fixed, so
// the model stays valid.

import { Components } from "../../common/components.js";
import { remember } from "../../common/maps.js";
import { partsOf } from "../../python/types/algebra.js";
import { HINTS } from "../evidence/weights.js";
import { type Option, Slot } from "../propagation/slots.js";
import type { Clause } from "./clauses.js";
import { rootsIn } from "./formula.js";
import { isOwnConcern, optionsOf, Round } from "./round.js";

/** In options. */
const BATCH = 35;
/** Each takes a change one slot further. */
const SWEEPS = 3;

export async function reviewSlots(
  round: Round,
  undecided: ReadonlySet<Option>,
  touching: ReadonlyMap<Slot, readonly Clause[]>,
): Promise<void> {
  const weighed = new Set<Clause>();
  // Slots that no clause connects never share a batch, so neither sways the other.
  const components = new Components<Slot>();
  const firstRoots = new Map<Clause, Slot>();
  for (const [root, clauses] of touching)
    for (const clause of clauses) components.join([remember(firstRoots, clause, () => root), root]);
  const groups = components.group(touching.keys());
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const roots of groups) await reviewOnce(round, roots, undecided, touching, weighed);
    await round.finish();
  }
}

/** `weighed` gathers the clauses that were broken when their slot was decided again, and so need no third look. */
async function reviewOnce(
  round: Round,
  roots: readonly Slot[],
  undecided: ReadonlySet<Option>,
  touching: ReadonlyMap<Slot, readonly Clause[]>,
  weighed: Set<Clause>,
): Promise<void> {
  const { choices } = round.solution;
  const free = (root: Slot): Option[] => optionsOf(root).filter((option) => undecided.has(option));
  const isWritten = ({ parent, variable }: Slot): boolean =>
    !parent ||
    (isWritten(parent) &&
      [...parent.options.values()].some(
        (option) => choices.of(option) && partsOf(option.type).includes(variable.cell),
      ));
  const isWanting = (root: Slot): boolean =>
    touching.get(root)!.some((clause) => {
      const { subject, reason, formula } = clause;
      if (subject?.root !== root || weighed.has(clause)) return false;
      const mayGain = choices.of(subject.open)
        ? reason === "empty" || (subject === root && reason in HINTS)
        : /^(sample|loneSample|mixedContents)/.test(reason);
      return mayGain && choices.apply(formula) === false && isWritten(subject);
    });
  let batch = new Map<Slot, Option[]>();
  let size = 0;
  for (const root of roots) {
    const clauses = touching.get(root)!;
    if (batch.has(root) || !isWanting(root) || free(root).length === 0) continue;
    for (const clause of clauses)
      if (clause.subject?.root === root && choices.apply(clause.formula) === false) weighed.add(clause);
    const fed = clauses.flatMap(({ reason, subject }) => (reason === "arrival" ? subject!.root : []));
    for (const slot of new Set([root, ...fed])) {
      const options = free(slot);
      if (batch.has(slot) || (slot !== root && size + options.length > 2 * BATCH)) continue;
      batch.set(slot, options);
      size += options.length;
    }
    if (size < BATCH) continue;
    await decideAgain(round, batch, touching);
    [batch, size] = [new Map<Slot, Option[]>(), 0];
  }
  if (batch.size > 0) await decideAgain(round, batch, touching);
}

async function decideAgain(
  round: Round,
  batch: ReadonlyMap<Slot, readonly Option[]>,
  touching: ReadonlyMap<Slot, readonly Clause[]>,
): Promise<void> {
  const { choices } = round.solution;
  const roots = [...batch.keys()];
  const clauses = [...new Set(roots.flatMap((root) => touching.get(root) ?? []))].flatMap((clause) => {
    if (!clause.subject || batch.has(clause.subject.root)) return clause;
    return isOwnConcern(clause.reason) ? [] : { ...clause, subject: undefined };
  });
  await round.waitFor([...roots, ...clauses.flatMap(({ formula }) => rootsIn(formula))]);
  const before = new Map(roots.flatMap(optionsOf).map((option) => [option, choices.of(option)]));
  const earlier = new Map([
    ...before,
    ...[...before.keys()].map(({ slot }) => [slot.open, choices.of(slot.open)] as const),
  ]);
  for (const option of [...batch.values()].flat()) choices.set(option, undefined);
  round.start(roots, clauses, {
    earlier,
    onFailure: () => before.forEach((value, option) => choices.set(option, value)),
  });
}
