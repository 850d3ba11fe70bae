// The clauses on one slot: its type must accept what arrives, and should be readable.

import { isSentinel } from "../../python/preanalysis/sentinels.js";
import { NONE } from "../../python/types/factory.js";
import type { Origin } from "../constraints/model.js";
import { hasEllipsisDefault, isBetterAsAny } from "../evidence/any-slots.js";
import { passesTestFor } from "../evidence/branches.js";
import { HINTS } from "../evidence/hint-kinds.js";
import type { Hints } from "../evidence/hints.js";
import { isComputedResult } from "../evidence/slot-locations.js";
import { COSTS } from "../evidence/weights.js";
import { Fit, fits } from "../propagation/assignability.js";
import type { GuardsOf } from "../propagation/model.js";
import { functionOfSlot, inferredOwners } from "../propagation/shapes.js";
import { type Arrival, isRecord, isUnknown, type Option, type Slot } from "../propagation/slots.js";
import { takesPlaceOf } from "./absorption.js";
import type { Clause, ClauseKind } from "./clauses.js";
import { all, any, atLeast, guardsOfArrivals, type Formula, implies, not, whenAny } from "./formula.js";
import { clausesOfClashes, clausesOfHints } from "./hint-clauses.js";

export function clausesOfSlot(hints: Hints, guardsOf: GuardsOf, slot: Slot): Clause[] {
  return slot.options.size === 0 ? [] : new SlotClauses(hints, guardsOf, slot).all();
}

class SlotClauses {
  private readonly clauses: Clause[] = [];
  private readonly options: readonly Option[];
  private readonly sentinels: readonly Option[];
  /** The options other than `None` and the sentinels. */
  private readonly members: readonly Option[];
  private readonly none: Option | undefined;
  private readonly arrivals: readonly Arrival[];
  /** Whether `None` alone is a useful type here. */
  private readonly mayBeNone: boolean;

  constructor(
    private readonly hints: Hints,
    private readonly guardsOf: GuardsOf,
    private readonly slot: Slot,
  ) {
    const { depth, declaration, role } = slot;
    this.options = [...slot.options.values()];
    const { survey } = hints.propagation;
    this.sentinels = this.options.filter(({ type }) => declaration.place !== "return" && isSentinel(survey, type));
    this.members = this.options.filter((option) => option.type !== NONE && !this.sentinels.includes(option));
    this.none = slot.options.get(NONE);
    this.arrivals = [...slot.arrivals.values()];
    const isYielded = depth === 1 && declaration.place === "return" && declaration.function.isGenerator;
    this.mayBeNone = depth === 0 ? declaration.place === "return" : !/^(item|key|value)$/.test(role) || isYielded;
  }

  all(): Clause[] {
    this.fitArrivals();
    this.clauses.push(...clausesOfClashes(this.hints, this.slot));
    this.preferFilled();
    this.limitContents();
    this.coverBranches();
    for (const option of this.options) this.weighOption(option);
    this.limitWidth();
    return this.clauses;
  }

  private add(reason: ClauseKind, formula: Formula, weight?: number, origin?: Origin): void {
    const isMoot = formula === true || (formula === false && weight !== undefined);
    if (!isMoot) this.clauses.push({ formula, reason, subject: this.slot, origin, weight });
  }

  /** That an arrival passes `test`. With `supported`, options that may only echo that option's value do not count. */
  private arrives(test: (arrival: Arrival) => boolean, supported?: Option): Formula {
    const counts = (other: Option): boolean =>
      !supported || other.fact < supported.fact || other === other.slot.open || this.hints.isWellFounded(other);
    return whenAny(guardsOfArrivals(this.arrivals.filter(test), this.slot, counts));
  }

  private fitArrivals(): void {
    const { open, depth, declaration } = this.slot;
    for (const { type, guards, covers, origin } of this.arrivals.filter((arrival) => !isUnknown(arrival))) {
      // Code often rules out a caller's `None` in ways that we cannot follow, so rejecting it is a cost, not an error.
      const isPassedNone =
        type === NONE && declaration.place === "parameter" && !(depth === 0 && declaration.node.default);
      const isCovered = any([...covers, open]);
      for (const guard of guards) {
        if (guard.includes(open) || guard.some((option) => covers.includes(option))) continue;
        this.add("arrival", implies(all(guard), isCovered), isPassedNone ? COSTS.noneIgnored : undefined, origin);
      }
    }
  }

  private preferFilled(): void {
    const { none, members, mayBeNone } = this;
    const { propagation } = this.hints;
    const { survey } = propagation;
    const { open } = this.slot;
    const known = this.arrives(
      (arrival) => !isUnknown(arrival) && (arrival.type !== NONE || mayBeNone) && !isSentinel(survey, arrival.type),
    );
    // An unknown default is nearly always a sentinel, which says nothing of the other values.
    const unknown = this.arrives(
      (arrival) =>
        isUnknown(arrival) && propagation.derivationsOf(arrival.fact).some(({ origin }) => origin?.role !== "default"),
    );
    this.add("empty", implies(all([known, not(unknown)]), not(open)), COSTS.empty);
    const isResult = isComputedResult(this.slot);
    const supportedMembers = members.filter((option) => this.hints.hasAny(option, isResult ? "statesType" : "direct"));
    const reason = isResult ? "sampleResult" : "sample";
    this.add(reason, implies(unknown, any([open, ...supportedMembers])), COSTS[reason]);
    const isBacked = (option: Option): boolean =>
      this.hints.kindsFor(option).some((kind) => !HINTS[kind].fromKnownValues && !(isResult && HINTS[kind].fromUse));
    // An unknown value from outside may be anything. One from an empty slot is likely to have one of the known types.
    const isForeign = this.arrivals.some((arrival) => isUnknown(arrival) && this.hints.foreign.has(arrival.fact));
    this.add("loneSample", implies(isForeign && unknown, any([open, ...members.filter(isBacked)])), COSTS.loneSample);
    this.add("emptyBesideUnknown", implies(all([known, unknown]), not(open)), COSTS.emptyBesideUnknown);
    this.add("lonelyNone", implies(any(this.sentinels), any(members)));
    if (!none) return;
    this.add("lonelyNone", implies(all([none, !mayBeNone || this.arrives(isUnknown)]), any(members)));
    if (members.length > 0) this.add("optional", not(none), COSTS.optional);
  }

  private limitContents(): void {
    const { slot, members, options } = this;
    const isStated = members.some(
      (option) => this.hints.hasAny(option, "countsAsOne") || this.hints.has(option, "overridden"),
    );
    if (hasEllipsisDefault(slot)) this.add("canonical", slot.open);
    else if (isBetterAsAny(this.hints, slot)) this.add("mixedContents", slot.open, COSTS.mixedContents);
    else if (isRecord(slot) && !isStated) {
      // A mapping of mappings is nearly always a record of settings, of which a caller's value is just one example.
      const nested = members.filter(
        ({ type }) => slot.declaration.place === "parameter" && type.kind === "instance" && type.class.has("keys"),
      );
      const isMixed = any([...nested, atLeast(2, members), slot.depth > 0 && this.arrives(isUnknown)]);
      this.add("mixedContents", implies(isMixed, slot.open), COSTS.mixedContents);
    } else if (slot.depth > 0 && !isStated)
      this.add("mixedContents", not(atLeast(3, members)), Math.round(COSTS.mixedContents / 2));
    if (!slot.boundedBy) return;
    for (const option of options) {
      if (fits(this.hints.propagation, option.type, slot.boundedBy) === Fit.No) this.add("canonical", not(option));
    }
    if (slot.boundedBy.constraints.length > 0) this.add("canonical", not(atLeast(2, options)));
  }

  private coverBranches(): void {
    for (const option of this.members.filter((each) => this.hints.has(each, "tested"))) {
      const covering = this.members.filter((other) => other === option || takesPlaceOf(this.hints, other, option));
      this.add("testedLeftOut", any([this.slot.open, ...covering]), COSTS.testedLeftOut);
    }
    const tested = [...(this.hints.nonExhaustiveTests.get(this.slot) ?? [])];
    if (tested.length === 0 || !this.hints.observed.has(this.slot.open.fact)) return;
    const others = this.members.filter(({ type }) => !tested.some((each) => passesTestFor(type, each)));
    this.add("branchLeftOut", any([this.slot.open, ...others]), COSTS.branchLeftOut);
  }

  private weighOption(option: Option): void {
    const { hints, slot, members } = this;
    if (option.isHidden) return this.add("guess", not(option));
    if (hints.weightOf(option) <= COSTS.guess && !this.arrivals.some(({ covers }) => covers.includes(option)))
      return this.add("guess", not(option));
    const arrivesExactly = this.arrives(({ exact }) => exact === option, option);
    this.add("guess", implies(option, arrivesExactly), COSTS.guess);
    if (members.includes(option) && !option.mayJoinUnion) this.keepGuessOutOfUnions(option);
    const absorbing = members.filter((other) => other !== option && takesPlaceOf(hints, other, option));
    // In `def f(convert=int)`, `type[int]` is just one example of a converter, so the callable option always wins.
    const isOneConverter = option.type.kind === "class" && absorbing.some((other) => hints.has(other, "wider"));
    this.add("canonical", not(all([option, isOneConverter || any(absorbing)])));
    const isUndocumented = members.includes(option) && !this.hints.isDocumented(option);
    if (isUndocumented && members.some((other) => this.hints.isDocumented(other)))
      this.add("undocumented", not(option), COSTS.undocumented);
    this.clauses.push(...clausesOfHints(hints, this.guardsOf, option, absorbing));
    const isOwnVariable =
      option.type.kind === "typeVariable" && inferredOwners.get(option.type) === functionOfSlot(slot);
    if (isOwnVariable && slot.declaration.place === "return" && !hints.isTied(option))
      this.add("typeVariable", implies(option, any(otherEnds(hints, option))));
  }

  /** A guess may be the whole type, but it joins a union only if a value that it covers arrives. */
  private keepGuessOutOfUnions(option: Option): void {
    const isCovered = ({ covers }: Arrival): boolean => covers.includes(option);
    const inUnion = all([option, any(this.members.filter((other) => other !== option))]);
    this.add("canonical", implies(inUnion, this.arrives(isCovered, option)));
    if (this.slot.declaration.place !== "return" || !this.none || !this.mayBeNone) return;
    // A hint alone must not add a member to the result of a function that only ever returns `None`.
    const besideNone = all([option, this.arrives(({ type }) => type === NONE)]);
    const mayArrive = this.arrives((arrival) => isUnknown(arrival) || isCovered(arrival));
    this.add("canonical", implies(besideNone, mayArrive));
  }

  private limitWidth(): void {
    const named = this.members.filter((option) => this.hints.hasAny(option, "countsAsOne"));
    const groups = [any(named), ...this.members.filter((option) => !named.includes(option))];
    // A type that the body tests for is no surprise in the union, so it does not count towards the width.
    const unexpected = groups.filter(
      (group) => !this.members.some((option) => option === group && this.hints.has(option, "tested")),
    );
    for (const [index, cost] of COSTS.width.entries()) this.add("width", not(atLeast(index + 2, unexpected)), cost);
    const guesses = this.members.filter(
      (option) => unexpected.includes(option) && !this.hints.observed.has(option.fact),
    );
    this.add("guessInUnion", not(all([any(guesses), atLeast(2, unexpected)])), COSTS.guessInUnion);
    this.add("canonical", not(atLeast(COSTS.width.length + 2, groups)));
  }
}

/** That the option's type variable is also used on the other side of the signature. On one side it means nothing. */
function otherEnds(hints: Hints, { slot, type }: Option): Formula[] {
  const { propagation } = hints;
  if (slot.declaration.place === "attribute") return [];
  const { parameters, returns } = propagation.system.bodies.get(slot.declaration.function.scope)!.interface!;
  const sides = slot.declaration.place === "return" ? parameters.map(({ accepts }) => accepts) : [returns];
  const within = (other: Slot): Formula =>
    any([
      ...[...other.options.values()].filter((each) => each.type.kind === "callable" && each.type.returns === type),
      other.options.get(type) ?? false,
      all([not(other.open), any([...other.children.values()].map(within))]),
    ]);
  return sides.map((side) => side?.kind === "slot" && within(propagation.slotOf(side)));
}
