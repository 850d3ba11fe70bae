// What each weight is for, and the one table of hints.
// Z3 minimises the sum of the soft constraints that it leaves unsatisfied.

import { WEIGHTS } from "./fitted/weights.js";

/** For a rule that no count should outweigh, but that must give way to a hard constraint. */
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
  /** Filling a slot where an unknown value arrives, which makes the known ones a sample. */
  sample: WEIGHTS.sample,
  /** The same where the value comes from outside, and not even a name agrees with the known values. */
  loneSample: RULE,
  /** `sample` for a result, about which only a declaration or a convention can speak. */
  sampleResult: WEIGHTS.sampleResult,
  /** A parameter of only the types that its body tests for, although the body also takes other values. */
  branchLeftOut: WEIGHTS.branchLeftOut,
  /** Leaving a slot empty where both known and unknown values arrive. */
  emptyBesideUnknown: WEIGHTS.emptyBesideUnknown,
  /** A member that only a subclass of a library's class has, or that the program adds to it. It works, but a checker would object. */
  downcast: WEIGHTS.downcast,
  /** A parameter without a type that its body has a branch for. */
  testedLeftOut: RULE,
  /** A member of a union that no value of the program itself shows. */
  guessInUnion: WEIGHTS.guessInUnion,
  /** A member that the slot's docstring does not mention. */
  undocumented: WEIGHTS.undocumented,
} as const;

/** What `Plausibility` goes by, in the same units. */
export const LEAD = {
  /** What it counts for that a value arrives which itself rests on a leading option. */
  inherited: 25,
  /** The share of the best option's support with which a rival still leads. */
  share: 0.75,
  /** The share of a rival's hints that a guess needs before it spreads, and so before it can be chosen. */
  toSpread: 0.5,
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
  "frameworks",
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
  /** It is something that the source says about the very value, so more can be built on it. */
  readonly speaks: boolean;
  /** It comes from what is done with the value, which says nothing new about a result. */
  readonly fromUse: boolean;
  /** It only tells of the known values, and so nothing of an unknown one beside them. */
  readonly ofSample: boolean;
}

export type HintTrait = keyof Traits;

interface Row extends Partial<Traits> {
  readonly source: EvidenceSource;
  /** What it earns when it is followed. */
  readonly weight: number;
}

/** For each kind of hint, its source and its traits. */
// prettier-ignore
const ROWS = {
  typeComment: ["docstrings", "documented", "named", "firm", "founding", "independent", "voting", "assumed", "exact", "speaks"],
  docstring: ["docstrings", "documented", "named", "firm", "founding", "independent", "voting", "assumed", "exact", "speaks"],
  overridden: ["overrides", "firm", "speaks"],
  promised: ["overrides", "firm", "named", "speaks", "standsIn"],
  overriding: ["overrides", "speaks"],
  specialMethod: ["conventions", "firm", "founding", "voting", "assumed", "speaks"],
  convention: ["conventions", "firm", "founding", "assumed", "sufficient", "speaks", "standsIn"],
  contract: ["frameworks", "firm", "named", "founding", "independent", "voting", "speaks"],
  customary: ["frameworks", "founding", "independent", "speaks"],
  visited: ["conventions", "firm", "founding", "speaks"],
  onlyClassWithMembers: ["members", "founding", "independent", "voting", "renewed", "loose", "speaks", "fromUse"],
  likeliestClassWithMembers: ["members", "renewed", "loose", "speaks", "fromUse"],
  classWithMembers: ["members", "renewed", "loose", "speaks", "fromUse"],
  frameOrSeries: ["members", "named", "renewed", "speaks", "fromUse"],
  abstractCollection: ["members", "renewed", "sufficient", "speaks", "fromUse"],
  called: ["members", "speaks", "fromUse"],
  onlyClassWithMember: ["members", "founding", "independent", "voting", "renewed", "loose", "speaks", "fromUse"],
  expected: ["uses", "founding", "independent", "voting", "loose", "speaks", "fromUse"],
  accepted: ["uses", "founding", "independent", "voting", "loose", "speaks", "fromUse"],
  passedOn: ["uses", "loose", "sufficient", "speaks", "fromUse"],
  declaredUnion: ["uses", "attesting", "speaks", "fromUse"],
  tested: ["uses", "attesting", "founding", "independent", "speaks", "fromUse"],
  reassigned: ["uses", "attesting", "speaks"],
  operand: ["uses", "speaks", "fromUse"],
  compared: ["uses", "loose", "speaks", "fromUse"],
  alternative: ["uses", "loose", "speaks", "fromUse"],
  condition: ["uses", "renewed", "speaks", "fromUse"],
  formatted: ["uses", "fromUse"],
  passedBeside: ["uses", "loose", "fromUse", "ofSample"],
  unpacked: ["uses", "speaks", "fromUse"],
  otherBranch: ["uses", "attesting"],
  testedElsewhere: ["uses", "attesting", "founding", "independent", "speaks", "fromUse"],
  inspected: ["uses", "roomy"],
  anything: ["uses", "roomy"],
  aliasName: ["names", "named", "firm", "independent", "exact", "speaks"],
  className: ["names", "founding", "independent"],
  everydayClassName: ["names"],
  partOfClassName: ["names"],
  sameName: ["namesakes"],
  firmHabit: ["habits", "founding", "loose"],
  faintHabit: ["habits", "loose"],
  habit: ["habits", "founding", "loose"],
  example: ["callers", "ofSample"],
  wider: ["callers", "standsIn", "roomy", "speaks"],
  family: ["callers", "standsIn", "roomy", "speaks"],
  publicFamily: ["callers", "standsIn", "roomy"],
  seen: ["callers", "ofSample"],
  commonBase: ["callers", "roomy", "exact", "standsIn", "ofSample"],
  polymorphic: ["callers", "roomy", "founding", "exact", "standsIn", "speaks"],
  unconstrained: ["callers", "roomy", "founding", "speaks"],
} as const satisfies Record<string, readonly [EvidenceSource, ...HintTrait[]]>;

export type HintKind = keyof typeof ROWS;

function rowOf(kind: HintKind): Row {
  const [source, ...traits] = ROWS[kind];
  return { source, weight: WEIGHTS[kind], ...Object.fromEntries(traits.map((trait) => [trait, true])) };
}

export const HINTS = Object.fromEntries(
  (Object.keys(ROWS) as HintKind[]).map((kind) => [kind, rowOf(kind)]),
) as Readonly<Record<HintKind, Row>>;
