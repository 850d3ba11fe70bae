// Fixes the options that the clauses leave no choice about. Those constants cut the problem into smaller components.

import { append } from "../../common/maps.js";
import { HINTS } from "../evidence/hint-kinds.js";
import type { Option, Slot } from "../propagation/slots.js";
import type { Choices } from "./choices.js";
import type { Clause } from "./clauses.js";
import { type Formula, optionsIn, simplify, visitOptions } from "./formula.js";

function negatedOption(formula: Formula): Option | undefined {
  const operand =
    typeof formula === "object" && "operator" in formula && formula.operator === "not"
      ? formula.operands[0]
      : undefined;
  return typeof operand === "object" && "slot" in operand && operand !== operand.slot.open ? operand : undefined;
}

/** Refuses the options that can never be chosen, and chooses a slot's only option if it must arrive and cannot fail. */
export function presolve(slots: readonly Slot[], given: readonly Clause[], choices: Choices): readonly Clause[] {
  return new Presolver(slots, given, choices).run();
}

/** A worklist: one choice can force the next across the whole program, so only what a choice touches is revisited. */
class Presolver {
  /** An entry becomes undefined once its clause is constant, or has been turned into a choice. */
  private readonly clauses: (Clause | undefined)[];
  private readonly bySubject = new Map<Slot, number[]>();
  private readonly mentioning = new Map<Slot, number[]>();
  private readonly own: ReadonlySet<Slot>;
  private staleClauses: Set<number>;
  private staleSlots: Set<Slot>;

  constructor(
    slots: readonly Slot[],
    given: readonly Clause[],
    private readonly choices: Choices,
  ) {
    this.clauses = [...given];
    this.own = new Set(slots);
    this.staleSlots = new Set(slots);
    this.staleClauses = new Set(given.keys());
    for (const [index, { subject, formula }] of given.entries()) {
      if (subject) append(this.bySubject, subject, index);
      visitOptions(formula, ({ slot }) => {
        if (this.mentioning.get(slot)?.at(-1) !== index) append(this.mentioning, slot, index);
      });
    }
  }

  run(): Clause[] {
    while (this.staleClauses.size + this.staleSlots.size > 0) {
      const clauses = this.staleClauses;
      this.staleClauses = new Set();
      for (const index of clauses) this.reviseClause(index);
      const slots = this.staleSlots;
      this.staleSlots = new Set();
      for (const slot of slots) if (this.own.has(slot) && !this.choices.isDecided(slot)) this.reviseSlot(slot);
    }
    return this.clauses.filter((clause) => clause !== undefined);
  }

  private choose(option: Option, value: boolean): void {
    const { slot } = option;
    this.choices.set(option, value);
    for (const index of this.mentioning.get(slot) ?? []) if (this.clauses[index]) this.staleClauses.add(index);
    for (const each of [slot, ...slot.children.values()]) this.staleSlots.add(each);
  }

  private reviseClause(index: number): void {
    const clause = this.clauses[index];
    if (!clause) return;
    const formula = this.choices.apply(clause.formula);
    const option = clause.weight === undefined ? negatedOption(formula) : undefined;
    const isSpent = option !== undefined || typeof formula === "boolean";
    if (!isSpent && formula === clause.formula) return;
    this.clauses[index] = isSpent ? undefined : { ...clause, formula };
    if (option) this.choose(option, false);
    if (clause.subject) this.staleSlots.add(clause.subject);
    else visitOptions(clause.formula, ({ slot }) => this.staleSlots.add(slot));
  }

  private reviseSlot(slot: Slot): void {
    const { choices } = this;
    const clauses = this.live(this.bySubject.get(slot));
    for (const option of unprofitableGuesses(slot, clauses, choices)) this.choose(option, false);
    const [only, second] = [...slot.options.values()].filter((option) => choices.of(option) !== false);
    if (!only || second || choices.of(only) || !isForced(only, clauses, choices)) return;
    const mayFail = ({ subject, formula }: Clause): boolean => !subject && optionsIn(formula).has(only);
    if (!this.live(this.mentioning.get(slot)).some(mayFail)) this.choose(only, true);
  }

  private live(indexes: readonly number[] = []): Clause[] {
    return indexes.map((index) => this.clauses[index]).filter((clause) => clause !== undefined);
  }
}

function isForced(option: Option, clauses: readonly Clause[], choices: Choices): boolean {
  const { slot } = option;
  const outer = slot.parent && [...slot.parent.options.values()].map((each) => choices.of(each));
  if (outer && (!outer.includes(true) || outer.includes(undefined))) return false;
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

/** The guesses that cover no value that can still arrive, and whose hints are worth no more than a guess costs. */
function unprofitableGuesses(slot: Slot, clauses: readonly Clause[], choices: Choices): Option[] {
  const guesses = new Map<Option, number>();
  for (const { reason, formula, weight } of clauses) {
    const option = reason === "guess" ? negatedOption(formula) : undefined;
    if (option) guesses.set(option, weight!);
  }
  if (guesses.size === 0) return [];
  for (const { covers, guards } of slot.arrivals.values()) {
    if (
      covers.some((option) => guesses.has(option)) &&
      guards.some((guard) => guard.every((option) => option.slot !== slot && choices.of(option) !== false))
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
