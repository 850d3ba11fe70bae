// What each soft constraint other than a hint costs. Z3 minimises the sum of those that it leaves unsatisfied.
// The numbers are in fitted/weights.ts, and hint-kinds.ts describes the hints.

import { WEIGHTS } from "./fitted/weights.js";

/** The cost of breaking a rule that is not fitted. It outweighs most hints, but gives way to a hard constraint. */
const RULE = 90;

/** What it costs to write a type, or not to. */
export const COSTS = {
  /** Leaving a slot empty although a known value arrives there. */
  empty: WEIGHTS.empty,

  /** A member of the type that no arriving value has exactly. */
  guess: WEIGHTS.guess,
  /** For a second, third, fourth and fifth member of a union, `None` aside. */
  width: [1, 4 / 3, 2, 5].map((times) => Math.round(times * WEIGHTS.width)),
  /** An operation that a checker would reject for `None` alone. */
  noneRejected: WEIGHTS.noneRejected,
  /** A parameter that does not accept the `None` that a caller may pass. */
  noneIgnored: WEIGHTS.noneIgnored,
  /** Any other operation that a checker would reject, where it cannot be made a hard constraint. */
  rejected: WEIGHTS.rejected,
  /** A guess whose value would reach a slot that is known to want another type. */
  clash: WEIGHTS.clash,
  /** Breaking a hard constraint on a slot of an earlier part, which must then be decided again. */
  reopened: 30,
  /** `None` as a member, so that it is never chosen for no reason. */
  optional: 1,
  /** A type argument for which an unknown value arrives as well, or the values of a mapping that are of several types. */
  mixedContents: WEIGHTS.mixedContents,
  /** Filling a slot where an unknown value arrives too, with no direct hint: the known values may be only a sample. */
  sample: WEIGHTS.sample,
  /** The same where the unknown value comes from outside the program, and not even a name supports the type. */
  loneSample: RULE,
  /** `sample` for a result, which only a hint that states the whole type avoids. */
  sampleResult: WEIGHTS.sampleResult,
  /** A parameter of only the types that its body tests for, although the body also takes other values. */
  branchLeftOut: WEIGHTS.branchLeftOut,
  /** Leaving a slot empty where both known and unknown values arrive. */
  emptyBesideUnknown: WEIGHTS.emptyBesideUnknown,
  /** An attribute that only a subclass of a library's class has, or that the program adds. A checker would object. */
  downcast: WEIGHTS.downcast,
  /** A parameter without a type that its body has a branch for. */
  testedLeftOut: RULE,
  /** A member of a union that no value of the program itself shows. */
  guessInUnion: WEIGHTS.guessInUnion,
  /** A member that the slot's docstring does not mention. */
  undocumented: WEIGHTS.undocumented,
} as const;
