// The constraints on one slot: what must fit it, what a readable type looks like, and what the hints earn.

import type { Fact, Guard } from "../candidates/facts.js";
import { Fit, fits } from "../candidates/fit.js";
import { withGuard } from "../candidates/guards.js";
import { functionOfSlot, inferredOwners } from "../candidates/shapes.js";
import { type Arrival, isRecord, type Option, type Slot } from "../candidates/slots.js";
import type { Origin } from "../constraints/model.js";
import type { Hints } from "../evidence/hints.js";
import { COSTS, type HintKind, HINTS } from "../evidence/weights.js";
import { isInstanceOf, isSubclass } from "../types/algebra.js";
import { NONE } from "../types/factory.js";
import type { Type } from "../types/model.js";
import type { Clause, Reason } from "./clauses.js";
import { all, any, atLeast, type Formula, implies, not, whenAny } from "./formula.js";

const DOCUMENTED: readonly HintKind[] = ["docstring", "typeComment"];
/** A union that has a name, or that the author wrote down, reads as one thing. */
const NAMED: readonly HintKind[] = [...DOCUMENTED, "aliasName"];
/** Hints that are about exactly their own option, so that no wider one can earn them. */
const EXACT: readonly HintKind[] = [...DOCUMENTED, "commonBase", "polymorphic"];

const OWN_EVIDENCE: readonly HintKind[] = [...NAMED, "className", "onlyClassWithMembers", "expected", "tested"];
/** Hints that only say what would do. */
const LOOSE: readonly HintKind[] = [
  "expected",
  "passedOn",
  "compared",
  "alternative",
  "onlyClassWithMembers",
  "likeliestClassWithMembers",
  "classWithMembers",
  "habit",
];

export function clausesOfSlot(hints: Hints, slot: Slot): Clause[] {
  return slot.options.size === 0 ? [] : new SlotClauses(hints, slot).all();
}

const isUnknown = ({ type }: Arrival): boolean => type.kind === "unknown";

class SlotClauses {
  private readonly clauses: Clause[] = [];
  private readonly options: readonly Option[];
  /** The options other than `None`. */
  private readonly members: readonly Option[];
  private readonly none: Option | undefined;
  private readonly arrivals: readonly Arrival[];
  /** Whether `None` alone is a useful type here. */
  private readonly mayBeNone: boolean;

  constructor(
    private readonly hints: Hints,
    private readonly slot: Slot,
  ) {
    const { depth, declaration, role } = slot;
    this.options = [...slot.options.values()];
    this.members = this.options.filter(({ type }) => type !== NONE);
    this.none = slot.options.get(NONE);
    this.arrivals = [...slot.arrivals.values()];
    const isYielded = depth === 1 && declaration.place === "return" && declaration.function.isGenerator;
    this.mayBeNone = depth === 0 ? declaration.place === "return" : !/^(item|key|value)$/.test(role) || isYielded;
  }

  all(): Clause[] {
    this.fitArrivals();
    this.resistGuesses();
    this.preferFilled();
    this.limitContents();
    for (const option of this.options) this.weigh(option);
    this.limitWidth();
    return this.clauses;
  }

  private add(reason: Reason, formula: Formula, weight?: number, origin?: Origin): void {
    const isMoot = formula === true || (formula === false && weight !== undefined);
    if (!isMoot) this.clauses.push({ formula, reason, subject: this.slot, origin, weight });
  }

  private hasHint(option: Option, kinds: readonly HintKind[]): boolean {
    return kinds.some((kind) => this.hints.has(option, kind));
  }

  /** With `supported`, options that only pass a value round in a circle do not count as support for it. */
  private arrives(test: (arrival: Arrival) => boolean, supported?: Option): Formula {
    const counts = (other: Option): boolean =>
      !supported || other.id < supported.id || other === other.slot.open || this.hints.isFounded(other);
    const facts = this.arrivals.filter(test).map(({ fact }) => fact);
    return whenAny(foreignGuards(facts, this.slot, counts));
  }

  private fitArrivals(): void {
    const { open, depth, declaration } = this.slot;
    for (const { type, fact, covers, origin } of this.arrivals.filter((arrival) => !isUnknown(arrival))) {
      // A caller's `None` is often ruled out in ways that we cannot follow, so a body that cannot take it may prevail.
      const isPassedNone =
        type === NONE && declaration.place === "parameter" && !(depth === 0 && declaration.node.default);
      for (const guard of fact.guards) {
        if (guard.includes(open) || guard.some((option) => covers.includes(option))) continue;
        this.add(
          "arrival",
          implies(all(guard), any([...covers, open])),
          isPassedNone ? COSTS.noneIgnored : undefined,
          origin,
        );
      }
    }
  }

  private preferFilled(): void {
    const { none, members, mayBeNone } = this;
    const known = this.arrives((arrival) => !isUnknown(arrival) && (arrival.type !== NONE || mayBeNone));
    this.add("empty", implies(known, not(this.slot.open)), COSTS.empty);
    if (!none) return;
    this.add("lonelyNone", implies(all([none, !mayBeNone || this.arrives(isUnknown)]), any(members)));
    if (members.length > 0) this.add("optional", not(none), COSTS.optional);
  }

  private limitContents(): void {
    const { slot, members, options } = this;
    const isStated = members.some((option) => this.hasHint(option, [...NAMED, "overridden"]));
    if (this.hints.isMixed(slot)) this.add("mixedContents", slot.open, COSTS.mixedContents);
    else if (isRecord(slot) && !isStated) {
      // A mapping of mappings is nearly always a record of settings, and a caller's own are just one example.
      const nested = members.filter(
        ({ type }) => slot.declaration.place === "parameter" && type.kind === "instance" && type.class.has("keys"),
      );
      const isMixed = any([...nested, atLeast(2, members), slot.depth > 0 && this.arrives(isUnknown)]);
      this.add("mixedContents", implies(isMixed, slot.open), COSTS.mixedContents);
    } else if (slot.depth > 0 && !isStated)
      this.add("mixedContents", not(atLeast(3, members)), COSTS.mixedContents / 2);
    if (!slot.limit) return;
    for (const option of options) {
      if (fits(this.hints.propagation, option.type, slot.limit) === Fit.No) this.add("canonical", not(option));
    }
    if (slot.limit.constraints.length > 0) this.add("canonical", not(atLeast(2, options)));
  }

  private weigh(option: Option): void {
    const { hints, slot, members } = this;
    const hinted = [...(hints.byOption.get(option)?.keys() ?? [])].reduce((sum, kind) => sum + HINTS[kind].weight, 0);
    if (hinted <= COSTS.guess && !this.arrivals.some(({ covers }) => covers.includes(option)))
      return this.add("guess", not(option));
    this.add(
      "guess",
      implies(
        option,
        this.arrives(({ exact }) => exact === option, option),
      ),
      COSTS.guess,
    );
    if (option !== this.none && !option.isAttested) this.keepGuessApart(option);
    const absorbing = members.filter((other) => other !== option && this.takesPlaceOf(other, option));
    this.add("canonical", not(all([option, any(absorbing)])));
    const isUndocumented = option !== this.none && !this.hasHint(option, DOCUMENTED);
    if (isUndocumented && members.some((other) => this.hasHint(other, DOCUMENTED)))
      this.add("undocumented", not(option), COSTS.undocumented);
    this.reward(option, absorbing);
    const isOwnVariable =
      option.type.kind === "typeVariable" && inferredOwners.get(option.type) === functionOfSlot(slot);
    if (isOwnVariable && slot.declaration.place === "return" && !hints.isTied(option))
      this.add("typeVariable", implies(option, any(otherEnds(hints, option))));
  }

  /** A guess may be the whole type, but it joins other members only where a value arrives for it. */
  private keepGuessApart(option: Option): void {
    const isCovered = ({ covers }: Arrival): boolean => covers.includes(option);
    const inUnion = all([option, any(this.members.filter((other) => other !== option))]);
    this.add("canonical", implies(inUnion, this.arrives(isCovered, option)));
    if (this.slot.declaration.place !== "return" || !this.none || !this.mayBeNone) return;
    // A function that only ever returns `None` returns nothing else because of a hint.
    const besideNone = all([option, this.arrives(({ type }) => type === NONE)]);
    this.add(
      "canonical",
      implies(
        besideNone,
        this.arrives((arrival) => isUnknown(arrival) || isCovered(arrival)),
      ),
    );
  }

  private takesPlaceOf(wide: Option, narrow: Option): boolean {
    if (this.hints.has(wide, "aliasName") && this.hints.has(narrow, "aliasName")) return false;
    const isGeneric =
      narrow !== this.none && wide.type.kind === "typeVariable" && this.slot.declaration.place === "parameter";
    return isGeneric || absorbs(wide.type, narrow.type);
  }

  private reward(option: Option, absorbing: readonly Option[]): void {
    const { hints } = this;
    const seen = this.arrivals.filter(
      (arrival) => arrival.type !== NONE && !isUnknown(arrival) && hints.observed.has(arrival.fact),
    );
    // Where the program shows what arrives, a loose hint does not reward something else for arriving too.
    const isBeside = seen.length > 0 && !option.isAttested && !seen.some(({ covers }) => covers.includes(option));
    // That a result would do as something wider is no reason to say so, nor that a flag would do as a number.
    const isWidening =
      seen.length > 0 &&
      !this.arrivals.some(({ exact }) => exact === option) &&
      (this.slot.declaration.place === "return"
        ? !this.hints.has(option, "commonBase")
        : seen.every(({ type }) => isInstanceOf(type, "builtins.bool")) && isInstanceOf(option.type, "builtins.int"));
    const isOverruled =
      !this.hasHint(option, DOCUMENTED) && this.members.some((other) => this.hasHint(other, DOCUMENTED));
    // A base class, type variable or `Self` that takes the option's place takes its hints too.
    const standIns = [
      ...absorbing.filter(
        (other) =>
          this.hasHint(other, ["commonBase", "polymorphic"]) ||
          other.type.kind === "typeVariable" ||
          this.isEnough(other),
      ),
      ...this.members.filter(({ type }) => type.kind === "instance" && type.isSelf && absorbs(option.type, type)),
    ];
    for (const { kind, grounds, origin } of hints.byOption.get(option)?.values() ?? []) {
      if ((isBeside && kind !== "polymorphic") || (isWidening && LOOSE.includes(kind))) continue;
      if (isOverruled && (kind === "aliasName" || kind === "declaredUnion")) continue;
      const followed = any([option, ...(EXACT.includes(kind) ? [] : standIns)]);
      this.add(
        kind,
        all([
          whenAny(
            guardsOfHint(
              grounds.map(({ premise }) => premise),
              this.slot,
            ),
          ),
          followed,
        ]),
        HINTS[kind].weight,
        origin,
      );
    }
  }

  /** An abstract collection that gives a body all that it needs of a parameter. */
  private isEnough(option: Option): boolean {
    const { type, slot } = option;
    const isAbstract = type.kind === "instance" && type.class.moduleName === "typing";
    return (
      isAbstract &&
      slot.depth === 0 &&
      slot.declaration.place === "parameter" &&
      this.hasHint(option, ["abstractCollection", "passedOn", "convention"])
    );
  }

  /** A guess elsewhere pays for sending a value that this slot's own evidence has no place for. */
  private resistGuesses(): void {
    const { hints } = this;
    const isOwn = (option: Option): boolean => hints.observed.has(option.fact) || this.hasHint(option, OWN_EVIDENCE);
    const own = this.members.filter(isOwn);
    if (this.slot.declaration.place === "return" || own.length === 0) return;
    for (const arrival of this.arrivals) {
      const { type, fact, covers, origin } = arrival;
      const isWelcome = covers.some(
        (option) => isOwn(option) || option.isAttested || own.some((other) => absorbs(option.type, other.type)),
      );
      if (isUnknown(arrival) || type === NONE || isWelcome || hints.observed.has(fact)) continue;
      for (const guard of foreignGuards([fact], this.slot, (option) => option !== option.slot.open))
        if (guard.length > 0)
          this.clauses.push({ formula: not(all(guard)), weight: COSTS.clash, reason: "clash", origin });
    }
  }

  private limitWidth(): void {
    const named = this.members.filter((option) => this.hasHint(option, NAMED));
    const pieces = [any(named), ...this.members.filter((option) => !named.includes(option))];
    for (const [index, cost] of COSTS.width.entries()) this.add("width", not(atLeast(index + 2, pieces)), cost);
    this.add("canonical", not(atLeast(COSTS.width.length + 2, pieces)));
  }
}

/** A slot cannot be its own evidence. */
function foreignGuards(facts: readonly Fact[], slot: Slot, counts: (option: Option) => boolean): readonly Guard[] {
  let guards: readonly Guard[] = [];
  for (const fact of facts)
    for (const guard of fact.guards)
      if (guard.every((option) => option.slot !== slot && counts(option))) guards = withGuard(guards, guard, 48);
  return guards;
}

/** A demand is made of the slot's unknown value, but speaks for giving it a type. */
function guardsOfHint(premises: readonly Fact[], slot: Slot): readonly Guard[] {
  let guards: readonly Guard[] = [];
  for (const fact of premises) {
    for (const guard of fact.guards) {
      const rest = guard.filter((option) => option !== slot.open);
      if (!rest.some((option) => option.slot === slot)) guards = withGuard(guards, rest, 12);
    }
  }
  return guards;
}

/** A type variable joins a parameter with the result, and means nothing on one side alone. */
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

/** `bool | int` is `int`, but `str | Iterable[int]` must stay: only a container absorbs another. */
function absorbs(wide: Type, narrow: Type): boolean {
  if (isInstanceOf(wide, "builtins.object")) return true;
  if (narrow.kind === "typeVariable")
    return narrow.bound !== undefined && wide.kind === "instance" && absorbs(wide, narrow.bound);
  if (wide.kind === "class" && narrow.kind === "class")
    return wide.instance.kind === "unknown" || absorbs(wide.instance, narrow.instance);
  if (wide.kind === "callable" && narrow.kind === "callable")
    return (
      !wide.parameters &&
      (!narrow.parameterSpec || !!wide.parameterSpec) &&
      (!!narrow.parameters || !!wide.parameterSpec)
    );
  if (wide.kind !== "instance" || wide.isSelf) return false;
  if (narrow.kind === "tuple") return /^(tuple|Sequence|Iterable)$/.test(wide.class.name);
  return (
    narrow.kind === "instance" &&
    isSubclass(narrow.class, wide.class) &&
    (wide.args.length === 0 || narrow.args.length > 0 || narrow.class.inProgram || wide.class.name === "IO")
  );
}
