// Infers or checks a whole program.

import { isInferredGeneric } from "../declarations/inferred-parameters.js";
import { UsageError } from "../project/errors.js";
import type { Project, SourceModule } from "../project/model.js";
import { Program } from "../proofs/program.js";
import { type Guard, guardsOfClass } from "../proofs/tags/describe.js";
import type { ClassDef } from "../syntax/tree.js";
import type { Analysis, AnalysisOptions, CheckOptions, Inference, InferenceOptions } from "./model.js";
import {
  checkValues,
  chooseTypes,
  type Findings,
  type Groundwork,
  layGroundwork,
  spreadAssumptions,
  spreadValues,
  spreadWithGenerics,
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

function analysisOf({ declarations, survey }: Groundwork, findings: Findings, watch: Stopwatch): Analysis {
  const { project, resolver } = declarations;
  watch.turnTo();
  return {
    project,
    bound: (module) => resolver.bound(module),
    fullNameOf: (expression, scope) => resolver.fullNameOf(expression, scope),
    conflicts: inSourceOrder(project, findings.conflicts, ({ span }) => span.start),
    unresolvedImports: survey.unresolvedImports,
    untypedImports: survey.untypedImports,
    warnings: findings.warnings,
    statistics: watch,
  };
}

export async function check(project: Project, options: CheckOptions = {}): Promise<Analysis> {
  requireCounts({ portion: options.portion });
  const watch = new Stopwatch(options.onProgress);
  const groundwork = layGroundwork(project, watch);
  const values = spreadWithGenerics(groundwork, watch);
  const findings = await checkValues(values, spreadAssumptions(values, watch), watch, options);
  const analysis = analysisOf(groundwork, findings, watch);
  if (!options.prove) return analysis;
  const conflicts = analysis.conflicts.toSorted((a, b) => (b.clashes ?? 0) - (a.clashes ?? 0));
  return { ...analysis, conflicts, proofs: findings.proofs };
}

/** The tag guards of one class. They need the program's own values, but no choice of types. */
export async function inferGuards(
  project: Project,
  node: ClassDef,
  options: AnalysisOptions,
): Promise<Analysis & { readonly guards: readonly Guard[] }> {
  const watch = new Stopwatch(options.onProgress);
  const values = spreadValues(layGroundwork(project, watch), watch);
  watch.turnTo("proofs");
  const guards = await guardsOfClass(new Program(values.propagation, values.observed, values.reachability), node);
  return { ...analysisOf(values, { conflicts: [], warnings: [] }, watch), guards };
}

export async function infer(project: Project, options: InferenceOptions): Promise<Inference> {
  requireCounts({ portion: options.portion, jobs: options.jobs });
  const watch = new Stopwatch(options.onProgress);
  const plain = layGroundwork(project, watch);
  const triesGenerics = !options.without?.some((source) => source === "callers" || source === "all");
  const values = triesGenerics ? spreadWithGenerics(plain, watch) : spreadValues(plain, watch);
  const { groundwork, conflicts, warnings, answers, asides } = await chooseTypes(values, watch, options);
  return {
    ...analysisOf(groundwork, { conflicts, warnings }, watch),
    asides,
    answers: inSourceOrder(project, answers, ({ node }) => node.start),
    genericClasses: groundwork.survey.classes.filter(isInferredGeneric),
  };
}
