// Which options and facts have enough behind them to be evidence for something else.
// Without this, one weak guess would breed hints all over the program.

import { EMPTY } from "../../common/lists.js";
import { NONE } from "../../python/types/factory.js";
import { BackwardSearch } from "../facts/walks.js";
import { WALK_LIMITS } from "../propagation/caps.js";
import type { Fact, Python } from "../propagation/model.js";
import type { Option, Slot } from "../propagation/slots.js";
import { isBetterAsAny } from "./any-slots.js";
import type { Hints } from "./hints.js";
import { COSTS } from "./weights.js";

/** An option leads if its support, in the units of the weights, is near the best in its slot. */
const LEAD = {
  /** The support that an option gets from an arriving value that is plausible but not observed. */
  inherited: 25,
  /** The share of the best option's support with which a rival still leads. */
  share: 0.75,
} as const;

/** A view of the evidence as it stands now; make another when it has grown. */
export class Plausibility {
  private readonly search: BackwardSearch<Python>;
  /** By the id of a slot. */
  private readonly leaders: (readonly Option[] | undefined)[];

  /** With `isStrict`, an option that has only a name behind it, or such an option's value, counts for nothing. */
  constructor(
    private readonly hints: Hints,
    private readonly isStrict = false,
  ) {
    this.search = new BackwardSearch(hints.propagation, WALK_LIMITS.plausibilityDepth, (fact) => this.given(fact));
    this.leaders = new Array<undefined>(hints.propagation.slots.length).fill(undefined);
  }

  of(fact: Fact): boolean {
    return this.search.holds(fact);
  }

  /** Undefined for a fact that is as plausible as its derivations. */
  private given(fact: Fact): boolean | undefined {
    const { propagation, observed } = this.hints;
    const option = propagation.optionOf(fact);
    if (option)
      return (
        option === option.slot.open ||
        this.leading(option.slot).includes(option) ||
        (option.slot.isCrowded && observed.has(fact))
      );
    if (observed.has(fact)) return true;
    return propagation.isDerived(fact) ? undefined : fact !== propagation.supposed;
  }

  /** Stands in for a choice that has yet to be made. */
  isLikely(option: Option): boolean {
    const leading = this.leading(option.slot);
    return option === option.slot.open ? leading.every(({ type }) => type === NONE) : leading.includes(option);
  }

  private support(option: Option): number {
    const sum = this.hints.observed.has(option.fact)
      ? COSTS.empty
      : this.search.isDerivable(option.fact)
        ? LEAD.inherited
        : 0;
    const { hints } = this;
    if (this.isStrict && sum === 0 && !hints.hasAny(option, "direct") && !hints.hasAny(option, "fromKnownValues"))
      return 0;
    return sum + hints.weightOf(option);
  }

  /** The options of a slot that are likeliest to be chosen. */
  leading(slot: Slot): readonly Option[] {
    if (slot.options.size === 0) return EMPTY;
    return this.leaders[slot.id] ?? (this.leaders[slot.id] = this.findLeading(slot));
  }

  private findLeading(slot: Slot): readonly Option[] {
    if (isBetterAsAny(this.hints, slot)) return EMPTY;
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
        option.mayJoinUnion ||
        this.hints.observed.has(option.fact) ||
        this.hints.has(option, "wider");
      return support > COSTS.guess && support >= (standsApart ? Math.min(best, 2 * COSTS.guess) : LEAD.share * best);
    });
    // Where many unrelated types lead, none says much.
    const isVague =
      slot.isCrowded || leading.filter((option) => !option.mayJoinUnion && option.type !== NONE).length > 3;
    return isVague ? leading.filter((option) => option.mayJoinUnion) : leading;
  }
}
