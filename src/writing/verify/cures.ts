// Sets of annotations whose withdrawal may end an error, and the choice of a few that end many.

import { append, remember } from "../../common/maps.js";
import type { Answer } from "../../inference/answers/model.js";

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

interface Offer extends Cure {
  /** The index of the error. */
  readonly error: number;
}

interface Appraisal {
  readonly worth: number;
  /** For each error that it may end, how surely. */
  readonly ends: ReadonlyMap<number, number>;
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
  const offers = errors.flatMap((cures, error) => cures.map((each): Offer => ({ ...each, error })));
  const [byFirst, byAny] = [new Map<Answer, Offer[]>(), new Map<Answer, Offer[]>()];
  for (const offer of offers) {
    append(byFirst, offer.answers[0]!, offer);
    for (const answer of offer.answers) append(byAny, answer, offer);
  }
  const offersWith = (answers: Iterable<Answer>): Offer[] => [...answers].flatMap((each) => byAny.get(each) ?? []);
  const ended = new Set<number>();

  const appraise = ({ answers }: Cure): Appraisal => {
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

  const appraisals = new Map<Offer, Appraisal>();
  const appraisalOf = (offer: Offer): Appraisal => remember(appraisals, offer, () => appraise(offer));
  const picks: Answer[][] = [];
  for (let open = offers; open.length > 0; open = open.filter(({ error }) => !ended.has(error))) {
    const best = open.reduce((a, b) => (appraisalOf(b).worth > appraisalOf(a).worth ? b : a));
    const { ends } = appraisalOf(best);
    const pick = best.answers.filter((each) => !withdrawn.has(each));
    picks.push(pick);
    for (const answer of pick) withdrawn.add(answer);
    // An error that it would end only by luck keeps its own cures.
    const firmest = Math.max(...ends.values());
    const gone = [...ends].filter(([, chance]) => chance >= firmest / 2).map(([error]) => error);
    for (const error of gone) ended.add(error);
    const touched = [...offersWith(pick), ...gone.flatMap((error) => errors[error]!)];
    for (const offer of offersWith(new Set(touched.map(({ answers }) => answers[0]!)))) appraisals.delete(offer);
  }

  // A later choice may do the work of an earlier one as well.
  for (const pick of picks) {
    const rest = { has: (answer: Answer): boolean => withdrawn.has(answer) && !pick.includes(answer) };
    const isMadeUp = ({ error, chance }: Offer): boolean =>
      errors[error]!.some((other) => other.chance >= chance && isApplied(other, rest));
    const lost = offersWith(pick).filter((offer) => isApplied(offer, withdrawn));
    if (lost.every(isMadeUp)) for (const answer of pick) withdrawn.delete(answer);
  }
  return withdrawn;
}
