// What became of the slots that share a slot's values or its name. Code that takes anything shows in its neighbours.

import { isStarred, isUnknown, type Slot } from "../../candidates/slots.js";
import { append, remember } from "../../common/maps.js";
import { absorbs } from "../../solver/absorption.js";
import { withoutParts } from "../../types/algebra.js";
import { NONE } from "../../types/factory.js";
import type { Type } from "../../types/model.js";
import type { Outcome } from "../outcome.js";
import type { Footings } from "./footing.js";
import { band, named } from "./words.js";

/** How many slots are looked at in each direction, the nearest first. */
const REACH = 16;
const MAX_NAMESAKES = 60;

type Relation = "same" | "wider" | "narrower" | "other" | "empty" | "generic";

function covers(wide: readonly Type[], narrow: readonly Type[]): boolean {
  return narrow.every((type) => wide.some((other) => other === type || absorbs(other, type)));
}

function nameOf(slot: Slot): string | undefined {
  const isNamed = slot.depth === 0 && slot.declaration.place === "parameter" && !isStarred(slot);
  return isNamed ? slot.declaration.name.replace(/^_+/, "") : undefined;
}

function reachFrom(slot: Slot, edges: ReadonlyMap<Slot, ReadonlySet<Slot>>): Slot[] {
  const reached = new Set([slot]);
  for (const each of reached) for (const next of edges.get(each) ?? []) if (reached.size <= REACH) reached.add(next);
  return [...reached].slice(1);
}

export class Neighbours {
  private readonly targets = new Map<Slot, Set<Slot>>();
  private readonly sources = new Map<Slot, Set<Slot>>();
  private readonly byName = new Map<string | undefined, Slot[]>();
  private readonly shapes = new Map<Slot, Type[]>();
  private readonly traits = new Map<Slot, string[]>();

  constructor(
    private readonly outcome: Outcome,
    private readonly footings: Footings,
  ) {
    const { demands, slots } = outcome.hints.propagation;
    for (const { slot, demand } of demands) {
      if (demand.kind !== "passed") continue;
      remember(this.targets, slot, () => new Set<Slot>()).add(demand.to);
      remember(this.sources, demand.to, () => new Set<Slot>()).add(slot);
    }
    for (const slot of slots) if (nameOf(slot)) append(this.byName, nameOf(slot), slot);
  }

  of(slot: Slot): string[] {
    const targets = reachFrom(slot, this.targets);
    const sources = reachFrom(slot, this.sources);
    const namesakes = (this.byName.get(nameOf(slot)) ?? []).filter((each) => each !== slot).slice(0, MAX_NAMESAKES);
    const describe = (side: string, others: readonly Slot[]): string[] =>
      others.flatMap((other) => this.describe(slot, other)).map((word) => `${side}:${word}`);
    const { constrained } = this.outcome.hints;
    return [
      ...describe("to", targets),
      ...describe("from", sources),
      ...describe("namesake", namesakes),
      ...this.agreement("namesakes", slot, namesakes),
      ...this.agreement("kin", slot, [...targets, ...sources]),
      ...named({ neverConstrained: ![slot, ...targets].some((each) => constrained.has(each)) }),
    ];
  }

  private agreement(group: string, slot: Slot, others: readonly Slot[]): string[] {
    const agreeing = others.filter((other) => this.relation(slot, other) === "same");
    const share =
      others.length > 0 ? [band(`${group}Agree`, (100 * agreeing.length) / others.length, [1, 40, 70, 100])] : [];
    return [band(group, others.length, [1, 3, 10]), ...share];
  }

  private describe(slot: Slot, other: Slot): string[] {
    const relation = this.relation(slot, other);
    const footing = this.footings.ofSlot(other);
    const isFirm = relation !== "empty" && (footing === "source" || footing === "need");
    const isOptional = (each: Slot): boolean => this.outcome.chosen(each).some(({ type }) => type === NONE);
    return [
      isFirm ? `${relation}Firmly` : relation,
      ...this.traitsOf(other),
      ...named({ optional: isOptional(other) && !isOptional(slot) }),
    ];
  }

  private traitsOf(slot: Slot): string[] {
    const { hints, isTrue } = this.outcome;
    return remember(this.traits, slot, () =>
      named({
        crowded: slot.isCrowded,
        branching: hints.branching.has(slot),
        inspected: hints.demandsOf(slot).some(({ demand }) => demand.kind === "usage" && demand.usage === "inspected"),
        escapes: hints.demandsOf(slot).some(({ demand }) => demand.kind === "escapes"),
        sample: [...slot.arrivals.values()].some((each) => isUnknown(each) && isTrue(each.fact)),
      }),
    );
  }

  private shapesOf(slot: Slot): Type[] {
    return remember(this.shapes, slot, () => this.outcome.members(slot).map(({ type }) => withoutParts(type)));
  }

  private relation(slot: Slot, other: Slot): Relation {
    const [own, theirs] = [this.shapesOf(slot), this.shapesOf(other)];
    if (theirs.length === 0) return "empty";
    if (covers(own, theirs)) return covers(theirs, own) ? "same" : "narrower";
    if (theirs.some(({ kind }) => kind === "typeVariable")) return "generic";
    return covers(theirs, own) ? "wider" : "other";
  }
}
