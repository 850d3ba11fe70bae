// Hints at type variables for functions that pass a value from a parameter to their result.

import { append } from "../../common/maps.js";
import { ownerOf } from "../../python/binding/scopes.js";
import type { DeclaredFunction } from "../../python/declarations/functions.js";
import { isNone } from "../../python/syntax/constants.js";
import { isSubclass, withoutParts } from "../../python/types/algebra.js";
import { callable, newTypeVariable, NONE, simpleCallable, UNKNOWN } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import { functionOfSlot, inferredOwners } from "../propagation/shapes.js";
import type { Option, Slot } from "../propagation/slots.js";
import { HINTS } from "./hint-kinds.js";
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
  const combined = new Set<Slot>();
  const handedOn = new Set<Slot>();
  for (const { slot, demand } of propagation.demands) {
    if (
      (demand.kind === "tested" && demand.type !== NONE) ||
      (demand.kind === "resembles" && demand.resemblance === "reassigned")
    )
      inspected.add(slot);
    if (demand.kind === "operand") combined.add(slot);
    // A type variable cannot be passed to another function's slot that needs a particular class.
    if (
      demand.kind === "passed" &&
      functionOfSlot(demand.to) &&
      functionOfSlot(demand.to) !== functionOfSlot(slot) &&
      plausibility.leading(demand.to).some(({ type }) => type.kind === "instance")
    )
      handedOn.add(slot);
    if (
      demand.kind !== "passed" ||
      slot.declaration.place !== "parameter" ||
      functionOfSlot(slot) !== functionOfSlot(demand.to) ||
      isOutput(slot)
    )
      continue;
    if (isOutput(demand.to)) append(sourcesOf, demand.to, slot);
  }
  const counts = new Map<unknown, number>();
  const unified = new Set<Slot>();
  for (const [result, all] of [...sourcesOf].sort(([a], [b]) => a.depth - b.depth)) {
    const definition = functionOfSlot(result)!;
    // The occurs check: a value that arrives both bare and inside itself has no finite type, so the outer one stands.
    const sources = all.filter(
      (slot) => !all.some((other) => other !== slot && other.root === slot.root && other.depth < slot.depth),
    );
    if (
      [...sources[0]!.root.options.keys()].some((type) => type.kind === "callable" && type.parameterSpec) ||
      sources.some((slot) => inspected.has(slot) || unified.has(slot) || (slot.parent && unified.has(slot.parent))) ||
      propagation.survey.overriddenFunctions.has(definition)
    )
      continue;
    // No default but `None` can suit every caller's choice of the variable.
    const hasDefault = ({ declaration }: Slot): boolean =>
      declaration.place === "parameter" && !!declaration.node.default && !isNone(declaration.node.default);
    if (sources.some(hasDefault)) continue;
    const seenIn = (slot: Slot): Type[] =>
      [...slot.arrivals.values()]
        .filter(({ type, fact }) => type !== NONE && type.kind !== "unknown" && plausibility.of(fact))
        .map(({ type }) => withoutParts(type));
    const seen = new Set(sources.flatMap(seenIn));
    const isUnconstrained = sources.every((slot) =>
      plausibility.leading(slot).every((option) => option.type === NONE || isOnlyGuessedElsewhere(hints, option)),
    );
    const isMadeByFactory =
      definition.node.parameters.length === 1 &&
      ownerOf(definition.scope)!.returns.some(({ value }) => value?.kind === "Name" && value.id === definition.name);
    const isDecorator =
      result.depth === 0 &&
      sources.every(({ depth }) => depth === 0) &&
      sources.some(
        (slot) =>
          isMadeByFactory ||
          members.namesOf(slot).has("__call__") ||
          [...slot.options.keys()].some(({ kind }) => kind === "callable"),
      );
    const bound =
      boundOf(sources, members, plausibility) ??
      (isDecorator ? callable({ parameters: undefined, returns: UNKNOWN }) : undefined);
    // Operators work within one type, so the variable stands for exactly one of those that arrive.
    const isCombined = sources.some((slot) => combined.has(slot));
    const constraints = isCombined ? [...seen] : [];
    const areUnrelated = [...seen].some((a) => [...seen].some((b) => !isAlike(a, b)));
    const isConstrainable =
      constraints.length === 0 ||
      (sources.length > 1 &&
        areUnrelated &&
        sources.every((slot) => new Set(seenIn(slot)).size === seen.size) &&
        constraints.every((type) => type.kind === "instance" && type.args.length === 0));
    if (bound === UNKNOWN || !isConstrainable || (constraints.length === 0 && isCombined)) continue;
    if (!(isUnconstrained || isDecorator || (seen.size > 1 && (areUnrelated || bound)))) continue;
    if (!isDecorator && !bound && sources.some((slot) => handedOn.has(slot))) continue;
    const count = counts.get(definition) ?? 0;
    counts.set(definition, count + 1);
    const variable = newTypeVariable(count === 0 ? "T" : `T${count + 1}`, { bound, constraints });
    inferredOwners.set(variable, definition);
    for (const slot of sources) {
      unified.add(slot);
      hints.propose(slot, variable, { kind: isUnconstrained ? "unconstrained" : "polymorphic" });
    }
    hints.propose(result, variable, { kind: isUnconstrained ? "unconstrained" : "polymorphic" });
    hints.tie([...sources, result].map((slot) => slot.options.get(variable)));
    if (isMadeByFactory && result.depth === 0) suggestToFactory(hints, definition, variable);
  }
}

/** Whether the option only reflects unobserved arrivals, or a name that they contradict, with no hint of its own. */
function isOnlyGuessedElsewhere(hints: Hints, option: Option): boolean {
  const kinds = hints.kindsFor(option);
  const { slot } = option;
  const isOutvoted = [...slot.arrivals.values()].some(
    ({ type, covers }) => type.kind !== "unknown" && type !== NONE && !covers.includes(option),
  );
  return (
    !hints.observed.has(option.fact) &&
    kinds.every((kind) => HINTS[kind].fromKnownValues || (isOutvoted && HINTS[kind].source === "habits"))
  );
}

/** What the body demands of the value: undefined for nothing, and Unknown where no one class meets it. */
function boundOf(sources: readonly Slot[], members: MemberDemands, plausibility: Plausibility): Type | undefined {
  const names = [...new Set(sources.flatMap((slot) => [...members.namesOf(slot)]))];
  if (names.length === 0) return undefined;
  if (names.every((name) => /^__(call|name|doc|qualname|module)__$/.test(name)))
    return callable({ parameters: undefined, returns: UNKNOWN });
  const classes = sources
    .flatMap((slot) => plausibility.leading(slot))
    .flatMap(({ type }) => (type.kind === "instance" ? [type.class] : []));
  const base = classes[0]?.mro.findLast(
    ({ class: info }) =>
      info.inProgram && names.every((name) => info.has(name)) && classes.every((each) => each.ancestor(info)),
  );
  return base ? withoutParts(base) : UNKNOWN;
}

/** Values leave a function through its result, and through the arguments of a callback that it was given. */
function isOutput(slot: Slot): boolean {
  const flips = (each: Slot): boolean =>
    each.parent ? flips(each.parent) !== each.role.startsWith("argument") : false;
  return (slot.declaration.place === "return") !== flips(slot);
}

/** `int` and `float`, or a class and its base, are spelled well enough by the wider one. */
function isAlike(a: Type, b: Type): boolean {
  return (
    a === b ||
    (a.kind === "instance" && b.kind === "instance" && (isSubclass(a.class, b.class) || isSubclass(b.class, a.class)))
  );
}

/** A factory of decorators that return their argument returns a `Callable[[T], T]`. */
function suggestToFactory(hints: Hints, product: DeclaredFunction, variable: Type): void {
  const returns = hints.propagation.system.bodies.get(ownerOf(product.scope)!)?.interface?.returns;
  if (returns?.kind === "slot")
    hints.suggest(hints.propagation.slotOf(returns), simpleCallable([variable], variable), { kind: "polymorphic" });
}
