// Type variables for functions that pass values through.

import { functionOfSlot, inferredOwners } from "../candidates/shapes.js";
import type { Slot } from "../candidates/slots.js";
import { append } from "../preanalysis/survey.js";
import { mapParts } from "../types/algebra.js";
import { callable, newTypeVariable, NONE, UNKNOWN } from "../types/factory.js";
import type { Type } from "../types/model.js";
import type { Hints } from "./hints.js";
import type { MemberDemands } from "./members.js";
import type { Plausibility } from "./plausibility.js";

/**
 * The slots whose values reach the same part of the result are unified into one variable. It is offered where
 * callers pass unrelated types or functions, and where neither callers nor the body say anything about the value.
 */
export function suggestTypeVariables(hints: Hints, members: MemberDemands, plausibility: Plausibility): void {
  const { propagation } = hints;
  const sourcesOf = new Map<Slot, Slot[]>();
  const inspected = new Set<Slot>();
  for (const { slot, demand } of propagation.demands) {
    if (demand.kind === "operand" || (demand.kind === "tested" && demand.type !== NONE) || (demand.kind === "resembles" && demand.likeness === "reassigned")) inspected.add(slot);
    const isPassedThrough = demand.kind === "passed" && slot.declaration.place === "parameter" && demand.to.declaration.place === "return";
    // The occurs check: a value that reaches the result both bare and wrapped in itself has no finite type.
    if (isPassedThrough && functionOfSlot(slot) === functionOfSlot(demand.to) && !slot.role.startsWith("argument")) append(sourcesOf, demand.to, slot);
  }
  const counts = new Map<unknown, number>();
  const unified = new Set<Slot>();
  for (const [result, all] of [...sourcesOf].sort(([a], [b]) => a.depth - b.depth)) {
    const definition = functionOfSlot(result)!;
    const sources = all.filter((slot) => !all.some((other) => other !== slot && other.root === slot.root && other.depth < slot.depth));
    if (sources.some((slot) => inspected.has(slot) || unified.has(slot) || (slot.parent && unified.has(slot.parent))) || propagation.survey.overriddenFunctions.has(definition)) continue;
    const seen = new Set(sources.flatMap((slot) => [...slot.arrivals.values()].filter(({ type, fact }) => type !== NONE && type.kind !== "unknown" && plausibility.of(fact)).map(({ type }) => headOf(type))));
    const isUnconstrained = sources.every((slot) => plausibility.leading(slot).every(({ type }) => type === NONE));
    const isDecorator = result.depth === 0 && sources.some((slot) => members.namesOf(slot).has("__call__") || [...slot.options.keys()].some(({ kind }) => kind === "callable"));
    const bound = boundOf(sources, members, plausibility);
    if (bound === UNKNOWN || !(isUnconstrained || isDecorator || seen.size > 1)) continue;
    const count = counts.get(definition) ?? 0;
    counts.set(definition, count + 1);
    const variable = newTypeVariable(count === 0 ? "T" : `T${count + 1}`, { bound });
    inferredOwners.set(variable, definition);
    for (const slot of sources) {
      unified.add(slot);
      hints.propose(slot, variable, { kind: isUnconstrained ? "unconstrained" : "polymorphic" });
    }
  }
}

function headOf(type: Type): Type {
  return type.kind === "function" ? type : mapParts(type, () => UNKNOWN);
}

/** What the body demands of the value: undefined for nothing, and Unknown where no one class meets it. */
function boundOf(sources: readonly Slot[], members: MemberDemands, plausibility: Plausibility): Type | undefined {
  const names = [...new Set(sources.flatMap((slot) => [...members.namesOf(slot)]))];
  if (names.length === 0) return undefined;
  if (names.every((name) => /^__(call|name|doc|qualname|module)__$/.test(name))) return callable({ parameters: undefined, returns: UNKNOWN });
  const classes = sources.flatMap((slot) => plausibility.leading(slot)).flatMap(({ type }) => (type.kind === "instance" ? [type.class] : []));
  const base = classes[0]?.mro.findLast(({ class: info }) => info.inProgram && names.every((name) => info.has(name)) && classes.every((each) => each.ancestor(info)));
  return base ? headOf(base) : UNKNOWN;
}
