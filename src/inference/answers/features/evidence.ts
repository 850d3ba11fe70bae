// The hints and uses that speak for a slot's type, and how close its rivals came.

import { isLiteral } from "../../../python/types/algebra.js";
import { NONE } from "../../../python/types/factory.js";
import { type HintKind, HINTS } from "../../evidence/hint-kinds.js";
import type { Demand } from "../../propagation/propagation.js";
import type { Slot } from "../../propagation/slots.js";
import type { Clause } from "../../solver/clauses.js";
import { costOf, type Outcome } from "../outcome.js";
import { band, named } from "./naming.js";

function useOf(demand: Demand): string {
  if (demand.kind === "passed") return demand.to.declaration.place;
  if (demand.kind === "tested" && demand.type === NONE) return "testedForNone";
  return demand.kind === "usage" ? demand.usage : demand.kind === "resembles" ? demand.resemblance : demand.kind;
}

export function featuresOfUses({ hints }: Outcome, slot: Slot): string[] {
  const uses = hints.demandsOf(slot);
  const members = new Set(uses.flatMap(({ demand }) => (demand.kind === "member" ? demand.name : [])));
  return [
    ...uses.map(({ demand }) => `use:${useOf(demand)}`),
    band("namedMembers", [...members].filter((name) => !name.startsWith("__")).length, [1, 2, 4]),
    ...named({
      unused: uses.length === 0,
      unconstrained: !hints.constrained.has(slot),
      branching: hints.nonExhaustiveTests.has(slot),
      tolerated: uses.some(({ origin }) => origin.isTolerant),
      selective: uses.some(({ origin }) => origin.isSelective),
      onlyInBranches: uses.length > 0 && uses.every(({ origin }) => origin.isConditional),
      byConstant: uses.some(({ demand }) => demand.kind === "indexed" && isLiteral(demand.type)),
      changed: members.has("__setitem__"),
      converted: hints.converted.has(slot),
    }),
  ];
}

export function featuresOfHints(outcome: Outcome, slot: Slot): string[] {
  const { hints } = outcome;
  const followed = outcome.followedHints(slot);
  const members = outcome.members(slot);
  const isWidened =
    members.length > 0 &&
    members.every((option) => hints.has(option, "abstractCollection") || hints.has(option, "wider"));
  const broken = outcome.brokenBy(slot, outcome.chosen(slot));
  const brokenByRivals = outcome.rivals(slot).map((rival) => outcome.brokenBy(slot, rival));
  const rivalCosts = brokenByRivals.map(costOf);
  const fails = (clause: Clause): boolean => /^(clash|rejected)$/.test(clause.reason) && !broken.includes(clause);
  const rivalsFail = brokenByRivals.length > 0 && brokenByRivals.every((clauses) => clauses.some(fails));
  // A class whose rivals cannot take the values is as good as the only one with those members.
  const kindOf = (reason: string): string =>
    rivalsFail && reason === "classWithMembers" ? "onlyClassWithMember" : reason;
  const others = [...slot.options.values()].filter((option) => option.type !== NONE && !outcome.choices.of(option));
  const kindsAgainst = new Set(others.flatMap((option) => hints.kindsFor(option)));
  const models = members.flatMap((option) => hints.originalsOf(option));
  return [
    // A widened type does not depend on the known values, so hints that only describe those are left out.
    ...followed.flatMap(({ reason }) =>
      isWidened && HINTS[reason as HintKind].fromKnownValues ? [] : `for:${kindOf(reason)}`,
    ),
    ...[...kindsAgainst]
      .filter((kind) => !followed.some(({ reason }) => reason === kind))
      .map((kind) => `against:${kind}`),
    ...broken.flatMap(({ reason }) => (reason in HINTS ? [] : `pays:${reason}`)),
    band("hints", followed.length, [1, 2, 3, 4]),
    band("rivals", others.length, [1, 2, 4]),
    band("lead", costOf(outcome.brokenBy(slot, [])) - costOf(broken), [0, 10, 20, 40, 70, 100, 500]),
    ...(rivalCosts.length > 0
      ? [band("margin", Math.min(...rivalCosts) - costOf(broken), [0, 6, 15, 30, 60, 500])]
      : []),
    ...named({ isWidened, rivalsFail, modelLost: models.length > 0 && !models.some(outcome.isTrue) }),
  ];
}
