// Sets of tag values, and the projection of a condition onto a tag.

import { type Bound, greatest, type Interval, least, plus } from "../../symbolic/logic/intervals.js";
import { and, isConstant, or, partsOf, type Term, within } from "../../symbolic/logic/terms.js";
import type { Prover } from "../../symbolic/prover.js";

/** Intervals in ascending order, of which no two touch. */
export type TagSet = readonly Interval[];

export const ALL_TAGS: TagSet = [{ low: -Infinity, high: Infinity }];

function compare(a: Bound, b: Bound): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function unite(...sets: TagSet[]): TagSet {
  const result: Interval[] = [];
  for (const { low, high } of sets.flat().sort((a, b) => compare(a.low, b.low))) {
    const last = result.at(-1);
    if (last && low <= plus(last.high, 1n))
      result[result.length - 1] = { low: last.low, high: greatest(last.high, high) };
    else result.push({ low, high });
  }
  return result;
}

export function intersect(a: TagSet, b: TagSet): TagSet {
  const overlaps = a.flatMap((x) => b.map((y) => ({ low: greatest(x.low, y.low), high: least(x.high, y.high) })));
  return overlaps.filter(({ low, high }) => low <= high);
}

export function subtract(a: TagSet, b: TagSet): TagSet {
  const gaps = [...b, undefined].map((next, index) => ({
    low: index === 0 ? -Infinity : plus(b[index - 1]!.high, 1n),
    high: next ? plus(next.low, -1n) : Infinity,
  }));
  const outside = gaps.filter(({ low, high }) => low !== Infinity && high !== -Infinity);
  return intersect(a, outside);
}

export function overlap(a: TagSet, b: TagSet): boolean {
  return intersect(a, b).length > 0;
}

export function isBounded(set: TagSet): boolean {
  return set.every(({ low, high }) => typeof low === "bigint" && typeof high === "bigint");
}

export function isIn(tag: Term, set: TagSet): Term {
  return or(...set.map((interval) => within(tag, interval)));
}

/** `set`, cut at each constant in `terms`. A comparison with a constant then holds for all of an interval or none. */
function piecesOf(set: TagSet, terms: readonly Term[]): Interval[] {
  const constants = terms.flatMap((term) => partsOf(term)).filter((part) => isConstant(part) && !part.isTruth);
  const points = [...new Set(constants.map(({ low }) => low))].map((low) => ({ low, high: low }));
  return [...intersect(points, set), ...subtract(set, unite(points))];
}

/**
 * The tags in `among` with which `condition` can hold. With `surely`, only those with which it can hold whatever the
 * values of the variables that `surely` selects.
 */
export async function project(
  prover: Prover,
  condition: Term,
  tag: Term,
  among: TagSet,
  surely?: (variable: Term) => boolean,
): Promise<TagSet> {
  const possible = intersect(among, [tag]);
  const found: Interval[] = [];
  for (const piece of piecesOf(possible, [condition, tag])) {
    const formula = and(condition, within(tag, piece));
    const result = await (surely ? prover.satisfyRegardless(formula, surely) : prover.satisfy(formula));
    if (result !== "unsat" && !(surely && result === "unknown")) found.push(piece);
  }
  return unite(found);
}
