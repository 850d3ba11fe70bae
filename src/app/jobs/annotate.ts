// The job behind `annotate`.
// Invariant: nothing here prints, or writes a file other than the cache and the scratch copy for `verify`.

import type { Answer } from "../../inference/answers/model.js";
import { loadProject } from "../../python/project/load.js";
import type { Edits } from "../../python/project/overlay.js";
import type { Reviewer } from "../../writing/interactive/model.js";
import { generatedModules } from "../../writing/rewriting/generated.js";
import { rewrite, type Rewriting } from "../../writing/rewriting/rewrite.js";
import { prepareSelection, type SelectionOptions, type SlotFilter } from "../../writing/rewriting/selection.js";
import { carryOver } from "../../writing/runtime-readers/carry-over.js";
import { type ReaderEnvironment, readerEnvironmentOf } from "../../writing/runtime-readers/environment.js";
import { findReaders } from "../../writing/runtime-readers/find.js";
import type { ReaderOptions, Readers } from "../../writing/runtime-readers/model.js";
import type { CheckerName } from "../../writing/verify/dialects.js";
import { Verification } from "../../writing/verify/verification.js";
import type { Inference, Progress } from "../pipeline/model.js";
import {
  type AnnotatedModule,
  type AnnotateSummary,
  type AnnotatedProgram,
  combine,
  editsOf,
  toAnnotatedModule,
} from "./annotating/annotated-program.js";
import { Draft } from "./annotating/draft.js";
import { type PassListener, inferPass, type RunState } from "./annotating/passes.js";
import { Review } from "./annotating/review.js";
import { annotateVerified, type DraftedProgram } from "./annotating/verifying.js";
import { withCache, withCachedReplies } from "./shared/caching.js";
import { summarize, timed, toSkipped, type TypesOptions } from "./shared/model.js";
import { minimumConfidence } from "./shared/withholding.js";

export type { AnnotateSummary };

export interface AnnotateOptions extends TypesOptions, SelectionOptions, ReaderOptions {
  /**
   * `minimal`, the default, is only the variables and attributes that a checker cannot work out alone.
   * `needed` is all attributes and module variables, with such locals.
   */
  readonly variables?: "all" | "needed" | "minimal" | "none";
  /** Gives each class that is inferred as generic a `Generic` base, so that its type parameters can be written. */
  readonly addGenericBase?: boolean;
  /** Adds `from __future__ import annotations` to each module that gains annotations and can safely take it. */
  readonly futureAnnotations?: boolean;
  /** Runs this checker on a scratch copy, and withdraws the annotations that give it new errors. */
  readonly verify?: CheckerName;
  /** Stops after one pass. That is faster, but a second run may fill more slots. */
  readonly once?: boolean;
}

export interface AnnotatedFile {
  /** Relative to the working folder, with `/`. */
  readonly file: string;
  /** For a notebook, these two are its JSON. */
  readonly before: string;
  readonly after: string;
}

export interface AnnotateResult {
  /** Every file that was to be annotated, changed or not. */
  readonly files: readonly AnnotatedFile[];
  readonly summary: AnnotateSummary;
}

/** What all passes share. */
interface PassSetup {
  readonly select: ReturnType<typeof prepareSelection>;
  readonly readerEnvironment: ReaderEnvironment;
  readonly listener?: PassListener;
  readonly review?: Review;
}

type Writer = (answers: readonly Answer[], selects?: SlotFilter) => Rewriting;

function writerFor(inference: Inference, readers: Readers, options: AnnotateOptions, setup: PassSetup): Writer {
  const { addGenericBase, futureAnnotations } = options;
  const { project, genericClasses } = inference;
  const generated = generatedModules(project, options.paths, options.cwd);
  const shared = { genericClasses, addGenericBase, futureAnnotations, generated, files: setup.readerEnvironment.files };
  return (answers, selects) => rewrite(inference, answers, readers, { ...shared, selects });
}

async function annotateOnce(
  run: RunState,
  options: AnnotateOptions,
  edits: Edits,
  setup: PassSetup,
): Promise<AnnotatedProgram> {
  const loading =
    (run.passes === 0 && run.listener?.loading) || timed(() => loadProject(options, edits, { parsed: run.parsed }));
  const declares = options.verify !== undefined;
  // A draft is about the text of the first pass, and a review about that of each.
  const findsDependencies = (declares && run.passes === 0) || setup.review !== undefined;
  const { inference, pass } = await inferPass(loading.value, { ...options, declares, findsDependencies }, run);
  const { answers, originalText } = pass;
  options.onProgress?.({ stage: "emitting" });
  const reading = timed(() => run.readersIn?.(inference) ?? findReaders(inference, setup.readerEnvironment));
  run.readersIn ??= carryOver(reading.value, inference);
  const program = { ...inference, answers: [], extraAnswers: [], conflicts: [] };
  const write = writerFor(program, reading.value, options, setup);
  // The selection goes by node, as a review returns copies of the answers.
  const selected = new Set(answers.filter(setup.select(loading.value, answers)).map(({ node }) => node));
  const writeSelected = (some: readonly Answer[]): Rewriting => write(some, ({ node }) => selected.has(node));
  const settled = (await setup.review?.settle({ pass, program, write: writeSelected })) ?? answers;
  const emitting = timed(() => writeSelected(settled));
  const rewriting = emitting.value;
  const { modules, refused, tally } = rewriting;
  run.needsAnotherPass = run.listener?.onPass({ ...pass, rewriting }) ?? true;
  if (options.verify || run.listener?.wantsDraft)
    (run.draft ??= new Draft(program, write)).record({ ...pass, answers: settled, rewriting }, program);
  originalText.addPass(modules);
  const milliseconds = reading.milliseconds + emitting.milliseconds;
  const summary = summarize(inference, loading, { ...emitting, milliseconds });
  const skipped = [...summary.skipped, ...refused.map(toSkipped)];
  const warnings = [...summary.warnings, ...modules.flatMap(({ warning }) => warning ?? [])];
  const withheld = tally.gaps["below the minimum confidence"] ?? 0;
  return {
    modules: modules.map(toAnnotatedModule),
    summary: { ...summary, ...tally, withheld, target: loading.value.target, skipped, warnings },
  };
}

/**
 * Written types are firmer evidence than inferred ones, and can settle a slot that stayed empty. So the result is
 * annotated again until nothing is added, and a second run changes nothing. This ends, as each pass fills a slot.
 */
async function annotateFully(
  options: AnnotateOptions,
  setup: PassSetup,
  start: Edits,
): Promise<AnnotatedProgram & Pick<RunState, "draft">> {
  const run: RunState = { listener: setup.listener, parsed: new Map(), passes: 0, needsAnotherPass: true };
  let result = await annotateOnce(run, options, start, setup);
  for (let pass = 2, { added } = result.summary; added > 0 && !options.once && run.needsAnotherPass; pass++) {
    const edits = new Map([...start, ...editsOf(result)]);
    const onProgress = (progress: Progress): void => options.onProgress?.({ ...progress, pass });
    const next = await annotateOnce(run, { ...options, onInstance: undefined, onProgress }, edits, setup);
    added = next.summary.added;
    result = combine(result, next);
  }
  return { ...result, draft: run.draft };
}

export async function annotateModules(
  options: AnnotateOptions,
  listener?: PassListener,
  review?: Review,
): Promise<AnnotatedProgram & Pick<RunState, "draft">> {
  const setup = {
    listener,
    review,
    select: prepareSelection(options, options.cwd),
    readerEnvironment: readerEnvironmentOf(options),
  };
  if (options.verify === undefined) return annotateFully(options, setup, new Map());
  const verification = new Verification(options.verify, options);
  const propose = async (start: Edits): Promise<DraftedProgram> => {
    const onInstance = start.size > 0 ? undefined : options.onInstance;
    const result = await annotateFully({ ...options, onInstance }, setup, start);
    options.onProgress?.({ stage: "verifying" });
    return { ...result, draft: result.draft! };
  };
  try {
    const reachesFixedPoint = !options.once && !review;
    return await annotateVerified(propose, verification, { reachesFixedPoint, taken: review?.taken });
  } finally {
    verification.close();
  }
}

/** A file as it is on disk, and as it would be. */
export interface EditedFile extends Pick<AnnotatedModule, "added" | "covered"> {
  readonly path: string;
  readonly displayPath: string;
  readonly before: Uint8Array;
  readonly after: Uint8Array;
}

interface EditedFiles {
  readonly files: readonly EditedFile[];
  readonly summary: AnnotateSummary;
}

/** `annotate`, with the bytes that a caller needs in order to save the files. */
export function annotateFiles(options: AnnotateOptions, reviewer?: Reviewer): Promise<EditedFiles> {
  const review = reviewer && new Review(reviewer, minimumConfidence(options), options.once ?? false);
  const listener = review && { needsExplanation: () => true, onPass: () => true };
  const work = async (withCaching: AnnotateOptions): Promise<EditedFiles> => {
    const { modules, summary } = await annotateModules(withCaching, listener, review);
    const files = modules.map(({ module, text, added, covered }): EditedFile => {
      const { path, displayPath } = module;
      const before = module.encode(module.text);
      return { path, displayPath, before, after: text === module.text ? before : module.encode(text), added, covered };
    });
    return { files, summary };
  };
  return review ? withCachedReplies(options, work) : withCache("annotate files", options, work);
}

/** Returns the annotated text of each file, and writes nothing. */
export function annotate(options: AnnotateOptions): Promise<AnnotateResult> {
  return withCache("annotate", options, async (withCaching) => {
    const { modules, summary } = await annotateModules(withCaching);
    const files = modules.map(({ module, text }) => {
      const whole = (code: string): string => (module.notebook ? Buffer.from(module.encode(code)).toString() : code);
      return { file: module.displayPath, before: whole(module.text), after: whole(text) };
    });
    return { files, summary };
  });
}
