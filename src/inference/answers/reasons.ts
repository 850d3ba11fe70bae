// Why a slot has its type, read off the constraints and Z3's choices.

import { append } from "../../common/maps.js";
import { mapParts } from "../../python/types/algebra.js";
import { NONE, union } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import { printType } from "../../python/types/print.js";
import type { Origin } from "../constraints/model.js";
import { ARRIVAL_PHRASES } from "../constraints/role-words.js";
import { nodeOfSlot } from "../evidence/slot-locations.js";
import { walkBack } from "../facts/walks.js";
import type { Fact } from "../propagation/model.js";
import { isUnknown, type Slot } from "../propagation/slots.js";
import type { TypeReader } from "../propagation/type-reader.js";
import type { Clause } from "../solver/clauses.js";
import { slotsIn } from "../solver/formula.js";
import { emptySlotsBehind } from "./empty-sources.js";
import type { Explanation } from "./model.js";
import { costOf, type Outcome } from "./outcome.js";
import { HINT_REASONS, LOSS_REASONS, MISSING } from "./reason-words.js";

const MAX_ARRIVALS_SHOWN = 3;

function placeOf(origin: Origin | undefined): Explanation["evidence"][number]["place"] {
  return origin && { module: origin.module, span: origin.node };
}

export class Reasons {
  private readonly inConflict: ReadonlySet<Slot | undefined>;
  private readonly isTrue: (fact: Fact) => boolean;
  private touching: Map<Slot, Clause[]> | undefined;

  constructor(
    private readonly outcome: Outcome,
    private readonly reader: TypeReader,
  ) {
    this.isTrue = outcome.isTrue;
    this.inConflict = new Set(outcome.clauses.flatMap(({ reason, subject }) => (reason === "conflict" ? subject : [])));
  }

  explain(slot: Slot): Explanation {
    const hints = this.outcome.followedHints(slot).map(({ reason, weight, origin }) => ({
      message: HINT_REASONS[reason as keyof typeof HINT_REASONS],
      weight,
      place: placeOf(origin),
    }));
    const evidence = [...this.arrivals(slot), ...hints.sort((a, b) => b.weight! - a.weight!)];
    const runnerUp = this.runnerUp(slot);
    if (this.outcome.chosen(slot).length > 0) return { evidence, runnerUp };
    // A slot that is in a conflict, or has too many types, would not be helped by annotating its sources.
    const values =
      this.inConflict.has(slot) || slot.isCrowded ? [] : [...slot.arrivals.values()].map(({ fact }) => fact);
    return { evidence, runnerUp, missing: MISSING[this.gapOf(slot)], waitsFor: this.waitsFor(values) };
  }

  /** For a variable that is no slot: the slots whose types its own follows from. */
  explainDerived(facts: readonly Fact[], isEmpty: boolean): Explanation {
    const origins = facts
      .filter(this.isTrue)
      .flatMap((fact) =>
        this.sources(fact).map((origin) => ({ type: this.outcome.hints.propagation.valueIn(fact)!, origin })),
      );
    const evidence = origins.map(({ type, origin }) => ({
      message: `${this.spell(type)} ${ARRIVAL_PHRASES[origin.role]}`,
      place: placeOf(origin),
    }));
    if (!isEmpty) return { evidence };
    return { evidence, missing: "the type of the value that it is computed from", waitsFor: this.waitsFor(facts) };
  }

  private waitsFor(values: readonly Fact[]): Explanation["waitsFor"] {
    return emptySlotsBehind(this.outcome.hints.propagation, values, this.isTrue).map(nodeOfSlot);
  }

  private spell(type: Type): string {
    return type.kind === "unknown" ? "an unknown value" : `\`${printType(this.reader.read(type))}\``;
  }

  /** The nearest places in the source that a value passes on its way to a fact. */
  private sources(fact: Fact): Origin[] {
    const { propagation } = this.outcome.hints;
    const origins = new Map<unknown, Origin>();
    for (const visit of walkBack(propagation, [fact], { holds: this.isTrue })) {
      for (const { carrier, premise, origin } of propagation.optionOf(visit.fact) ? [] : visit.derivations()) {
        const places = [...propagation.derivationsOf(premise).map((edge) => edge.origin), origin].filter(
          (place) => place && place.role !== "plumbing",
        );
        for (const place of places) origins.set(place!.node, place!);
        if (places.length === 0) visit.follow(carrier);
      }
    }
    return [...origins.values()].slice(0, MAX_ARRIVALS_SHOWN);
  }

  private arrivals(slot: Slot): Explanation["evidence"] {
    return this.explainDerived(
      [...slot.arrivals.values()].map(({ fact }) => fact),
      false,
    ).evidence;
  }

  /** The cheapest other choice for this slot, with every other slot as it is. */
  private runnerUp(slot: Slot): Explanation["runnerUp"] {
    const { outcome } = this;
    const scored = outcome.rivals(slot).map((rival) => {
      const broken = outcome.brokenBy(slot, rival, this.clausesTouching(slot));
      const [lostOn] = broken
        .filter(({ formula }) => outcome.choices.apply(formula) === true)
        .sort((a, b) => costOf([b]) - costOf([a]));
      return { rival, lostOn, cost: costOf(broken) };
    });
    const [best] = scored.sort((a, b) => a.cost - b.cost);
    if (!best) return undefined;
    const type = union(best.rival.map((option) => mapParts(option.type, (part) => this.reader.read(part))));
    const { lostOn } = best;
    if (!lostOn) return { type, message: "it suits this slot as well, but not the slots that depend on it" };
    const message =
      lostOn.reason in HINT_REASONS
        ? `it goes against this: ${HINT_REASONS[lostOn.reason as keyof typeof HINT_REASONS]}`
        : LOSS_REASONS[lostOn.reason as keyof typeof LOSS_REASONS];
    return { type, message, place: placeOf(lostOn.origin) };
  }

  private clausesTouching(slot: Slot): readonly Clause[] {
    if (!this.touching) {
      this.touching = new Map();
      for (const clause of this.outcome.clauses)
        for (const each of slotsIn(clause.formula)) append(this.touching, each, clause);
    }
    return this.touching.get(slot) ?? [];
  }

  gapOf(slot: Slot): keyof typeof MISSING {
    if (this.inConflict.has(slot)) return "part of a conflict";
    const arriving = [...slot.arrivals.values()].filter(({ type, fact }) => type !== NONE && this.isTrue(fact));
    if (arriving.some(isUnknown) && arriving.length > 1) return "its value is unknown";
    const isContested = arriving.some((arrival) => !isUnknown(arrival)) || this.outcome.hints.constrained.has(slot);
    if (isContested && [...slot.options.keys()].some((type) => type !== NONE)) return "no one type fits";
    return slot.declaration.place === "parameter" ? "no caller or use shows a type" : "its value is unknown";
  }
}
