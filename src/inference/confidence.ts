// The chance that an answer is right: fitted from its features, and never above that of what it only follows from.

import type { Fact } from "../candidates/model.js";
import type { Option, Slot } from "../candidates/slots.js";
import { append, remember } from "../common/maps.js";
import { CONFIDENCE_TERMS } from "../evidence/fitted/confidence.js";
import { type HintKind, HINTS } from "../evidence/weights.js";
import { NONE } from "../types/factory.js";
import { Features } from "./features.js";
import type { Outcome } from "./outcome.js";
import { spreadSupport } from "./support.js";

/** Weights are hundredths of a log-odds, and chances are percentages. */
const HUNDRED = 100;
/**
 * The least percentage for a parameter with such a hint. Its type is what Python passes, or what the body needs of
 * something like its default. Both hold by construction, and are too rare in the corpus to be fitted.
 */
const LEAST: Partial<Record<HintKind, number>> = { specialMethod: 95, wider: 80 };

interface Term {
  readonly weight: number;
  /** It counts where the slot has all of these. */
  readonly features: readonly string[];
}

let termsByFirstFeature: Map<string, Term[]> | undefined;

function readTerms(): Map<string, Term[]> {
  const table = new Map<string, Term[]>();
  for (const line of CONFIDENCE_TERMS.trim().split("\n")) {
    const [weight, ...features] = line.split(" ");
    append(table, features[0] ?? "", { weight: Number(weight), features });
  }
  return table;
}

function percentFor(features: readonly string[]): number {
  const table = (termsByFirstFeature ??= readTerms());
  const present = new Set(features);
  const terms = ["", ...features].flatMap((name) => table.get(name) ?? []);
  const sum = terms.reduce(
    (total, term) => total + (term.features.every((name) => present.has(name)) ? term.weight : 0),
    0,
  );
  return Math.round(HUNDRED / (1 + Math.exp(-sum / HUNDRED)));
}

export class Confidence {
  readonly features: Features;
  private readonly percents = new Map<Slot, number>();
  private readonly support: (fact: Fact) => number;

  constructor(private readonly outcome: Outcome) {
    this.features = new Features(outcome);
    this.support = spreadSupport(outcome, HUNDRED, (option) => {
      const most = this.fittedPercent(option.slot.root);
      return { own: this.standsAlone(option) ? most : 0, most };
    });
  }

  private fittedPercent(root: Slot): number {
    return remember(this.percents, root, () => Math.max(percentFor(this.features.of(root)), this.leastPercent(root)));
  }

  private leastPercent(slot: Slot): number {
    const { outcome } = this;
    const leastOf = (option: Option): number =>
      Math.max(0, ...outcome.hints.kindsFor(option).map((kind) => LEAST[kind] ?? 0));
    const members = slot.declaration.place === "parameter" ? outcome.members(slot) : [];
    return members.length > 0 ? Math.min(...members.map(leastOf)) : 0;
  }

  /** Otherwise it is only there for a value that another slot's choice sends. */
  private standsAlone(option: Option): boolean {
    const { outcome } = this;
    const isSent = [...option.slot.arrivals.values()].some(
      ({ fact, covers }) => outcome.isTrue(fact) && covers.includes(option),
    );
    const { hints } = outcome;
    const hasOwn = hints.observed.has(option.fact) || hints.kindsFor(option).some((kind) => !HINTS[kind].ofSample);
    return !isSent || option.slot.depth > 0 || option.type === NONE || hasOwn;
  }

  ofSlot(slot: Slot): number {
    return Math.min(...this.outcome.chosen(slot).map(({ fact }) => this.support(fact))) / HUNDRED;
  }

  /** For a variable that is no slot, by the weakest of the values that it holds. */
  ofValues(facts: readonly Fact[]): number {
    return Math.min(HUNDRED, ...facts.map(this.support)) / HUNDRED;
  }
}
