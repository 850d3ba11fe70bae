// The job behind `annotate`.
// Invariant: nothing here prints, or writes a file other than the cache and the scratch copy for `verify`.

import type { CheckerName } from "../checkers/dialects.js";
import { Verification, type Verified } from "../checkers/verification.js";
import type { Answer, Progress } from "../inference/model.js";
import { loadProject } from "../project/load.js";
import type { PythonTarget } from "../project/model.js";
import type { Edits } from "../project/overlay.js";
import { carryOver } from "../readers/carry-over.js";
import { findReaders } from "../readers/find.js";
import type { ReaderOptions } from "../readers/model.js";
import { type Surroundings, surroundingsOf } from "../readers/surroundings.js";
import { generatedModules } from "../rewriting/generated.js";
import { rewrite, type Rewriting, type RewrittenModule, type Tally } from "../rewriting/rewrite.js";
import { prepareSelection, type SelectionOptions } from "../rewriting/selection.js";
import { isInSignature } from "../spelling/annotations.js";
import { withCache } from "./caching.js";
import { type Follower, inferPass, type Run } from "./passes.js";
import { summarize, timed, toSkipped, type Summary, type TypesOptions } from "./shared.js";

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

export interface AnnotateSummary extends Summary, Tally {
  /** Slots that stay empty as their type is below the minimum confidence. `gaps` counts them too. */
  readonly withheld: number;
  /** Present with `verify`. */
  readonly verified?: Verified;
  /** The Python that the annotations are written for. */
  readonly target: PythonTarget;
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

export type AnnotatedModule = Pick<RewrittenModule, "module" | "text" | "added"> & {
  /** Its share of the gain in coverage. */
  readonly covered: number;
};

interface Annotating {
  readonly modules: readonly AnnotatedModule[];
  readonly summary: AnnotateSummary;
}

async function annotateOnce(
  run: Run,
  options: AnnotateOptions,
  edits: Edits,
  select: ReturnType<typeof prepareSelection>,
  surroundings: Surroundings,
): Promise<Annotating> {
  const { addGenericBase, futureAnnotations, verify } = options;
  const loading =
    (run.passes === 0 && run.follower?.loading) || timed(() => loadProject(options, edits, { parsed: run.parsed }));
  const verification = verify === undefined ? undefined : new Verification(verify, options, loading.value);
  const { inference, pass } = await inferPass(loading.value, options, run);
  const { answers, ownText } = pass;
  // What a checker turned down is less sure beside the annotations that it let through, but still counts as withdrawn.
  const lapsed = answers.filter((answer) => answer.withheld && run.withdrawn.has(ownText.nodeOf(answer)!));
  const selects = select(loading.value, answers);
  const generated = generatedModules(loading.value, options.paths, options.cwd);
  options.onProgress?.({ stage: "emitting" });
  const reading = timed(() => run.readersIn?.(inference) ?? findReaders(inference, surroundings));
  run.readersIn ??= carryOver(reading.value, inference);
  const rewriteWithout = (withdrawn: ReadonlySet<Answer>): Rewriting =>
    rewrite(
      inference,
      answers.filter((answer) => !withdrawn.has(answer)),
      reading.value,
      {
        genericClasses: inference.genericClasses,
        addGenericBase,
        futureAnnotations,
        selects,
        generated,
        files: surroundings.files,
      },
    );
  if (verification) options.onProgress?.({ stage: "verifying" });
  const emitting = timed(() => rewriteWithout(new Set()));
  const checked = await verification?.run(emitting.value, (more) => rewriteWithout(new Set([...lapsed, ...more])));
  const rewriting = checked?.rewriting ?? emitting.value;
  const { modules, refused, tally } = rewriting;
  run.isWanted = run.follower?.follow({ ...pass, rewriting }) ?? true;
  for (const answer of checked?.withdrawn ?? []) {
    const node = ownText.nodeOf(answer);
    if (node) run.withdrawn.add(node);
  }
  ownText.moveOnTo(modules);
  const summary = summarize(inference, loading, {
    ...emitting,
    milliseconds: reading.milliseconds + emitting.milliseconds,
  });
  const skipped = [...summary.skipped, ...refused.map(toSkipped)];
  const warnings = [...summary.warnings, ...modules.flatMap(({ warning }) => warning ?? [])];
  return {
    // An annotation leads back to all that inference made, which the next pass needs the room of.
    modules: modules.map(({ module, text, added, annotations }) => {
      return { module, text, added, covered: annotations.filter(({ answer }) => isInSignature(answer)).length };
    }),
    summary: {
      ...summary,
      ...tally,
      withheld: tally.gaps["below the minimum confidence"] ?? 0,
      target: loading.value.target,
      skipped,
      warnings,
      ...(checked && { verified: { ...checked.verified, withdrawn: checked.verified.withdrawn + lapsed.length } }),
    },
  };
}

function sums(a: Readonly<Record<string, number>>, b: Readonly<Record<string, number>>): Record<string, number> {
  return Object.fromEntries(Object.keys({ ...a, ...b }).map((key) => [key, (a[key] ?? 0) + (b[key] ?? 0)]));
}

/** Conflicts are those of the user's own text, and the slots that stay empty are those of the last pass. */
function combine(earlier: Annotating, later: Annotating): Annotating {
  const byPath = new Map(later.modules.map((each) => [each.module.path, each]));
  const [first, last] = [earlier.summary, later.summary];
  return {
    modules: earlier.modules.map((each) => {
      const { text = each.text, added = 0, covered = 0 } = byPath.get(each.module.path) ?? {};
      return { module: each.module, text, added: each.added + added, covered: each.covered + covered };
    }),
    summary: {
      ...first,
      added: first.added + last.added,
      unknown: last.unknown,
      gaps: last.gaps,
      withheld: last.withheld,
      coverage: { ...first.coverage, after: first.coverage.after + last.coverage.after - last.coverage.before },
      unnameable: last.unnameable,
      ...(first.verified &&
        last.verified && { verified: { ...last.verified, runs: first.verified.runs + last.verified.runs } }),
      statistics: {
        stages: sums(first.statistics.stages, last.statistics.stages),
        counts: { ...first.statistics.counts, passes: (first.statistics.counts.passes ?? 1) + 1 },
      },
    },
  };
}

/**
 * Written types are firmer evidence than inferred ones, and can settle a slot that stayed empty. So the result is
 * annotated again until it stands still, and a second run has nothing to add. This ends, as each pass fills a slot.
 */
export async function annotateModules(options: AnnotateOptions, follower?: Follower): Promise<Annotating> {
  const run: Run = { follower, parsed: new Map(), passes: 0, isWanted: true, withdrawn: new Set() };
  const select = prepareSelection(options, options.cwd);
  const surroundings = surroundingsOf(options);
  let result = await annotateOnce(run, options, new Map(), select, surroundings);
  for (let pass = 2, { added } = result.summary; added > 0 && !options.once && run.isWanted; pass++) {
    const changed = result.modules.filter(({ module, text }) => text !== module.text);
    const edits = new Map(changed.map(({ module, text }) => [module.path, module.encode(text)]));
    const onProgress = (progress: Progress): void => options.onProgress?.({ ...progress, pass });
    const next = await annotateOnce(
      run,
      { ...options, onInstance: undefined, onProgress },
      edits,
      select,
      surroundings,
    );
    added = next.summary.added;
    result = combine(result, next);
  }
  return result;
}

/** A file as it is on disk, and as it would be. */
export interface EditedFile extends Pick<AnnotatedModule, "added" | "covered"> {
  readonly path: string;
  readonly displayPath: string;
  readonly before: Uint8Array;
  readonly after: Uint8Array;
}

/** `annotate`, with the bytes that a caller needs in order to save the files. */
export function annotateFiles(options: AnnotateOptions): Promise<{ files: EditedFile[]; summary: AnnotateSummary }> {
  return withCache("annotate files", options, async (watched) => {
    const { modules, summary } = await annotateModules(watched);
    const files = modules.map(({ module, text, added, covered }): EditedFile => {
      const { path, displayPath } = module;
      const before = module.encode(module.text);
      return { path, displayPath, before, after: text === module.text ? before : module.encode(text), added, covered };
    });
    return { files, summary };
  });
}

/** Returns the annotated text of each file, and writes nothing. */
export function annotate(options: AnnotateOptions): Promise<AnnotateResult> {
  return withCache("annotate", options, async (watched) => {
    const { modules, summary } = await annotateModules(watched);
    const files = modules.map(({ module, text }) => {
      const whole = (code: string): string => (module.notebook ? Buffer.from(module.encode(code)).toString() : code);
      return { file: module.displayPath, before: whole(module.text), after: whole(text) };
    });
    return { files, summary };
  });
}
