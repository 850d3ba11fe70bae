// A cure is a set of annotations whose withdrawal may end an error. Chooses a few cures that end many errors.

import { append, remember } from "../../common/maps.js";
import type { Answer } from "../../inference/answers/model.js";

export interface Cure {
  /** The annotation that gives the faulty value its type comes first. */
  readonly answers: readonly Answer[];
  /** The rough probability that withdrawing them ends the error. The ranking matters more than the value. */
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
  /** For each error that the cure may end, the chance that it does. */
  readonly ends: ReadonlyMap<number, number>;
}

/**
 * A greedy set cover: adds a cure for each error to `withdrawn`, taking first the one that ends the most errors per
 * annotation lost. A greater `caution` favours likely cures over cheap ones.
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
    // The cost starts at 1, so that cures whose annotations are all withdrawn already are still ranked by chance.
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
    // An error that this cure is unlikely to end stays open, and gets a cure of its own.
    const firmest = Math.max(...ends.values());
    const gone = [...ends].filter(([, chance]) => chance >= firmest / 2).map(([error]) => error);
    for (const error of gone) ended.add(error);
    const touched = [...offersWith(pick), ...gone.flatMap((error) => errors[error]!)];
    for (const offer of offersWith(new Set(touched.map(({ answers }) => answers[0]!)))) appraisals.delete(offer);
  }

  // Undo each choice that the other choices have made redundant.
  for (const pick of picks) {
    const rest = { has: (answer: Answer): boolean => withdrawn.has(answer) && !pick.includes(answer) };
    const isMadeUp = ({ error, chance }: Offer): boolean =>
      errors[error]!.some((other) => other.chance >= chance && isApplied(other, rest));
    const lost = offersWith(pick).filter((offer) => isApplied(offer, withdrawn));
    if (lost.every(isMadeUp)) for (const answer of pick) withdrawn.delete(answer);
  }
  return withdrawn;
}
