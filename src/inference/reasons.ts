// Why a slot has its type, and how sure that is: both are read off the constraints and Z3's choices.

import type { Fact } from "../candidates/model.js";
import type { TypeReader } from "../candidates/reading.js";
import type { Option, Slot } from "../candidates/slots.js";
import { append } from "../common/maps.js";
import { ARRIVES } from "../conflicts/messages.js";
import type { Origin } from "../constraints/model.js";
import { nodeOfSlot } from "../evidence/places.js";
import { HINTS } from "../evidence/weights.js";
import type { Choices } from "../solver/choices.js";
import type { Clause } from "../solver/clauses.js";
import { holds, optionsIn } from "../solver/formula.js";
import { mapParts, withoutParts } from "../types/algebra.js";
import { NONE, union } from "../types/factory.js";
import type { Type } from "../types/model.js";
import { printType } from "../types/print.js";
import type { Explanation } from "./model.js";
import { FOR, LOSES, MISSING } from "./reason-words.js";
import { emptySlotsBehind } from "./waiting.js";

/** Added up in the units of the weights, then squeezed between 0 and 1. */
const CONFIDENCE = {
  arrives: 32,
  result: 14,
  unknownArrives: -12,
  extraMember: -22,
  parts: -30,
  mostFromHints: 50,
  scale: 22,
} as const;
const MAX_ARRIVALS_SHOWN = 3;

function placeOf(origin: Origin | undefined): Explanation["evidence"][number]["place"] {
  return origin && { module: origin.module, span: origin.node };
}

export class Reasons {
  private readonly bySubject = new Map<Slot, Clause[]>();
  private readonly inConflict = new Set<Slot | undefined>();
  private touching: Map<Slot, Clause[]> | undefined;

  constructor(
    private readonly clauses: readonly Clause[],
    private readonly choices: Choices,
    private readonly reader: TypeReader,
    private readonly isTrue: (fact: Fact) => boolean,
  ) {
    for (const clause of clauses)
      if (clause.subject && clause.reason in HINTS) append(this.bySubject, clause.subject, clause);
      else if (clause.reason === "conflict") this.inConflict.add(clause.subject);
  }

  private chosen(slot: Slot): Option[] {
    return [...slot.options.values()].filter((option) => this.choices.of(option));
  }

  private followedHints(slot: Slot): Clause[] {
    return (this.bySubject.get(slot) ?? []).filter(({ formula }) => this.choices.apply(formula) === true);
  }

  confidence(slot: Slot): number {
    const arrivals = [...slot.arrivals.values()].filter(({ fact }) => this.isTrue(fact));
    const isResult = slot.declaration.place === "return";
    const hinted = this.followedHints(slot).reduce((sum, { weight }) => sum + weight!, 0);
    const margin =
      Math.min(CONFIDENCE.mostFromHints, hinted) +
      (arrivals.some(({ type }) => type.kind !== "unknown" && (type !== NONE || isResult))
        ? CONFIDENCE.arrives + (isResult ? CONFIDENCE.result : 0)
        : 0) +
      (arrivals.some(({ type }) => type.kind === "unknown") ? CONFIDENCE.unknownArrives : 0) +
      CONFIDENCE.extraMember * Math.max(0, this.chosen(slot).filter(({ type }) => type !== NONE).length - 1) +
      (this.chosen(slot).some(({ type }) => withoutParts(type) !== type) ? CONFIDENCE.parts : 0);
    return 1 / (1 + Math.exp(-(margin - CONFIDENCE.scale) / CONFIDENCE.scale));
  }

  explain(slot: Slot): Explanation {
    const hints = this.followedHints(slot).map(({ reason, weight, origin }) => ({
      message: FOR[reason as keyof typeof FOR],
      weight,
      place: placeOf(origin),
    }));
    const evidence = [...this.arrivals(slot), ...hints.sort((a, b) => b.weight! - a.weight!)];
    const runnerUp = this.runnerUp(slot);
    if (this.chosen(slot).length > 0) return { evidence, runnerUp };
    // One more known value helps neither a slot in a conflict nor one that has too many.
    const values =
      this.inConflict.has(slot) || slot.isCrowded ? [] : [...slot.arrivals.values()].map(({ fact }) => fact);
    return { evidence, runnerUp, missing: MISSING[this.gapOf(slot)], waitsFor: this.waitsFor(values) };
  }

  /** For a variable that is no slot: the slots whose types its own follows from. */
  explainDerived(facts: readonly Fact[], isEmpty: boolean): Explanation {
    const origins = facts
      .filter(this.isTrue)
      .flatMap((fact) => this.sources(fact).map((origin) => ({ type: fact.value!, origin })));
    const evidence = origins.map(({ type, origin }) => ({
      message: `${this.spell(type)} ${ARRIVES[origin.role]}`,
      place: placeOf(origin),
    }));
    if (!isEmpty) return { evidence };
    return { evidence, missing: "the type of the value that it is computed from", waitsFor: this.waitsFor(facts) };
  }

  private waitsFor(values: readonly Fact[]): Explanation["waitsFor"] {
    return emptySlotsBehind(values, this.isTrue).map(nodeOfSlot);
  }

  private spell(type: Type): string {
    return type.kind === "unknown" ? "an unknown value" : `\`${printType(this.reader.read(type))}\``;
  }

  /** The nearest places in the source that a value passes on its way to a fact. */
  private sources(fact: Fact): Origin[] {
    const origins = new Map<unknown, Origin>();
    const reached = new Set([fact]);
    for (const each of reached) {
      for (const { carrier, premise, origin } of each.option ? [] : each.derivations) {
        if (!this.isTrue(carrier) || !this.isTrue(premise)) continue;
        const places = [...premise.derivations.map((edge) => edge.origin), origin].filter(
          (place) => place && place.role !== "plumbing",
        );
        for (const place of places) origins.set(place!.node, place!);
        if (places.length === 0) reached.add(carrier);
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
    const chosen = this.chosen(slot);
    const none = chosen.filter(({ type }) => type === NONE);
    const others = [...slot.options.values()].filter((option) => !chosen.includes(option) && option.type !== NONE);
    const rivals = [
      ...others.map((option) => [option, ...none]),
      ...(chosen.length > 1 ? chosen.map((option) => chosen.filter((each) => each !== option)) : []),
    ];
    const clauses = this.clausesTouching(slot);
    const scored = rivals.map((rival) => {
      const isChosen = (option: Option): boolean =>
        option.slot === slot ? rival.includes(option) : this.choices.of(option)!;
      const broken = clauses.filter(({ formula }) => !holds(formula, isChosen));
      const lostOn = broken
        .filter(({ formula }) => this.choices.apply(formula) === true)
        .sort((a, b) => costOf(b) - costOf(a))[0];
      return { rival, lostOn, cost: broken.reduce((sum, clause) => sum + costOf(clause), 0) };
    });
    const best = scored
      .filter(({ rival }) => rival.some(({ type }) => type !== NONE))
      .sort((a, b) => a.cost - b.cost)[0];
    if (!best) return undefined;
    const type = union(best.rival.map((option) => mapParts(option.type, (part) => this.reader.read(part))));
    const { lostOn } = best;
    if (!lostOn) return { type, message: "it suits this slot as well, but not the slots that depend on it" };
    const message =
      lostOn.reason in FOR
        ? `it goes against this: ${FOR[lostOn.reason as keyof typeof FOR]}`
        : LOSES[lostOn.reason as keyof typeof LOSES];
    return { type, message, place: placeOf(lostOn.origin) };
  }

  private clausesTouching(slot: Slot): readonly Clause[] {
    if (!this.touching) {
      this.touching = new Map();
      for (const clause of this.clauses)
        for (const each of new Set([...optionsIn(clause.formula)].map((option) => option.slot)))
          append(this.touching, each, clause);
    }
    return this.touching.get(slot) ?? [];
  }

  gapOf(slot: Slot): keyof typeof MISSING {
    if (this.inConflict.has(slot)) return "part of a conflict";
    if ([...slot.options.keys()].some((type) => type !== NONE)) return "no one type fits";
    return slot.declaration.place === "parameter" ? "no caller or use shows a type" : "its value is unknown";
  }
}

function costOf({ weight }: Clause): number {
  return weight ?? 1000;
}
