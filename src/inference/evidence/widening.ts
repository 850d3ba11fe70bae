// Hints that a slot accepts a wider type than the values that are observed to arrive.

import type { DeclaredClass } from "../../python/declarations/classes.js";
import { isInstanceOf } from "../../python/types/algebra.js";
import { classObject, instance, UNKNOWN } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import type { Slot } from "../propagation/slots.js";
import { isInformativeBase } from "./common-bases.js";
import type { Hints } from "./hints.js";
import type { MemberDemands } from "./members.js";
import type { Plausibility } from "./plausibility.js";

/**
 * Whether only built-in classes arrive, as defaults or from tests. `convert=str` means any callable, not `type[str]`.
 */
export function holdsConverter(hints: Hints, slot: Slot): boolean {
  const isConverter = (type: Type): boolean =>
    type.kind === "class" &&
    type.instance.kind === "instance" &&
    type.instance.class.moduleName === "builtins" &&
    !type.instance.class.has("__traceback__");
  return hints.hasOnlyExamples(slot) && hints.observedIn(slot).every(({ type }) => isConverter(type));
}

export function suggestConverter(hints: Hints, slot: Slot): void {
  if (holdsConverter(hints, slot))
    for (const shape of slot.options.keys())
      if (shape.kind === "callable") hints.propose(slot, shape, { kind: "wider" });
}

/**
 * Whether the default is a call with an unknown result. An unknown name does not count, as it is usually a sentinel.
 */
function hasUnknownDefault({ observed, propagation }: Hints, { declaration, arrivals }: Slot): boolean {
  const unknown = arrivals.get(UNKNOWN);
  const isComputed = declaration.place === "parameter" && declaration.node.default?.kind === "Call";
  const origins = unknown && isComputed ? propagation.originsOf(unknown.fact, observed) : [];
  return origins.some(({ role }) => role === "default");
}

/** Suggests `Iterable` for a generator, `tuple[X, ...]` for a tuple of one item, and wider types for defaults. */
export function suggestWiderType(hints: Hints, members: MemberDemands, slot: Slot): void {
  if (slot.declaration.place === "return") return;
  const { propagation } = hints;
  const suggestion = { kind: "convention", mayJoinUnion: false } as const;
  const isIterator = (type: Type): boolean =>
    isInstanceOf(type, "typing.Generator") || isInstanceOf(type, "typing.Iterator");
  const needsIterator = [...slot.options.values()].some(
    (option) => isIterator(option.type) && (hints.has(option, "abstractCollection") || hints.has(option, "docstring")),
  );
  if (slot.declaration.place === "parameter" && !needsIterator && [...slot.arrivals.keys()].some(isIterator))
    hints.suggest(slot, propagation.standard("typing.Iterable"), suggestion);
  if (hints.observedIn(slot).some(({ type }) => type.kind === "tuple" && type.items.length === 1))
    hints.suggest(slot, propagation.standard("tuple"), suggestion);
  const seen = hints.observedIn(slot).map(({ type }) => type);
  const isSample = hints.hasOnlyExamples(slot) || (seen.length > 0 && hasUnknownDefault(hints, slot));
  if (!isSample || slot.declaration.place !== "parameter") return;
  const areAll = (name: string): boolean => seen.every((type) => isInstanceOf(type, name));
  if (areAll("builtins.int") && members.numericUseOf(slot) === "fractional")
    hints.suggest(slot, propagation.standard("float"), { kind: "wider" });
  const isOfTextClass = (type: Type): boolean =>
    type.kind === "instance" && (type.class as DeclaredClass).derivesFrom("builtins.str");
  if (seen.every(isOfTextClass) && !areAll("builtins.str") && members.namesOf(slot).size === 0)
    hints.suggest(slot, propagation.standard("str"), { kind: "wider" });
  // A default is immutable so that calls do not share it, and not because callers must pass its class.
  const hasInterface = [...slot.options.keys()].some(
    (type) => type.kind === "instance" && type.class.moduleName === "typing",
  );
  const isPlural =
    slot.declaration.name.endsWith("s") && hints.demandsOf(slot).every(({ demand }) => demand.kind !== "unpacked");
  const isList = seen.every(
    (type) => type.kind === "tuple" && (type.items.length === 0 || (isPlural && type.items.length > 2)),
  );
  if (!hasInterface && (isList || areAll("builtins.frozenset")))
    hints.suggest(slot, propagation.standard(isList ? "typing.Sequence" : "typing.AbstractSet"), { kind: "wider" });
}

/** If other values than the known ones can come, suggests the topmost base class that has all that the body uses. */
export function suggestFamily(hints: Hints, members: MemberDemands, slot: Slot, plausibility: Plausibility): void {
  const { declaration } = slot;
  if (declaration.place !== "parameter") return;
  const isSample = hints.observed.has(slot.open.fact) || hints.nonExhaustiveTests.has(slot);
  if (!isSample && /^_(?!_.*__$)/.test(declaration.function.name)) return;
  const kind = isSample ? "family" : "publicFamily";
  const options = [...slot.options.values()];
  if (options.some((option) => hints.hasAny(option, "statesType"))) return;
  const wanted = [...members.namesOf(slot)];
  for (const option of slot.isCrowded ? options : plausibility.leading(slot)) {
    const isClass = option.type.kind === "class";
    const type = isClass ? option.type.instance : option.type;
    if (type.kind !== "instance" || hints.has(option, kind) || (isClass && !hints.hasOnlyExamples(slot))) continue;
    const isInSameLibrary = (base: DeclaredClass): boolean =>
      type.class.inProgram
        ? base.inProgram
        : base.moduleName === type.class.moduleName && !/^(builtins|typing|io|pathlib|datetime)$/.test(base.moduleName);
    const root = (type.class as DeclaredClass).lineage.findLast(
      (base) =>
        isInSameLibrary(base) &&
        isInformativeBase(base) &&
        !base.isProtocol &&
        !base.name.startsWith("_") &&
        wanted.every((name) => base.has(name) || !type.class.has(name) || !(base.inProgram || base.hasUnknownBase)),
    );
    if (root && root !== type.class)
      hints.suggest(slot, isClass ? classObject(instance(root)) : instance(root), { kind });
  }
}
