// Removes the candidates that cannot be in an optimum, before Z3 sees them.
// Some valid typing loses so much against every slot having its own cheapest candidate. A candidate that alone loses
// as much cannot improve on that typing. Where nothing is lost, no slot is in another's way and nothing is left to choose.

import { Components } from "../../common/components.js";
import type { Option, Slot } from "../propagation/slots.js";
import { type Candidate, candidatesOf, clausesOfCandidates, costsOf, MAX_OPTIONS } from "./candidates.js";
import type { Choices } from "./choices.js";
import type { Clause } from "./clauses.js";
import { holds, slotsIn } from "./formula.js";

/** A slot with more keeps its constraints as they are. */
const MAX_CANDIDATES = 20;
/** What breaking a hard constraint counts for while the typing to beat is sought. */
const HARD = 10_000;
const SWEEPS = 3;

/** A slot that has undecided options. */
class Contender {
  readonly options: readonly Option[];
  /** About this slot alone. */
  readonly own: Clause[] = [];
  /** About this slot and others. */
  readonly shared: Clause[] = [];
  /** Costed from the cheapest. Empty where they cannot be listed. */
  candidates: readonly Candidate[] = [];
  /** Its part in the typing to beat. */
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

class Contest {
  private readonly contenders = new Map<Slot, Contender>();
  private readonly shared: Clause[] = [];
  private readonly components = new Components<Slot>();
  private readonly isTaken = (option: Option): boolean => this.contenders.get(option.slot)!.has(option);

  constructor(
    slots: readonly Slot[],
    clauses: readonly Clause[],
    private readonly choices: Choices,
  ) {
    for (const slot of slots) if (!choices.isDecided(slot)) this.contenders.set(slot, new Contender(slot, choices));
    for (const clause of clauses) {
      const mentioned = slotsIn(clause.formula);
      for (const slot of mentioned) this.contenders.get(slot)![mentioned.length > 1 ? "shared" : "own"].push(clause);
      if (mentioned.length > 1) this.shared.push(clause);
      this.components.join(mentioned);
    }
    for (const contender of this.contenders.values()) contender.listCandidates();
  }

  get clauses(): Clause[] {
    return [...this.shared, ...[...this.contenders.values()].flatMap(({ clauses }) => clauses)];
  }

  /** Gives whether an option was decided. */
  narrow(): boolean {
    let hasDecided = false;
    for (const slots of this.components.group(this.contenders.keys())) {
      const group = slots.map((slot) => this.contenders.get(slot)!);
      const loss = group.every(({ taken }) => taken) ? this.findTypingToBeat(group) : Infinity;
      for (const contender of loss < HARD ? group : []) {
        contender.candidates = contender.candidates.filter((each) => each.cost < loss || each === contender.taken);
        hasDecided = this.decideAgreed(contender) || hasDecided;
      }
    }
    return hasDecided;
  }

  private decideAgreed({ options, candidates }: Contender): boolean {
    const inAll = candidates.reduce((bits, { mask }) => bits & mask, -1);
    const inSome = candidates.reduce((bits, { mask }) => bits | mask, 0);
    const agreed = options.filter((_, index) => ((inAll ^ inSome) & (1 << index)) === 0);
    for (const option of agreed) this.choices.set(option, (inAll & (1 << options.indexOf(option))) !== 0);
    return agreed.length > 0;
  }

  /** Gives what it loses. Values flow forward, so slots first give way to what arrives, and only then to each other. */
  private findTypingToBeat(group: readonly Contender[]): number {
    if (group.length === 1) return 0;
    const arriving = group.map(({ slot, shared }) => shared.filter(({ subject = slot }) => subject === slot));
    for (const clauses of [arriving, group.map(({ shared }) => shared)]) {
      for (let sweep = 0, hasMoved = true; sweep < SWEEPS && hasMoved; sweep++) {
        hasMoved = false;
        for (const [index, contender] of group.entries())
          hasMoved = this.giveWay(contender, clauses[index]!) || hasMoved;
      }
      if (this.lossOf(group) === 0) return 0;
    }
    return this.lossOf(group);
  }

  private giveWay(contender: Contender, clauses: readonly Clause[]): boolean {
    const { slot, options, candidates, taken } = contender;
    if (clauses.length === 0) return false;
    const costs = costsOf(slot, options, clauses, HARD, this.isTaken);
    const total = ({ mask, cost }: Candidate): number => cost + costs[mask]!;
    contender.taken = candidates.reduce((best, each) => (total(each) < total(best) ? each : best), taken!);
    return contender.taken !== taken;
  }

  private lossOf(group: readonly Contender[]): number {
    let loss = group.reduce((sum, { taken }) => sum + taken!.cost, 0);
    for (const { formula, weight = HARD } of new Set(group.flatMap(({ shared }) => shared)))
      if (!holds(formula, this.isTaken)) loss += weight;
    return loss;
  }
}

/** The clauses for Z3, with those on one slot alone as a list of its candidates. They mention only these slots. */
export function listCandidates(slots: readonly Slot[], clauses: readonly Clause[], choices: Choices): Clause[] {
  return new Contest(slots, clauses, choices).clauses;
}

/** The same, less the dominated candidates. An option on which the rest agree is decided. */
export function dropDominated(slots: readonly Slot[], clauses: readonly Clause[], choices: Choices): Clause[] {
  for (;;) {
    const contest = new Contest(slots, clauses, choices);
    if (!contest.narrow()) return contest.clauses;
    clauses = choices.remaining(clauses);
  }
}
