// Which options are chosen, as far as that is decided.

import type { Propagation } from "../propagation/propagation.js";
import type { Option, Slot } from "../propagation/slots.js";
import { type Clause, simplifyClauses } from "./clauses.js";
import { type Formula, simplify } from "./formula.js";

const UNDECIDED = 0;
const CHOSEN = 1;
const REFUSED = 2;

export class Choices {
  private readonly states: Uint8Array;
  /** For each slot, how many of its options are chosen, and how many refused. */
  private readonly chosen: Int32Array;
  private readonly refused: Int32Array;
  private readonly valueOrSelf = (option: Option): Formula => this.of(option) ?? option;

  constructor({ options, slots }: Propagation) {
    this.states = new Uint8Array(options.length);
    this.chosen = new Int32Array(slots.length);
    this.refused = new Int32Array(slots.length);
  }

  /** Whether the option is chosen, or undefined while that is undecided. */
  of(option: Option): boolean | undefined {
    const { slot } = option;
    if (option === slot.open) return this.chosen[slot.id]! > 0 ? false : this.isDecided(slot) || undefined;
    const state = this.states[option.index];
    return state === UNDECIDED ? undefined : state === CHOSEN;
  }

  chosenIn({ options }: Slot): Option[] {
    return [...options.values()].filter((option) => this.of(option));
  }

  isDecided({ id, options }: Slot): boolean {
    return this.chosen[id]! + this.refused[id]! === options.size;
  }

  set({ index, slot }: Option, value: boolean | undefined): void {
    const before = this.states[index];
    this.states[index] = value === undefined ? UNDECIDED : value ? CHOSEN : REFUSED;
    this.chosen[slot.id]! += Number(value === true) - Number(before === CHOSEN);
    this.refused[slot.id]! += Number(value === false) - Number(before === REFUSED);
  }

  /** Substitutes the decided options into the clauses, and leaves out the clauses that become constant. */
  remaining(clauses: readonly Clause[]): Clause[] {
    return simplifyClauses(clauses, this.valueOrSelf);
  }

  apply(formula: Formula): Formula {
    return simplify(formula, this.valueOrSelf);
  }
}
