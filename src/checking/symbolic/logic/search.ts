// A short backtracking search for a model, which settles most queries before Z3 is even loaded.

import { append, remember } from "../../../common/maps.js";
import { applyToIntervals, type Interval, type Operation, point, valueOf } from "./intervals.js";
import { isConstant, type Model, partsOf, plainestValue, type Term } from "./terms.js";

export type Satisfiability = Model | "unsat" | "unknown";

/** How many operations on intervals one query may take. */
const FUEL = 30_000;
const MAX_CHOSEN = 500;
const MAX_LISTED_VALUES = 256n;
const MAX_SAMPLES = 8;

interface Choice {
  readonly values: readonly bigint[];
  /** No other value can make a difference. */
  readonly isComplete: boolean;
}

function constantsIn(terms: readonly Term[]): bigint[] {
  return terms.flatMap(({ args }) => args.filter(isConstant).map((arg) => arg.low as bigint));
}

function choiceFor(variable: Term, users: readonly Term[], others: readonly bigint[]): Choice {
  const { low, high } = variable;
  const around = (constants: readonly bigint[]): bigint[] =>
    [...new Set([plainestValue(variable), ...constants].flatMap((value) => [value, value + 1n, value - 1n]))].filter(
      (value) => low <= value && value <= high,
    );
  const samples = around(constantsIn(users));
  const isOnlyCompared = users.every(({ operation, args }) => "<=".includes(operation) && args.some(isConstant));
  if (variable.isTruth || isOnlyCompared) return { values: samples, isComplete: true };
  if (typeof low === "number" || typeof high === "number" || high - low >= MAX_LISTED_VALUES)
    return { values: around([...constantsIn(users), ...others]).slice(0, MAX_SAMPLES), isComplete: false };
  const all = Array.from({ length: Number(high - low) + 1 }, (_, index) => low + BigInt(index));
  return { values: all.sort((a, b) => Number(a * a - b * b)), isComplete: true };
}

export function searchModel(formula: Term): Satisfiability {
  const parts = partsOf(formula);
  const users = new Map<Term, Term[]>();
  for (const part of parts) for (const arg of part.args) if (arg.operation === "variable") append(users, arg, part);
  const choices = new Map<Term, Choice>();
  const model = new Map<Term, bigint>();
  const intervals = new Map<Term, Interval>(parts.map((part) => [part, part]));
  const operations = parts.filter(({ args }) => args.length > 0);
  const isOpen = (term: Term): boolean => valueOf(intervals.get(term)!) === undefined;
  let fuel = FUEL;

  /** Recomputes what depends on a variable, and gives what that replaced. */
  const assign = (variable: Term, value: bigint): Map<Term, Interval> => {
    const replaced = new Map([[variable, intervals.get(variable)!]]);
    model.set(variable, value);
    intervals.set(variable, point(value));
    for (const part of operations) {
      if (part.id < variable.id || !part.args.some((arg) => replaced.has(arg)) || !isOpen(part)) continue;
      fuel--;
      const before = intervals.get(part)!;
      const operands = part.args.map((arg) => intervals.get(arg)!);
      const after = applyToIntervals(part.operation as Operation, operands);
      if (after.low === before.low && after.high === before.high) continue;
      replaced.set(part, before);
      intervals.set(part, after);
    }
    fuel -= operations.length / 16;
    return replaced;
  };
  /** The next variable to assign, and the truth that would help. It starts from the last conjunct, the claim. */
  const nextGoal = (): [Term, boolean] => {
    let [term, wanted] = [formula, true];
    for (let next: Term | undefined = term; next;) {
      term = next;
      const [first, then, otherwise] = term.args as [Term, Term, Term];
      if (term.operation === "not") wanted = !wanted;
      if (term.operation !== "ite") next = term.args.findLast(isOpen);
      else next = isOpen(first) ? first : intervals.get(first)!.low === 1n ? then : otherwise;
    }
    return [term, wanted];
  };
  const extend = (): Satisfiability => {
    if (!isOpen(formula)) return intervals.get(formula)!.low === 1n ? model : "unsat";
    const [variable, wanted] = nextGoal();
    if (variable.operation !== "variable" || model.size >= MAX_CHOSEN) return "unknown";
    const choice = remember(choices, variable, () =>
      choiceFor(variable, users.get(variable) ?? [], constantsIn(operations.toReversed())),
    );
    let { isComplete } = choice;
    for (const value of variable.isTruth ? (wanted ? [1n, 0n] : [0n, 1n]) : choice.values) {
      if (fuel <= 0) return "unknown";
      const replaced = assign(variable, value);
      const result = extend();
      if (typeof result !== "string") return result;
      isComplete &&= result === "unsat";
      for (const [term, interval] of replaced) intervals.set(term, interval);
    }
    model.delete(variable);
    return isComplete ? "unsat" : "unknown";
  };
  return extend();
}
