// Turns hints into soft constraints: rewards for the options that they support, and costs for guesses that clash.

import { isInstanceOf } from "../../python/types/algebra.js";
import { NONE } from "../../python/types/factory.js";
import { type HintKind, HINTS } from "../evidence/hint-kinds.js";
import type { Hints } from "../evidence/hints.js";
import { isNamedLikeStr } from "../evidence/name-statistics.js";
import type { Hint } from "../evidence/option-hints.js";
import { COSTS } from "../evidence/weights.js";
import { withGuard } from "../facts/guards.js";
import { CAPS } from "../propagation/caps.js";
import type { Guard, GuardsOf } from "../propagation/model.js";
import { isUnknown, type Option, Slot } from "../propagation/slots.js";
import { absorbs } from "./absorption.js";
import type { Clause } from "./clauses.js";
import { all, any, guardsOfArrivals, not, whenAny } from "./formula.js";

/** The rewards for `option`. `absorbing` are the wider options of its slot that would replace it in a union. */
export function clausesOfHints(
  hints: Hints,
  guardsOf: GuardsOf,
  option: Option,
  absorbing: readonly Option[],
): Clause[] {
  const own = hints.hintsFor(option);
  if (own.length === 0) return [];
  const { slot } = option;
  const counts = relevanceOfHints(hints, option);
  // A base class, abstract collection or type variable that replaces the option also earns the option's rewards.
  const substitutes = [
    ...absorbing.filter(
      (other) =>
        hints.hasAny(other, "inheritsHints") || other.type.kind === "typeVariable" || isSufficient(hints, other),
    ),
    ...[...slot.options.values()].filter((other) => other !== option && isNamedCaseOf(hints, other, option)),
  ];
  return own.flatMap(({ kind, justifications, origin }): Clause[] => {
    if (!counts(kind)) return [];
    const followed = any([option, ...(HINTS[kind].notInherited ? [] : substitutes)]);
    const formula = all([whenAny(guardsOfHint(guardsOf, justifications, slot)), followed]);
    return formula === false ? [] : [{ formula, reason: kind, subject: slot, origin, weight: HINTS[kind].weight }];
  });
}

/** Whether `narrow` is a case of `wide` that the source points to: `Self`, a visited class, or `str` by its name. */
function isNamedCaseOf(hints: Hints, narrow: Option, wide: Option): boolean {
  const { type } = narrow;
  if (type.kind !== "instance") return false;
  if (type.isSelf ?? hints.has(narrow, "visited")) return absorbs(wide.type, type);
  return (
    isInstanceOf(type, "builtins.str") &&
    isNamedLikeStr(narrow.slot) &&
    isInstanceOf(wide.type, "typing.Sequence") &&
    !hints.hasAny(wide, "countsAsOne")
  );
}

function relevanceOfHints(hints: Hints, option: Option): (kind: HintKind) => boolean {
  const { slot } = option;
  const seen = hints.observedIn(slot);
  // If values are observed in the slot, hints do not reward an unattested option that covers none of them.
  const isUnrelated = seen.length > 0 && !option.mayJoinUnion && !seen.some(({ covers }) => covers.includes(option));
  // A loose hint does not widen a result beyond what is returned, nor a `bool` to an `int`.
  const isWidening =
    seen.length > 0 &&
    ![...slot.arrivals.values()].some(({ exact }) => exact === option) &&
    (slot.declaration.place === "return"
      ? !hints.has(option, "commonBase")
      : seen.every(({ type }) => isInstanceOf(type, "builtins.bool")) && isInstanceOf(option.type, "builtins.int"));
  const isLeftOutOf = (isStated: (each: Option) => boolean): boolean =>
    !isStated(option) && [...slot.options.values()].some((other) => other.type !== NONE && isStated(other));
  return (kind) =>
    !(isUnrelated && kind !== "polymorphic") &&
    !(isWidening && HINTS[kind].upperBound) &&
    !(kind === "aliasName" && isLeftOutOf((each) => hints.isDocumented(each))) &&
    !(kind === "declaredUnion" && isLeftOutOf((each) => hints.hasAny(each, "countsAsOne")));
}

/** Whether the option is an abstract collection that has all that the code needs of a parameter or attribute. */
function isSufficient(hints: Hints, option: Option): boolean {
  const { type, slot } = option;
  const isAbstract = type.kind === "instance" && type.class.moduleName === "typing";
  const { place } = slot.declaration;
  const isOpen = place === "parameter" || (place === "attribute" && hints.hasOnlyExamples(slot));
  const meetsUses = hints.has(option, "abstractCollection") || hints.has(option, "passedOn");
  return isAbstract && slot.depth === 0 && isOpen && meetsUses;
}

/** The guards under which a hint counts. Demands are made of the slot's unknown value, so `slot.open` is dropped. */
function guardsOfHint(guardsOf: GuardsOf, justifications: Hint["justifications"], slot: Slot): readonly Guard[] {
  let guards: readonly Guard[] = [];
  for (const { premise } of justifications) {
    for (const guard of guardsOf(premise)) {
      const rest = guard.filter((option) => option !== slot.open);
      if (!rest.some((option) => option.slot === slot)) guards = withGuard(guards, rest, CAPS.guardsOfHint);
    }
  }
  return guards;
}

/** Penalises a guess in another slot whose value would arrive here and contradict this slot's own evidence. */
export function clausesOfClashes(hints: Hints, slot: Slot): Clause[] {
  const own = [...slot.options.values()].filter(
    (option) => option.type !== NONE && (hints.observed.has(option.fact) || hints.hasAny(option, "independent")),
  );
  if (slot.declaration.place === "return" || own.length === 0) return [];
  const isCompatible = (option: Option): boolean =>
    option.mayJoinUnion ||
    hints.has(option, "wider") ||
    own.some((other) => other === option || absorbs(option.type, other.type));
  return [...slot.arrivals.values()].flatMap((arrival) => {
    const { type, fact, covers, origin } = arrival;
    if (isUnknown(arrival) || type === NONE || hints.observed.has(fact) || covers.some(isCompatible)) return [];
    return guardsOfArrivals([arrival], slot, (option) => option !== option.slot.open)
      .filter((guard) => guard.length > 0)
      .map((guard): Clause => ({ formula: not(all(guard)), weight: COSTS.clash, reason: "clash", origin }));
  });
}
