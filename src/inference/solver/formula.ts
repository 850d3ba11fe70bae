// Quantifier-free formulas over options.

import type { Type } from "../../python/types/model.js";
import { withGuard } from "../facts/guards.js";
import { CAPS } from "../propagation/caps.js";
import type { Guard } from "../propagation/model.js";
import type { Arrival, Option, Slot } from "../propagation/slots.js";

/** Two slots have the same type, or with `variable` they agree on having that type variable. */
export interface Equation {
  readonly sides: readonly [Slot, Slot];
  readonly variable?: Type;
}

export type Formula =
  | boolean
  | Option
  | { readonly operator: "and" | "or" | "not"; readonly operands: readonly Formula[] }
  /** Printed as an equation between terms if both slots are in the instance. The operand says the same in options. */
  | { readonly operator: "equal"; readonly equation: Equation; readonly operands: readonly Formula[] }
  | { readonly operator: "atLeast"; readonly count: number; readonly operands: readonly Formula[] };

function combine(operator: "and" | "or", operands: readonly Formula[]): Formula {
  const absorbing = operator === "or";
  let neutral = 0;
  for (const operand of operands) {
    if (operand === absorbing) return absorbing;
    if (typeof operand === "boolean") neutral++;
  }
  // `filter` allocates spare capacity, and `slice` trims it to save memory.
  const kept = neutral === 0 ? operands : operands.filter((operand) => operand !== !absorbing).slice();
  return kept.length === 0 ? !absorbing : kept.length === 1 ? kept[0]! : { operator, operands: kept };
}

export function all(operands: readonly Formula[]): Formula {
  return combine("and", operands);
}

export function any(operands: readonly Formula[]): Formula {
  return combine("or", operands);
}

export function not(operand: Formula): Formula {
  if (typeof operand === "boolean") return !operand;
  return "operator" in operand && operand.operator === "not"
    ? operand.operands[0]!
    : { operator: "not", operands: [operand] };
}

export function implies(premise: Formula, conclusion: Formula): Formula {
  return any([not(premise), conclusion]);
}

export function atLeast(count: number, operands: readonly Formula[]): Formula {
  const open = operands.filter((operand) => typeof operand !== "boolean");
  count -= operands.filter((operand) => operand === true).length;
  if (count <= 0 || count > open.length) return count <= 0;
  return count === 1 ? any(open) : count === open.length ? all(open) : { operator: "atLeast", count, operands: open };
}

function withEquation(equation: Equation, meaning: Formula): Formula {
  return typeof meaning === "boolean" ? meaning : { operator: "equal", equation, operands: [meaning] };
}

/** Without a `variable`, no option of either side may have slots for its arguments. */
export function equal(equation: Equation): Formula {
  const { sides, variable } = equation;
  const types = variable ? [variable] : [...new Set(sides.flatMap(({ options }) => [...options.keys()]))];
  const agreements = types.flatMap((type) => {
    const [a, b] = sides.map(({ options }): Formula => options.get(type) ?? false) as [Formula, Formula];
    return [implies(a, b), implies(b, a)];
  });
  return withEquation(equation, all(agreements));
}

export function whenAny(guards: readonly Guard[]): Formula {
  return any(guards.map(all));
}

/** The guards under which any of the values arrives. Those that mention `slot` are left out, as circular evidence. */
export function guardsOfArrivals(
  arrivals: readonly Arrival[],
  slot: Slot,
  counts: (option: Option) => boolean,
): readonly Guard[] {
  let guards: readonly Guard[] = [];
  for (const arrival of arrivals)
    for (const guard of arrival.guards)
      if (guard.every((option) => option.slot !== slot && counts(option)))
        guards = withGuard(guards, guard, CAPS.guardsOfSlot);
  return guards;
}

/** Replaces each option by its `valueOf`, and folds the constants. */
export function simplify(formula: Formula, valueOf: (option: Option) => Formula): Formula {
  if (typeof formula === "boolean") return formula;
  if (!("operator" in formula)) return valueOf(formula);
  const absorbing = formula.operator === "or" || (formula.operator === "and" ? false : undefined);
  let operands: Formula[] | undefined;
  for (let index = 0; index < formula.operands.length; index++) {
    const operand = simplify(formula.operands[index]!, valueOf);
    if (operand === absorbing) return absorbing;
    if (operand !== formula.operands[index]) (operands ??= formula.operands.slice())[index] = operand;
  }
  if (!operands) return formula;
  if (formula.operator === "equal") return withEquation(formula.equation, operands[0]!);
  if (formula.operator === "atLeast") return atLeast(formula.count, operands);
  return formula.operator === "not" ? not(operands[0]!) : combine(formula.operator, operands);
}

export function visitOptions(formula: Formula, visit: (option: Option) => void): void {
  if (typeof formula === "boolean") return;
  if ("operator" in formula) for (const operand of formula.operands) visitOptions(operand, visit);
  else visit(formula);
}

export function optionsIn(formula: Formula): Set<Option> {
  const found = new Set<Option>();
  visitOptions(formula, (option) => found.add(option));
  return found;
}

export function holds(formula: Formula, isChosen: (option: Option) => boolean): boolean {
  if (typeof formula === "boolean") return formula;
  if (!("operator" in formula)) return isChosen(formula);
  switch (formula.operator) {
    case "and":
    case "equal":
      return formula.operands.every((operand) => holds(operand, isChosen));
    case "or":
      return formula.operands.some((operand) => holds(operand, isChosen));
    case "not":
      return !holds(formula.operands[0]!, isChosen);
    case "atLeast":
      return formula.operands.filter((operand) => holds(operand, isChosen)).length >= formula.count;
  }
}

export function rootsIn(formula: Formula): Slot[] {
  const found: Slot[] = [];
  visitOptions(formula, ({ slot }) => found.includes(slot.root) || found.push(slot.root));
  return found;
}

export function slotsIn(formula: Formula): Slot[] {
  const found: Slot[] = [];
  visitOptions(formula, ({ slot }) => found.includes(slot) || found.push(slot));
  return found;
}
