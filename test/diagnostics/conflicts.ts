// Conflicts that a test states, so that no case depends on inference.

import type { Conflict, LabelledSpan } from "../../src/checking/conflicts/model.js";
import { loadProject } from "../../src/python/project/load.js";

/** `«...»` marks the blamed span, and each `‹...›` a related one, in the order that they are written. */
export function conflictIn(source: string | Record<string, string>, fields: Partial<Conflict> = {}): Conflict {
  const marked = Object.entries(typeof source === "string" ? { "a.py": source } : source);
  const unmarked = (text: string) => text.replace(/[«»‹›]/g, "");
  const { modules } = loadProject({ files: Object.fromEntries(marked.map(([file, text]) => [file, unmarked(text)])) });
  const places = (pattern: RegExp) =>
    marked.flatMap(([file, text]) =>
      [...text.matchAll(pattern)].map((found): Omit<LabelledSpan, "message"> => {
        const start = unmarked(text.slice(0, found.index)).length;
        const module = modules.find(({ displayPath }) => displayPath === file)!;
        return { module, span: { start, end: start + unmarked(found[0]).length } };
      }),
    );
  const related = places(/‹[^›]*›/g).map((place, index) => ({ ...place, message: `step ${index + 1}` }));
  return { rule: "bad-index", message: "it fails", ...places(/«[^»]*»/g)[0], related, ...fields };
}
