// Infers or checks a whole program.

import { CERTAINTIES } from "../../checking/conflicts/model.js";
import type { Conflict } from "../../checking/conflicts/model.js";
import { type TagGuard, guardsOfClass } from "../../checking/proofs/tags/describe.js";
import { TypedProgram } from "../../checking/symbolic/program.js";
import type { ProofCounts } from "../../checking/symbolic/verdicts.js";
import type { Answer } from "../../inference/answers/model.js";
import { isInferredGeneric } from "../../python/declarations/inferred-parameters.js";
import { UsageError } from "../../python/project/errors.js";
import type { Project, SourceModule } from "../../python/project/model.js";
import type { ClassDef, Span } from "../../python/syntax/tree.js";
import type { Analysis, ConflictSearchOptions, EngineOptions, Inference, InferenceOptions } from "./model.js";
import {
  checkValues,
  chooseTypes,
  type PieceConflicts,
  type Groundwork,
  layGroundwork,
  spreadAssumptions,
} from "./stages.js";
import { Stopwatch } from "./stopwatch.js";
import { forEachPiece } from "./sweeps.js";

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

/** A value that goes astray in one piece may fail in several. */
function conflictsOf(parts: readonly PieceConflicts[]): Conflict[] {
  const blamed = new Set<Span>();
  return parts.flatMap(({ conflicts }) => {
    const fresh = conflicts.filter(({ span }) => !blamed.has(span));
    for (const { span } of fresh) blamed.add(span);
    return fresh;
  });
}

function likeliestFirst({ certainty: a = "certain" }: Conflict, { certainty: b = "certain" }: Conflict): number {
  return CERTAINTIES.indexOf(a) - CERTAINTIES.indexOf(b);
}

function analysisOf(
  { declarations, survey }: Groundwork,
  parts: readonly PieceConflicts[],
  watch: Stopwatch,
): Analysis {
  const { project, resolver } = declarations;
  watch.turnTo();
  return {
    project,
    bound: (module) => resolver.bound(module),
    fullNameOf: (expression, scope) => resolver.fullNameOf(expression, scope),
    conflicts: inSourceOrder(project, conflictsOf(parts), ({ span }) => span.start).sort(likeliestFirst),
    unresolvedImports: survey.unresolvedImports,
    untypedImports: survey.untypedImports,
    warnings: parts.flatMap(({ warnings }) => warnings),
    statistics: watch,
  };
}

export async function check(project: Project, options: ConflictSearchOptions = {}): Promise<Analysis> {
  requireCounts({ portion: options.portion });
  const watch = new Stopwatch(options.onProgress);
  const groundwork = layGroundwork(project, watch);
  const parts = await forEachPiece(groundwork, watch, { ...options, triesGenerics: true }, (values) =>
    checkValues(values, spreadAssumptions(values, watch), watch, options),
  );
  const analysis = analysisOf(groundwork, parts, watch);
  if (!options.prove) return analysis;
  const total = (verdict: keyof ProofCounts): number => parts.reduce((sum, { proofs }) => sum + proofs![verdict], 0);
  return {
    ...analysis,
    conflicts: analysis.conflicts.toSorted((a, b) => likeliestFirst(a, b) || (b.clashes ?? 0) - (a.clashes ?? 0)),
    proofs: { proved: total("proved"), refuted: total("refuted"), undecided: total("undecided") },
  };
}

/** The tag guards of one class. They need the program's own values, but no choice of types. */
export async function inferGuards(
  project: Project,
  node: ClassDef,
  options: EngineOptions,
): Promise<Analysis & { readonly guards: readonly TagGuard[] }> {
  const watch = new Stopwatch(options.onProgress);
  const groundwork = layGroundwork(project, watch);
  const parts = await forEachPiece(groundwork, watch, { ...options, triesGenerics: false }, (values) => {
    watch.turnTo("proofs");
    return guardsOfClass(new TypedProgram(values.propagation, values.observed, values.reachability), node);
  });
  return { ...analysisOf(groundwork, [], watch), guards: parts.flat() };
}

/** An answer explains itself from all that propagation made, unless it is given the result beforehand. */
function detached(answer: Answer, isAsked: boolean): Answer {
  return { ...answer, sample: undefined, explain: always(isAsked ? answer.explain() : { evidence: [] }) };
}

function always<T>(value: T): () => T {
  return () => value;
}

export async function infer(project: Project, options: InferenceOptions): Promise<Inference> {
  requireCounts({ portion: options.portion, jobs: options.jobs });
  const watch = new Stopwatch(options.onProgress);
  let groundwork = layGroundwork(project, watch);
  const triesGenerics = !options.without?.some((source) => source === "callers" || source === "all");
  const parts = await forEachPiece(groundwork, watch, { ...options, triesGenerics }, async (values, isWhole) => {
    const typing = await chooseTypes(values, watch, options);
    const { conflicts, warnings, answers } = typing;
    const found = { conflicts, warnings, asides: typing.asides.map((each) => detached(each, true)) };
    if (isWhole) {
      groundwork = typing.groundwork;
      return { ...found, answers };
    }
    for (const [port, type] of typing.likelyTypes()) values.boundary.chosen.set(port, type);
    return { ...found, answers: answers.map((each) => detached(each, options.explains?.(each) ?? false)) };
  });
  return {
    ...analysisOf(groundwork, parts, watch),
    asides: parts.flatMap(({ asides }) => asides),
    answers: inSourceOrder(
      project,
      parts.flatMap(({ answers }) => answers),
      ({ node }) => node.start,
    ),
    genericClasses: groundwork.survey.classes.filter(isInferredGeneric),
  };
}
