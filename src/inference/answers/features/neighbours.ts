// Features from the types chosen for the slots that share a slot's values or its name.

import { append, remember } from "../../../common/maps.js";
import { withoutParts } from "../../../python/types/algebra.js";
import { membersOf, NONE, union } from "../../../python/types/factory.js";
import type { Type } from "../../../python/types/model.js";
import { isStarred, isUnknown, type Slot } from "../../propagation/slots.js";
import { absorbs } from "../../solver/absorption.js";
import type { Outcome } from "../outcome.js";
import { band, named } from "./naming.js";
import type { Strengths } from "./strength.js";

/** How many slots are looked at in each direction, the nearest first. */
const REACH = 16;
const MAX_NAMESAKES = 60;

type Relation = "same" | "wider" | "narrower" | "other" | "empty" | "generic";

/** What its neighbours see of a slot. */
interface Neighbour {
  /** The union of its members' outer shapes. */
  readonly shapes: Type;
  readonly isOptional: boolean;
  readonly isFirm: boolean;
  readonly traits: readonly string[];
}

function covers(wide: readonly Type[], narrow: readonly Type[]): boolean {
  return narrow.every((type) => wide.some((other) => other === type || absorbs(other, type)));
}

function relationOf(own: readonly Type[], theirs: readonly Type[]): Relation {
  if (theirs.length === 0) return "empty";
  if (covers(own, theirs)) return covers(theirs, own) ? "same" : "narrower";
  if (theirs.some(({ kind }) => kind === "typeVariable")) return "generic";
  return covers(theirs, own) ? "wider" : "other";
}

function agreement(group: string, relations: readonly Relation[]): string[] {
  const share = (100 * relations.filter((relation) => relation === "same").length) / relations.length;
  const agreeing = relations.length > 0 ? [band(`${group}Agree`, share, [1, 40, 70, 100])] : [];
  return [band(group, relations.length, [1, 3, 10]), ...agreeing];
}

function nameOf(slot: Slot): string | undefined {
  const isNamed = slot.depth === 0 && slot.declaration.place === "parameter" && !isStarred(slot);
  return isNamed ? slot.declaration.name.replace(/^_+/, "") : undefined;
}

function reachFrom(slot: Slot, edges: ReadonlyMap<Slot, ReadonlySet<Slot>>): Slot[] {
  const reached = new Set([slot]);
  for (const each of reached)
    for (const next of edges.get(each) ?? []) if (reached.add(next).size > REACH) return [...reached].slice(1);
  return [...reached].slice(1);
}

export class Neighbours {
  private readonly targets = new Map<Slot, Set<Slot>>();
  private readonly sources = new Map<Slot, Set<Slot>>();
  private readonly byName = new Map<string | undefined, Slot[]>();
  private readonly neighbours = new Map<Slot, Neighbour>();
  private readonly relations = new Map<Type, Map<Type, Relation>>();

  constructor(
    private readonly outcome: Outcome,
    private readonly strengths: Strengths,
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
    const nearby = (this.byName.get(nameOf(slot)) ?? []).slice(0, MAX_NAMESAKES + 1);
    const namesakes = nearby.filter((each) => each !== slot).slice(0, MAX_NAMESAKES);
    const features: string[] = [];
    const to = this.describe(slot, "to", targets, features);
    const from = this.describe(slot, "from", sources, features);
    const alike = this.describe(slot, "namesake", namesakes, features);
    const { constrained } = this.outcome.hints;
    return [
      ...features,
      ...agreement("namesakes", alike),
      ...agreement("kin", [...to, ...from]),
      ...named({ neverConstrained: !constrained.has(slot) && !targets.some((each) => constrained.has(each)) }),
    ];
  }

  /** Adds to `features`, and returns how the type of each other slot compares with this one's. */
  private describe(slot: Slot, side: string, others: readonly Slot[], features: string[]): Relation[] {
    if (others.length === 0) return [];
    const own = this.neighbourAt(slot);
    const known = remember(this.relations, own.shapes, () => new Map<Type, Relation>());
    const words = new Set<string>();
    const firm = new Set<Relation>();
    const relations = others.map((other) => {
      const { shapes, isOptional, isFirm, traits } = this.neighbourAt(other);
      const relation = remember(known, shapes, () => relationOf(membersOf(own.shapes), membersOf(shapes)));
      (isFirm && relation !== "empty" ? firm : words).add(relation);
      for (const trait of traits) words.add(trait);
      if (isOptional && !own.isOptional) words.add("optional");
      return relation;
    });
    for (const word of words) features.push(`${side}:${word}`);
    for (const relation of firm) features.push(`${side}:${relation}Firmly`);
    return relations;
  }

  private neighbourAt(slot: Slot): Neighbour {
    return this.neighbours.get(slot) ?? remember(this.neighbours, slot, () => this.summarise(slot));
  }

  private summarise(slot: Slot): Neighbour {
    const { hints, isTrue } = this.outcome;
    const strength = this.strengths.ofSlot(slot);
    return {
      shapes: union(this.outcome.members(slot).map(({ type }) => withoutParts(type))),
      isOptional: this.outcome.chosen(slot).some(({ type }) => type === NONE),
      isFirm: strength === "source" || strength === "need",
      traits: named({
        crowded: slot.isCrowded,
        branching: hints.nonExhaustiveTests.has(slot),
        inspected: hints.demandsOf(slot).some(({ demand }) => demand.kind === "usage" && demand.usage === "inspected"),
        escapes: hints.demandsOf(slot).some(({ demand }) => demand.kind === "escapes"),
        sample: [...slot.arrivals.values()].some((each) => isUnknown(each) && isTrue(each.fact)),
      }),
    };
  }
}
