// Terms over integers and Booleans. Each knows its interval, so most simple claims fold to a constant as they are built.
// Invariant: equal operations on equal arguments are one object, so a term is a graph and joins do not multiply it.

import { reachableFrom } from "../../../common/lists.js";
import {
  ANY_INTEGER,
  ANY_TRUTH,
  applyToIntervals,
  type Interval,
  type Operation,
  point,
  valueOf,
} from "./intervals.js";

/**
 * A counterexample may choose a `ranged` variable, whose values are declared, and a `free` one, of which only the type
 * is. An `opaque` one stands for something that is not modelled, so a counterexample must hold for all its values.
 */
export type VarKind = "ranged" | "free" | "opaque";

export interface Term extends Interval {
  readonly id: number;
  readonly operation: Operation | "constant" | "variable";
  readonly args: readonly Term[];
  readonly isTruth: boolean;
  readonly varKind?: VarKind;
  /** The variable says which member of a union a value is. */
  readonly isSelector?: boolean;
  /** The terms whose newest argument this is. Kept here, they are freed along with it. */
  users?: Map<string, Term>;
}

export type Model = ReadonlyMap<Term, bigint>;

let lastId = 0;

function leaf(operation: "constant" | "variable", { low, high }: Interval, isTruth: boolean, varKind?: VarKind): Term {
  return { id: ++lastId, operation, args: [], isTruth, low, high, varKind };
}

export const TRUE = leaf("constant", point(1n), true);
export const FALSE = leaf("constant", point(0n), true);

export function integer(value: bigint | number): Term {
  return leaf("constant", point(BigInt(value)), false);
}

export function truthValue(value: boolean): Term {
  return value ? TRUE : FALSE;
}

export function integerVariable(varKind: VarKind, range = ANY_INTEGER): Term {
  return leaf(range.low === range.high ? "constant" : "variable", range, false, varKind);
}

export function truthVariable(varKind: VarKind): Term {
  return leaf("variable", ANY_TRUTH, true, varKind);
}

export function isConstant({ operation }: Term): boolean {
  return operation === "constant";
}

function keyOf(term: Term): string {
  return isConstant(term) ? `#${term.low}` : String(term.id);
}

function isSame(a: Term, b: Term): boolean {
  return a === b || (isConstant(a) && isConstant(b) && a.low === b.low);
}

function constantLike(isTruth: boolean, value: bigint): Term {
  return isTruth ? truthValue(value === 1n) : integer(value);
}

function make(operation: Operation, args: readonly Term[], isTruth: boolean): Term {
  const { low, high } = applyToIntervals(operation, args);
  if (low === high) return constantLike(isTruth, low as bigint);
  const newest = args.reduce((a, b) => (isConstant(a) || (!isConstant(b) && b.id > a.id) ? b : a));
  const key = `${operation} ${args.map(keyOf).join(" ")}`;
  const users = (newest.users ??= new Map<string, Term>());
  if (!users.has(key)) users.set(key, { id: ++lastId, operation, args, isTruth, low, high });
  return users.get(key)!;
}

export function calculate(operation: "+" | "-" | "*" | "//" | "%" | "&" | "|" | "^", a: Term, b: Term): Term {
  if (a === b && (operation === "-" || operation === "^")) return integer(0);
  if (a === b && (operation === "&" || operation === "|")) return a;
  return make(operation, [a, b], false);
}

export function equal(a: Term, b: Term): Term {
  return a === b ? TRUE : make("=", [a, b], true);
}

export function less(a: Term, b: Term): Term {
  return a === b ? FALSE : make("<", [a, b], true);
}

export function atMost(a: Term, b: Term): Term {
  return not(less(b, a));
}

export function within(term: Term, { low, high }: Interval): Term {
  return and(
    typeof low === "bigint" ? atMost(integer(low), term) : TRUE,
    typeof high === "bigint" ? atMost(term, integer(high)) : TRUE,
  );
}

export function not(term: Term): Term {
  return term.operation === "not" ? term.args[0]! : make("not", [term], true);
}

function junction(operation: "and" | "or", terms: readonly Term[], neutral: Term): Term {
  const distinct = new Set(terms.filter((term) => term !== neutral));
  const args = [...distinct];
  if (args.some((term) => term.operation === "not" && distinct.has(term.args[0]!))) return not(neutral);
  return args.length > 1 ? make(operation, args, true) : (args[0] ?? neutral);
}

export function and(...terms: Term[]): Term {
  return junction("and", terms, TRUE);
}

export function or(...terms: Term[]): Term {
  return junction("or", terms, FALSE);
}

export function implies(premise: Term, conclusion: Term): Term {
  return or(not(premise), conclusion);
}

export function ite(condition: Term, then: Term, otherwise: Term): Term {
  if (condition === TRUE || isSame(then, otherwise)) return then;
  return condition === FALSE ? otherwise : make("ite", [condition, then, otherwise], then.isTruth);
}

/** Every part once, arguments first. */
export function partsOf(root: Term, argumentsOf = (term: Term): readonly Term[] => term.args): Term[] {
  return [...reachableFrom([root], argumentsOf)].sort((a, b) => a.id - b.id);
}

export function variablesOf(term: Term): Term[] {
  return partsOf(term).filter(({ operation }) => operation === "variable");
}

export function substitute(root: Term, valueFor: (variable: Term) => bigint | undefined): Term {
  const results = new Map<Term, Term>();
  for (const term of partsOf(root)) {
    const { operation, isTruth } = term;
    const args = term.args.map((arg) => results.get(arg)!);
    const value = operation === "variable" ? valueFor(term) : undefined;
    if (operation === "variable" || operation === "constant")
      results.set(term, value === undefined ? term : constantLike(isTruth, value));
    else if (operation === "ite") results.set(term, ite(args[0]!, args[1]!, args[2]!));
    else if (operation === "and" || operation === "or") results.set(term, (operation === "or" ? or : and)(...args));
    else results.set(term, operation === "not" ? not(args[0]!) : make(operation, args, isTruth));
  }
  return results.get(root)!;
}

/** The value nearest to zero. */
export function plainestValue({ low, high }: Interval): bigint {
  return (low > 0 ? low : high < 0 ? high : 0n) as bigint;
}

/** Undefined only for a number too large to keep. */
export function valueIn(model: Model, term: Term): bigint | undefined {
  return valueOf(substitute(term, (variable) => model.get(variable) ?? plainestValue(variable)));
}
