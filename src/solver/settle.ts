// What the hard constraints leave no choice about. It becomes a constant, which cuts the graph into components.

import type { Option, Slot } from "../candidates/slots.js";
import { append } from "../common/maps.js";
import { HINTS } from "../evidence/weights.js";
import type { Choices } from "./choices.js";
import type { Clause } from "./clauses.js";
import { type Formula, optionsIn, simplify } from "./formula.js";

function forbidden(formula: Formula): Option | undefined {
  const operand =
    typeof formula === "object" && "operator" in formula && formula.operator === "not"
      ? formula.operands[0]
      : undefined;
  return typeof operand === "object" && "slot" in operand && operand !== operand.slot.open ? operand : undefined;
}

/** Drops the options that no choice makes valid, and fixes each slot whose one candidate is sure to arrive and cannot fail. */
export function settle(slots: readonly Slot[], given: readonly Clause[], choices: Choices): readonly Clause[] {
  let clauses = given;
  for (let changed = true; changed;) {
    changed = false;
    const bySubject = new Map<Slot, Clause[]>();
    const atRisk = new Set<Option>();
    const open: Clause[] = [];
    for (const clause of clauses) {
      const formula = choices.apply(clause.formula);
      if (typeof formula === "boolean") continue;
      const option = clause.weight === undefined ? forbidden(formula) : undefined;
      if (option) {
        choices.set(option, false);
        changed = true;
      } else open.push(formula === clause.formula ? clause : { ...clause, formula });
    }
    clauses = open;
    for (const clause of clauses) {
      if (clause.subject) append(bySubject, clause.subject, clause);
      else optionsIn(clause.formula, atRisk);
    }
    for (const slot of slots) {
      if (choices.isDecided(slot)) continue;
      for (const option of pointless(slot, bySubject.get(slot) ?? [], choices)) {
        choices.set(option, false);
        changed = true;
      }
      const [only, second] = [...slot.options.values()].filter((option) => choices.of(option) !== false);
      if (!only || second || choices.of(only) || atRisk.has(only) || !isSure(only, bySubject.get(slot) ?? [], choices))
        continue;
      choices.set(only, true);
      changed = true;
    }
  }
  return clauses;
}

function isSure(option: Option, clauses: readonly Clause[], choices: Choices): boolean {
  const { slot } = option;
  if (
    slot.parent &&
    !(
      [...slot.parent.options.values()].some((each) => choices.of(each)) &&
      [...slot.parent.options.values()].every((each) => choices.of(each) !== undefined)
    )
  )
    return false;
  const given = ({ formula }: Clause, chosen: boolean): Formula =>
    simplify(formula, (each) => (each === option ? chosen : each === slot.open ? !chosen : each));
  return (
    clauses.some((clause) => clause.reason === "empty" && given(clause, false) === false) &&
    clauses.every(
      (clause) =>
        given(clause, true) !== false &&
        (given(clause, true) === true || (clause.weight !== undefined && clause.reason !== "guess")),
    )
  );
}

/** Options that cover no value that can still arrive, and whose hints do not pay for the guess. */
function pointless(slot: Slot, clauses: readonly Clause[], choices: Choices): Option[] {
  const guesses = new Map<Option, number>();
  for (const { reason, formula, weight } of clauses) {
    const option = reason === "guess" ? forbidden(formula) : undefined;
    if (option) guesses.set(option, weight!);
  }
  if (guesses.size === 0) return [];
  for (const { covers, fact } of slot.arrivals.values()) {
    if (
      covers.some((option) => guesses.has(option)) &&
      fact.guards.some((guard) => guard.every((option) => option.slot !== slot && choices.of(option) !== false))
    )
      for (const option of covers) guesses.delete(option);
  }
  for (const { reason, formula, weight } of clauses) {
    if (reason in HINTS)
      for (const option of optionsIn(formula))
        if (guesses.has(option)) guesses.set(option, guesses.get(option)! - weight!);
  }
  return [...guesses].flatMap(([option, cost]) => (cost >= 0 && choices.of(option) === undefined ? [option] : []));
}
