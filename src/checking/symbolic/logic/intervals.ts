// Interval arithmetic. On single values it is exact, and has Python's meaning.

/** A `number` is only ever an infinity. */
export type Bound = bigint | number;

/** False is 0, and true is 1. */
export interface Interval {
  readonly low: Bound;
  readonly high: Bound;
}

export type Operation = "+" | "-" | "*" | "//" | "%" | "&" | "|" | "^" | "=" | "<" | "not" | "and" | "or" | "ite";

export const ANY_INTEGER: Interval = { low: -Infinity, high: Infinity };
export const ANY_TRUTH: Interval = { low: 0n, high: 1n };

export function point(value: bigint): Interval {
  return { low: value, high: value };
}

export function valueOf({ low, high }: Interval): bigint | undefined {
  return low === high ? (low as bigint) : undefined;
}

export function least(...bounds: Bound[]): Bound {
  return bounds.reduce((a, b) => (b < a ? b : a));
}

export function greatest(...bounds: Bound[]): Bound {
  return bounds.reduce((a, b) => (b > a ? b : a));
}

export function plus(a: Bound, b: Bound): Bound {
  return typeof a === "number" ? a : typeof b === "number" ? b : a + b;
}

/** A product beyond this loses its bounds, as repeated squaring would otherwise fill the memory. */
const HUGE = 1n << 4096n;

function times(a: Bound, b: Bound): Bound {
  if (a === 0n || b === 0n) return 0n;
  if (typeof a === "bigint" && typeof b === "bigint") return a * b;
  return a > 0 === b > 0 ? Infinity : -Infinity;
}

/** Dividing by zero gives 0. */
function floorDivide(a: bigint, b: bigint): bigint {
  return b === 0n ? 0n : a / b - (a % b !== 0n && a < 0n !== b < 0n ? 1n : 0n);
}

/** The least `width` with `-2**width <= value < 2**width` throughout. */
export function bitWidth({ low, high }: Interval): number {
  if (typeof low === "number" || typeof high === "number") return Infinity;
  return greatest(high, ~low, 0n).toString(2).length;
}

function bitwise(operation: "&" | "|" | "^", a: Interval, b: Interval): Interval {
  const [x, y] = [valueOf(a), valueOf(b)];
  if (x !== undefined && y !== undefined) return point(operation === "&" ? x & y : operation === "|" ? x | y : x ^ y);
  const natural = [a, b].filter(({ low }) => low >= 0);
  if (operation === "&" && natural.length > 0) return { low: 0n, high: least(...natural.map(({ high }) => high)) };
  const width = Math.max(bitWidth(a), bitWidth(b));
  const limit = width === Infinity ? Infinity : 1n << BigInt(width);
  return { low: natural.length === 2 ? 0n : -limit, high: plus(limit, -1n) };
}

function divided(operation: "//" | "%", a: Interval, b: Interval): Interval {
  const [x, y] = [valueOf(a), valueOf(b)];
  if (y === 0n) return point(0n);
  if (operation === "%") {
    if (x !== undefined && y !== undefined) return point(x - y * floorDivide(x, y));
    return { low: least(0n, plus(b.low, 1n)), high: greatest(0n, plus(b.high, -1n)) };
  }
  if (y !== undefined) {
    const ends = [a.low, a.high].map((end) => (typeof end === "number" ? times(end, y) : floorDivide(end, y)));
    return { low: least(...ends), high: greatest(...ends) };
  }
  const size = greatest(a.high, -a.low);
  return { low: a.low >= 0 && b.low >= 0 ? 0n : -size, high: size };
}

function truth(isSure: boolean, isImpossible: boolean): Interval {
  return isSure ? point(1n) : isImpossible ? point(0n) : ANY_TRUTH;
}

export function applyToIntervals(operation: Operation, args: readonly Interval[]): Interval {
  const [a, b, c] = args as [Interval, Interval, Interval];
  switch (operation) {
    case "+":
      return { low: plus(a.low, b.low), high: plus(a.high, b.high) };
    case "-":
      return { low: plus(a.low, -b.high), high: plus(a.high, -b.low) };
    case "*": {
      const ends = [times(a.low, b.low), times(a.low, b.high), times(a.high, b.low), times(a.high, b.high)];
      const isHuge = ends.some((end) => typeof end === "bigint" && (end > HUGE || end < -HUGE));
      return isHuge ? ANY_INTEGER : { low: least(...ends), high: greatest(...ends) };
    }
    case "//":
    case "%":
      return divided(operation, a, b);
    case "&":
    case "|":
    case "^":
      return bitwise(operation, a, b);
    case "=":
      return truth(a.low === a.high && b.low === b.high && a.low === b.low, a.high < b.low || b.high < a.low);
    case "<":
      return truth(a.high < b.low, a.low >= b.high);
    case "not":
      return truth(a.high === 0n, a.low === 1n);
    case "and":
      return truth(
        args.every(({ low }) => low === 1n),
        args.some(({ high }) => high === 0n),
      );
    case "or":
      return truth(
        args.some(({ low }) => low === 1n),
        args.every(({ high }) => high === 0n),
      );
    case "ite":
      if (a.low === a.high) return a.low === 1n ? b : c;
      return { low: least(b.low, c.low), high: greatest(b.high, c.high) };
  }
}
