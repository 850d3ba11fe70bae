// Processes a program piece by piece, so that only one piece has its facts in memory at a time.

import { piecesOf } from "../../python/preanalysis/pieces.js";
import type { Survey } from "../../python/preanalysis/survey.js";
import { type PreparedProgram, propagateProgram, propagateWithGenerics, type PropagatedProgram } from "./stages.js";
import type { Stopwatch } from "./stopwatch.js";

/** Unless `isWhole`, `work` must keep no reference to the propagation, so that its memory can be freed. */
export async function forEachPiece<T>(
  prepared: PreparedProgram,
  stopwatch: Stopwatch,
  { pieceSize, triesGenerics }: { readonly pieceSize?: number; readonly triesGenerics: boolean },
  work: (propagated: PropagatedProgram, isWhole: boolean) => Promise<T>,
): Promise<T[]> {
  const pieces = piecesOf(prepared.declarations, prepared.survey, pieceSize);
  const propagateWhole = triesGenerics ? propagateWithGenerics : propagateProgram;
  if (pieces.length === 1) return [await work(propagateWhole(prepared, stopwatch), true)];
  stopwatch.count("pieces", pieces.length);
  const propagate = (survey: Survey): PropagatedProgram => {
    stopwatch.portion = [pieces.indexOf(survey) + 1, pieces.length];
    const propagated = propagateProgram({ ...prepared, survey }, stopwatch);
    prepared.boundary.publish(survey, propagated.propagation.ports.exports(propagated.observed));
    return propagated;
  };
  // Sweep 1 carries return values to importers, sweep 2 carries arguments back, and sweep 3 does the work.
  for (const survey of [...pieces, ...pieces.slice(1, -1).reverse()]) propagate(survey);
  const results: T[] = [];
  const last = pieces.findLastIndex(({ modules }) => modules.some(({ role }) => role === "target"));
  for (const survey of pieces.slice(0, last + 1)) results.push(await work(propagate(survey), false));
  return results;
}
