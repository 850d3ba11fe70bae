// Lists a slot's candidates, the sets of options that it can take, each with its cost.

import type { Option, Slot } from "../propagation/slots.js";
import type { Clause } from "./clauses.js";
import { all, any, type Formula, not } from "./formula.js";

/** A slot with more undecided options than this has too many candidates to list. */
export const MAX_OPTIONS = 10;

export interface Candidate {
  /** A bit for each option. */
  readonly mask: number;
  cost: number;
}

// Bit `m` of a 32-bit word is a formula's value for the mask `m`, so one walk of the formula evaluates 32 masks.
const WORD_OPTIONS = 5;
const WORD = 1 << WORD_OPTIONS;
const WORDS_OF_OPTION = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000].map((word) => word | 0);
const ALL_TRUE = -1;

class TruthTable {
  /** The mask's bits for the sixth and later options, which are the same for all 32 masks of a word. */
  highBits = 0;

  constructor(
    private readonly slot: Slot,
    private readonly options: readonly Option[],
    private readonly isChosen: (other: Option) => boolean,
  ) {}

  of(formula: Formula): number {
    if (typeof formula === "boolean") return formula ? ALL_TRUE : 0;
    if (!("operator" in formula)) return this.ofOption(formula);
    const { operands } = formula;
    if (formula.operator === "not") return ~this.of(operands[0]!);
    if (formula.operator === "atLeast") return this.atLeast(formula.count, operands);
    const isAnd = formula.operator !== "or";
    let word = isAnd ? ALL_TRUE : 0;
    for (let index = 0; index < operands.length && word !== (isAnd ? 0 : ALL_TRUE); index++)
      word = isAnd ? word & this.of(operands[index]!) : word | this.of(operands[index]!);
    return word;
  }

  private ofOption(option: Option): number {
    if (option.slot !== this.slot) return this.isChosen(option) ? ALL_TRUE : 0;
    if (option === this.slot.open) return this.highBits === 0 ? 1 : 0;
    const index = this.options.indexOf(option);
    if (index < WORD_OPTIONS) return WORDS_OF_OPTION[index]!;
    return this.highBits & (1 << index) ? ALL_TRUE : 0;
  }

  private atLeast(count: number, operands: readonly Formula[]): number {
    const reached = [ALL_TRUE, ...Array<number>(count).fill(0)];
    for (const operand of operands) {
      const word = this.of(operand);
      for (let times = count; times > 0; times--) reached[times]! |= reached[times - 1]! & word;
    }
    return reached[count]!;
  }
}

/** The cost of each mask. The clauses mention no other `options` of the slot. A broken hard clause costs `hard`. */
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
    let possible = costs.length < WORD ? (1 << costs.length) - 1 : ALL_TRUE;
    for (const { formula, weight = hard } of clauses) {
      const broken = ~table.of(formula) & possible;
      for (let rest = broken; rest !== 0; rest &= rest - 1)
        costs[first + WORD - 1 - Math.clz32(rest & -rest)]! += weight;
      if (weight === Infinity) possible &= ~broken;
    }
  }
  return costs;
}

/** The candidates that satisfy the hard clauses, cheapest first. The clauses must mention only these options. */
export function candidatesOf(slot: Slot, options: readonly Option[], clauses: readonly Clause[]): Candidate[] {
  const candidates: Candidate[] = [];
  costsOf(slot, options, clauses, Infinity).forEach((cost, mask) => cost < Infinity && candidates.push({ mask, cost }));
  return candidates.sort((a, b) => a.cost - b.cost || a.mask - b.mask);
}

/**
 * Restates a slot's candidates as clauses. Optimize spends time on every soft constraint that it must break, so costs
 * are measured from the cheapest candidate: those that no choice avoids drop out, and the optimum stays the same.
 */
export function clausesOfCandidates(
  slot: Slot,
  options: readonly Option[],
  candidates: readonly Candidate[],
): Clause[] {
  const formulas: Formula[] = candidates.map(({ mask }) =>
    all(options.map((option, index) => (mask & (1 << index) ? option : not(option)))),
  );
  const steps = candidates.slice(1).flatMap(({ cost }, index): Clause[] => {
    const weight = cost - candidates[index]!.cost;
    return weight > 0
      ? [{ formula: any(formulas.slice(0, index + 1)), weight, reason: "candidates", subject: slot }]
      : [];
  });
  const isAnySet = candidates.length === 1 << options.length;
  return isAnySet ? steps : [{ formula: any(formulas), reason: "candidates", subject: slot }, ...steps];
}
