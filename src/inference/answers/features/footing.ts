// How strong the evidence behind each fact is, from nothing or a mere name up to a value in the source.

import type { Fact } from "../../propagation/model.js";
import type { Option, Slot } from "../../propagation/slots.js";
import type { Outcome } from "../outcome.js";
import { spreadSupport } from "../support.js";

/** The weakest first. */
const FOOTINGS = ["nothing", "name", "use", "need", "source"] as const;
type Footing = (typeof FOOTINGS)[number];
const TOP = FOOTINGS.length - 1;

export class Footings {
  private readonly levelOf: (fact: Fact) => number;

  constructor(private readonly outcome: Outcome) {
    this.levelOf = spreadSupport(outcome, TOP, (option) => ({ own: FOOTINGS.indexOf(this.own(option)), most: TOP }));
  }

  private own(option: Option): Footing {
    const { hints } = this.outcome;
    if (hints.observed.has(option.fact) || hints.hasAny(option, "assumedByCheck")) return "source";
    if (hints.hasAny(option, "direct")) return hints.hasAny(option, "independent") ? "need" : "use";
    return hints.hintsFor(option).length > 0 ? "name" : "nothing";
  }

  needsNoGuess(fact: Fact): boolean {
    return this.levelOf(fact) === TOP;
  }

  /** A union is as strong as its weakest member. */
  ofSlot(slot: Slot): Footing {
    return FOOTINGS[Math.min(TOP, ...this.outcome.members(slot).map(({ fact }) => this.levelOf(fact)))]!;
  }
}
