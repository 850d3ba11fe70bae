// The soft constraints that hints give: what an option earns, and what a guess pays for going against them.

import { isInstanceOf } from "../../python/types/algebra.js";
import { NONE } from "../../python/types/factory.js";
import type { Hint } from "../evidence/backing.js";
import { isCalledText } from "../evidence/habits.js";
import type { Hints } from "../evidence/hints.js";
import { COSTS, type HintKind, HINTS, type HintTrait } from "../evidence/weights.js";
import { withGuard } from "../facts/guards.js";
import { CAPS } from "../propagation/caps.js";
import type { Guard, GuardsOf } from "../propagation/model.js";
import { isUnknown, type Option, Slot } from "../propagation/slots.js";
import { absorbs } from "./absorption.js";
import type { Clause } from "./clauses.js";
import { all, any, foreignGuards, not, whenAny } from "./formula.js";

/** `absorbing` are the options that would take this one's place. */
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
  // A base class, abstract collection or type variable that takes the option's place takes its hints too.
  const standIns = [
    ...absorbing.filter(
      (other) => hints.hasAny(other, "standsIn") || other.type.kind === "typeVariable" || isEnough(hints, other),
    ),
    ...[...slot.options.values()].filter((other) => other !== option && isNamedCaseOf(hints, other, option)),
  ];
  return own.flatMap(({ kind, grounds, origin }): Clause[] => {
    if (!counts(kind)) return [];
    const followed = any([option, ...(HINTS[kind].exact ? [] : standIns)]);
    const formula = all([whenAny(guardsOfHint(guardsOf, grounds, slot)), followed]);
    return formula === false ? [] : [{ formula, reason: kind, subject: slot, origin, weight: HINTS[kind].weight }];
  });
}

/** A narrower type that the source points to does all that the wider one does: `Self`, a visited class, or text by its name. */
function isNamedCaseOf(hints: Hints, narrow: Option, wide: Option): boolean {
  const { type } = narrow;
  if (type.kind !== "instance") return false;
  if (type.isSelf ?? hints.has(narrow, "visited")) return absorbs(wide.type, type);
  return (
    isInstanceOf(type, "builtins.str") &&
    isCalledText(narrow.slot) &&
    isInstanceOf(wide.type, "typing.Sequence") &&
    !hints.hasAny(wide, "named")
  );
}

function relevanceOfHints(hints: Hints, option: Option): (kind: HintKind) => boolean {
  const { slot } = option;
  const seen = hints.seenIn(slot);
  // Where the program shows what arrives, a loose hint does not reward something else for arriving too.
  const isBeside = seen.length > 0 && !option.isAttested && !seen.some(({ covers }) => covers.includes(option));
  // That a result would do as something wider is no reason to say so, nor that a flag would do as a number.
  const isWidening =
    seen.length > 0 &&
    ![...slot.arrivals.values()].some(({ exact }) => exact === option) &&
    (slot.declaration.place === "return"
      ? !hints.has(option, "commonBase")
      : seen.every(({ type }) => isInstanceOf(type, "builtins.bool")) && isInstanceOf(option.type, "builtins.int"));
  const isLeftOutOf = (stated: HintTrait): boolean =>
    !hints.hasAny(option, stated) &&
    [...slot.options.values()].some((other) => other.type !== NONE && hints.hasAny(other, stated));
  return (kind) =>
    !(isBeside && kind !== "polymorphic") &&
    !(isWidening && HINTS[kind].loose) &&
    !(kind === "aliasName" && isLeftOutOf("documented")) &&
    !(kind === "declaredUnion" && isLeftOutOf("named"));
}

/** An abstract collection that gives a body all that it needs of a parameter. */
function isEnough(hints: Hints, option: Option): boolean {
  const { type, slot } = option;
  const isAbstract =
    type.kind === "instance" &&
    (type.class.moduleName === "typing" || (type.class.name === "tuple" && hints.has(option, "convention")));
  const { place } = slot.declaration;
  const isOpen = place === "parameter" || (place === "attribute" && hints.hasOnlyExamples(slot));
  return isAbstract && slot.depth === 0 && isOpen && hints.hasAny(option, "sufficient");
}

/** A demand is made of the slot's unknown value, but speaks for giving it a type. */
function guardsOfHint(guardsOf: GuardsOf, grounds: Hint["grounds"], slot: Slot): readonly Guard[] {
  let guards: readonly Guard[] = [];
  for (const { premise } of grounds) {
    for (const guard of guardsOf(premise)) {
      const rest = guard.filter((option) => option !== slot.open);
      if (!rest.some((option) => option.slot === slot)) guards = withGuard(guards, rest, CAPS.guardsOfHint);
    }
  }
  return guards;
}

/** A guess elsewhere pays for sending a value that this slot's own evidence has no place for. */
export function clausesOfClashes(hints: Hints, slot: Slot): Clause[] {
  const own = [...slot.options.values()].filter(
    (option) => option.type !== NONE && (hints.observed.has(option.fact) || hints.hasAny(option, "independent")),
  );
  if (slot.declaration.place === "return" || own.length === 0) return [];
  const isWelcome = (option: Option): boolean =>
    option.isAttested ||
    hints.has(option, "wider") ||
    own.some((other) => other === option || absorbs(option.type, other.type));
  return [...slot.arrivals.values()].flatMap((arrival) => {
    const { type, fact, covers, origin } = arrival;
    if (isUnknown(arrival) || type === NONE || hints.observed.has(fact) || covers.some(isWelcome)) return [];
    return foreignGuards([arrival], slot, (option) => option !== option.slot.open)
      .filter((guard) => guard.length > 0)
      .map((guard): Clause => ({ formula: not(all(guard)), weight: COSTS.clash, reason: "clash", origin }));
  });
}
