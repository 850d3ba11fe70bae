// Hints from the members that a body uses: the classes that have them all.

import { remember } from "../../common/maps.js";
import type { DeclaredClass } from "../../python/declarations/classes.js";
import { isInstanceOf } from "../../python/types/algebra.js";
import { callable, instance, NONE, union, UNKNOWN } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import { classOf, Fit, fits } from "../propagation/assignability.js";
import type { Fact } from "../propagation/model.js";
import type { Slot } from "../propagation/slots.js";
import type { HintKind } from "./hint-kinds.js";
import type { Hints } from "./hints.js";
import { importedClasses } from "./imported-classes.js";
import { isNamedLikeStr } from "./name-statistics.js";
import { moduleOfSlot } from "./slot-locations.js";
import { mayBeUnresolvedClass } from "./unresolved-code.js";

/** Standard classes that are worth trying anywhere, the likeliest first. */
const COMMON_CLASSES = [
  "builtins.str",
  "builtins.list",
  "builtins.dict",
  "builtins.set",
  "builtins.bytes",
  "builtins.int",
  "builtins.float",
  "typing.IO",
  "re.Match",
  "re.Pattern",
  "builtins.type",
  "typing.Iterator",
  "builtins.BaseException",
  "types.TracebackType",
  "types.FrameType",
  "types.CodeType",
];
/** The smallest first, as the first that has all the members is proposed. */
const ABSTRACT_COLLECTIONS = [
  "typing.Iterable",
  "typing.AsyncIterable",
  "typing.Iterator",
  "typing.Sequence",
  "typing.Mapping",
  "typing.MutableMapping",
  "typing.Collection",
];
const MAX_CLASSES = 4;
/** These hints follow from all of a slot's members together, so they are made afresh when another member is used. */
const RENEWED_KINDS: readonly HintKind[] = [
  "onlyClassWithMembers",
  "onlyClassWithMember",
  "likeliestClassWithMembers",
  "classWithMembers",
  "frameOrSeries",
  "abstractCollection",
  "condition",
];

export type NumericUse = "whole" | "fractional";

interface MemberUses {
  readonly names: Set<string>;
  readonly indexes: Type[];
  condition?: Fact;
}

/** Collects the members that the code uses of each slot's value, and turns them into hints. */
export class MemberDemands {
  private readonly uses = new Map<Slot, MemberUses>();
  private readonly changed = new Set<Slot>();
  private readonly numericUses = new Map<Slot, NumericUse>();

  constructor(private readonly hints: Hints) {}

  private of(slot: Slot): MemberUses {
    this.changed.add(slot);
    return remember(this.uses, slot, () => ({ names: new Set<string>(), indexes: [] }));
  }

  namesOf(slot: Slot): ReadonlySet<string> {
    return this.uses.get(slot)?.names ?? new Set();
  }

  add(slot: Slot, name: string): void {
    const { namesSetFromOutside, definers } = this.hints.propagation.survey;
    // A private attribute that the program only sets from outside, and no class defines, identifies no class.
    if (namesSetFromOutside.has(name) && !definers.has(name) && name.startsWith("_") && !name.endsWith("__")) return;
    if (!this.uses.get(slot)?.names.has(name)) this.of(slot).names.add(name);
  }

  addIndex(slot: Slot, type: Type): void {
    this.of(slot).indexes.push(type);
  }

  /** One use as a whole number outweighs any others. */
  noteNumericUse(slot: Slot, use: NumericUse | undefined): void {
    if (use && this.numericUses.get(slot) !== "whole") this.numericUses.set(slot, use);
  }

  numericUseOf(slot: Slot): NumericUse | undefined {
    return this.numericUses.get(slot);
  }

  addCondition(slot: Slot, premise: Fact): void {
    this.of(slot).condition ??= premise;
  }

  /** Renews the hints of each slot whose demands have grown. */
  flush(): void {
    for (const slot of this.changed) {
      this.hints.withdraw(slot, RENEWED_KINDS);
      this.suggestClasses(slot, this.uses.get(slot)!);
    }
    this.changed.clear();
  }

  private suggestClasses(slot: Slot, { names, indexes, condition }: MemberUses): void {
    const { hints } = this;
    const { declarations, survey } = hints.propagation;
    const wanted = [...names].filter(
      (name) => name !== "__call__" && !declarations.standardClass("builtins.object").has(name),
    );
    if (wanted.length === 0) {
      // Where `None` is possible, a test of truth is usually a test for that.
      if (condition && names.size === 0)
        hints.suggest(slot, declarations.standard("bool"), {
          kind: "condition",
          premise: condition,
          addsNothing: slot.options.has(NONE),
        });
      return;
    }
    // Functions have these as much as classes do.
    if (wanted.every((name) => name === "__name__" || name === "__qualname__")) {
      const anyFunction = callable({ parameters: undefined, returns: UNKNOWN });
      return hints.suggest(slot, anyFunction, { kind: "likeliestClassWithMembers" });
    }
    if (wanted.every((name) => name === "__abs__" || name === "__round__"))
      return hints.suggest(slot, declarations.standard("float"), { kind: "classWithMembers" });
    const int = declarations.standard("int");
    const isKeyed = indexes.some((index) => fits(hints.propagation, index, int) === Fit.No);
    const isPositional = !isKeyed && indexes.some((index) => fits(hints.propagation, index, int) === Fit.Yes);
    const suits = (info: DeclaredClass): boolean =>
      wanted.every((name) => info.has(name)) &&
      (info.inProgram || !info.has("__getitem__") || (info.has("keys") ? !isPositional : !isKeyed));
    const suitable = ABSTRACT_COLLECTIONS.map((name) => declarations.standardClass(name)).filter(suits);
    const admitsAll = (info: DeclaredClass): boolean =>
      hints.observedIn(slot).every(({ type }) => fits(hints.propagation, type, instance(info)) !== Fit.No);
    const abstract = suitable.find(admitsAll) ?? suitable[0];
    const arrived = [...slot.arrivals.values()].flatMap(({ exact }) =>
      exact && exact.type !== NONE ? [exact.type] : [],
    );
    const isText = arrived.some((type) => isInstanceOf(type, "builtins.str") || isInstanceOf(type, "builtins.bytes"));
    // People write a concrete class for a result, for a collection that the body changes, and for text.
    const isConcrete =
      isText ||
      (arrived.length > 0 &&
        ((slot.declaration.place !== "parameter" &&
          !(slot.declaration.place === "attribute" && hints.hasOnlyExamples(slot))) ||
          slot.depth > 0 ||
          abstract?.has("__setitem__") === true));
    if (abstract && !isConcrete) hints.suggest(slot, instance(abstract), { kind: "abstractCollection" });
    if (abstract && suits(declarations.standardClass("builtins.str")))
      hints.suggest(slot, declarations.standard("str"), {
        kind: "classWithMembers",
        addsNothing: !isNamedLikeStr(slot) || abstract.name !== "Sequence",
      });
    const named = wanted.filter((name) => !name.startsWith("__"));
    if (abstract && (named.length === 0 || abstract.has("keys"))) return;
    const defining = new Set<DeclaredClass>(
      (named.length > 0 ? named : wanted).flatMap((name) => survey.definers.get(name) ?? []),
    );
    // Many classes have an attribute such as `name` or `flags`, so one alone does not point into a library.
    const isDistinctive = (info: DeclaredClass): boolean =>
      suits(info) && (wanted.length > 1 || info.member(wanted[0]!)!.kind === "method" || wanted[0]!.includes("_"));
    const common = COMMON_CLASSES.map((name) => declarations.standardClass(name)).filter(isDistinctive);
    const usual = declarations.frameworks.usualClasses.map(classOf);
    const all = [
      ...common.slice(0, 2),
      ...[...defining].filter(suits),
      ...(common.length > 0
        ? []
        : [...importedClasses(declarations, moduleOfSlot(slot)), ...usual].filter(isDistinctive)),
    ];
    const topmost = [...new Set(all)].filter((info) => !all.some((other) => other !== info && info.ancestor(other)));
    // pandas' `DataFrame` and `Series` share most members, and code that uses only those takes either.
    const isEither = topmost.length === 2 && topmost.every((info) => usual.includes(info) && info.has("iloc"));
    if (
      isEither &&
      hints.observedIn(slot).length === 0 &&
      ![...slot.options.values()].some((option) => hints.hasAny(option, "independent"))
    )
      return hints.suggest(slot, union(topmost.map((info) => instance(info))), { kind: "frameOrSeries" });
    if (topmost.length > MAX_CLASSES && common.length === 0) {
      for (const info of topmost) hints.suggest(slot, instance(info), { kind: "classWithMembers", addsNothing: true });
      return;
    }
    const nearby = topmost.filter((info) => info.around.module === moduleOfSlot(slot) || moduleScopeHas(info, slot));
    const likeliest = common[0] ?? (nearby.length === 1 ? nearby[0] : undefined);
    const onlyKind = named.length > 1 ? "onlyClassWithMembers" : "onlyClassWithMember";
    for (const info of topmost.slice(0, MAX_CLASSES)) {
      const addsNothing = info.inProgram && mayBeUnresolvedClass(hints, slot, named.length);
      const rivalKind = info === likeliest ? "likeliestClassWithMembers" : "classWithMembers";
      hints.suggest(slot, instance(info), { addsNothing, kind: topmost.length === 1 ? onlyKind : rivalKind });
    }
  }
}

function moduleScopeHas(info: DeclaredClass, slot: Slot): boolean {
  return info.declarations.resolver.bound(moduleOfSlot(slot)).scope.symbols.has(info.name);
}
