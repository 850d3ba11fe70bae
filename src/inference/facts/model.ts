// The vocabulary of the fact store: facts, their derivations, and the choices that they depend on.
// Invariant: nothing in this folder knows Python. A `Domain` supplies the types of values, origins and owners.

/**
 * Something that holds under some choices: a variable has a value, or one variable flows into another.
 * It is a row of its `FactGraph`. Rows count from 1, and a newer fact has a larger number.
 */
export type Fact = number & { readonly brand: "Fact" };

/** An option of a slot. Choosing the slot's `open` option leaves it without a type, and rules out its others. */
export interface Choice {
  /** The fact that this option is chosen. */
  readonly fact: Fact;
  readonly slot: { readonly open: Choice };
}

export interface Domain {
  /** What a variable holds. */
  readonly value: unknown;
  /** Where a derivation comes from. */
  readonly origin: unknown;
  readonly option: Choice;
  /** The unit of work that is abandoned, while the others go on, if it throws an error. */
  readonly owner: object;
}

/** One way to conclude a fact: it holds if both the carrier and the premise do. */
export interface Derivation<D extends Domain> {
  /** The fact that the value comes from, such as that the source of an assignment has it. */
  readonly carrier: Fact;
  /** The condition under which the value is passed on. It is `always` where there is none. */
  readonly premise: Fact;
  readonly origin: D["origin"] | undefined;
}

/** Options that are all chosen, the oldest first. */
export type Guard<O extends Choice> = readonly O[];

export interface FactSet {
  has(fact: Fact): boolean;
}
