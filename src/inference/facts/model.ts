// Facts, and what they rest on.
// Invariant: nothing in this folder knows Python. What a value, an origin or an owner is, a `Domain` says.

/**
 * Something that holds under some choices: a variable has a value, or one variable flows into another.
 * It is a row of its `FactGraph`. Rows count from 1, and a newer fact has a larger number.
 */
export type Fact = number & { readonly brand: "Fact" };

/** One of the things that can be chosen for a slot. Choosing `open` rules out the slot's others. */
export interface Choice {
  /** That it is chosen. */
  readonly fact: Fact;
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
  readonly carrier: Fact;
  readonly premise: Fact;
  readonly origin: D["origin"] | undefined;
}

/** Options that are all chosen, the oldest first. */
export type Guard<O extends Choice> = readonly O[];

export interface FactSet {
  has(fact: Fact): boolean;
}
