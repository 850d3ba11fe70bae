// Which options and facts have enough behind them to be evidence for something else.
// Without this, one weak guess would breed hints all over the program.

import { EMPTY } from "../../common/lists.js";
import { NONE } from "../../python/types/factory.js";
import type { Fact } from "../propagation/model.js";
import type { Option, Slot } from "../propagation/slots.js";
import type { Hints } from "./hints.js";
import { isBetterUntyped } from "./untyped.js";
import { COSTS, LEAD } from "./weights.js";

const MAX_RECURSION = 400;
const PLAUSIBLE = 1;
const IMPLAUSIBLE = 2;

/** A view of the evidence as it stands now; make another when it has grown. */
export class Plausibility {
  /** By fact: 0 where it is not yet known. */
  private verdicts: Uint8Array;
  /** By the id of a slot. */
  private readonly leaders: (readonly Option[] | undefined)[];
  private depth = 0;

  /** With `isStrict`, an option that has only a name behind it, or such an option's value, counts for nothing. */
  constructor(
    private readonly hints: Hints,
    private readonly isStrict = false,
  ) {
    this.verdicts = new Uint8Array(hints.propagation.factEnd);
    this.leaders = new Array<undefined>(hints.propagation.slots.length).fill(undefined);
  }

  of(fact: Fact): boolean {
    const { propagation, observed } = this.hints;
    const option = propagation.optionOf(fact);
    if (option)
      return (
        option === option.slot.open ||
        this.leading(option.slot).includes(option) ||
        (option.slot.isCrowded && observed.has(fact))
      );
    if (observed.has(fact)) return true;
    if (!propagation.isDerived(fact)) return fact !== propagation.supposed;
    if (fact >= this.verdicts.length) this.grow();
    if (this.verdicts[fact] !== 0) return this.verdicts[fact] === PLAUSIBLE;
    if (this.depth > MAX_RECURSION) return false;
    this.verdicts[fact] = IMPLAUSIBLE;
    this.depth++;
    const holds = this.follows(fact);
    this.depth--;
    if (holds) this.verdicts[fact] = PLAUSIBLE;
    return holds;
  }

  private follows(fact: Fact): boolean {
    const { propagation } = this.hints;
    for (let step = propagation.firstStep(fact); step !== 0; step = propagation.nextStep(step))
      if (this.of(propagation.carrierOf(step)) && this.of(propagation.premiseOf(step))) return true;
    return false;
  }

  /** Stands in for a choice that has yet to be made. */
  isLikely(option: Option): boolean {
    const leading = this.leading(option.slot);
    return option === option.slot.open ? leading.every(({ type }) => type === NONE) : leading.includes(option);
  }

  private grow(): void {
    const known = this.verdicts;
    this.verdicts = new Uint8Array(2 * this.hints.propagation.factEnd);
    this.verdicts.set(known);
  }

  private support(option: Option): number {
    const sum = this.hints.observed.has(option.fact) ? COSTS.empty : this.follows(option.fact) ? LEAD.inherited : 0;
    const { hints } = this;
    if (
      this.isStrict &&
      sum === 0 &&
      !hints.hasAny(option, "speaks") &&
      !hints.has(option, "passedBeside") &&
      !hints.has(option, "commonBase")
    )
      return 0;
    return sum + hints.weightOf(option);
  }

  /** The options of a slot that are likeliest to be chosen. */
  leading(slot: Slot): readonly Option[] {
    if (slot.options.size === 0) return EMPTY;
    return this.leaders[slot.id] ?? (this.leaders[slot.id] = this.findLeading(slot));
  }

  private findLeading(slot: Slot): readonly Option[] {
    if (isBetterUntyped(this.hints, slot)) return EMPTY;
    const options = [...slot.options.values()];
    // Stands in while the arrivals are followed, in case they lead back here.
    this.leaders[slot.id] = options.filter(({ fact }) => this.hints.observed.has(fact));
    const supports = options.map((option) => this.support(option));
    let best = 0;
    for (const [index, { type }] of options.entries()) if (type !== NONE) best = Math.max(best, supports[index]!);
    const leading = options.filter((option, index) => {
      const support = supports[index]!;
      // A wider type is no rival of the default that it widens.
      const standsApart =
        option.type === NONE ||
        option.isAttested ||
        this.hints.observed.has(option.fact) ||
        this.hints.has(option, "wider");
      return support > COSTS.guess && support >= (standsApart ? Math.min(best, 2 * COSTS.guess) : LEAD.share * best);
    });
    // Where many unrelated types lead, none says much.
    const isVague = slot.isCrowded || leading.filter((option) => !option.isAttested && option.type !== NONE).length > 3;
    return isVague ? leading.filter((option) => option.isAttested) : leading;
  }
}
