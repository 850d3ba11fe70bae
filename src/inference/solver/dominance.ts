// Removes the candidates that cannot be in an optimum, before Z3 sees them.
// A local search finds one valid typing, the incumbent. Its loss is what it costs beyond each slot's cheapest
// candidate. A candidate that alone costs as much cannot improve on it. With no loss, nothing is left to choose.

import { UnionFind } from "../../common/union-find.js";
import type { Option, Slot } from "../propagation/slots.js";
import { type Candidate, candidatesOf, clausesOfCandidates, costsOf, MAX_OPTIONS } from "./candidates.js";
import type { Choices } from "./choices.js";
import type { Clause } from "./clauses.js";
import { holds, slotsIn } from "./formula.js";

/** A slot with more candidates than this goes to Z3 with its original clauses. */
const MAX_CANDIDATES = 20;
/** The cost of breaking a hard constraint during the local search. */
const HARD = 10_000;
const SWEEPS = 3;

/** The candidates of a slot that has undecided options. */
class SlotCandidates {
  readonly options: readonly Option[];
  /** The clauses that mention only this slot. */
  readonly own: Clause[] = [];
  /** The clauses that also mention other slots. */
  readonly shared: Clause[] = [];
  /** Costs are relative to the cheapest candidate. Empty if the slot has too many options, or no valid candidate. */
  candidates: readonly Candidate[] = [];
  /** The slot's candidate in the incumbent typing. */
  taken: Candidate | undefined;

  constructor(
    readonly slot: Slot,
    choices: Choices,
  ) {
    this.options = [...slot.options.values()].filter((option) => choices.of(option) === undefined);
  }

  listCandidates(): void {
    const found = this.options.length > MAX_OPTIONS ? [] : candidatesOf(this.slot, this.options, this.own);
    // Of two equally cheap candidates the earlier one wins, so that the answer does not depend on the search.
    this.candidates = found.map(({ mask, cost }, index) => ({
      mask,
      cost: Math.max(cost - found[0]!.cost, Math.min(index, 1)),
    }));
    [this.taken] = this.candidates;
  }

  has(option: Option): boolean {
    const { mask } = this.taken!;
    return option === this.slot.open ? mask === 0 : (mask & (1 << this.options.indexOf(option))) !== 0;
  }

  get clauses(): readonly Clause[] {
    const { slot, options, candidates } = this;
    const isListed = candidates.length > 0 && candidates.length <= MAX_CANDIDATES;
    return isListed ? clausesOfCandidates(slot, options, candidates) : this.own;
  }
}

class CandidateTable {
  private readonly bySlot = new Map<Slot, SlotCandidates>();
  private readonly shared: Clause[] = [];
  private readonly components = new UnionFind<Slot>();
  private readonly isTaken = (option: Option): boolean => this.bySlot.get(option.slot)!.has(option);

  constructor(
    slots: readonly Slot[],
    clauses: readonly Clause[],
    private readonly choices: Choices,
  ) {
    for (const slot of slots) if (!choices.isDecided(slot)) this.bySlot.set(slot, new SlotCandidates(slot, choices));
    for (const clause of clauses) {
      const mentioned = slotsIn(clause.formula);
      for (const slot of mentioned) this.bySlot.get(slot)![mentioned.length > 1 ? "shared" : "own"].push(clause);
      if (mentioned.length > 1) this.shared.push(clause);
      this.components.join(mentioned);
    }
    for (const entry of this.bySlot.values()) entry.listCandidates();
  }

  get clauses(): Clause[] {
    return [...this.shared, ...[...this.bySlot.values()].flatMap(({ clauses }) => clauses)];
  }

  /** Drops the dominated candidates. Returns whether that decided any option. */
  prune(): boolean {
    let hasDecided = false;
    for (const slots of this.components.group(this.bySlot.keys())) {
      const group = slots.map((slot) => this.bySlot.get(slot)!);
      const loss = group.every(({ taken }) => taken) ? this.findIncumbent(group) : Infinity;
      for (const entry of loss < HARD ? group : []) {
        entry.candidates = entry.candidates.filter((each) => each.cost < loss || each === entry.taken);
        hasDecided = this.decideAgreed(entry) || hasDecided;
      }
    }
    return hasDecided;
  }

  private decideAgreed({ options, candidates }: SlotCandidates): boolean {
    const inAll = candidates.reduce((bits, { mask }) => bits & mask, -1);
    const inSome = candidates.reduce((bits, { mask }) => bits | mask, 0);
    const agreed = options.filter((_, index) => ((inAll ^ inSome) & (1 << index)) === 0);
    for (const option of agreed) this.choices.set(option, (inAll & (1 << options.indexOf(option))) !== 0);
    return agreed.length > 0;
  }

  /** Returns the incumbent's loss. Values flow forward, so slots adapt first to their arrivals, then to all clauses. */
  private findIncumbent(group: readonly SlotCandidates[]): number {
    if (group.length === 1) return 0;
    const arriving = group.map(({ slot, shared }) => shared.filter(({ subject = slot }) => subject === slot));
    for (const clauses of [arriving, group.map(({ shared }) => shared)]) {
      for (let sweep = 0, hasMoved = true; sweep < SWEEPS && hasMoved; sweep++) {
        hasMoved = false;
        for (const [index, entry] of group.entries()) hasMoved = this.takeCheapest(entry, clauses[index]!) || hasMoved;
      }
      if (this.lossOf(group) === 0) return 0;
    }
    return this.lossOf(group);
  }

  private takeCheapest(entry: SlotCandidates, clauses: readonly Clause[]): boolean {
    const { slot, options, candidates, taken } = entry;
    if (clauses.length === 0) return false;
    const costs = costsOf(slot, options, clauses, HARD, this.isTaken);
    const total = ({ mask, cost }: Candidate): number => cost + costs[mask]!;
    entry.taken = candidates.reduce((best, each) => (total(each) < total(best) ? each : best), taken!);
    return entry.taken !== taken;
  }

  private lossOf(group: readonly SlotCandidates[]): number {
    let loss = group.reduce((sum, { taken }) => sum + taken!.cost, 0);
    for (const { formula, weight = HARD } of new Set(group.flatMap(({ shared }) => shared)))
      if (!holds(formula, this.isTaken)) loss += weight;
    return loss;
  }
}

/** The clauses for Z3, with each slot's own restated as a list of candidates. `clauses` must mention only `slots`. */
export function listCandidates(slots: readonly Slot[], clauses: readonly Clause[], choices: Choices): Clause[] {
  return new CandidateTable(slots, clauses, choices).clauses;
}

/** Like `listCandidates`, but drops dominated candidates, and decides the options on which the remaining ones agree. */
export function dropDominated(slots: readonly Slot[], clauses: readonly Clause[], choices: Choices): Clause[] {
  for (;;) {
    const table = new CandidateTable(slots, clauses, choices);
    if (!table.prune()) return table.clauses;
    clauses = choices.remaining(clauses);
  }
}
