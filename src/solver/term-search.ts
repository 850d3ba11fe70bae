// The cheap test: a short search for a model, which settles most queries before Z3 is even loaded.

import { append } from "../common/maps.js";
import { applyToIntervals, type Interval, point } from "./intervals.js";
import { isConstant, type Model, partsOf, plainestValue, type Term } from "./terms.js";

export type Satisfiability = Model | "unsat" | "unknown";

/** Operations on intervals for one query. */
const FUEL = 60_000;
const MAX_LISTED_VALUES = 256n;
const MAX_SAMPLES = 8;

interface Choice {
  readonly variable: Term;
  readonly values: readonly bigint[];
  /** No other value can make a difference. */
  readonly isComplete: boolean;
}

function choiceFor(variable: Term, users: readonly Term[]): Choice {
  const { low, high } = variable;
  const constants = users.flatMap(({ args }) => args.filter(isConstant).map((arg) => arg.low as bigint));
  const near = [plainestValue(variable), ...constants].flatMap((value) => [value, value + 1n, value - 1n]);
  const samples = [...new Set(near)].filter((value) => low <= value && value <= high);
  const isOnlyCompared = users.every(({ operation, args }) => "<=".includes(operation) && args.some(isConstant));
  if (variable.isTruth || isOnlyCompared) return { variable, values: samples, isComplete: true };
  if (typeof low === "number" || typeof high === "number" || high - low >= MAX_LISTED_VALUES)
    return { variable, values: samples.slice(0, MAX_SAMPLES), isComplete: false };
  const all = Array.from({ length: Number(high - low) + 1 }, (_, index) => low + BigInt(index));
  return { variable, values: all.sort((a, b) => Number(a * a - b * b)), isComplete: true };
}

export function searchModel(formula: Term): Satisfiability {
  const parts = partsOf(formula);
  const users = new Map<Term, Term[]>();
  for (const part of parts) for (const arg of part.args) append(users, arg, part);
  const choices = parts
    .filter(({ operation }) => operation === "variable")
    .map((variable) => choiceFor(variable, users.get(variable) ?? []))
    // What is claimed was built last, and is the likeliest to settle the matter.
    .reverse()
    .sort((a, b) => Number(b.isComplete) - Number(a.isComplete));
  const model = new Map<Term, bigint>();
  const intervals = new Map<Term, Interval>();
  let fuel = FUEL;

  const evaluate = (): Interval => {
    fuel -= parts.length;
    for (const part of parts) {
      const { operation, args } = part;
      if (operation === "constant" || operation === "variable")
        intervals.set(part, model.has(part) ? point(model.get(part)!) : part);
      else intervals.set(part, applyToIntervals(operation, args.map((arg) => intervals.get(arg)!)));
    }
    return intervals.get(formula)!;
  };
  const extend = (depth: number): Satisfiability => {
    const { low, high } = evaluate();
    if (low === high) return low === 1n ? model : "unsat";
    const choice = choices[depth];
    if (!choice) return "unknown";
    let isComplete = choice.isComplete;
    for (const value of choice.values) {
      if (fuel <= 0) return "unknown";
      model.set(choice.variable, value);
      const result = extend(depth + 1);
      if (typeof result !== "string") return result;
      isComplete &&= result === "unsat";
    }
    model.delete(choice.variable);
    return isComplete ? "unsat" : "unknown";
  };
  return extend(0);
}
