// A checker's errors as places in the original text, so that those before and after can be compared.

import { append } from "../common/maps.js";
import type { SourceModule } from "../project/model.js";
import type { RewrittenModule } from "../rewriting/rewrite.js";
import { LineMap } from "../syntax/lines.js";
import type { CheckerError } from "./dialects.js";

export interface Complaint {
  /** The file, the original line and the rule. The wording is left out, as it changes with the types. */
  readonly key: string;
  readonly message: string;
  /** Absent for a file outside the program. */
  readonly module: SourceModule | undefined;
  readonly offset: number;
  /** The line, where all of it is new: an import or a type variable. */
  readonly addedLine?: string;
}

export type Version = Pick<RewrittenModule, "module" | "text" | "insertions">;

export function locate(errors: readonly CheckerError[], file: string, version: Version | undefined): Complaint[] {
  const lines = new LineMap(version?.text ?? "");
  const insertions = version?.insertions.toSorted((a, b) => a.offset - b.offset) ?? [];
  return errors.map(({ line, column, rule, message }) => {
    if (!version) return { key: `${file}:${line}:${rule}`, message, module: undefined, offset: 0 };
    const { module } = version;
    let offset = lines.lineStart(line) + Math.min(column - 1, lines.lineText(line).length);
    for (const insertion of insertions) {
      if (offset < insertion.offset) break;
      if (offset < insertion.offset + insertion.text.length && /[\r\n]/.test(insertion.text)) {
        const addedLine = lines.lineText(line);
        return { key: `${file}:${addedLine}:${rule}`, message, module, offset: insertion.offset, addedLine };
      }
      offset = Math.max(insertion.offset, offset - insertion.text.length);
    }
    return { key: `${file}:${module.lines.position(offset).line}:${rule}`, message, module, offset };
  });
}

/** Those beyond what each key had before. Of several with one key, the ones whose wording is new. */
export function newComplaints(before: readonly Complaint[], after: readonly Complaint[]): Complaint[] {
  const [old, present] = [new Map<string, Complaint[]>(), new Map<string, Complaint[]>()];
  for (const complaint of before) append(old, complaint.key, complaint);
  for (const complaint of after) append(present, complaint.key, complaint);
  return [...present].flatMap(([key, complaints]) => {
    const known = old.get(key) ?? [];
    const isNew = ({ message }: Complaint): number => Number(!known.some((each) => each.message === message));
    return complaints.toSorted((a, b) => isNew(a) - isNew(b)).slice(known.length);
  });
}
