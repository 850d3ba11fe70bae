// Searches for a small set of annotations without which a checker has no new error.
// A plan is a set to withdraw. Each run tries a cure for every error at once, and its outcome informs the next plan.
// Invariant: the set that is returned has been checked, or holds every annotation.

import { remember } from "../../common/maps.js";
import type { Answer } from "../../inference/answers/model.js";
import { cover, type Cure, cure, isApplied } from "./cures.js";
import type { MappedError } from "./mapped-errors.js";
import type { Suspects } from "./suspects.js";

export interface Trials {
  isAllowed(): boolean;
  /** Runs the checker without the given annotations, and gives its new errors. */
  run(withdrawn: ReadonlySet<Answer>): Promise<readonly MappedError[]>;
}

/** The usual number of runs. The search takes more only while every plan so far has left new errors. */
export const TRIALS = 7;
/** The caution (see `cover`) of the first plans. Each starts from nothing, so it restores needless withdrawals. */
const CAUTIONS = [1, 1.5, 3];
/** Later plans only add to the previous one, and only cures that are nearly certain. */
const UTMOST_CAUTION = 12;
/** After this many runs of the checker, whole files are withdrawn. */
const MAX_BISECTING_RUNS = 40;

interface Outcome {
  readonly withdrawn: ReadonlySet<Answer>;
  /** By `idOf`. */
  readonly errors: ReadonlyMap<string, MappedError>;
}

function idOf({ key, offset }: MappedError): string {
  return `${key}:${offset}`;
}

class Search {
  readonly outcomes: Outcome[] = [];
  /** The cures for each error that any run has reported. */
  private readonly cures = new Map<string, Cure[]>();

  constructor(
    private readonly all: readonly Answer[],
    private readonly suspects: Pick<Suspects, "of">,
    private readonly trials: Trials,
  ) {}

  get best(): ReadonlySet<Answer> | undefined {
    const clean = this.outcomes.filter(({ errors }) => errors.size === 0).map(({ withdrawn }) => withdrawn);
    return clean.sort((a, b) => a.size - b.size)[0];
  }

  async run(withdrawn: ReadonlySet<Answer>): Promise<Outcome> {
    const errors = new Map((await this.trials.run(withdrawn)).map((error) => [idOf(error), error]));
    for (const [id, error] of errors) remember(this.cures, id, () => this.suspects.of(error));
    this.outcomes.push({ withdrawn, errors });
    return { withdrawn, errors };
  }

  isTried(plan: ReadonlySet<Answer>): boolean {
    return this.outcomes.some(
      ({ withdrawn }) => withdrawn.size === plan.size && [...plan].every((each) => withdrawn.has(each)),
    );
  }

  planAfresh(caution: number): Set<Answer> {
    return cover(
      [...this.cures.keys()].map((id) => this.viableCuresFor(id)),
      caution,
    );
  }

  /** A plan that withdraws everything that `outcome` did, and more. */
  async planBeyond(outcome: Outcome): Promise<Set<Answer>> {
    const { withdrawn, errors } = outcome;
    const plan = cover(
      [...errors.keys()].map((id) => this.viableCuresFor(id)),
      UTMOST_CAUTION,
      new Set(withdrawn),
    );
    if (plan.size > withdrawn.size) return plan;
    const remaining = [...errors.values()];
    const left = this.all.filter((answer) => !withdrawn.has(answer));
    if (this.outcomes.length < MAX_BISECTING_RUNS) return plan.add(await this.bisect(remaining[0]!, left, withdrawn));
    const nearby = left.filter(({ module }) => remaining.some((error) => error.module === module));
    return new Set([...withdrawn, ...(nearby.length > 0 ? nearby : left)]);
  }

  /** The cures that no run has disproved. If a run ended the error, the cures applied in it get a higher chance. */
  private viableCuresFor(id: string): Cure[] {
    const [present, absent] = [true, false].map((has) => this.outcomes.filter(({ errors }) => errors.has(id) === has));
    const viable = this.cures.get(id)!.filter((each) => !present!.some(({ withdrawn }) => isApplied(each, withdrawn)));
    const credits = absent!.map(({ withdrawn }) => {
      const applied = viable.filter((each) => isApplied(each, withdrawn));
      return { applied, total: 1 - applied.reduce((none, { chance }) => none * (1 - chance), 1) };
    });
    return viable.map((each) => {
      const shares = credits.filter(({ applied }) => applied.includes(each)).map(({ total }) => each.chance / total);
      return { ...each, chance: Math.max(each.chance, ...shares) };
    });
  }

  /** Finds the annotation whose withdrawal, after all nearer ones, ends the error. */
  private async bisect(error: MappedError, left: Answer[], withdrawn: ReadonlySet<Answer>): Promise<Answer> {
    const distance = ({ module, node }: Answer): number =>
      module === error.module ? Math.abs(node.start - error.offset) : Number.MAX_SAFE_INTEGER;
    const ordered = left.toSorted((a, b) => distance(a) - distance(b));
    let [tooFew, enough] = [0, ordered.length];
    while (enough - tooFew > 1 && this.trials.isAllowed()) {
      const middle = (tooFew + enough) >>> 1;
      const { errors } = await this.run(new Set([...withdrawn, ...ordered.slice(0, middle)]));
      if (errors.has(idOf(error))) tooFew = middle;
      else enough = middle;
    }
    this.cures.get(idOf(error))!.push(...cure([ordered[tooFew]!], 1));
    return ordered[tooFew]!;
  }
}

export async function chooseWithdrawals(
  all: readonly Answer[],
  suspects: Pick<Suspects, "of">,
  trials: Trials,
): Promise<ReadonlySet<Answer>> {
  const search = new Search(all, suspects, trials);
  const cautions = [...CAUTIONS];
  for (let plan = new Set<Answer>(); trials.isAllowed();) {
    const outcome = await search.run(plan);
    if (outcome.errors.size === 0 || plan.size === all.length) break;
    const caution = cautions.shift();
    const fresh = caution === undefined ? undefined : search.planAfresh(caution);
    plan = fresh && !search.isTried(fresh) ? fresh : await search.planBeyond(outcome);
  }
  // Spend the remaining runs on smaller plans. The last run is the most cautious, as no later one can correct it.
  while (search.best && search.outcomes.length < TRIALS && trials.isAllowed()) {
    const { size } = search.best;
    const plan = (search.outcomes.length === TRIALS - 1 ? [UTMOST_CAUTION, 3, 1] : [1, 3, UTMOST_CAUTION])
      .map((caution) => search.planAfresh(caution))
      .find((each) => each.size < size && !search.isTried(each));
    if (!plan) break;
    await search.run(plan);
  }
  return search.best ?? new Set(all);
}
