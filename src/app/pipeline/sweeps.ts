// Takes a program through its pieces, so that only one has its facts in memory and each knows the others' values.

import { piecesOf } from "../../python/preanalysis/pieces.js";
import type { Survey } from "../../python/preanalysis/survey.js";
import { type Groundwork, spreadValues, spreadWithGenerics, type Values } from "./stages.js";
import type { Stopwatch } from "./stopwatch.js";

export interface Plan {
  readonly pieceSize?: number;
  readonly triesGenerics: boolean;
}

/** Unless it is `whole`, `work` must keep nothing of a piece's values, or their memory would not be freed for the next. */
export async function forEachPiece<T>(
  groundwork: Groundwork,
  watch: Stopwatch,
  { pieceSize, triesGenerics }: Plan,
  work: (values: Values, isWhole: boolean) => Promise<T>,
): Promise<T[]> {
  const pieces = piecesOf(groundwork.declarations, groundwork.survey, pieceSize);
  if (pieces.length === 1)
    return [await work(triesGenerics ? spreadWithGenerics(groundwork, watch) : spreadValues(groundwork, watch), true)];
  watch.count("pieces", pieces.length);
  const spread = (survey: Survey): Values => {
    watch.portion = [pieces.indexOf(survey) + 1, pieces.length];
    const values = spreadValues({ ...groundwork, survey }, watch);
    groundwork.boundary.show(survey, values.propagation.crossings.exports(values.observed));
    return values;
  };
  // Results travel with the first sweep, arguments back with the second, and what they give on with the last.
  for (const survey of [...pieces, ...pieces.slice(1, -1).reverse()]) spread(survey);
  const results: T[] = [];
  const last = pieces.findLastIndex(({ modules }) => modules.some(({ role }) => role === "target"));
  for (const survey of pieces.slice(0, last + 1)) results.push(await work(spread(survey), false));
  return results;
}
