// The chance that an answer is right: fitted from its features, and never above that of the answers it follows from.

import { withoutParts } from "../../python/types/algebra.js";
import { NONE, union } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import { type HintKind, HINTS } from "../evidence/hint-kinds.js";
import type { Fact } from "../propagation/model.js";
import type { Option, Slot } from "../propagation/slots.js";
import { type Chances, chancesOf, percentOf } from "./decision-trees.js";
import { Features } from "./features/features.js";
import type { Outcome } from "./outcome.js";
import { spreadSupport } from "./support.js";

const HUNDRED = 100;
/**
 * The minimum chance for a parameter with one of these hints. Its type is what Python or a framework passes, or a
 * widened default. Such types hold by construction, and are too rare in the corpus to be fitted.
 */
const LEAST: Partial<Record<HintKind, number>> = { specialMethod: 0.95, contract: 0.92, wider: 0.8 };

/** A slot's type with only some of its levels. The other type arguments are `Any`. */
export interface Form {
  readonly levels: readonly Slot[];
  readonly confidence: number;
}

export class Confidence {
  readonly features: Features;
  private readonly chances = new Map<Slot, Chances>();
  private readonly support: (fact: Fact) => number;

  constructor(private readonly outcome: Outcome) {
    this.features = new Features(outcome);
    const pathTo = (slot: Slot | undefined): Chances[] =>
      slot && outcome.chosen(slot).length > 0 ? [...pathTo(slot.parent), this.chancesOf(slot)] : [];
    this.support = spreadSupport(outcome, HUNDRED, (option) => {
      const most = percentOf(pathTo(option.slot), true);
      return { own: this.standsAlone(option) ? most : 0, most };
    });
  }

  private chancesOf(slot: Slot): Chances {
    const known = this.chances.get(slot);
    if (known) return known;
    const [fitted, least] = [chancesOf(this.features.of(slot)), this.leastChance(slot)];
    const own = { true: Math.max(least, fitted.true), authored: Math.max(least, fitted.authored) };
    // Stored before the receivers are asked, in case they lead back to this slot.
    this.chances.set(slot, own);
    const receivers = this.receiversOf(slot).map((each) => this.chancesOf(each));
    this.chances.set(slot, [own, ...receivers].sort((a, b) => b.true - a.true)[0]!);
    return this.chances.get(slot)!;
  }

  /** The parameters of the same type that this one is always passed to. If their type is true, so is this one's. */
  private receiversOf(slot: Slot): Slot[] {
    const { outcome } = this;
    const { hints } = outcome;
    const isParameter = ({ depth, declaration }: Slot): boolean => depth === 0 && declaration.place === "parameter";
    const shapeOf = (each: Slot): Type => union(outcome.chosen(each).map(({ type }) => withoutParts(type)));
    return (isParameter(slot) ? hints.demandsOf(slot) : []).flatMap(({ demand, origin, premise }) =>
      demand.kind === "passed" &&
      !origin.isConditional &&
      hints.observed.has(premise) &&
      isParameter(demand.to) &&
      shapeOf(demand.to) === shapeOf(slot)
        ? demand.to
        : [],
    );
  }

  private leastChance(slot: Slot): number {
    const { outcome } = this;
    const leastOf = (option: Option): number =>
      Math.max(0, ...outcome.hints.kindsFor(option).map((kind) => LEAST[kind] ?? 0));
    const members = slot.declaration.place === "parameter" ? outcome.members(slot) : [];
    return members.length > 0 ? Math.min(...members.map(leastOf)) : 0;
  }

  /** False where the option was chosen only to accept a value that another slot's choice sends. */
  private standsAlone(option: Option): boolean {
    const { outcome } = this;
    const isSent = [...option.slot.arrivals.values()].some(
      ({ fact, covers }) => outcome.isTrue(fact) && covers.includes(option),
    );
    const { hints } = outcome;
    const hasOwn =
      hints.observed.has(option.fact) || hints.kindsFor(option).some((kind) => !HINTS[kind].fromKnownValues);
    return !isSent || option.type === NONE || hasOwn;
  }

  /** The whole type comes first. Each further form turns one more type argument, the most doubtful, into `Any`. */
  formsOf(root: Slot): Form[] {
    const { outcome } = this;
    const forms: Form[] = [];
    for (let levels = outcome.filledLevels(root); ;) {
      const fitted =
        percentOf(
          levels.map((slot) => this.chancesOf(slot)),
          forms.length === 0,
        ) / HUNDRED;
      const facts = levels.flatMap((slot) => outcome.chosen(slot)).map(({ fact }) => fact);
      forms.push({ levels, confidence: Math.min(fitted, this.ofValues(facts)) });
      // A type variable means nothing without its other mentions.
      const canGo = (slot: Slot): boolean =>
        slot !== root &&
        !levels.some(({ parent }) => parent === slot) &&
        outcome.chosen(slot).every(({ type }) => type.kind !== "typeVariable");
      const confidenceOf = (slot: Slot): number =>
        Math.min(this.chancesOf(slot).true, this.ofValues(outcome.chosen(slot).map(({ fact }) => fact)));
      const [doubtful] = levels.filter(canGo).sort((a, b) => confidenceOf(a) - confidenceOf(b));
      if (!doubtful) return forms;
      levels = levels.filter((slot) => slot !== doubtful);
    }
  }

  /** The confidence of the least supported of these facts. */
  ofValues(facts: readonly Fact[]): number {
    return facts.reduce((least, fact) => Math.min(least, this.support(fact)), HUNDRED) / HUNDRED;
  }
}
