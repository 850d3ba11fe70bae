// Facts, and what they rest on.
// Invariant: nothing in this folder knows Python. What a value, an origin or an owner is, a `Domain` says.

import { EMPTY } from "../common/lists.js";

/** One of the things that can be chosen for a slot. Choosing `open` rules out the slot's others. */
export interface Choice {
  readonly id: number;
  readonly slot: { readonly open: Choice };
}

export interface Domain {
  /** What a variable holds. */
  readonly value: unknown;
  /** Where a derivation comes from. */
  readonly origin: unknown;
  readonly option: Choice;
  /** What work is done for, and is lost alone if that work breaks down. */
  readonly owner: object;
}

/** A fact holds where both facts of any one of its derivations do. */
export interface Derivation<D extends Domain> {
  /** The fact that carries the value. */
  readonly carrier: Fact<D>;
  readonly premise: Fact<D>;
  readonly origin: D["origin"] | undefined;
}

/** Options that are all chosen, in order of id. */
export type Guard<O extends Choice> = readonly O[];

/** Something that holds under some choices: a variable has a value, or one variable flows into another. */
export class Fact<D extends Domain> {
  derivations: readonly Derivation<D>[] = EMPTY;
  /** It holds where any one of these does. Filled in by `computeGuards`. */
  guards: readonly Guard<D["option"]>[] = EMPTY;
  /** It is that a value arrives in a slot. */
  isArrival = false;

  constructor(
    readonly id: number,
    readonly value?: D["value"],
    /** Set where the fact is that an option is chosen. */
    public option?: D["option"],
  ) {}
}

export interface FactSet<D extends Domain> {
  has(fact: Fact<D>): boolean;
}
