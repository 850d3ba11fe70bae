// Every weight, and the one table of hints. Z3 minimises the sum of the soft constraints that it leaves unsatisfied.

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

/** What `Plausibility` goes by, in the same units. */
export const LEAD = {
  /** What it counts for that a value arrives which itself rests on a leading option. */
  inherited: 25,
  /** The share of the best option's support with which a rival still leads. */
  share: 0.75,
} as const;

/** How strongly a constraint holds two slots together when they are cut into parts. A soft one counts its weight. */
export const LINKS = {
  hard: 40,
  /** The ends of a type variable are chosen together or not at all, so they are the last to be parted. */
  typeVariable: 4000,
} as const;

/** The names by which evidence can be switched off. */
export const EVIDENCE_SOURCES = [
  "docstrings",
  "overrides",
  "conventions",
  "members",
  "uses",
  "names",
  "namesakes",
  "habits",
  "callers",
] as const;
export type EvidenceSource = (typeof EVIDENCE_SOURCES)[number];

/** The columns that say how a kind of hint is treated. */
interface Traits {
  /** The author wrote the type down, though not as an annotation. */
  readonly documented: boolean;
  /** Its union has a name or was written down, and so reads as one thing. */
  readonly named: boolean;
  /** It states a whole type: it may add options however many there are, and set them side by side. */
  readonly firm: boolean;
  /** It names one of several types that a parameter accepts. */
  readonly attesting: boolean;
  /** It may add an option to a full slot, as that option replaces others. */
  readonly roomy: boolean;
  /** It is more than a likeness to another slot, so its option can support others in a circle. */
  readonly founding: boolean;
  /** It rests on no other slot's type, so a guess pays for sending the slot something else. */
  readonly independent: boolean;
  /** It gives its parameter a vote on the type of its namesakes. */
  readonly voting: boolean;
  /** `check` takes it for granted. */
  readonly assumed: boolean;
  /** It follows from all the members that are used, and is made again when they grow. */
  readonly renewed: boolean;
  /** It is about exactly its own option, so no wider one can earn it. */
  readonly exact: boolean;
  /** It only says what would do. */
  readonly loose: boolean;
  /** Its option earns the hints of those whose place it takes. */
  readonly standsIn: boolean;
  /** It shows that an abstract collection gives a body all that it needs. */
  readonly sufficient: boolean;
}

export type HintTrait = keyof Traits;

interface Row extends Partial<Traits> {
  readonly source: EvidenceSource;
  /** What it earns when it is followed. */
  readonly weight: number;
}

function row(source: EvidenceSource, weight: number, ...traits: HintTrait[]): Row {
  return { source, weight, ...Object.fromEntries(traits.map((trait) => [trait, true])) };
}

export const HINTS = {
  typeComment: row(
    "docstrings",
    200,
    "documented",
    "named",
    "firm",
    "founding",
    "independent",
    "voting",
    "assumed",
    "exact",
  ),
  docstring: row(
    "docstrings",
    60,
    "documented",
    "named",
    "firm",
    "founding",
    "independent",
    "voting",
    "assumed",
    "exact",
  ),
  overridden: row("overrides", 40, "firm"),
  overriding: row("overrides", 14),
  specialMethod: row("conventions", 50, "firm", "founding", "voting", "assumed"),
  convention: row("conventions", 30, "firm", "founding", "assumed", "sufficient"),
  onlyClassWithMembers: row("members", 26, "founding", "independent", "voting", "renewed", "loose"),
  likeliestClassWithMembers: row("members", 15, "renewed", "loose"),
  classWithMembers: row("members", 11, "renewed", "loose"),
  abstractCollection: row("members", 14, "renewed", "sufficient"),
  called: row("members", 20),
  expected: row("uses", 17, "founding", "independent", "voting", "loose"),
  passedOn: row("uses", 15, "loose", "sufficient"),
  declaredUnion: row("uses", 24, "attesting"),
  tested: row("uses", 24, "attesting", "founding", "independent"),
  reassigned: row("uses", 23, "attesting"),
  operand: row("uses", 15),
  compared: row("uses", 14, "loose"),
  alternative: row("uses", 18, "loose"),
  condition: row("uses", 12, "renewed"),
  formatted: row("uses", 7),
  aliasName: row("names", 30, "named", "firm", "independent", "exact"),
  className: row("names", 23, "founding", "independent"),
  everydayClassName: row("names", 11),
  partOfClassName: row("names", 13),
  sameName: row("namesakes", 16),
  habit: row("habits", 15, "founding", "loose"),
  seen: row("callers", 11),
  commonBase: row("callers", 3, "roomy", "exact", "standsIn"),
  polymorphic: row("callers", 50, "roomy", "founding", "exact", "standsIn"),
  unconstrained: row("callers", 17, "roomy", "founding"),
} as const;

export type HintKind = keyof typeof HINTS;
