// The pipeline's entry points, which infer or check a whole program and merge the results of its pieces.

import { CERTAINTIES, type Conflict } from "../../checking/conflicts/model.js";
import { type TagGuard, guardsOfClass } from "../../checking/proofs/tags/describe.js";
import type { ProofCounts } from "../../checking/proofs/verdicts.js";
import { TypedProgram } from "../../checking/symbolic/program.js";
import type { Answer, Explanation } from "../../inference/answers/model.js";
import { isInferredGeneric } from "../../python/declarations/inferred-parameters.js";
import { UsageError } from "../../python/project/errors.js";
import type { Project, SourceModule } from "../../python/project/model.js";
import type { ClassDef, Span } from "../../python/syntax/tree.js";
import type { Analysis, ConflictSearchOptions, EngineOptions, Inference, InferenceOptions } from "./model.js";
import { forEachPiece } from "./pieces.js";
import {
  checkPiece,
  chooseTypes,
  type PieceConflicts,
  type PreparedProgram,
  prepareProgram,
  propagateAssumptions,
} from "./stages.js";
import { Stopwatch } from "./stopwatch.js";

function inSourceOrder<T extends { readonly module: SourceModule }>(
  { modules }: Project,
  items: readonly T[],
  offsetOf: (item: T) => number,
): T[] {
  const order = new Map(modules.map((module, index) => [module, index]));
  return items.toSorted((a, b) => order.get(a.module)! - order.get(b.module)! || offsetOf(a) - offsetOf(b));
}

function requireCounts(counts: Readonly<Record<string, number | undefined>>): void {
  for (const [name, count = 1] of Object.entries(counts))
    if (!Number.isInteger(count) || count < 1) throw new UsageError(`${name} must be a whole number from 1 up`);
}

/** One wrong value may fail in several pieces, so each blamed span is reported only once. */
function conflictsOf(pieces: readonly PieceConflicts[]): Conflict[] {
  const blamed = new Set<Span>();
  return pieces.flatMap(({ conflicts }) => {
    const fresh = conflicts.filter(({ span }) => !blamed.has(span));
    for (const { span } of fresh) blamed.add(span);
    return fresh;
  });
}

function likeliestFirst({ certainty: a = "certain" }: Conflict, { certainty: b = "certain" }: Conflict): number {
  return CERTAINTIES.indexOf(a) - CERTAINTIES.indexOf(b);
}

function analysisOf(
  { declarations, survey }: PreparedProgram,
  pieces: readonly PieceConflicts[],
  stopwatch: Stopwatch,
): Analysis {
  const { project, resolver } = declarations;
  stopwatch.stop();
  return {
    project,
    bound: (module) => resolver.bound(module),
    fullNameOf: (expression, scope) => resolver.fullNameOf(expression, scope),
    conflicts: inSourceOrder(project, conflictsOf(pieces), ({ span }) => span.start).sort(likeliestFirst),
    unresolvedImports: survey.unresolvedImports,
    untypedImports: survey.untypedImports,
    warnings: pieces.flatMap(({ warnings }) => warnings),
    statistics: stopwatch,
  };
}

export async function check(project: Project, options: ConflictSearchOptions = {}): Promise<Analysis> {
  requireCounts({ portion: options.portion });
  const stopwatch = new Stopwatch(options.onProgress);
  const prepared = prepareProgram(project, stopwatch);
  const pieces = await forEachPiece(prepared, stopwatch, { ...options, triesGenerics: true }, (propagated) =>
    checkPiece(propagated, propagateAssumptions(propagated, stopwatch), stopwatch, options),
  );
  const analysis = analysisOf(prepared, pieces, stopwatch);
  if (!options.prove) return analysis;
  const total = (verdict: keyof ProofCounts): number => pieces.reduce((sum, { proofs }) => sum + proofs![verdict], 0);
  return {
    ...analysis,
    conflicts: analysis.conflicts.toSorted((a, b) => likeliestFirst(a, b) || (b.clashes ?? 0) - (a.clashes ?? 0)),
    proofs: { proved: total("proved"), refuted: total("refuted"), undecided: total("undecided") },
  };
}

/** Finds the tag guards of one class. That needs only the observed facts, so no types are chosen. */
export async function inferTagGuards(
  project: Project,
  node: ClassDef,
  options: EngineOptions,
): Promise<Analysis & { readonly guards: readonly TagGuard[] }> {
  const stopwatch = new Stopwatch(options.onProgress);
  const prepared = prepareProgram(project, stopwatch);
  const pieces = await forEachPiece(prepared, stopwatch, { ...options, triesGenerics: false }, (propagated) => {
    stopwatch.startStage("proofs");
    return guardsOfClass(new TypedProgram(propagated.propagation, propagated.observed, propagated.reachability), node);
  });
  return { ...analysisOf(prepared, [], stopwatch), guards: pieces.flat() };
}

/** A copy with a fixed explanation. An answer's own `explain` and `sample` keep its whole propagation alive. */
export function detached(answer: Answer, explanation: Explanation = { evidence: [] }): Answer {
  return { ...answer, sample: undefined, explain: () => explanation };
}

export async function infer(project: Project, options: InferenceOptions): Promise<Inference> {
  requireCounts({ portion: options.portion, jobs: options.jobs });
  const stopwatch = new Stopwatch(options.onProgress);
  let prepared = prepareProgram(project, stopwatch);
  const triesGenerics = !options.without?.some((source) => source === "callers" || source === "all");
  const pieces = await forEachPiece(prepared, stopwatch, { ...options, triesGenerics }, async (propagated, isWhole) => {
    const types = await chooseTypes(propagated, stopwatch, options);
    const { conflicts, warnings, answers, dependencies } = types;
    const extraAnswers = types.extraAnswers.map((each) => detached(each, each.explain()));
    const found = { conflicts, warnings, dependencies, extraAnswers };
    if (isWhole) {
      prepared = types.prepared;
      return { ...found, answers };
    }
    for (const [port, type] of types.likelyTypes()) propagated.boundary.chosen.set(port, type);
    const kept = answers.map((each) => detached(each, options.needsExplanation?.(each) ? each.explain() : undefined));
    return { ...found, answers: kept };
  });
  const answers = pieces.flatMap((piece) => piece.answers);
  return {
    ...analysisOf(prepared, pieces, stopwatch),
    extraAnswers: pieces.flatMap(({ extraAnswers }) => extraAnswers),
    dependencies: pieces.flatMap(({ dependencies }) => dependencies),
    answers: inSourceOrder(project, answers, ({ node }) => node.start),
    genericClasses: prepared.survey.classes.filter(isInferredGeneric),
  };
}
