// A quick first answer after an edit: one pass over one module, with the last answers standing in as annotations.
// It cannot see what the edit does to other functions, or what callers in other modules pass to a new one.

import type * as ast from "../../../python/syntax/tree.js";
import type { Insertion } from "../../../writing/rewriting/insertions.js";
import { offsetBefore } from "../../../writing/rewriting/original-text.js";
import type { AnnotateOptions } from "../annotate.js";
import { previewAnnotations } from "./preview.js";
import type { LocatedMessage, SlotView } from "./views.js";

/** `options.disk` has the other modules as last annotated, and this one with the sorted `insertions` applied. */
export async function sketch(
  options: AnnotateOptions,
  path: string,
  insertions: readonly Insertion[],
): Promise<SlotView[]> {
  const alone = { ...options, paths: [path], context: [], isAlone: true, once: true };
  const defaultRules = { strict: false, prove: false, select: undefined, baseline: undefined };
  const { files } = await previewAnnotations({ ...alone, ...defaultRules });
  const back = ({ start, end }: ast.Span): ast.Span => ({
    start: offsetBefore(start, insertions),
    end: offsetBefore(end, insertions),
  });
  // Evidence loses its positions, which point into annotated texts that the user never sees.
  const unplaced = <T extends LocatedMessage>(message: T): T => ({ ...message, fileSpan: undefined });
  return (files.get(path)?.slots ?? []).map((slot) => ({
    ...slot,
    name: back(slot.name),
    anchor: back(slot.anchor),
    uses: slot.uses.map(back),
    outerBlock: back(slot.outerBlock),
    function: slot.function && back(slot.function),
    evidence: slot.evidence.map(unplaced),
    runnerUp: slot.runnerUp && unplaced(slot.runnerUp),
  }));
}
