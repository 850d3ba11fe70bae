// What `check` takes for granted about parameters and attributes that no call in the program explains.
// Only evidence that leaves no real doubt counts, as a wrong assumption would be a false alarm.

import type { FactSet } from "../candidates/model.js";
import { observedFacts } from "../candidates/observed.js";
import type { Propagation } from "../candidates/propagation.js";
import { functionOfSlot } from "../candidates/shapes.js";
import type { Option, Slot } from "../candidates/slots.js";
import type { DeclaredClass } from "../declarations/classes.js";
import { nearestName } from "../syntax/nearest.js";
import { contains } from "../types/algebra.js";
import { NONE } from "../types/factory.js";
import { suggestByConvention } from "./conventions.js";
import { suggestByDocumentation } from "./documentation.js";
import { Hints } from "./hints.js";
import { MemberDemands } from "./members.js";
import { ClassNames } from "./names.js";
import { moduleOfSlot, nodeOfSlot } from "./places.js";

const ROUNDS = 2;

/** Gives the facts that hold once the assumptions are added to the program's own values. */
export function assumeTypes(propagation: Propagation, observed: FactSet): FactSet {
  const hints = new Hints(propagation, observed, new Set());
  const names = new ClassNames(hints);
  const members = new MemberDemands(hints);
  const slots = propagation.slots.filter(({ depth, declaration }) => depth === 0 && declaration.place !== "return");
  suggestByDocumentation(hints, names);
  for (const slot of slots) suggestByConvention(hints, names, slot);
  for (const slot of slots) names.suggest(slot);
  const assumed = new Set<Slot>();
  const assume = (slot: Slot, options: readonly Option[]): void => {
    if (options.every(({ type }) => type === NONE)) return;
    assumed.add(slot);
    const origin = { module: moduleOfSlot(slot), node: nodeOfSlot(slot), role: "assumption" } as const;
    for (const option of options) propagation.derive(option.fact, propagation.always, origin);
    for (const child of slot.children.values()) assume(child, stated(hints, child));
  };
  let holding = observed;
  for (let round = 0; round < ROUNDS; round++) {
    for (const { slot, demand } of propagation.demands) if (demand.kind === "member") members.add(slot, demand.name);
    members.flush();
    for (const slot of slots) {
      if (assumed.has(slot) || !holding.has(slot.open.fact)) continue;
      const written = stated(hints, slot);
      assume(slot, written.length > 0 ? written : evident(hints, slot, members.namesOf(slot), holding));
    }
    propagation.run();
    holding = observedFacts(propagation, assumed);
  }
  return holding;
}

function stated(hints: Hints, slot: Slot): Option[] {
  // Only a name that spells the class exactly, as `visit_Name` does, leaves no doubt.
  const isVisited = (option: Option): boolean =>
    hints.has(option, "visited") &&
    option.type.kind === "instance" &&
    functionOfSlot(slot)!.name.endsWith(`_${option.type.class.name}`);
  const options = [...slot.options.values()].filter((option) => hints.hasAny(option, "assumed") || isVisited(option));
  // Documented interfaces and callables are loose by nature.
  const isLoose = options.some(
    ({ type }) =>
      type.kind === "callable" || contains(type, (part) => part.kind === "instance" && part.class.name === "object"),
  );
  return isLoose ? [] : options;
}

/** The one class of the program that both the name and the members point to, or that several members do. */
function evident(hints: Hints, slot: Slot, wanted: ReadonlySet<string>, holding: FactSet): Option[] {
  const { definers } = hints.propagation.survey;
  const options = [...slot.options.values()].filter((option) => {
    const { type } = option;
    if (type.kind !== "instance" || !type.class.inProgram || type.class.isProtocol) return false;
    const info = type.class as DeclaredClass;
    const own = info.lineage.flatMap((each) => (each.inProgram ? each.ownMemberNames : []));
    const missing = [...wanted].filter((name) => !info.has(name));
    const isMisspelt =
      missing.length === 1 && !definers.has(missing[0]!) && nearestName(missing[0]!, own) !== undefined;
    if (missing.length > 0 && !isMisspelt) return false;
    const matched = [...wanted].filter((name) => own.includes(name) && !name.startsWith("__")).length + missing.length;
    const isNamed = hints.has(option, "className") || hints.has(option, "partOfClassName") || holding.has(option.fact);
    return isNamed
      ? matched > 0
      : matched > 1 && (hints.has(option, "onlyClassWithMembers") || hints.has(option, "onlyClassWithMember"));
  });
  return options.length === 1 ? options : [];
}
