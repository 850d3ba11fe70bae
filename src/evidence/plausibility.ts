// Which options and facts have enough behind them to be evidence for something else.
// Without this, one weak guess would breed hints all over the program.

import type { Fact } from "../candidates/model.js";
import type { Option, Slot } from "../candidates/slots.js";
import { remember } from "../common/maps.js";
import { NONE } from "../types/factory.js";
import type { Hints } from "./hints.js";
import { isBetterUntyped } from "./untyped.js";
import { COSTS, HINTS, LEAD } from "./weights.js";

const MAX_RECURSION = 400;
const PLAUSIBLE = 1;
const IMPLAUSIBLE = 2;

/** A view of the evidence as it stands now; make another when it has grown. */
export class Plausibility {
  /** By fact: 0 where it is not yet known. */
  private verdicts: Uint8Array;
  private readonly leaders = new Map<Slot, readonly Option[]>();
  private depth = 0;

  /** With `isStrict`, an option that has only a name behind it, or such an option's value, counts for nothing. */
  constructor(
    private readonly hints: Hints,
    private readonly isStrict = false,
  ) {
    this.verdicts = new Uint8Array(hints.propagation.factEnd);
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
    if (observed.has(fact) || !propagation.isDerived(fact)) return true;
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
    let sum = this.hints.observed.has(option.fact)
      ? COSTS.empty
      : this.follows(option.fact)
        ? LEAD.inherited
        : 0;
    const { hints } = this;
    if (
      this.isStrict &&
      sum === 0 &&
      !hints.hasAny(option, "speaks") &&
      !hints.has(option, "passedBeside") &&
      !hints.has(option, "commonBase")
    )
      return 0;
    for (const kind of hints.byOption.get(option)?.keys() ?? []) sum += HINTS[kind].weight;
    return sum;
  }

  /** The options of a slot that are likeliest to be chosen. */
  leading(slot: Slot): readonly Option[] {
    const known = this.leaders.get(slot);
    if (known) return known;
    if (isBetterUntyped(this.hints, slot)) return [];
    const options = [...slot.options.values()];
    // Stands in while the arrivals are followed, in case they lead back here.
    this.leaders.set(
      slot,
      options.filter(({ fact }) => this.hints.observed.has(fact)),
    );
    const supports = new Map(options.map((option) => [option, this.support(option)]));
    const best = Math.max(0, ...options.map((option) => (option.type === NONE ? 0 : supports.get(option)!)));
    const leading = options.filter((option) => {
      const support = supports.get(option)!;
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
    this.leaders.delete(slot);
    return remember(this.leaders, slot, () => (isVague ? leading.filter((option) => option.isAttested) : leading));
  }
}
