// Maps a checker's errors to the original text, so that those before and after annotating can be compared.

import { append } from "../../common/maps.js";
import type { SourceModule } from "../../python/project/model.js";
import { LineMap } from "../../python/syntax/lines.js";
import { walk } from "../../python/syntax/walk.js";
import type { RewrittenModule } from "../rewriting/rewrite.js";
import type { CheckerError } from "./dialects.js";

export interface MappedError {
  /** The file, the original line and the rule. The wording is left out, as it changes with the types. */
  readonly key: string;
  readonly rule: string;
  readonly message: string;
  /** Absent for a file outside the program. */
  readonly module: SourceModule | undefined;
  readonly offset: number;
  readonly end?: number;
  /** The text of the error's line, if that line is new or is an import that has gained names. */
  readonly addedText?: string;
}

export type ModuleVersion = Pick<RewrittenModule, "module" | "text" | "insertions">;

/** Whether the offset is in a signature or assignment, where a new line comes from wrapping and is no new statement. */
function isInsideAnnotated({ tree }: SourceModule, offset: number): boolean {
  let isInside = false;
  walk(tree, (node) => {
    if (node !== tree && (offset <= node.start || offset >= node.end)) return false;
    isInside ||= node.kind === "Assign" || (node.kind === "FunctionDef" && offset <= node.parametersEnd);
    return !isInside;
  });
  return isInside;
}

export function locate(errors: readonly CheckerError[], file: string, version?: ModuleVersion): MappedError[] {
  const lines = new LineMap(version?.text ?? "");
  const insertions = version?.insertions.toSorted((a, b) => a.offset - b.offset) ?? [];
  const originalOffset = (line: number, column: number): number => {
    let offset = lines.lineStart(line) + Math.min(column - 1, lines.lineText(line).length);
    for (const insertion of insertions) {
      if (offset < insertion.offset) break;
      offset = Math.max(insertion.offset, offset - insertion.text.length);
    }
    return offset;
  };
  return errors.map(({ line, column, end, rule, message }) => {
    if (!version) return { key: `${file}:${line}:${rule}`, rule, message, module: undefined, offset: 0 };
    const { module } = version;
    const [text, offset] = [lines.lineText(line), originalOffset(line, column)];
    const found = { rule, message, module, offset, end: end && originalOffset(end.line, end.column) };
    const kept = originalOffset(line, Infinity) - originalOffset(line, 1);
    if (kept === 0 && text !== "" && !isInsideAnnotated(module, offset))
      return { ...found, key: `${file}:${text}:${rule}`, addedText: text };
    const addedText = kept < text.length && /^\s*(from|import)\b/.test(text) ? text : undefined;
    return { ...found, key: `${file}:${module.lines.position(offset).line}:${rule}`, addedText };
  });
}

/** The diagnostics in excess of what each key had before. Within a key, those with new wording are chosen first. */
export function newErrors(before: readonly MappedError[], after: readonly MappedError[]): MappedError[] {
  const [old, present] = [new Map<string, MappedError[]>(), new Map<string, MappedError[]>()];
  for (const error of before) append(old, error.key, error);
  for (const error of after) append(present, error.key, error);
  return [...present].flatMap(([key, errors]) => {
    const known = old.get(key) ?? [];
    const isNew = ({ message }: MappedError): number => Number(!known.some((each) => each.message === message));
    return errors.toSorted((a, b) => isNew(a) - isNew(b)).slice(known.length);
  });
}
