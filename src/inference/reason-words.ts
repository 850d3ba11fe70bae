// The words for each kind of constraint.

import type { HintKind } from "../evidence/weights.js";
import type { Reason } from "../solver/clauses.js";

export const FOR: Readonly<Record<HintKind, string>> = {
  typeComment: "a type comment says so",
  docstring: "the docstring says so",
  overridden: "what it overrides or mirrors has this type",
  overriding: "a method that it shares its signature with has this type",
  specialMethod: "Python expects this of the special method",
  convention: "this is the convention for such a function",
  onlyClassWithMembers: "no other class has all the members that the code uses",
  likeliestClassWithMembers: "it is the likeliest class with the members that the code uses",
  classWithMembers: "it has the members that the code uses",
  abstractCollection: "the code needs no more than this interface",
  called: "the code calls it",
  expected: "it is used where this type is needed",
  passedOn: "it is handed on to a slot of this type",
  declaredUnion: "it is handed on to a slot that accepts this type among others",
  tested: "the code tests for this type",
  reassigned: "the body replaces it by a value of this type",
  operand: "it is combined with a value of this type",
  compared: "it is compared with a value of this type",
  alternative: "a value of this type stands in for it",
  condition: "only its truth is used",
  formatted: "its use suits this type",
  aliasName: "it is named after a type alias that its module uses",
  className: "it is named after this class",
  everydayClassName: "a class has its name",
  partOfClassName: "its name resembles this class's",
  sameName: "parameters of this name have this type elsewhere",
  habit: "such a name usually has this type",
  seen: "every known value that arrives is of this type",
  commonBase: "it is what the arriving types have in common",
  polymorphic: "values of different types pass straight through",
  unconstrained: "the value passes through untouched",
};

export const LOSES: Readonly<Record<Exclude<Reason, HintKind>, string>> = {
  arrival: "a value that arrives, or that is handed on, would not fit",
  rejected: "an operation would not be valid for it",
  noneRejected: "an operation would not be valid for `None`",
  noneIgnored: "a caller may pass `None`",
  guess: "no value of exactly this type arrives, and too little else speaks for it",
  clash: "it would be handed on to a slot that wants another type",
  empty: "it would leave a slot empty",
  width: "it is a wider union",
  undocumented: "the docstring says otherwise",
  reopened: "it would not suit another slot",
  optional: "nothing calls for `None`",
  mixedContents: "its contents would be too mixed to be worth spelling out",
  canonical: "nothing shows that it belongs in such a union",
  lonelyNone: "`None` alone would not be a useful type here",
  typeVariable: "a type variable must stand on both sides of the signature",
  conflict: "its value takes part in a conflict",
  candidates: "it is not among the valid candidates",
};

/** What would settle an empty slot. */
export const MISSING = {
  "part of a conflict": "a fix for the conflict that its value takes part in; `typesat check` shows it",
  "no one type fits":
    "one type that suits every value that arrives and every use; an annotation by hand would settle it",
  "no caller or use shows a type":
    "a caller with a known argument (tests count, with --context), a use of one of its members, or a docstring type",
  "its value is unknown":
    "the type of the value that it is given, which comes from an unresolved import, dynamic code or another empty slot",
} as const;
