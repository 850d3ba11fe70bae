// What the hard constraints leave no choice about. It becomes a constant, which cuts the graph into components.

import type { Option, Slot } from "../candidates/slots.js";
import { append } from "../preanalysis/survey.js";
import type { Clause } from "./clauses.js";
import { type Formula, optionsIn, simplify } from "./formula.js";

export class Choices {
  private readonly values = new Map<Option, boolean>();

  /** Undefined while it is undecided. */
  of(option: Option): boolean | undefined {
    const { slot } = option;
    if (option !== slot.open) return this.values.get(option);
    let isOpen: boolean | undefined = true;
    for (const other of slot.options.values()) {
      const value = this.values.get(other);
      if (value) return false;
      if (value === undefined) isOpen = undefined;
    }
    return isOpen;
  }

  set(option: Option, value: boolean): void {
    this.values.set(option, value);
  }

  apply(formula: Formula): Formula {
    return simplify(formula, (option) => this.of(option) ?? option);
  }
}

function forbidden(formula: Formula): Option | undefined {
  const operand =
    typeof formula === "object" && "operator" in formula && formula.operator === "not"
      ? formula.operands[0]
      : undefined;
  return typeof operand === "object" && "slot" in operand && operand !== operand.slot.open ? operand : undefined;
}

/** Drops the options that no choice makes valid, and fixes each slot whose one candidate is sure to arrive and cannot fail. */
export function settle(slots: readonly Slot[], given: readonly Clause[], choices: Choices): Clause[] {
  let clauses = [...given];
  for (let changed = true; changed;) {
    changed = false;
    const bySubject = new Map<Slot, Clause[]>();
    const atRisk = new Set<Option>();
    clauses = clauses.flatMap((clause) => {
      const formula = choices.apply(clause.formula);
      const option = clause.weight === undefined ? forbidden(formula) : undefined;
      if (option) {
        choices.set(option, false);
        changed = true;
      }
      return typeof formula === "boolean" || option ? [] : [{ ...clause, formula }];
    });
    for (const clause of clauses) {
      if (clause.subject) append(bySubject, clause.subject, clause);
      else optionsIn(clause.formula, atRisk);
    }
    for (const slot of slots) {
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
        
        (given(clause, true) !== false &&
          (given(clause, true) === true || (clause.weight !== undefined && clause.reason !== "guess"))),
    )
  );
}
