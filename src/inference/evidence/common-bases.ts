// Hints from the values that arrive: their common base, which people write rather than a long union.

import type { DeclaredClass } from "../../python/declarations/classes.js";
import { frameworkOf } from "../../python/declarations/frameworks/frameworks.js";
import { isSubclass } from "../../python/types/algebra.js";
import { callable, classObject, instance, UNKNOWN } from "../../python/types/factory.js";
import type { ClassInfo } from "../../python/types/model.js";
import { asInstance } from "../propagation/assignability.js";
import type { Slot } from "../propagation/slots.js";
import type { Hints } from "./hints.js";
import type { Plausibility } from "./plausibility.js";

const SHARED_INTERFACES = ["typing.Mapping", "typing.Sequence", "typing.Iterator", "typing.Iterable", "typing.Sized"];

/** False for a mixin, `object`, `ABC` and the like, which say how a class is built and not what it is. */
export function isInformativeBase(info: ClassInfo): boolean {
  const names = info.inProgram && info.mro.length <= 2 ? (info as DeclaredClass).ownMemberNames : [];
  const onlyPrints = names.length > 0 && names.every((name) => /^__(str|repr|unicode|eq|ne|hash)__$/.test(name));
  return (
    !onlyPrints &&
    !/Mixin$/.test(info.name) &&
    (info.inProgram || !frameworkOf(info.moduleName)?.internalClasses?.test(info.name)) &&
    (info.inProgram ||
      !/^(object|ABC|Enum|NamedTuple|tuple|Sized|Hashable|Container|Reversible|Collection)$/.test(info.name))
  );
}

function nearestShared(classes: readonly ClassInfo[]): ClassInfo | undefined {
  return classes[0]!.mro
    .map((ancestor) => ancestor.class)
    .find((base) => isInformativeBase(base) && classes.every((info) => info.ancestor(base)));
}

function sharedBases(classes: readonly ClassInfo[]): Set<ClassInfo> {
  const pairs = classes.slice(1).flatMap((info, index) => nearestShared([classes[index]!, info]) ?? []);
  const own = classes.filter((info) => info.inProgram);
  return new Set(
    [nearestShared(classes), own.length > 1 ? nearestShared(own) : undefined, ...pairs.slice(0, 3)].flatMap(
      (info) => info ?? [],
    ),
  );
}

export function suggestCommonBases(hints: Hints, slot: Slot, plausibility: Plausibility): void {
  const { propagation } = hints;
  const all = [...slot.arrivals.values()];
  // Rival guesses never arrive together, so they need no common base.
  const arrived = all.filter(({ fact }) => plausibility.of(fact)).map(({ type }) => type);
  const suggestion = { kind: "commonBase" } as const;
  const classObjects = [
    ...new Set(
      arrived.flatMap((type) =>
        type.kind === "class" && type.instance.kind === "instance" ? [type.instance.class] : [],
      ),
    ),
  ];
  if (classObjects.length > 1)
    for (const base of sharedBases(classObjects)) hints.suggest(slot, classObject(instance(base)), suggestion);
  if (new Set(arrived.flatMap((type) => (type.kind === "tuple" ? [type.items.length] : []))).size > 1)
    hints.suggest(slot, propagation.standard("tuple"), suggestion);

  const callables = [...slot.options.values()].filter(
    (option) =>
      option.type.kind === "callable" && (propagation.isDerived(option.fact) || hints.kindsFor(option).length > 0),
  );
  if (callables.length > 1) hints.suggest(slot, callable({ parameters: undefined, returns: UNKNOWN }), suggestion);
  const values = arrived.flatMap((type) =>
    type.kind === "instance" || type.kind === "tuple" ? [asInstance(propagation, type)!.class] : [],
  );
  // Text is a sequence, but nobody means it as one.
  const classes = [...new Set(values)].filter((info) => !/^builtins\.(str|bytes)$/.test(info.fullName));
  if (classes.length < 2) return;
  for (const base of sharedBases(classes)) hints.suggest(slot, instance(base), suggestion);
  const shared = SHARED_INTERFACES.map((name) => propagation.declarations.standardClass(name)).find((base) =>
    classes.every((info) => isSubclass(info, base)),
  );
  // Code that takes several kinds of array, such as pandas' frames and series, needs more than to iterate over them.
  if (shared && !classes.every((info) => info.has("__array__"))) hints.suggest(slot, instance(shared), suggestion);
}

/** Rewards the option that fits all observed values, which Z3 would overlook if a slot on their way stayed empty. */
export function suggestObserved(hints: Hints, slot: Slot): void {
  const seen = hints.observedIn(slot);
  const fitting = seen[0]?.covers.filter((option) => seen.every(({ covers }) => covers.includes(option))) ?? [];
  const option =
    fitting.find((each) => hints.observed.has(each.fact)) ?? fitting.find((each) => hints.has(each, "commonBase"));
  if (option) hints.propose(slot, option.type, { kind: hints.hasOnlyExamples(slot) ? "example" : "seen" });
}
