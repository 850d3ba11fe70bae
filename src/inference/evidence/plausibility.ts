// Decides which options and facts have enough support to count as evidence for other slots.
// Without this, one weak guess would lead to hints all over the program.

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

/** It caches its answers, so make a new one after hints have been added. */
export class Plausibility {
  private readonly search: BackwardSearch<Python>;
  /** By the id of a slot. */
  private readonly leaders: (readonly Option[] | undefined)[];

  /** With `isStrict`, an option that has only circumstantial hints, such as from a name, has no support. */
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
    return propagation.isDerived(fact) ? undefined : fact !== propagation.assumed;
  }

  /** Predicts whether Z3 will choose the option, for a slot that it has yet to decide. */
  isLikely(option: Option): boolean {
    const leading = this.leading(option.slot);
    return option === option.slot.open ? leading.every(({ type }) => type === NONE) : leading.includes(option);
  }

  private support(option: Option): number {
    const { hints, search } = this;
    const { fact } = option;
    const sum = hints.observed.has(fact) ? COSTS.empty : search.isDerivable(fact) ? LEAD.inherited : 0;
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
    // A provisional answer, in case following the arrivals leads back to this slot.
    this.leaders[slot.id] = options.filter(({ fact }) => this.hints.observed.has(fact));
    const supports = options.map((option) => this.support(option));
    let best = 0;
    for (const [index, { type }] of options.entries()) if (type !== NONE) best = Math.max(best, supports[index]!);
    const leading = options.filter((option, index) => {
      const support = supports[index]!;
      // These can stand beside the best option in a union, or widen it, so they need not come near its support.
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
