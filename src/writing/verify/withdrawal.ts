// Searches for a small set of annotations without which a checker has no new error.
// Each run tries a cure for every error at once, and what it shows of each cure goes into the next plan.
// Invariant: the set that is returned has been checked, or holds every annotation.

import { remember } from "../../common/maps.js";
import type { Answer } from "../../inference/answers/model.js";
import type { Complaint } from "./complaints.js";
import { cover, type Cure, cure, isApplied } from "./cures.js";
import type { Suspects } from "./suspects.js";

export interface Trials {
  isAllowed(): boolean;
  /** Runs the checker without the given annotations, and gives its new errors. */
  run(withdrawn: ReadonlySet<Answer>): Promise<readonly Complaint[]>;
}

/** The search goes beyond these only while it has no result without new errors. */
export const TRIALS = 7;
/** The first plans start afresh, and so give back the wrong guesses. They grow more careful as the runs go. */
const CAUTIONS = [1, 1.5, 3];
/** From then on, plans only add cures that are all but sure. */
const UTMOST_CAUTION = 12;
/** After this many runs of the checker, whole files are withdrawn. */
const PATIENCE = 40;

interface Outcome {
  readonly withdrawn: ReadonlySet<Answer>;
  /** By `idOf`. */
  readonly errors: ReadonlyMap<string, Complaint>;
}

function idOf({ key, offset }: Complaint): string {
  return `${key}:${offset}`;
}

class Search {
  readonly outcomes: Outcome[] = [];
  /** For each error that any run has had. */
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
    const errors = new Map((await this.trials.run(withdrawn)).map((complaint) => [idOf(complaint), complaint]));
    for (const [id, complaint] of errors) remember(this.cures, id, () => this.suspects.of(complaint));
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
      [...this.cures.keys()].map((id) => this.hopesFor(id)),
      caution,
    );
  }

  /** Withdraws more than `outcome` did. */
  async planBeyond(outcome: Outcome): Promise<Set<Answer>> {
    const { withdrawn, errors } = outcome;
    const plan = cover(
      [...errors.keys()].map((id) => this.hopesFor(id)),
      UTMOST_CAUTION,
      new Set(withdrawn),
    );
    if (plan.size > withdrawn.size) return plan;
    const complaints = [...errors.values()];
    const left = this.all.filter((answer) => !withdrawn.has(answer));
    if (this.outcomes.length < PATIENCE) return plan.add(await this.bisect(complaints[0]!, left, withdrawn));
    const nearby = left.filter(({ module }) => complaints.some((complaint) => complaint.module === module));
    return new Set([...withdrawn, ...(nearby.length > 0 ? nearby : left)]);
  }

  /** The cures that the error has not outlasted. Where it went, those that were applied share the credit. */
  private hopesFor(id: string): Cure[] {
    const [present, absent] = [true, false].map((has) => this.outcomes.filter(({ errors }) => errors.has(id) === has));
    const hopes = this.cures.get(id)!.filter((each) => !present!.some(({ withdrawn }) => isApplied(each, withdrawn)));
    const credits = absent!.map(({ withdrawn }) => {
      const applied = hopes.filter((each) => isApplied(each, withdrawn));
      return { applied, total: 1 - applied.reduce((none, { chance }) => none * (1 - chance), 1) };
    });
    return hopes.map((each) => {
      const shares = credits.filter(({ applied }) => applied.includes(each)).map(({ total }) => each.chance / total);
      return { ...each, chance: Math.max(each.chance, ...shares) };
    });
  }

  /** Finds the annotation whose withdrawal, after all nearer ones, ends the error. */
  private async bisect(complaint: Complaint, left: Answer[], withdrawn: ReadonlySet<Answer>): Promise<Answer> {
    const distance = ({ module, node }: Answer): number =>
      module === complaint.module ? Math.abs(node.start - complaint.offset) : Number.MAX_SAFE_INTEGER;
    const ordered = left.toSorted((a, b) => distance(a) - distance(b));
    let [tooFew, enough] = [0, ordered.length];
    while (enough - tooFew > 1 && this.trials.isAllowed()) {
      const middle = (tooFew + enough) >>> 1;
      const { errors } = await this.run(new Set([...withdrawn, ...ordered.slice(0, middle)]));
      if (errors.has(idOf(complaint))) tooFew = middle;
      else enough = middle;
    }
    this.cures.get(idOf(complaint))!.push(...cure([ordered[tooFew]!], 1));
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
  // The runs that are left go to cheaper plans. The last has no other to mend it.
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
