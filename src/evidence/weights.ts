// Every weight of a soft constraint. Z3 minimises the sum of those that it leaves unsatisfied.

/** What it costs to write a type, or not to. */
export const COSTS = {
  /** Leaving a slot empty although a known value arrives there. */
  empty: 45,

  /** A member of the type that no arriving value has exactly. */
  guess: 10,
  /** For a second, third, fourth and fifth member of a union, `None` aside. */
  width: [12, 16, 24, 60],
  /** An operation that a checker would reject for `None` alone. */
  noneRejected: 24,
  /** A parameter that does not accept the `None` that a caller may pass. */
  noneIgnored: 20,
  /** Any other operation that a checker would reject, where it cannot be made a hard constraint. */
  rejected: 80,
  /** A guess whose value would reach a slot that is known to want another type. */
  clash: 14,
  /** Breaking a hard constraint on a slot of an earlier part, which must then be decided again. */
  reopened: 30,
  /** `None` as a member, so that it is never chosen for no reason. */
  optional: 1,
  /** A type argument for which an unknown value arrives as well, or the values of a mapping that are of several types. */
  mixedContents: 110,
  /** A member that the slot's docstring does not mention. */
  undocumented: 14,
} as const;

/** What each kind of hint earns when it is followed, under the name by which its source can be switched off. */
export const HINTS = {
  typeComment: { source: "docstrings", weight: 200 },
  docstring: { source: "docstrings", weight: 60 },
  overridden: { source: "overrides", weight: 40 },
  overriding: { source: "overrides", weight: 14 },
  specialMethod: { source: "conventions", weight: 50 },
  convention: { source: "conventions", weight: 30 },
  onlyClassWithMembers: { source: "members", weight: 26 },
  likeliestClassWithMembers: { source: "members", weight: 15 },
  classWithMembers: { source: "members", weight: 11 },
  abstractCollection: { source: "members", weight: 14 },
  called: { source: "members", weight: 20 },
  expected: { source: "uses", weight: 17 },
  passedOn: { source: "uses", weight: 15 },
  declaredUnion: { source: "uses", weight: 24 },
  tested: { source: "uses", weight: 24 },
  reassigned: { source: "uses", weight: 23 },
  operand: { source: "uses", weight: 15 },
  compared: { source: "uses", weight: 14 },
  alternative: { source: "uses", weight: 18 },
  condition: { source: "uses", weight: 12 },
  formatted: { source: "uses", weight: 7 },
  aliasName: { source: "names", weight: 30 },
  className: { source: "names", weight: 23 },
  everydayClassName: { source: "names", weight: 11 },
  partOfClassName: { source: "names", weight: 13 },
  sameName: { source: "namesakes", weight: 16 },
  habit: { source: "habits", weight: 15 },
  seen: { source: "callers", weight: 11 },
  commonBase: { source: "callers", weight: 3 },
  polymorphic: { source: "callers", weight: 50 },
  unconstrained: { source: "callers", weight: 17 },
} as const;

export type HintKind = keyof typeof HINTS;
export type EvidenceSource = (typeof HINTS)[HintKind]["source"];

export const EVIDENCE_SOURCES: readonly EvidenceSource[] = [
  ...new Set(Object.values(HINTS).map(({ source }) => source)),
];
