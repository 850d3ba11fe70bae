// The sets of options that a slot can take, each with its cost.

import type { Option, Slot } from "../propagation/slots.js";
import type { Clause } from "./clauses.js";
import { all, any, type Formula, not } from "./formula.js";

/** A slot with more undecided options has too many sets to try. */
export const MAX_OPTIONS = 10;

export interface Candidate {
  /** A bit for each option. */
  readonly mask: number;
  cost: number;
}

// A word has one bit for each of 32 masks, so one walk of a formula tries them all.
const WORD_OPTIONS = 5;
const WORD = 1 << WORD_OPTIONS;
const WORDS_OF_OPTION = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000].map((word) => word | 0);
const EVERYWHERE = -1;

class TruthTable {
  /** The options past the first five are the same throughout a word. */
  highBits = 0;

  constructor(
    private readonly slot: Slot,
    private readonly options: readonly Option[],
    private readonly isChosen: (other: Option) => boolean,
  ) {}

  of(formula: Formula): number {
    if (typeof formula === "boolean") return formula ? EVERYWHERE : 0;
    if (!("operator" in formula)) return this.ofOption(formula);
    const { operands } = formula;
    if (formula.operator === "not") return ~this.of(operands[0]!);
    if (formula.operator === "atLeast") return this.atLeast(formula.count, operands);
    const isAnd = formula.operator !== "or";
    let word = isAnd ? EVERYWHERE : 0;
    for (let index = 0; index < operands.length && word !== (isAnd ? 0 : EVERYWHERE); index++)
      word = isAnd ? word & this.of(operands[index]!) : word | this.of(operands[index]!);
    return word;
  }

  private ofOption(option: Option): number {
    if (option.slot !== this.slot) return this.isChosen(option) ? EVERYWHERE : 0;
    if (option === this.slot.open) return this.highBits === 0 ? 1 : 0;
    const index = this.options.indexOf(option);
    if (index < WORD_OPTIONS) return WORDS_OF_OPTION[index]!;
    return this.highBits & (1 << index) ? EVERYWHERE : 0;
  }

  private atLeast(count: number, operands: readonly Formula[]): number {
    const reached = [EVERYWHERE, ...Array<number>(count).fill(0)];
    for (const operand of operands) {
      const word = this.of(operand);
      for (let times = count; times > 0; times--) reached[times]! |= reached[times - 1]! & word;
    }
    return reached[count]!;
  }
}

/** By mask. Of the slot's own options the clauses mention only these. Breaking a hard one costs `hard`. */
export function costsOf(
  slot: Slot,
  options: readonly Option[],
  clauses: readonly Clause[],
  hard: number,
  isChosen: (other: Option) => boolean = () => false,
): number[] {
  const costs = Array<number>(1 << options.length).fill(0);
  const table = new TruthTable(slot, options, isChosen);
  for (let first = 0; first < costs.length; first += WORD) {
    table.highBits = first;
    let possible = costs.length < WORD ? (1 << costs.length) - 1 : EVERYWHERE;
    for (const { formula, weight = hard } of clauses) {
      const broken = ~table.of(formula) & possible;
      for (let rest = broken; rest !== 0; rest &= rest - 1)
        costs[first + WORD - 1 - Math.clz32(rest & -rest)]! += weight;
      if (weight === Infinity) possible &= ~broken;
    }
  }
  return costs;
}

/** The valid ones, the cheapest first. The clauses mention no other options. */
export function candidatesOf(slot: Slot, options: readonly Option[], clauses: readonly Clause[]): Candidate[] {
  const candidates: Candidate[] = [];
  costsOf(slot, options, clauses, Infinity).forEach((cost, mask) => cost < Infinity && candidates.push({ mask, cost }));
  return candidates.sort((a, b) => a.cost - b.cost || a.mask - b.mask);
}

/**
 * Optimize pays for every soft constraint that it must break. Measured from the cheapest candidate, costs that no
 * choice avoids drop out, and the optimum stays where it was.
 */
export function clausesOfCandidates(
  slot: Slot,
  options: readonly Option[],
  candidates: readonly Candidate[],
): Clause[] {
  const formulas: Formula[] = candidates.map(({ mask }) =>
    all(options.map((option, index) => (mask & (1 << index) ? option : not(option)))),
  );
  const ladder = candidates.slice(1).flatMap(({ cost }, index): Clause[] => {
    const weight = cost - candidates[index]!.cost;
    return weight > 0
      ? [{ formula: any(formulas.slice(0, index + 1)), weight, reason: "candidates", subject: slot }]
      : [];
  });
  const isAnySet = candidates.length === 1 << options.length;
  return isAnySet ? ladder : [{ formula: any(formulas), reason: "candidates", subject: slot }, ...ladder];
}
