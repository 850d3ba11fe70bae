// What Z3's choices make true, and how each slot's other candidates would have fared.

import { append } from "../../common/maps.js";
import { partsOf } from "../../python/types/algebra.js";
import { NONE } from "../../python/types/factory.js";
import { HINTS } from "../evidence/hint-kinds.js";
import type { Hints } from "../evidence/hints.js";
import type { Fact, FactSet } from "../propagation/model.js";
import type { Option, Slot } from "../propagation/slots.js";
import type { Choices } from "../solver/choices.js";
import type { Clause } from "../solver/clauses.js";
import { holds, slotsIn } from "../solver/formula.js";

export class Outcome {
  private readonly chosenOptions: (readonly Option[] | undefined)[];
  private readonly bySlot = new Map<Slot, Clause[]>();

  constructor(
    readonly hints: Hints,
    readonly clauses: readonly Clause[],
    readonly choices: Choices,
    readonly holding: FactSet,
  ) {
    this.chosenOptions = hints.propagation.slots.map(() => undefined);
    for (const clause of clauses) {
      const slots = clause.subject ? [clause.subject] : slotsIn(clause.formula);
      for (const slot of slots) append(this.bySlot, slot, clause);
    }
  }

  readonly isTrue = (fact: Fact): boolean => this.holding.has(fact);

  chosen(slot: Slot): readonly Option[] {
    return (this.chosenOptions[slot.id] ??= this.choices.chosenIn(slot));
  }

  /** The chosen options other than `None`. */
  members(slot: Slot): Option[] {
    return this.chosen(slot).filter(({ type }) => type !== NONE);
  }

  /** The slots of the type arguments in a slot's chosen type. */
  parts(slot: Slot): Slot[] {
    const cells = new Set(this.chosen(slot).flatMap(({ type }) => partsOf(type)));
    return [...slot.children.values()].filter(({ variable }) => cells.has(variable.cell));
  }

  /** The slot and each nested type argument that has a type, outer ones first. */
  filledLevels(slot: Slot): Slot[] {
    return this.chosen(slot).length === 0 ? [] : [slot, ...this.parts(slot).flatMap((part) => this.filledLevels(part))];
  }

  /** The clauses about the slot, and those of the operations on its value. */
  clausesOf(slot: Slot): readonly Clause[] {
    return this.bySlot.get(slot) ?? [];
  }

  followedHints(slot: Slot): Clause[] {
    return this.clausesOf(slot).filter(
      ({ reason, formula }) => reason in HINTS && this.choices.apply(formula) === true,
    );
  }

  /** The clauses that a candidate breaks, with every other slot as it is. */
  brokenBy(slot: Slot, candidate: readonly Option[], clauses = this.clausesOf(slot)): Clause[] {
    const isChosen = (option: Option): boolean =>
      option.slot !== slot
        ? this.choices.of(option)!
        : option === slot.open
          ? candidate.length === 0
          : candidate.includes(option);
    return clauses.filter(({ formula }) => !holds(formula, isChosen));
  }

  /** The nearest other candidates: each option that was not chosen, and the chosen union less one member. */
  rivals(slot: Slot): Option[][] {
    const chosen = this.chosen(slot);
    const none = chosen.filter(({ type }) => type === NONE);
    const others = [...slot.options.values()].filter((option) => !chosen.includes(option) && option.type !== NONE);
    return [
      ...others.map((option) => [option, ...none]),
      ...(chosen.length > 1 ? chosen.map((option) => chosen.filter((each) => each !== option)) : []),
    ].filter((rival) => rival.some(({ type }) => type !== NONE));
  }
}

const HARD = 1000;

export function costOf(clauses: readonly Clause[]): number {
  return clauses.reduce((sum, { weight }) => sum + (weight ?? HARD), 0);
}
