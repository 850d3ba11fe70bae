// Symbolic values: what an expression may be, as a few cases of which exactly one holds.

import type { NameSymbol } from "../../python/binding/model.js";
import type * as ast from "../../python/syntax/tree.js";
import { UNKNOWN } from "../../python/types/factory.js";
import type { ClassInfo, Type } from "../../python/types/model.js";
import type { Moment } from "./effects/timeline.js";
import { and, FALSE, type VarKind, integer, ite, or, partsOf, type Term, TRUE, truthVariable } from "./logic/terms.js";

/** One object, of which only the type is known. Its maps remember the terms made for it, so that two tests agree. */
export interface ObjectAtom {
  readonly kind: "object";
  readonly type: Type;
  /** `free` for a parameter, which a caller may choose. */
  readonly varKind: VarKind;
  /** The expression that made it, which rules out a subclass. */
  readonly madeBy?: ast.Expression;
  readonly madeAt?: Moment;
  /** The variable that alone holds the object, where no other code can reach it. */
  readonly confinedTo?: NameSymbol;
  readonly classes: Map<ClassInfo, Term>;
  readonly lengthAndTruth: Map<string, Term>;
  readonly attributes: Map<string, SymbolicValue>;
}

/** The value in one case: a number, a Boolean, a string or enum member, `None`, or any other object. */
export type Atom =
  | { readonly kind: "int" | "bool"; readonly term: Term }
  /** A string or an enum's member, by its number in `Symbols`. */
  | { readonly kind: "symbol"; readonly term: Term; readonly class: ClassInfo }
  | { readonly kind: "none" }
  | ObjectAtom;

export interface Case {
  readonly when: Term;
  readonly atom: Atom;
}

export interface SymbolicValue {
  readonly cases: readonly Case[];
  /** What holds once the value has been computed: a divisor was not zero, a callee kept its contract. */
  readonly given: Term;
}

const MAX_CASES = 40;

export function single(atom: Atom, given = TRUE): SymbolicValue {
  return { cases: [{ when: TRUE, atom }], given };
}

export const NONE_ATOM: Atom = { kind: "none" };

export function objectAtom(
  type: Type,
  varKind: VarKind,
  more?: Pick<ObjectAtom, "madeBy" | "madeAt" | "confinedTo">,
): ObjectAtom {
  return {
    kind: "object",
    type,
    varKind,
    ...more,
    classes: new Map(),
    lengthAndTruth: new Map(),
    attributes: new Map(),
  };
}

export function unknownValue(): SymbolicValue {
  return single(objectAtom(UNKNOWN, "opaque"));
}

export function unknownTruth(): Term {
  return truthVariable("opaque");
}

export function assuming(value: SymbolicValue, ...conditions: Term[]): SymbolicValue {
  return { cases: value.cases, given: and(value.given, ...conditions) };
}

export function numberOf(atom: Atom): Term | undefined {
  return atom.kind === "int" ? atom.term : atom.kind === "bool" ? ite(atom.term, integer(1), integer(0)) : undefined;
}

export function test({ cases }: SymbolicValue, holds: (atom: Atom) => Term): Term {
  const results = cases.map(({ atom }) => holds(atom));
  if (results.every((result) => result === results[0])) return results[0]!;
  return or(...cases.map(({ when }, index) => and(when, results[index]!)));
}

/** The variables that a term gets its value from. Which branch was taken does not count, but which member of a union does. */
export function sourcesOf(term: Term): Term[] {
  const parts = partsOf(term, ({ operation, args }) =>
    operation === "ite" && !args[0]!.args.some(({ isSelector }) => isSelector) ? args.slice(1) : args,
  );
  return parts.filter(({ operation }) => operation === "variable");
}

function sortOf(atom: Atom): unknown {
  return atom.kind === "object" ? atom : atom.kind === "symbol" ? atom.class : atom.kind;
}

/** `then if condition else otherwise`. Cases of one sort are merged, which keeps a run of `if`s linear. */
export function choose(condition: Term, then: SymbolicValue, otherwise: SymbolicValue): SymbolicValue {
  if (condition === TRUE || then === otherwise) return then;
  if (condition === FALSE) return otherwise;
  const others = new Map(otherwise.cases.map((each) => [sortOf(each.atom), each]));
  const cases = then.cases.map(({ when, atom }): Case => {
    const other = others.get(sortOf(atom));
    others.delete(sortOf(atom));
    const merged =
      other && "term" in atom && "term" in other.atom
        ? { ...atom, term: ite(condition, atom.term, other.atom.term) }
        : atom;
    return { when: ite(condition, when, other?.when ?? FALSE), atom: merged };
  });
  for (const { when, atom } of others.values()) cases.push({ when: ite(condition, FALSE, when), atom });
  return cases.length > MAX_CASES ? unknownValue() : { cases, given: ite(condition, then.given, otherwise.given) };
}

/** The value of the first pair whose condition holds, or else that of the last. */
export function chooseAmong(options: readonly (readonly [Term, SymbolicValue])[]): SymbolicValue {
  return options.slice(0, -1).reduceRight((rest, [when, value]) => choose(when, value, rest), options.at(-1)![1]);
}

export function mapCases({ cases, given }: SymbolicValue, map: (atom: Atom) => SymbolicValue): SymbolicValue {
  return assuming(chooseAmong(cases.map(({ when, atom }) => [when, map(atom)])), given);
}
