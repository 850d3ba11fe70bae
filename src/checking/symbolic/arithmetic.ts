// Python's operators on unbounded integers.

import type * as ast from "../../python/syntax/tree.js";
import { bitWidth, greatest, least } from "./logic/intervals.js";
import {
  and,
  atMost,
  calculate,
  equal,
  implies,
  integer,
  integerVariable,
  isConstant,
  ite,
  less,
  not,
  or,
  type Term,
  TRUE,
  within,
} from "./logic/terms.js";
import { type Atom, numberOf, single, unknownValue, type SymbolicValue } from "./values.js";

const ZERO = integer(0);
const MAX_SHIFT = 64n;
const MAX_CONSTANT_SHIFT = 1024n;
const MAX_EXPONENT = 16;
const MAX_BITS = 128;
/** A bit operation on two unbounded operands is exact only while one of them lies in this range. */
const SMALL = { low: -256n, high: 255n };

function powerOfTwo(exponent: Term): Term {
  const { low, high } = exponent;
  if (isConstant(exponent) && low >= 0 && low <= MAX_CONSTANT_SHIFT) return integer(1n << (low as bigint));
  const last = least(high, MAX_SHIFT) as bigint;
  let power =
    high > MAX_SHIFT ? integerVariable("opaque", { low: 2n << MAX_SHIFT, high: Infinity }) : integer(1n << last);
  for (let each = last; each >= greatest(low, 0n); each--)
    power = ite(atMost(exponent, integer(each)), integer(1n << each), power);
  return power;
}

/** `some`, forced to the sign and size that `a & b` must have. Z3 then knows those without looking at any bit. */
function likeAnd(some: Term, a: Term, b: Term): Term {
  const areNegative = and(less(a, ZERO), less(b, ZERO));
  const fits = and(
    ...[a, b].map((each) => implies(or(areNegative, atMost(ZERO, each)), atMost(some, each))),
    or(areNegative, atMost(ZERO, some)),
  );
  return ite(fits, some, ite(areNegative, calculate("+", a, b), ZERO));
}

function bitwise(operator: "&" | "|" | "^", a: Term, b: Term): Term {
  if (a === b || Math.min(bitWidth(a), bitWidth(b)) <= MAX_BITS) return calculate(operator, a, b);
  const wrapped = (term: Term): Term =>
    calculate("-", calculate("%", calculate("+", term, integer(256)), integer(512)), integer(256));
  const exact = ite(
    within(a, SMALL),
    calculate("&", wrapped(a), b),
    ite(within(b, SMALL), calculate("&", a, wrapped(b)), integerVariable("opaque")),
  );
  const both = likeAnd(exact, a, b);
  return operator === "&"
    ? both
    : calculate("-", calculate("+", a, b), calculate("*", integer(operator === "|" ? 1 : 2), both));
}

function raised(base: Term, exponent: Term): Term | undefined {
  if (exponent.low < 0) return undefined;
  if (isConstant(base) && base.low === 2n) return powerOfTwo(exponent);
  if (!isConstant(exponent) || exponent.low > MAX_EXPONENT) return undefined;
  return Array.from({ length: Number(exponent.low) }).reduce<Term>(
    (product) => calculate("*", product, base),
    integer(1),
  );
}

export function applyBinary(operator: ast.BinaryOperator, left: Atom, right: Atom): SymbolicValue {
  const [a, b] = [numberOf(left), numberOf(right)];
  if (!a || !b) return unknownValue();
  const result = (term: Term | undefined, given = TRUE): SymbolicValue =>
    term ? single({ kind: "int", term }, given) : unknownValue();
  switch (operator) {
    case "+":
    case "-":
    case "*":
      return result(calculate(operator, a, b));
    case "//":
    case "%":
      return result(calculate(operator, a, b), not(equal(b, ZERO)));
    case "<<":
    case ">>":
      return result(b.high < 0 ? ZERO : calculate(operator === "<<" ? "*" : "//", a, powerOfTwo(b)), atMost(ZERO, b));
    case "&":
    case "|":
    case "^": {
      const term = bitwise(operator, a, b);
      return left.kind === "bool" && right.kind === "bool"
        ? single({ kind: "bool", term: not(equal(term, ZERO)) })
        : result(term);
    }
    default:
      return result(operator === "**" ? raised(a, b) : undefined);
  }
}

export function applyUnary(operator: "+" | "-" | "~", atom: Atom): SymbolicValue {
  if (operator === "+") return applyBinary("+", atom, { kind: "int", term: ZERO });
  return applyBinary("-", { kind: "int", term: integer(operator === "~" ? -1 : 0) }, atom);
}

export function compareNumbers(operator: "==" | "<" | "<=" | ">" | ">=", a: Term, b: Term): Term {
  if (operator === "==") return equal(a, b);
  if (operator === "<" || operator === ">=") return operator === "<" ? less(a, b) : not(less(a, b));
  return operator === ">" ? less(b, a) : atMost(a, b);
}
