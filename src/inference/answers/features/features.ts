// What is true of a slot and its chosen type, as the names that the fitted confidence has weights for.

import type { Slot } from "../../propagation/slots.js";
import type { Outcome } from "../outcome.js";
import { featuresOfArrivals } from "./arrivals.js";
import { featuresOfHints, featuresOfUses } from "./evidence.js";
import { Neighbours } from "./neighbours.js";
import { frameworksAround, PlaceFeatures } from "./place.js";
import { Strengths } from "./strength.js";
import { featuresOfName, featuresOfType } from "./type.js";

export class Features {
  private readonly strengths: Strengths;
  private readonly places: PlaceFeatures;
  private readonly neighbours: Neighbours;

  constructor(private readonly outcome: Outcome) {
    this.strengths = new Strengths(outcome);
    this.places = new PlaceFeatures(outcome.hints.propagation.survey);
    this.neighbours = new Neighbours(outcome, this.strengths);
  }

  /** The features of the slot's outer shapes, possibly with repeats. Each type argument has features of its own. */
  of(slot: Slot): string[] {
    const { outcome } = this;
    return [
      ...this.places.of(slot),
      ...frameworksAround(outcome, slot),
      ...featuresOfType(outcome, slot),
      ...featuresOfName(outcome, slot),
      ...featuresOfArrivals(outcome, this.strengths, slot),
      ...featuresOfUses(outcome, slot),
      ...featuresOfHints(outcome, slot),
      ...this.neighbours.of(slot),
      ...(slot.parent ? this.ofContainer(slot.parent) : []),
    ];
  }

  /** The container's use matters to its items: one that is read by position seldom has items of one type. */
  private ofContainer(slot: Slot): string[] {
    const uses = featuresOfUses(this.outcome, slot).filter((name) =>
      /^(use:(unpacked|indexed)|byConstant|branching)/.test(name),
    );
    const kinds = featuresOfType(this.outcome, slot).filter((name) => /^(is:|members)/.test(name));
    return [...uses, ...kinds, `footing:${this.strengths.ofSlot(slot)}`].map((name) => `in:${name}`);
  }
}
