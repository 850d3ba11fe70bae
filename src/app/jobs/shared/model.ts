// What every job shares: options in, plain data out.
// Invariant: nothing here writes a file or prints.

import { isIgnoredByComment } from "../../../checking/diagnostics/ignore-comments.js";
import type { ProjectOptions } from "../../../python/project/load.js";
import type { Project, SkippedFile } from "../../../python/project/model.js";
import type { Analysis, EngineOptions, InferenceOptions } from "../../pipeline/model.js";
import type { ConflictOptions } from "./shown-conflicts.js";

export interface JobOptions extends ProjectOptions, EngineOptions {
  /** A folder in which to keep what a later run can use. Without one, nothing is kept. */
  readonly cacheDir?: string;
}

/** Here the options shared with `check` decide only which conflicts the summary counts. */
export interface TypesOptions extends JobOptions, ConflictOptions {
  /** `components` by default. `whole` keeps the program in one Z3 instance. */
  readonly solve?: InferenceOptions["solve"];
  /** Threads for Z3; by default one for each core. The result does not depend on it. */
  readonly jobs?: number;
  /** From 0 to 1. An inferred type below it is withheld. `DEFAULT_MIN_CONFIDENCE` by default, but 0 for `diff`. */
  readonly minConfidence?: number;
  /** Sources of evidence to ignore, such as `docstrings`; `all` drops every soft constraint. */
  readonly without?: InferenceOptions["without"];
}

export interface Skipped {
  readonly file: string;
  /** Present if only this cell of a notebook is skipped. */
  readonly cell?: number;
  readonly line?: number;
  readonly reason: string;
  /** The file is not at fault, as with a notebook in another language. */
  readonly isHarmless?: true;
}

export interface Summary {
  readonly conflicts: number;
  readonly skipped: readonly Skipped[];
  readonly unresolvedImports: readonly string[];
  /** The imported packages that are installed without types, where there are any. */
  readonly untypedImports?: readonly string[];
  readonly warnings: readonly string[];
  readonly statistics: {
    /** Milliseconds, in the order that the stages ran. */
    readonly stages: Readonly<Record<string, number>>;
    readonly counts: Readonly<Record<string, number>>;
  };
}

export interface Timed<T> {
  readonly value: T;
  readonly milliseconds: number;
}

export function timed<T>(work: () => T): Timed<T> {
  const start = performance.now();
  return { value: work(), milliseconds: performance.now() - start };
}

export function sumByName(records: readonly Readonly<Record<string, number>>[]): Record<string, number> {
  const sums: Record<string, number> = {};
  for (const [name, value] of records.flatMap((record) => Object.entries(record)))
    sums[name] = (sums[name] ?? 0) + value;
  return sums;
}

export function toSkipped({ displayPath, line, ...rest }: SkippedFile): Skipped {
  return { file: displayPath, ...(line !== undefined && { line }), ...rest };
}

export function summarize(analysis: Analysis, loading: Timed<Project>, emitting: Timed<unknown>): Summary {
  const { stages, counts } = analysis.statistics;
  return {
    conflicts: analysis.conflicts.filter((conflict) => !isIgnoredByComment(conflict)).length,
    skipped: analysis.project.skipped.map(toSkipped),
    unresolvedImports: analysis.unresolvedImports,
    ...(analysis.untypedImports.length > 0 && { untypedImports: analysis.untypedImports }),
    warnings: analysis.warnings,
    statistics: {
      stages: { loading: loading.milliseconds, ...Object.fromEntries(stages), emitting: emitting.milliseconds },
      counts: Object.fromEntries(counts),
    },
  };
}
