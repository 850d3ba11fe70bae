// A slot may be empty only because of the order of the parts. Z3 decides each such slot once more, together with the
// slots that it feeds and with all the others fixed, so the model stays valid.

import { type Option, Slot } from "../candidates/slots.js";
import { HINTS } from "../evidence/weights.js";
import type { Clause } from "./clauses.js";
import { rootsIn } from "./formula.js";
import { isOwnConcern, optionsOf, Round } from "./round.js";

/** In options. */
const BATCH = 35;

export async function refillEmptySlots(
  round: Round,
  undecided: ReadonlySet<Option>,
  touching: ReadonlyMap<Slot, readonly Clause[]>,
): Promise<void> {
  const { choices } = round.solution;
  const free = (root: Slot): Option[] => optionsOf(root).filter((option) => undecided.has(option));
  const isWanting = (root: Slot): boolean =>
    choices.of(root.open) === true &&
    touching
      .get(root)!
      .some(
        ({ subject, reason, formula }) =>
          subject === root && (reason === "empty" || reason in HINTS) && choices.apply(formula) === false,
      );
  let batch = new Map<Slot, Option[]>();
  let size = 0;
  for (const [root, clauses] of touching) {
    if (batch.has(root) || free(root).length === 0 || !isWanting(root)) continue;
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
  await decideAgain(round, batch, touching);
  await round.finish();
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
  for (const option of [...batch.values()].flat()) choices.set(option, undefined);
  round.start(roots, clauses, () => before.forEach((value, option) => choices.set(option, value)));
}
