// Runs the stages in order.

import type { FactSet } from "../candidates/facts.js";
import { computeGuards } from "../candidates/guards.js";
import { observedFacts } from "../candidates/observed.js";
import { propagateValues } from "../candidates/propagate.js";
import type { Propagation } from "../candidates/propagation.js";
import { type Conflicts, explainSuspects } from "../conflicts/detect.js";
import { findLostResults } from "../conflicts/lost-results.js";
import { findSuspects } from "../conflicts/suspects.js";
import { findUnboundNames } from "../conflicts/unbound.js";
import { generateConstraints } from "../constraints/generate.js";
import { Declarations } from "../declarations/declarations.js";
import { type InferredParameter, isInferredGeneric } from "../declarations/inferred-parameters.js";
import { assumeTypes } from "../evidence/assumptions.js";
import {
  type ClassVariable,
  confirmClassVariables,
  offerClassVariables,
  suggestClassVariables,
} from "../evidence/class-variables.js";
import { findContainerParameters } from "../evidence/containers.js";
import { gatherEvidence } from "../evidence/gather.js";
import { moduleOfSlot, nodeOfSlot } from "../evidence/places.js";
import { EVIDENCE_SOURCES } from "../evidence/weights.js";
import { Reachability } from "../preanalysis/reachability.js";
import { surveyProgram } from "../preanalysis/survey.js";
import type { Project } from "../project/model.js";
import { type Clause, clausesOfFailures, clausesOfTies } from "../solver/clauses.js";
import { not } from "../solver/formula.js";
import { clausesOfInvariance } from "../solver/invariance.js";
import { clausesOfSlot } from "../solver/slot-clauses.js";
import { solve } from "../solver/solve.js";
import { UNKNOWN } from "../types/factory.js";
import { AnswerWriter } from "./answers.js";
import { Breakdowns } from "./breakdowns.js";

import type { Analysis, Inference, InferenceOptions } from "./model.js";

class Stopwatch {
  readonly stages = new Map<string, number>();
  readonly counts = new Map<string, number>();
  private last = performance.now();

  /** Books the time since the last lap to the stage that made `result`. */
  lap<T>(stage: string, result: T): T {
    const now = performance.now();
    this.stages.set(stage, (this.stages.get(stage) ?? 0) + now - this.last);
    this.last = now;
    return result;
  }
}

export interface CheckOptions extends Pick<InferenceOptions, "onInstance"> {
  /** Also reports what may fail. */
  readonly strict?: boolean;
}

interface Observation extends Conflicts {
  readonly analysis: Analysis;
}

interface Values {
  readonly propagation: Propagation;
  readonly observed: FactSet;
  readonly reachability: Reachability;
  readonly offers: readonly ClassVariable[];
}

function spreadValues(project: Project, watch: Stopwatch, parameters: readonly InferredParameter[]): Values {
  const declarations = new Declarations(project, parameters);
  watch.lap(
    "binding",
    project.modules.map((module) => declarations.resolver.bound(module)),
  );
  const survey = watch.lap("pre-analysis", surveyProgram(declarations));
  const reachability = new Reachability(declarations, survey);
  const system = watch.lap("constraints", generateConstraints(declarations, survey, reachability));
  const propagation = propagateValues(declarations, survey, system);
  const offers = offerClassVariables(propagation);
  return { propagation, observed: watch.lap("propagation", observedFacts(propagation)), reachability, offers };
}

/** Only with type parameters do the instances of a class stay apart, so each likely one is tried. */
function spreadWithGenerics(project: Project, watch: Stopwatch): Values {
  const plain = spreadValues(project, watch, []);
  let parameters = watch.lap("propagation", findContainerParameters(plain.propagation, plain.observed));
  while (parameters.length > 0) {
    const trial = spreadValues(project, watch, parameters);
    const confirmed = confirmClassVariables(trial.propagation, trial.observed, trial.offers);
    if (confirmed.length === parameters.length) return trial;
    parameters = confirmed;
  }
  return plain;
}

async function observe(
  { propagation, observed, reachability }: Values,
  watch: Stopwatch,
  { onInstance, strict = false }: CheckOptions,
  isChecking = false,
): Promise<Observation> {
  const { survey, system } = propagation;
  const { project, resolver } = propagation.declarations;
  const holding = isChecking ? watch.lap("evidence", assumeTypes(propagation, observed)) : observed;
  const found = watch.lap(
    "conflicts",
    await explainSuspects(propagation, holding, findSuspects(propagation, holding, strict), onInstance),
  );
  const order = new Map(project.modules.map((module, index) => [module, index]));
  const lost = findLostResults(propagation, holding).filter(
    ({ span }) => !found.conflicts.some((other) => other.span === span),
  );
  const breakdowns = new Breakdowns(propagation.brokenBodies);
  const conflicts = [...found.conflicts, ...lost, ...(strict ? findUnboundNames(system, reachability) : [])].filter(
    ({ module, span }) => !breakdowns.covers(module, span),
  );
  watch.counts.set(
    "constraints",
    [...system.bodies.values()].reduce((sum, body) => sum + body.constraints.length, 0),
  );
  const analysis: Analysis = {
    project,
    bound: (module) => resolver.bound(module),
    fullNameOf: (expression, scope) => resolver.fullNameOf(expression, scope),
    conflicts: conflicts.sort((a, b) => order.get(a.module)! - order.get(b.module)! || a.span.start - b.span.start),
    unresolvedImports: survey.unresolvedImports,
    warnings: breakdowns.warnings,
    statistics: watch,
  };
  return { ...found, analysis };
}

export async function check(project: Project, options: CheckOptions = {}): Promise<Analysis> {
  const watch = new Stopwatch();
  return (await observe(spreadWithGenerics(project, watch), watch, options, true)).analysis;
}

export async function infer(project: Project, options: InferenceOptions): Promise<Inference> {
  const watch = new Stopwatch();
  const hearsCallers = !options.without?.some((source) => source === "callers" || source === "all");
  return chooseTypes(
    hearsCallers ? spreadWithGenerics(project, watch) : spreadValues(project, watch, []),
    watch,
    options,
  );
}

async function chooseTypes(values: Values, watch: Stopwatch, options: InferenceOptions): Promise<Inference> {
  const { propagation, observed, reachability, offers } = values;
  const { analysis, involved } = await observe(values, watch, options);
  const isBare = options.without?.includes("all") ?? false;
  const hints = watch.lap(
    "evidence",
    gatherEvidence(
      propagation,
      observed,
      new Set(isBare ? EVIDENCE_SOURCES : EVIDENCE_SOURCES.filter((source) => options.without?.includes(source))),
    ),
  );
  suggestClassVariables(hints, offers);
  computeGuards(propagation.facts, propagation.always);
  const breakdowns = new Breakdowns(propagation.brokenBodies);
  const broken = propagation.slots.filter((slot) => breakdowns.covers(moduleOfSlot(slot), nodeOfSlot(slot)));
  const emptied = [...involved, ...broken].flatMap((subject) =>
    [...subject.options.values()].map((option): Clause => ({ formula: not(option), reason: "conflict", subject })),
  );
  const clauses = watch.lap("encoding", [
    ...propagation.slots.flatMap((slot) => clausesOfSlot(hints, slot)),
    ...clausesOfFailures(propagation.failures),
    ...clausesOfTies(hints),
    ...clausesOfInvariance(hints),
    ...emptied,
  ]);
  const solution = watch.lap(
    "solving",
    await solve(hints, isBare ? clauses.filter(({ weight }) => weight === undefined) : clauses, options),
  );
  const chosen = offers.filter((offer) => offer.options.every((option) => option && solution.choices.of(option)));
  // The types of a class's instances mention its parameters, so one that Z3 turns down must go from the start.
  if (chosen.length < offers.length) {
    const parameters = chosen.map(({ parameter }) => parameter);
    return chooseTypes(spreadValues(analysis.project, watch, parameters), watch, options);
  }
  const writer = new AnswerWriter(propagation, solution.choices, observed, reachability, clauses);
  const answers = watch
    .lap("answers", writer.write(options.variables))
    .map((answer) =>
      answer.basis === "inferred" && breakdowns.covers(answer.module, answer.node)
        ? { ...answer, type: UNKNOWN, confidence: 0 }
        : answer,
    );
  watch.counts.set("facts", propagation.facts.length);
  watch.counts.set("slots", propagation.system.slots.length);
  watch.counts.set("slots decided by Z3", solution.decided.size);
  watch.counts.set("Z3 instances", solution.instances);
  const warnings = [
    ...breakdowns.warnings,
    ...(solution.exhausted > 0
      ? [
          `${solution.exhausted} of ${solution.instances} solver instances used up their budget and kept the best types found`,
        ]
      : []),
    ...(solution.failed > 0
      ? [`${solution.failed} of ${solution.instances} solver instances gave no model, so their slots stay empty`]
      : []),
  ];
  return { ...analysis, answers, warnings, genericClasses: propagation.survey.classes.filter(isInferredGeneric) };
}
