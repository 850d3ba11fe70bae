// A quick first answer after an edit: one pass over one module, with the last answers standing in as annotations.
// It cannot see what the edit does to other functions, or what callers in other modules pass to a new one.

import { applyInsertions, type Insertion } from "../rewriting/insertions.js";
import { offsetBefore } from "../rewriting/own-text.js";
import type * as ast from "../syntax/tree.js";
import type { AnnotateOptions } from "./annotate.js";
import { outlook } from "./outlook.js";
import type { Remark, SlotView } from "./views.js";

export interface Carried {
  /** In the module's present text, in order. */
  readonly insertions: readonly Insertion[];
  /** The imports and type variables that those need. */
  readonly statements: readonly string[];
}

/** The statements go last, where they move nothing. Annotations are read wherever their names are bound. */
export function withCarried(text: string, { insertions, statements }: Carried): string {
  return [applyInsertions(text, insertions), ...statements, ""].join("\n");
}

/** The disk of `options` has the module `withCarried`, and the others as they were last annotated. */
export async function sketch(options: AnnotateOptions, path: string, { insertions }: Carried): Promise<SlotView[]> {
  const alone = { ...options, paths: [path], context: [], isAlone: true, once: true };
  const { files } = await outlook({ ...alone, strict: false, prove: false, select: undefined, baseline: undefined });
  const back = ({ start, end }: ast.Span): ast.Span => ({
    start: offsetBefore(start, insertions),
    end: offsetBefore(end, insertions),
  });
  // Their places are in texts that nobody sees.
  const unplaced = <T extends Remark>(remark: T): T => ({ ...remark, spot: undefined });
  return (files.get(path)?.slots ?? []).map((slot) => ({
    ...slot,
    name: back(slot.name),
    anchor: back(slot.anchor),
    uses: slot.uses.map(back),
    unit: back(slot.unit),
    function: slot.function && back(slot.function),
    evidence: slot.evidence.map(unplaced),
    runnerUp: slot.runnerUp && unplaced(slot.runnerUp),
  }));
}
