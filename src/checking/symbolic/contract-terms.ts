// Turns a contract (a declared range of values) into terms, to prove it of a value or to assume it.

import { isInstanceOf } from "../../python/types/algebra.js";
import { union } from "../../python/types/factory.js";
import { compareNumbers } from "./arithmetic.js";
import { fits } from "./classes.js";
import { type Alternative, type Condition, type Contract, isNumeric } from "./contracts.js";
import type { Moment } from "./effects/timeline.js";
import { ConditionEvaluator } from "./expressions.js";
import { valueOfType } from "./inputs.js";
import { ANY_INTEGER, greatest, type Interval, least, plus } from "./logic/intervals.js";
import { and, calculate, equal, FALSE, type VarKind, integer, ite, not, or, type Term, TRUE } from "./logic/terms.js";
import type { TypedProgram } from "./program.js";
import { type Atom, numberOf, single, test, unknownTruth, type SymbolicValue } from "./values.js";

/** What the names in a condition stand for, and when their lengths are taken. */
export interface ConditionContext {
  readonly named: (name: string) => SymbolicValue | undefined;
  readonly moment: Moment;
}

function meets(program: TypedProgram, condition: Condition, atom: Atom, { named, moment }: ConditionContext): Term {
  if (condition.kind === "unreadable") return unknownTruth();
  const { kind, expression, scope } = condition;
  if (kind === "where") {
    const valueOf = (name: string): SymbolicValue | undefined => (name === "_" ? single(atom) : named(name));
    const evaluator = new ConditionEvaluator(program, scope, valueOf, moment);
    return and(evaluator.value(expression).given, evaluator.truth(expression));
  }
  const bound = new ConditionEvaluator(program, scope).number(expression);
  const number = numberOf(atom)!;
  if (!bound) return unknownTruth();
  if (kind !== "multiple") return compareNumbers(kind, number, bound);
  return equal(ite(not(equal(bound, integer(0))), calculate("%", number, bound), number), integer(0));
}

export function meetsContract(
  program: TypedProgram,
  { alternatives }: Contract,
  value: SymbolicValue,
  context: ConditionContext,
): Term {
  const accepts = (atom: Atom, { type, conditions }: Alternative): Term => {
    // `True` is 1, and so is in `Literal[0, 1]` as far as values go.
    const seen: Atom =
      atom.kind === "bool" && isInstanceOf(type, "builtins.int") ? { kind: "int", term: numberOf(atom)! } : atom;
    return and(fits(program, seen, type), ...conditions.map((condition) => meets(program, condition, atom, context)));
  };
  const others = alternatives.filter(({ type }) => !isNumeric(type)).map(({ type }) => type);
  return test(value, (atom) => {
    if (numberOf(atom)) return or(...alternatives.map((alternative) => accepts(atom, alternative)));
    // A value of the wrong type is for the ordinary rules to report.
    const isOther = others.length > 0 ? fits(program, atom, union(others)) : FALSE;
    return isOther === TRUE ? TRUE : or(isOther, unknownTruth());
  });
}

/** The constant bounds in a condition, which let logic/search.ts list the values without Z3. */
function boundsOf(program: TypedProgram, condition: Condition): Interval {
  if (condition.kind === "unreadable" || condition.kind === "where" || condition.kind === "multiple")
    return ANY_INTEGER;
  const { low, high } = new ConditionEvaluator(program, condition.scope).number(condition.expression) ?? ANY_INTEGER;
  if (condition.kind.startsWith(">")) return { low: plus(low, condition.kind === ">" ? 1n : 0n), high: Infinity };
  return { low: -Infinity, high: plus(high, condition.kind === "<" ? -1n : 0n) };
}

/** A value of the contract's types, within its constant bounds. The caller adds the rest, by `meetsContract`. */
export function valueWithin(program: TypedProgram, { alternatives }: Contract, varKind: VarKind): SymbolicValue {
  const ranges = alternatives
    .filter(({ type }) => isNumeric(type))
    .map(({ conditions }) => [ANY_INTEGER, ...conditions.map((condition) => boundsOf(program, condition))]);
  const low = least(...ranges.map((bounds) => greatest(...bounds.map((each) => each.low))));
  const high = greatest(...ranges.map((bounds) => least(...bounds.map((each) => each.high))));
  const range = low <= high ? { low, high } : ANY_INTEGER;
  return valueOfType(program, union(alternatives.map(({ type }) => type)), { varKind, range });
}
