// How strong the evidence behind each fact is, from nothing or a mere name up to a value in the source.

import type { Fact } from "../../propagation/model.js";
import type { Option, Slot } from "../../propagation/slots.js";
import type { Outcome } from "../outcome.js";
import { spreadSupport } from "../support.js";

/** The weakest first. */
const STRENGTHS = ["nothing", "name", "use", "need", "source"] as const;
type Strength = (typeof STRENGTHS)[number];
const TOP = STRENGTHS.length - 1;

export class Strengths {
  private readonly levelOf: (fact: Fact) => number;

  constructor(private readonly outcome: Outcome) {
    this.levelOf = spreadSupport(outcome, TOP, (option) => ({ own: STRENGTHS.indexOf(this.own(option)), most: TOP }));
  }

  private own(option: Option): Strength {
    const { hints } = this.outcome;
    if (hints.observed.has(option.fact) || hints.hasAny(option, "assumedByCheck")) return "source";
    if (hints.hasAny(option, "direct")) return hints.hasAny(option, "independent") ? "need" : "use";
    return hints.hintsFor(option).length > 0 ? "name" : "nothing";
  }

  needsNoGuess(fact: Fact): boolean {
    return this.levelOf(fact) === TOP;
  }

  /** A union is as strong as its weakest member. */
  ofSlot(slot: Slot): Strength {
    return STRENGTHS[Math.min(TOP, ...this.outcome.members(slot).map(({ fact }) => this.levelOf(fact)))]!;
  }
}
