// Matches the unchanged lines of a text before and after insertions, in roughly linear time.

import { diffArrays } from "diff";

/** The index of one line before and after. */
export type LinePair = readonly [before: number, after: number];

/** A diff takes time quadratic in the number of edits. A range that needs more is shown as replaced whole. */
const MAX_EDITS = 500;

/** The index of each line, or -1 for one that occurs more than once. */
function soleIndexes(lines: readonly string[]): Map<string, number> {
  const indexes = new Map<string, number>();
  for (const [index, line] of lines.entries()) indexes.set(line, indexes.has(line) ? -1 : index);
  return indexes;
}

/** Diffs the two ranges. Most edited lines occur on one side only, so they are dropped first to save time. */
function searchedPairs(before: readonly string[], after: readonly string[]): LinePair[] {
  const shared = (lines: readonly string[], others: ReadonlySet<string>): number[] =>
    [...lines.keys()].filter((index) => others.has(lines[index]!));
  const [old, now] = [shared(before, new Set(after)), shared(after, new Set(before))];
  const [oldLines, newLines] = [old.map((index) => before[index]!), now.map((index) => after[index]!)];
  const pairs: LinePair[] = [];
  let [i, j] = [0, 0];
  for (const { added, removed, count } of diffArrays(oldLines, newLines, { maxEditLength: MAX_EDITS }) ?? []) {
    if (added) j += count;
    else if (removed) i += count;
    else for (let each = 0; each < count; each++) pairs.push([old[i++]!, now[j++]!]);
  }
  return pairs;
}

/** The unchanged lines, in order. Insertions move nothing, so a line that occurs once on each side is the same line. */
export function keptLines(before: readonly string[], after: readonly string[]): LinePair[] {
  const afterwards = soleIndexes(after);
  const pairs: LinePair[] = [];
  let [i, j] = [0, 0];
  const searchUpTo = (oldEnd: number, newEnd: number): void => {
    if (i === oldEnd || j === newEnd) return;
    for (const [a, b] of searchedPairs(before.slice(i, oldEnd), after.slice(j, newEnd))) pairs.push([i + a, j + b]);
  };
  for (const [line, old] of soleIndexes(before)) {
    const now = afterwards.get(line) ?? -1;
    if (old < i || now < j) continue;
    searchUpTo(old, now);
    pairs.push([old, now]);
    [i, j] = [old + 1, now + 1];
  }
  searchUpTo(before.length, after.length);
  return pairs;
}
