// The hard and soft constraints on the slots' options. Leaving every slot empty satisfies all the hard ones.

import type { Fact, Guard } from "../candidates/facts.js";
import { Fit, fits } from "../candidates/fit.js";
import { withGuard } from "../candidates/guards.js";
import { functionOfSlot, inferredOwners } from "../candidates/shapes.js";
import type { Failure } from "../candidates/site.js";
import type { Option, Slot } from "../candidates/slots.js";
import type { Origin } from "../constraints/model.js";
import type { Hints } from "../evidence/hints.js";
import { COSTS, type HintKind, HINTS } from "../evidence/weights.js";
import { isInstanceOf, isSubclass } from "../types/algebra.js";
import { NONE } from "../types/factory.js";
import type { Type } from "../types/model.js";
import { all, any, atLeast, type Formula, implies, not, whenAny } from "./formula.js";

export type Reason =
  HintKind | keyof typeof COSTS | "arrival" | "canonical" | "lonelyNone" | "typeVariable" | "conflict" | "candidates";

export interface Clause {
  readonly formula: Formula;
  /** Absent for a hard constraint. */
  readonly weight?: number;
  readonly reason: Reason;
  /** The slot that it is about. An operation's failure is about none in particular. */
  readonly subject?: Slot;
  readonly origin?: Origin;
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

export function clausesOfSlot(hints: Hints, slot: Slot): Clause[] {
  const clauses: Clause[] = [];
  const add = (reason: Reason, formula: Formula, weight?: number, origin?: Origin): void => {
    if (formula !== true && (formula !== false || weight === undefined))
      clauses.push({ formula, reason, subject: slot, origin, weight });
  };
  const options = [...slot.options.values()];
  const members = options.filter(({ type }) => type !== NONE);
  const arrivals = [...slot.arrivals.values()];
  // Options that only pass a value round in a circle must not count as support for each other.
  const predates =
    (option: Option) =>
    (other: Option): boolean =>
      other.id < option.id || other === other.slot.open || hints.isFounded(other);
  const arrives = (
    test: (arrival: (typeof arrivals)[number]) => boolean,
    counts: (option: Option) => boolean = () => true,
  ): Formula =>
    whenAny(
      foreignGuards(
        arrivals.filter(test).map(({ fact }) => fact),
        slot,
        counts,
      ),
    );
  if (options.length === 0) return clauses;

  for (const { type, fact, covers, origin } of arrivals) {
    if (type.kind === "unknown") continue;
    // A caller's `None` is often ruled out in ways that we cannot follow, so a body that cannot take it may prevail.
    const isPassedNone =
      type === NONE && slot.declaration.place === "parameter" && !(slot.depth === 0 && slot.declaration.node.default);
    for (const guard of fact.guards)
      if (!guard.includes(slot.open) && !guard.some((option) => covers.includes(option)))
        add(
          "arrival",
          implies(all(guard), any([...covers, slot.open])),
          isPassedNone ? COSTS.noneIgnored : undefined,
          origin,
        );
  }

  const mayBeNone =
    slot.depth === 0
      ? slot.declaration.place === "return"
      : !/^(item|key|value)$/.test(slot.role) ||
        (slot.depth === 1 && slot.declaration.place === "return" && slot.declaration.function.isGenerator);
  add(
    "empty",
    implies(
      arrives(({ type }) => type.kind !== "unknown" && (type !== NONE || mayBeNone)),
      not(slot.open),
    ),
    COSTS.empty,
  );

  const none = slot.options.get(NONE);
  if (none)
    add("lonelyNone", implies(all([none, !mayBeNone || arrives(({ type }) => type.kind === "unknown")]), any(members)));

  if (none && members.length > 0) add("optional", not(none), COSTS.optional);
  const isStated = members.some((option) =>
    (["aliasName", "docstring", "typeComment", "overridden"] as const).some((kind) => hints.has(option, kind)),
  );
  // A mapping of mappings is nearly always a record of settings, and a caller's own are just one example.
  const nested =
    slot.declaration.place === "parameter"
      ? members.filter(({ type }) => type.kind === "instance" && type.class.has("keys"))
      : [];
  if (slot.role === "value" && !isStated)
    add(
      "mixedContents",
      implies(any([...nested, atLeast(2, members), arrives(({ type }) => type.kind === "unknown")]), slot.open),
      COSTS.mixedContents,
    );
  else if (slot.depth > 0 && !isStated) add("mixedContents", not(atLeast(3, members)), COSTS.mixedContents / 2);

  if (slot.limit) {
    for (const option of options)
      if (fits(hints.propagation, option.type, slot.limit) === Fit.No) add("canonical", not(option));
    if (slot.limit.constraints.length > 0) add("canonical", not(atLeast(2, options)));
  }
  const seen = arrivals.filter(
    ({ type, fact }) => type !== NONE && type.kind !== "unknown" && hints.observed.has(fact),
  );
  const selves = members.filter(({ type }) => type.kind === "instance" && type.isSelf);
  const documented = members.some((option) => hints.has(option, "docstring") || hints.has(option, "typeComment"));
  for (const option of options) {
    if (
      !arrivals.some(({ covers }) => covers.includes(option)) &&
      [...(hints.byOption.get(option)?.keys() ?? [])].reduce((sum, kind) => sum + HINTS[kind].weight, 0) <= COSTS.guess
    ) {
      add("guess", not(option));
      continue;
    }
    add(
      "guess",
      implies(
        option,
        arrives(({ exact }) => exact === option, predates(option)),
      ),
      COSTS.guess,
    );
    if (option !== none && !option.isAttested) {
      add(
        "canonical",
        implies(
          all([option, any(members.filter((other) => other !== option))]),
          arrives(({ covers }) => covers.includes(option), predates(option)),
        ),
      );
    }
    if (option !== none && !option.isAttested && slot.declaration.place === "return" && none && mayBeNone) {
      // A function that only ever returns `None` returns nothing else because of a hint.
      add(
        "canonical",
        implies(
          all([option, arrives(({ type }) => type === NONE)]),
          arrives(({ type, covers }) => type.kind === "unknown" || covers.includes(option)),
        ),
      );
    }
    const absorbing = members.filter(
      (other) =>
        other !== option &&
        !(hints.has(other, "aliasName") && hints.has(option, "aliasName")) &&
        (absorbs(other.type, option.type) ||
          (option !== none && other.type.kind === "typeVariable" && slot.declaration.place === "parameter")),
    );
    add("canonical", not(all([option, any(absorbing)])));
    if (documented && option !== none && !hints.has(option, "docstring") && !hints.has(option, "typeComment"))
      add("undocumented", not(option), COSTS.undocumented);
    for (const { kind, premises, origin } of hints.byOption.get(option)?.values() ?? []) {
      // Where the program shows what arrives, a loose hint does not reward something else for arriving too.
      if (
        seen.length > 0 &&
        !option.isAttested &&
        !seen.some(({ covers }) => covers.includes(option)) &&
        kind !== "polymorphic"
      )
        continue;
      // A base class or type variable that takes the option's place takes its hints too.
      const standIns = ["docstring", "typeComment", "commonBase", "polymorphic"].includes(kind)
        ? []
        : absorbing
            .filter(
              (other) =>
                hints.has(other, "commonBase") || hints.has(other, "polymorphic") || other.type.kind === "typeVariable",
            )
            .concat(selves.filter((self) => absorbs(option.type, self.type)));
      add(kind, all([whenAny(guardsOfHint(premises, slot)), any([option, ...standIns])]), HINTS[kind].weight, origin);
    }
    if (
      option.type.kind === "typeVariable" &&
      option.type.moduleName === undefined &&
      slot.declaration.place === "return" &&
      inferredOwners.get(option.type) === functionOfSlot(slot) &&
      !hints.isTied(option)
    )
      add("typeVariable", implies(option, any(otherEnds(hints, option))));
  }
  // A union that has a name, or that the author wrote down, reads as one thing.
  const named = members.filter((option) =>
    (["aliasName", "docstring", "typeComment"] as const).some((kind) => hints.has(option, kind)),
  );
  const pieces = [any(named), ...members.filter((option) => !named.includes(option))];
  for (const [index, cost] of COSTS.width.entries()) add("width", not(atLeast(index + 2, pieces)), cost);
  add("canonical", not(atLeast(COSTS.width.length + 2, pieces)));
  return clauses;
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
    (wide.args.length === 0 || narrow.args.length > 0 || narrow.class.inProgram)
  );
}

export function clausesOfFailures(failures: readonly Failure[]): Clause[] {
  const clauses = new Map<string, Clause>();
  for (const { site, premise, fault } of failures) {
    // What fails for one call alone is a conflict to report, and says nothing about the function's own types.
    if (site.activation?.isSpecialised) continue;
    const involvesNone = Object.values(fault).flat().includes(NONE);
    if (fault.kind === "unawaited") continue;
    for (const guard of premise.guards) {
      if (guard.every((option) => option === option.slot.open)) continue;
      const isFirm = !site.origin.isTolerant && !involvesNone && guard.every((option) => option !== option.slot.open);
      const weight = isFirm ? undefined : involvesNone || site.origin.isTolerant ? COSTS.noneRejected : COSTS.rejected;
      // Each rejected operation costs a little more, as each is one more complaint from a checker.
      const key = `${guard.map(({ id }) => id).join()} ${weight}`;
      const total = weight && Math.min(COSTS.rejected, weight + (clauses.get(key)?.weight ?? 0));
      clauses.set(key, {
        formula: not(all(guard)),
        weight: total,
        reason: involvesNone ? "noneRejected" : "rejected",
        origin: site.origin,
      });
    }
  }
  return [...clauses.values()];
}

export function clausesOfTies({ ties }: Hints): Clause[] {
  return ties.flatMap((tie) =>
    tie.flatMap((option): Clause[] =>
      option
        ? [
            {
              formula: implies(option, all(tie.map((other) => other ?? false))),
              reason: "typeVariable",
              subject: option.slot,
            },
          ]
        : [],
    ),
  );
}
