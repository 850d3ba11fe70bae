// The table of hints: every kind, the source that it belongs to, and the traits that say how it is treated.
// answers/reason-words.ts has a sentence for each kind. Their names are also keys in fitted/.

import { WEIGHTS } from "./fitted/weights.js";

/** The keys are the values that `--without` takes. */
// prettier-ignore
const KINDS_BY_SOURCE = {
  docstrings: ["typeComment", "docstring"],
  overrides: ["overridden", "promised", "overriding"],
  conventions: ["specialMethod", "convention", "visited"],
  members: ["onlyClassWithMembers", "onlyClassWithMember", "likeliestClassWithMembers", "classWithMembers",
    "frameOrSeries", "abstractCollection", "called"],
  uses: ["expected", "accepted", "passedOn", "passedBeside", "declaredUnion", "tested", "testedElsewhere",
    "otherBranch", "reassigned", "operand", "compared", "alternative", "condition", "formatted", "unpacked",
    "inspected", "anything"],
  names: ["aliasName", "className", "everydayClassName", "partOfClassName"],
  namesakes: ["sameName"],
  habits: ["firmHabit", "habit", "faintHabit"],
  callers: ["seen", "example", "commonBase", "wider", "family", "publicFamily", "polymorphic", "unconstrained"],
  frameworks: ["contract", "customary"],
} as const;

export type EvidenceSource = keyof typeof KINDS_BY_SOURCE;
export type HintKind = (typeof KINDS_BY_SOURCE)[EvidenceSource][number];

export const EVIDENCE_SOURCES = Object.keys(KINDS_BY_SOURCE) as readonly EvidenceSource[];
export const HINT_KINDS: readonly HintKind[] = Object.values(KINDS_BY_SOURCE).flat();

const { docstrings, members, uses, habits } = KINDS_BY_SOURCE;

function except(kinds: readonly HintKind[], leftOut: readonly HintKind[]): HintKind[] {
  return kinds.filter((kind) => !leftOut.includes(kind));
}

// prettier-ignore
const KINDS_BY_TRAIT = {
  // What the hint may do to its slot.

  /** It states the whole type, as an annotation would. It may add options past the cap, and make a union of them. */
  statesType: [...docstrings, "overridden", "promised", "specialMethod", "convention", "visited", "contract",
    "aliasName"],
  /** It names one of several types that a parameter accepts, so its option may join a union with no value for it. */
  joinsUnion: ["declaredUnion", "tested", "testedElsewhere", "otherBranch", "reassigned"],
  /** Its option would replace narrower ones, so it may be added past the cap on a slot's guesses. */
  ignoresCap: ["commonBase", "wider", "family", "publicFamily", "polymorphic", "unconstrained", "inspected",
    "anything"],
  /** Its union was written down or has a name, so it pays for width as a single member does. */
  countsAsOne: [...docstrings, "promised", "contract", "frameOrSeries", "aliasName"],

  // Which option earns its weight.

  /** Its option also earns the hints of the narrower options that it replaces: a base earns those of its subclasses. */
  inheritsHints: ["promised", "convention", "commonBase", "wider", "family", "publicFamily", "polymorphic"],
  /** Only its own option earns it, and never a wider one that replaces that option. */
  notInherited: [...docstrings, "aliasName", "commonBase", "polymorphic"],
  /** It only says that the type would do, which is no reason to widen a known result, or a `bool` to an `int`. */
  upperBound: [...habits, "onlyClassWithMembers", "onlyClassWithMember", "likeliestClassWithMembers",
    "classWithMembers", "expected", "accepted", "passedOn", "passedBeside", "compared", "alternative"],

  // What it rests on, and so how far it is trusted.

  /** The code says it of this very value, so other hints may build on it. The exceptions are circumstantial. */
  direct: except(HINT_KINDS, [...habits, "className", "everydayClassName", "partOfClassName", "sameName", "formatted",
    "passedBeside", "otherBranch", "inspected", "anything", "seen", "example", "commonBase", "publicFamily"]),
  /** It comes from what is done with the value. What callers do with a result adds no option to that result. */
  fromUse: except([...members, ...uses], ["reassigned"]),
  /** It only sums up the known values that arrive, and says nothing of an unknown one that arrives as well. */
  fromKnownValues: ["seen", "example", "commonBase", "passedBeside"],
  /** It rests on no other slot's type, so a guess elsewhere pays for sending this slot something else. */
  independent: [...docstrings, "contract", "customary", "onlyClassWithMembers", "onlyClassWithMember", "expected",
    "accepted", "tested", "testedElsewhere", "aliasName", "className"],
  /** Its option counts as support for others even on a cycle of slots that pass one value round. */
  wellFounded: [...docstrings, "specialMethod", "convention", "visited", "contract", "customary",
    "onlyClassWithMembers", "onlyClassWithMember", "expected", "accepted", "tested", "testedElsewhere", "className",
    "firmHabit", "habit", "polymorphic", "unconstrained"],
  /** Its option gets a vote on the type of the other parameters that have the same name. */
  votesForNamesakes: [...docstrings, "specialMethod", "contract", "onlyClassWithMembers", "onlyClassWithMember",
    "expected", "accepted"],
  /** It leaves so little doubt that `check` treats it as an annotation. */
  assumedByCheck: [...docstrings, "specialMethod", "convention"],
} satisfies Record<string, readonly HintKind[]>;

export type HintTrait = keyof typeof KINDS_BY_TRAIT;
export const HINT_TRAITS = Object.keys(KINDS_BY_TRAIT) as readonly HintTrait[];

interface Row extends Readonly<Record<HintTrait, boolean>> {
  readonly source: EvidenceSource;
  /** What choosing its option earns. */
  readonly weight: number;
}

function rowOf(kind: HintKind, source: EvidenceSource): Row {
  const traits = Object.entries(KINDS_BY_TRAIT).map(([trait, kinds]) => [trait, kinds.some((each) => each === kind)]);
  return { source, weight: WEIGHTS[kind], ...(Object.fromEntries(traits) as Record<HintTrait, boolean>) };
}

export const HINTS = Object.fromEntries(
  EVIDENCE_SOURCES.flatMap((source) => KINDS_BY_SOURCE[source].map((kind) => [kind, rowOf(kind, source)])),
) as Readonly<Record<HintKind, Row>>;
