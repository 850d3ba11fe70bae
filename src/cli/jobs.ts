// The jobs behind `annotate` and `types`, and what every job shares: options in, plain data out.
// Invariant: nothing here prints, or writes a file other than the scratch copy for `verify`.

import type { CheckerName } from "../checkers/dialects.js";
import { Verification, type Verified } from "../checkers/verification.js";
import { isIgnoredByComment } from "../emit/ignore-comments.js";
import { rewrite, type Rewriting, type RewrittenModule, type Tally } from "../emit/rewrite.js";
import { type Slot, toSlot, withMinimumConfidence } from "../emit/slots.js";
import { infer } from "../inference/infer.js";
import type { Analysis, Answer, InferenceOptions } from "../inference/model.js";
import { UsageError } from "../project/errors.js";
import { loadProject, type ProjectOptions } from "../project/load.js";
import type { Project, SkippedFile } from "../project/model.js";

export interface JobOptions extends ProjectOptions {
  /** Receives each Z3 instance as SMT-LIB text before it is solved. */
  readonly onInstance?: InferenceOptions["onInstance"];
}

export interface TypesOptions extends JobOptions {
  /** `components` by default. `whole` keeps the program in one Z3 instance. */
  readonly solve?: InferenceOptions["solve"];
  /** From 0, the default, to 1. An inferred type below it counts as Unknown. */
  readonly minConfidence?: number;
  /** Sources of evidence to ignore, such as `docstrings`; `all` drops every soft constraint. */
  readonly without?: InferenceOptions["without"];
}

export interface AnnotateOptions extends TypesOptions {
  /** `needed`, the default, is attributes, module variables and the locals that a checker cannot work out alone. */
  readonly variables?: "all" | "needed" | "none";
  /** Gives each class that is inferred as generic a `Generic` base, so that its type parameters can be written. */
  readonly addGenericBase?: boolean;
  /** Adds `from __future__ import annotations` to each module that gains annotations and can safely take it. */
  readonly futureAnnotations?: boolean;
  /** Runs this checker on a scratch copy, and withdraws the annotations that give it new errors. */
  readonly verify?: CheckerName;
}

export interface Skipped {
  readonly file: string;
  readonly line?: number;
  readonly reason: string;
}

export interface Summary {
  readonly conflicts: number;
  readonly skipped: readonly Skipped[];
  readonly unresolvedImports: readonly string[];
  readonly warnings: readonly string[];
  readonly statistics: {
    /** Milliseconds, in the order that the stages ran. */
    readonly stages: Readonly<Record<string, number>>;
    readonly counts: Readonly<Record<string, number>>;
  };
}

export interface AnnotateSummary extends Summary, Tally {
  /** Present with `verify`. */
  readonly verified?: Verified;
}

export interface AnnotatedFile {
  /** Relative to the working folder, with `/`. */
  readonly file: string;
  readonly before: string;
  readonly after: string;
}

export interface AnnotateResult {
  /** Every file that was to be annotated, changed or not. */
  readonly files: readonly AnnotatedFile[];
  readonly summary: AnnotateSummary;
}

export interface TypesResult {
  readonly slots: readonly Slot[];
  readonly summary: Summary;
}

export interface Timed<T> {
  readonly value: T;
  readonly milliseconds: number;
}

export function timed<T>(work: () => T): Timed<T> {
  const start = performance.now();
  return { value: work(), milliseconds: performance.now() - start };
}

function toSkipped({ displayPath, line, reason }: SkippedFile): Skipped {
  return line === undefined ? { file: displayPath, reason } : { file: displayPath, line, reason };
}

export function summarize(analysis: Analysis, loading: Timed<Project>, emitting: Timed<unknown>): Summary {
  const { stages, counts } = analysis.statistics;
  return {
    conflicts: analysis.conflicts.filter((conflict) => !isIgnoredByComment(conflict)).length,
    skipped: analysis.project.skipped.map(toSkipped),
    unresolvedImports: analysis.unresolvedImports,
    warnings: analysis.warnings,
    statistics: {
      stages: { loading: loading.milliseconds, ...Object.fromEntries(stages), emitting: emitting.milliseconds },
      counts: Object.fromEntries(counts),
    },
  };
}

function minimumConfidence({ minConfidence = 0 }: TypesOptions): number {
  if (!(minConfidence >= 0 && minConfidence <= 1)) throw new UsageError("the minimum confidence must be from 0 to 1");
  return minConfidence;
}

/** `annotate`, with the modules that a caller needs in order to turn the text back into bytes. */
export async function annotateModules(
  options: AnnotateOptions,
): Promise<{ modules: readonly RewrittenModule[]; summary: AnnotateSummary }> {
  const { solve = "components", variables = "needed", onInstance, addGenericBase, futureAnnotations, verify } = options;
  const minimum = minimumConfidence(options);
  const loading = timed(() => loadProject(options));
  const verification = verify === undefined ? undefined : new Verification(verify, options, loading.value);
  const inference = await infer(loading.value, { solve, variables, onInstance, without: options.without });
  const answers = withMinimumConfidence(inference.answers, minimum);
  const rewriteWithout = (withdrawn: ReadonlySet<Answer>): Rewriting =>
    rewrite(
      inference,
      answers.filter((answer) => !withdrawn.has(answer)),
      { genericClasses: inference.genericClasses, addGenericBase, futureAnnotations },
    );
  const emitting = timed(() => rewriteWithout(new Set()));
  const checked = await verification?.run(emitting.value, rewriteWithout);
  const { modules, refused, tally } = checked?.rewriting ?? emitting.value;
  const summary = summarize(inference, loading, emitting);
  const skipped = [...summary.skipped, ...refused.map(toSkipped)];
  const warnings = [...summary.warnings, ...modules.flatMap(({ warning }) => warning ?? [])];
  return {
    modules,
    summary: { ...summary, ...tally, skipped, warnings, ...(checked && { verified: checked.verified }) },
  };
}

/** Returns the annotated text of each file, and writes nothing. */
export async function annotate(options: AnnotateOptions): Promise<AnnotateResult> {
  const { modules, summary } = await annotateModules(options);
  const files = modules.map(({ module, text }) => ({ file: module.displayPath, before: module.text, after: text }));
  return { files, summary };
}

/** Lists the type of every parameter, every return, and every place that binds a variable or attribute. */
export async function types(options: TypesOptions): Promise<TypesResult> {
  const { solve = "components", onInstance } = options;
  const minimum = minimumConfidence(options);
  const loading = timed(() => loadProject(options));
  const inference = await infer(loading.value, { solve, variables: "bindings", onInstance, without: options.without });
  const emitting = timed(() => withMinimumConfidence(inference.answers, minimum).map(toSlot));
  return { slots: emitting.value, summary: summarize(inference, loading, emitting) };
}
