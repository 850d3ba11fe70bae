// Infers or checks a program: as a whole, or in portions where it is very large.

import { isInferredGeneric } from "../declarations/inferred-parameters.js";
import { narrowSurvey, PORTION_LINES, portionsOf } from "../preanalysis/portions.js";
import type { Survey } from "../preanalysis/survey.js";
import { UsageError } from "../project/errors.js";
import type { Project, SourceModule } from "../project/model.js";
import { Program } from "../proofs/program.js";
import { type Guard, guardsOfClass } from "../proofs/tags/describe.js";
import type { ClassDef } from "../syntax/tree.js";
import type {
  Analysis,
  AnalysisOptions,
  Answer,
  CheckOptions,
  Conflict,
  Inference,
  InferenceOptions,
  ProofCounts,
} from "./model.js";
import {
  checkValues,
  chooseTypes,
  type Findings,
  type Groundwork,
  layGroundwork,
  spreadValues,
  spreadWithGenerics,
  type Values,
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

function analysisOf({ declarations, survey }: Groundwork, parts: readonly Findings[], watch: Stopwatch): Analysis {
  const { project, resolver } = declarations;
  watch.turnTo();
  const cut = `the program is large, so it was taken in ${parts.length} portions, and no call was followed from one into another; see --portion`;
  return {
    project,
    bound: (module) => resolver.bound(module),
    fullNameOf: (expression, scope) => resolver.fullNameOf(expression, scope),
    conflicts: inSourceOrder(
      project,
      parts.flatMap(({ conflicts }) => conflicts),
      ({ span }) => span.start,
    ),
    unresolvedImports: survey.unresolvedImports,
    untypedImports: survey.untypedImports,
    warnings: [...(watch.portion ? [cut] : []), ...parts.flatMap(({ warnings }) => warnings)],
    statistics: watch,
  };
}

/** `work` must keep nothing of a portion's values, or the memory would not be freed for the next. */
async function forEachPortion<T>(
  whole: Groundwork,
  watch: Stopwatch,
  { portion: maxLines = PORTION_LINES }: AnalysisOptions,
  { settled, triesGenerics }: { settled: Survey["settled"]; triesGenerics: boolean },
  work: (values: Values) => Promise<T>,
): Promise<T[]> {
  const portions = portionsOf(whole.declarations, maxLines);
  if (portions[0]?.size === whole.survey.modules.length)
    return [await work(triesGenerics ? spreadWithGenerics(whole, watch) : spreadValues(whole, watch))];
  const results: T[] = [];
  for (const [index, portion] of portions.entries()) {
    watch.portion = [index + 1, portions.length];
    results.push(await work(spreadValues({ ...whole, survey: narrowSurvey(whole.survey, portion, settled) }, watch)));
  }
  return results;
}

export async function check(project: Project, options: CheckOptions = {}): Promise<Analysis> {
  requireCounts({ portion: options.portion });
  const watch = new Stopwatch(options.onProgress);
  const whole = layGroundwork(project, watch);
  const plan = { settled: new Map(), triesGenerics: true };
  const parts = await forEachPortion(whole, watch, options, plan, (values) => checkValues(values, watch, options));
  const analysis = analysisOf(whole, parts, watch);
  if (!options.prove) return analysis;
  const total = (verdict: keyof ProofCounts): number => parts.reduce((sum, { proofs }) => sum + proofs![verdict], 0);
  return {
    ...analysis,
    conflicts: analysis.conflicts.toSorted((a, b) => (b.clashes ?? 0) - (a.clashes ?? 0)),
    proofs: { proved: total("proved"), refuted: total("refuted"), undecided: total("undecided") },
  };
}

/** The tag guards of one class. They need the program's own values, but no choice of types. */
export async function inferGuards(
  project: Project,
  node: ClassDef,
  options: AnalysisOptions,
): Promise<Analysis & { readonly guards: readonly Guard[] }> {
  const watch = new Stopwatch(options.onProgress);
  const whole = layGroundwork(project, watch);
  const parts = await forEachPortion(whole, watch, options, { settled: new Map(), triesGenerics: false }, (values) => {
    watch.turnTo("proofs");
    return guardsOfClass(new Program(values.propagation, values.observed, values.reachability), node);
  });
  return {
    ...analysisOf(
      whole,
      parts.map(() => ({ conflicts: [], warnings: [] })),
      watch,
    ),
    guards: parts.flat(),
  };
}

/** An answer explains itself from all that propagation made, unless it is given the result beforehand. */
function detached(answer: Answer, isAsked: boolean): Answer {
  return { ...answer, sample: undefined, explain: always(isAsked ? answer.explain() : { evidence: [] }) };
}

function always<T>(value: T): () => T {
  return () => value;
}

/**
 * The assumptions of `check` change the values that they are added to, so inference must spread its own. It can do so
 * on the `groundwork` that is given back, where the generic classes are tried already.
 */
async function checkFirst(
  whole: Groundwork,
  watch: Stopwatch,
  options: InferenceOptions,
): Promise<{ conflicts: Conflict[]; groundwork: Groundwork }> {
  let groundwork = whole;
  const plan = { settled: new Map(), triesGenerics: true };
  const parts = await forEachPortion(whole, watch, options, plan, (values) => {
    const { declarations, survey, reachability } = values;
    if (!watch.portion) groundwork = { declarations, survey, reachability };
    watch.turnTo("checking");
    // A watch of its own, or its work would be counted as that of inference.
    return checkValues(values, new Stopwatch(), { ...options.checks });
  });
  return { conflicts: parts.flatMap(({ conflicts }) => conflicts), groundwork };
}

export async function infer(project: Project, options: InferenceOptions): Promise<Inference> {
  requireCounts({ portion: options.portion, jobs: options.jobs });
  const watch = new Stopwatch(options.onProgress);
  const whole = layGroundwork(project, watch);
  const settled = new Map(whole.survey.settled);
  const triesGenerics = !options.without?.some((source) => source === "callers" || source === "all");
  const checked = options.checks && (await checkFirst(whole, watch, options));
  let last = checked && triesGenerics ? checked.groundwork : whole;
  const plan = { settled, triesGenerics: triesGenerics && !checked };
  const parts = await forEachPortion(last, watch, options, plan, async (values) => {
    const typing = await chooseTypes(values, watch, options);
    const { conflicts, warnings, answers } = typing;
    const found = { conflicts, warnings, asides: typing.asides.map((each) => detached(each, true)) };
    last = typing.groundwork;
    if (!watch.portion) return { ...found, answers };
    for (const [subject, type] of typing.settled()) settled.set(subject, type);
    return { ...found, answers: answers.map((each) => detached(each, options.explains?.(each) ?? false)) };
  });
  return {
    ...analysisOf(last, parts, watch),
    ...(checked && { conflicts: inSourceOrder(project, checked.conflicts, ({ span }) => span.start) }),
    asides: parts.flatMap(({ asides }) => asides),
    answers: inSourceOrder(
      project,
      parts.flatMap(({ answers }) => answers),
      ({ node }) => node.start,
    ),
    genericClasses: last.survey.classes.filter(isInferredGeneric),
  };
}
