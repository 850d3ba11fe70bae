// Sets of annotations whose withdrawal may end an error, and the choice of a few that end many.

import { append } from "../common/maps.js";
import type { Answer } from "../inference/model.js";

export interface Cure {
  /** The one that gives the value its type comes first. */
  readonly answers: readonly Answer[];
  /** That the error goes with them, from 0 to 1. Only the order of these matters much. */
  readonly chance: number;
}

export function cure(answers: readonly Answer[], chance: number): Cure[] {
  return answers.length > 0 ? [{ answers, chance }] : [];
}

export function scaled(cures: readonly Cure[], factor: number): Cure[] {
  return cures.map(({ answers, chance }) => ({ answers, chance: chance * factor }));
}

export function isApplied({ answers }: Cure, withdrawn: Pick<ReadonlySet<Answer>, "has">): boolean {
  return answers.every((answer) => withdrawn.has(answer));
}

export function likeliestFirst(cures: readonly Cure[]): Cure[] {
  return cures.toSorted((a, b) => b.chance - a.chance || a.answers.length - b.answers.length);
}

/**
 * Adds to `withdrawn` a cure for each error, taking first whatever ends the most errors for each annotation that it
 * costs. The greater `caution` is, the more a sure cure is worth beside a cheap one.
 */
export function cover(
  errors: readonly (readonly Cure[])[],
  caution: number,
  withdrawn: Set<Answer> = new Set(),
): Set<Answer> {
  const offers = errors.flatMap((cures, error) => cures.map((each) => ({ ...each, error })));
  const byFirst = new Map<Answer, typeof offers>();
  for (const offer of offers) append(byFirst, offer.answers[0]!, offer);
  const ended = new Set<number>();

  const judge = ({ answers }: Cure): { worth: number; ends: Map<number, number> } => {
    const own = new Set(answers);
    const ends = new Map<number, number>();
    for (const offer of answers.flatMap((answer) => byFirst.get(answer) ?? [])) {
      if (ended.has(offer.error) || !offer.answers.every((each) => own.has(each) || withdrawn.has(each))) continue;
      ends.set(offer.error, Math.max(ends.get(offer.error) ?? 0, offer.chance ** caution));
    }
    const gain = [...ends.values()].reduce((sum, each) => sum + each, 0);
    // A cure that is paid for already still has to be a likely one.
    const cost = answers.reduce((sum, each) => sum + (withdrawn.has(each) ? 0 : 1 + each.confidence), 1);
    return { worth: gain / cost, ends };
  };

  // Errors that share no annotation do not compete, so each choice is among the offers that are linked.
  for (const group of linkedGroups(offers)) {
    const picks: Answer[][] = [];
    for (let open = group; open.length > 0;) {
      const judged = open.map((offer) => ({ offer, ...judge(offer) }));
      const best = judged.reduce((a, b) => (b.worth > a.worth ? b : a));
      picks.push(best.offer.answers.filter((each) => !withdrawn.has(each)));
      for (const answer of best.offer.answers) withdrawn.add(answer);
      // An error that it would end only by luck keeps its own cures.
      const firmest = Math.max(...best.ends.values());
      for (const [error, chance] of best.ends) if (chance >= firmest / 2) ended.add(error);
      open = open.filter(({ error }) => !ended.has(error));
    }
    // A later choice may do the work of an earlier one as well.
    for (const pick of picks) {
      const rest = { has: (answer: Answer): boolean => withdrawn.has(answer) && !pick.includes(answer) };
      const lost = group.filter((offer) => isApplied(offer, withdrawn) && !isApplied(offer, rest));
      const isMadeUp = ({ error, chance }: (typeof lost)[number]): boolean =>
        errors[error]!.some((other) => other.chance >= chance && isApplied(other, rest));
      if (lost.every(isMadeUp)) for (const answer of pick) withdrawn.delete(answer);
    }
  }
  return withdrawn;
}

function linkedGroups<Offer extends Cure & { readonly error: number }>(offers: readonly Offer[]): Offer[][] {
  const holders = new Map<Answer | number, Offer[]>();
  for (const offer of offers) for (const key of [offer.error, ...offer.answers]) append(holders, key, offer);
  return offers.flatMap((first) => {
    if (!holders.has(first.error)) return [];
    const group = new Set([first]);
    for (const { error, answers } of group) {
      for (const key of [error, ...answers]) {
        for (const other of holders.get(key) ?? []) group.add(other);
        holders.delete(key);
      }
    }
    return [[...group]];
  });
}
