// What `check` takes for granted about parameters and attributes that no call in the program explains.
// Only evidence that leaves no real doubt counts, as a wrong assumption would be a false alarm.

import { append } from "../../common/maps.js";
import { nearestName } from "../../common/nearest-name.js";
import type { DeclaredClass } from "../../python/declarations/classes.js";
import { contains } from "../../python/types/algebra.js";
import { NONE } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import type { FactSet } from "../propagation/model.js";
import { observedFacts } from "../propagation/observed.js";
import type { Propagation } from "../propagation/propagation.js";
import { functionOfSlot } from "../propagation/shapes.js";
import { offer, type Option, type Slot } from "../propagation/slots.js";
import { ClassNames } from "./class-names.js";
import { suggestByConvention } from "./conventions.js";
import { suggestByDocumentation } from "./documentation.js";
import type { HintKind } from "./hint-kinds.js";
import { Hints } from "./hints.js";
import { MemberDemands } from "./members.js";
import { moduleOfSlot, nodeOfSlot } from "./slot-locations.js";

const ROUNDS = 2;

/** Collects hints without changing the slots: its options are drafts, which take no room and are not propagated. */
class DraftHints extends Hints {
  private readonly drafts = new Map<Slot, Option[]>();
  private count = 0;

  override optionsOf(slot: Slot): readonly Option[] {
    return this.drafts.get(slot) ?? [];
  }

  protected override isOffered(slot: Slot, shape: Type): boolean {
    return super.isOffered(slot, shape) || this.optionsOf(slot).some(({ type }) => type === shape);
  }

  protected override optionFor(slot: Slot, shape: Type): Option {
    const known = this.optionsOf(slot).find(({ type }) => type === shape);
    if (known) return known;
    const draft = {
      index: this.count++,
      slot,
      type: shape,
      fact: this.propagation.assumed,
      mayJoinUnion: false,
      isHidden: true,
    };
    append(this.drafts, slot, draft);
    return draft;
  }
}

/** Gives the facts that hold once the assumptions are added to the program's own values. */
export function assumeTypes(propagation: Propagation, observed: FactSet): FactSet {
  propagation.isObserving = false;
  const hints = new DraftHints(propagation, observed, new Set());
  const names = new ClassNames(hints);
  const members = new MemberDemands(hints);
  const slots = propagation.slots.filter(
    ({ depth, declaration, open }) => depth === 0 && declaration.place !== "return" && observed.has(open.fact),
  );
  const isOpen = new Set(slots);
  suggestByDocumentation(hints, names);
  for (const slot of slots) suggestByConvention(hints, names, slot);
  for (const slot of slots) names.suggest(slot);
  const assumed = new Set<Slot>();
  const assume = (slot: Slot, types: readonly Type[]): void => {
    if (types.every((type) => type === NONE)) return;
    assumed.add(slot);
    const origin = { module: moduleOfSlot(slot), node: nodeOfSlot(slot), role: "assumption" } as const;
    for (const type of types) propagation.derive(offer(propagation, slot, type).fact, propagation.assumed, origin);
    for (const child of slot.children.values()) assume(child, statedTypes(hints, child));
  };
  let holding = observed;
  for (let round = 0; round < ROUNDS; round++) {
    for (const { slot, demand } of propagation.demands)
      if (demand.kind === "member" && isOpen.has(slot) && !assumed.has(slot)) members.add(slot, demand.name);
    members.flush();
    for (const slot of slots) {
      if (assumed.has(slot) || !holding.has(slot.open.fact)) continue;
      const written = statedTypes(hints, slot);
      assume(slot, written.length > 0 ? written : evidentTypes(hints, slot, members.namesOf(slot), holding));
    }
    propagation.run();
    holding = observedFacts(propagation, assumed);
  }
  return holding;
}

function statedTypes(hints: Hints, slot: Slot): Type[] {
  // Only a name that spells the class exactly, as `visit_Name` does, leaves no doubt.
  const isVisited = (option: Option): boolean =>
    hints.has(option, "visited") &&
    option.type.kind === "instance" &&
    functionOfSlot(slot)!.name.endsWith(`_${option.type.class.name}`);
  const options = [...hints.optionsOf(slot)].filter(
    (option) => hints.hasAny(option, "assumedByCheck") || isVisited(option),
  );
  // A docstring that says `object` or "callable" is seldom meant precisely.
  const isLoose = options.some(
    ({ type }) =>
      type.kind === "callable" || contains(type, (part) => part.kind === "instance" && part.class.name === "object"),
  );
  return isLoose ? [] : options.map(({ type }) => type);
}

/** The one class of the program that both the name and the members point to, or that several members do. */
function evidentTypes(hints: Hints, slot: Slot, wanted: ReadonlySet<string>, holding: FactSet): Type[] {
  const { definers } = hints.propagation.survey;
  const held = [...slot.options.values()].filter(({ fact }) => holding.has(fact)).map(({ type }) => type);
  const drafts = [...hints.optionsOf(slot)];
  const isHinted = (type: Type, ...kinds: HintKind[]): boolean =>
    drafts.some((draft) => draft.type === type && kinds.some((kind) => hints.has(draft, kind)));
  const types = [...new Set([...held, ...drafts.map(({ type }) => type)])].filter((type) => {
    if (type.kind !== "instance" || !type.class.inProgram || type.class.isProtocol) return false;
    const info = type.class as DeclaredClass;
    const own = info.lineage.flatMap((each) => (each.inProgram ? each.ownMemberNames : []));
    const missing = [...wanted].filter((name) => !info.has(name));
    const isMisspelt =
      missing.length === 1 && !definers.has(missing[0]!) && nearestName(missing[0]!, own) !== undefined;
    if (missing.length > 0 && !isMisspelt) return false;
    const matched = [...wanted].filter((name) => own.includes(name) && !name.startsWith("__")).length + missing.length;
    const isNamed = isHinted(type, "className", "partOfClassName") || held.includes(type);
    return isNamed ? matched > 0 : matched > 1 && isHinted(type, "onlyClassWithMembers", "onlyClassWithMember");
  });
  return types.length === 1 ? types : [];
}
