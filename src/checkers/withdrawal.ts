// Searches for a small set of annotations without which a checker has no new error.
// Invariant: the set that is returned has been checked, or holds every annotation.

import type { Answer } from "../inference/model.js";
import type { Annotation } from "../spelling/annotations.js";
import type { Complaint } from "./complaints.js";
import { Suspects } from "./suspects.js";

/** Runs the checker without the given annotations, and gives its new errors. */
export type Trial = (withdrawn: ReadonlySet<Answer>) => Promise<readonly Complaint[]>;

/** After this many runs of the checker, whole files are withdrawn. */
const PATIENCE = 40;
/** How many annotations of a group that was withdrawn together are tried again, one by one. */
const SINGLE_RETRIES = 3;

function smaller<T>(first: ReadonlySet<T>, second: ReadonlySet<T>): ReadonlySet<T> {
  return second.size < first.size ? second : first;
}

class Search {
  private readonly all: readonly Answer[];
  private readonly suspects: Suspects;
  private runs = 0;
  /** For each error, what was withdrawn just before it went away. */
  readonly cures = new Map<string, readonly Answer[]>();

  constructor(
    annotations: readonly Annotation[],
    private readonly trial: Trial,
  ) {
    this.all = annotations.map(({ answer }) => answer);
    this.suspects = new Suspects(annotations);
  }

  /** Withdraws more and more until no new error is left. */
  async clear(withdrawn: Set<Answer>): Promise<Set<Answer>> {
    while (withdrawn.size < this.all.length) {
      const complaints = await this.run(withdrawn);
      if (complaints.length === 0) break;
      for (const [{ key }, group] of await this.blame(complaints, withdrawn)) {
        this.cures.set(key, group);
        for (const answer of group) withdrawn.add(answer);
      }
    }
    return withdrawn;
  }

  /** Gives back the annotation at `index` of every cure at once, and takes it again where that error returns. */
  async retry(withdrawn: ReadonlySet<Answer>, index: number): Promise<ReadonlySet<Answer>> {
    const cures = [...this.cures].map(([key, group]) => ({ key, group }));
    const needed = new Set(cures.flatMap(({ group }) => (group.length === 1 ? group : [])));
    const offers = cures.flatMap(({ key, group }) => {
      const answer = group[index];
      return answer && withdrawn.has(answer) && !needed.has(answer) ? [{ key, answer }] : [];
    });
    if (offers.length === 0) return withdrawn;
    const fewer = new Set(withdrawn);
    for (const { answer } of offers) fewer.delete(answer);
    const returned = new Set((await this.run(fewer)).map(({ key }) => key));
    if (returned.size === 0) return fewer;
    for (const { key, answer } of offers) if (returned.has(key)) fewer.add(answer);
    return fewer.size < withdrawn.size ? smaller(withdrawn, await this.clear(fewer)) : withdrawn;
  }

  get isPatient(): boolean {
    return this.runs < PATIENCE;
  }

  private run(withdrawn: ReadonlySet<Answer>): Promise<readonly Complaint[]> {
    this.runs++;
    return this.trial(withdrawn);
  }

  private async blame(
    complaints: readonly Complaint[],
    withdrawn: ReadonlySet<Answer>,
  ): Promise<(readonly [Complaint, Answer[]])[]> {
    const left = this.all.filter((answer) => !withdrawn.has(answer));
    const firstLeft = (groups: readonly Answer[][]): Answer[] =>
      groups.map((group) => group.filter((each) => !withdrawn.has(each))).find((group) => group.length > 0) ?? [];
    const guesses = complaints
      .map((complaint) => [complaint, firstLeft(this.suspects.of(complaint))] as const)
      .filter(([, group]) => group.length > 0);
    if (guesses.length > 0) return guesses;
    const [first] = complaints;
    if (first && this.isPatient) return [[first, await this.bisect(first, left, withdrawn)]];
    const byFile = complaints
      .map((complaint) => [complaint, left.filter(({ module }) => module === complaint.module)] as const)
      .filter(([, group]) => group.length > 0);
    return byFile.length > 0 ? byFile : complaints.map((complaint) => [complaint, left]);
  }

  /** Finds the annotation whose withdrawal, after all nearer ones, ends the error. */
  private async bisect(complaint: Complaint, left: Answer[], withdrawn: ReadonlySet<Answer>): Promise<Answer[]> {
    const distance = ({ module, node }: Answer): number =>
      module === complaint.module ? Math.abs(node.start - complaint.offset) : Number.MAX_SAFE_INTEGER;
    const ordered = left.toSorted((a, b) => distance(a) - distance(b));
    let [tooFew, enough] = [0, ordered.length];
    while (enough - tooFew > 1) {
      const middle = (tooFew + enough) >>> 1;
      const complaints = await this.run(new Set([...withdrawn, ...ordered.slice(0, middle)]));
      if (complaints.some(({ key }) => key === complaint.key)) tooFew = middle;
      else enough = middle;
    }
    return ordered.slice(tooFew, enough);
  }
}

export async function chooseWithdrawals(
  annotations: readonly Annotation[],
  trial: Trial,
): Promise<ReadonlySet<Answer>> {
  const search = new Search(annotations, trial);
  let best: ReadonlySet<Answer> = await search.clear(new Set());
  // Guesses that did not help get a second chance.
  const cures = new Set([...search.cures.values()].flat());
  if (cures.size < best.size && search.isPatient) best = smaller(best, await search.clear(cures));
  for (let index = 0; index < SINGLE_RETRIES && search.isPatient; index++) best = await search.retry(best, index);
  return best;
}
