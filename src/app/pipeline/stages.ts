// Runs the stages in order, on the whole program or on one piece of it.

import type { Conflict } from "../../checking/conflicts/model.js";
import { prove } from "../../checking/proofs/prove.js";
import { TypedProgram } from "../../checking/symbolic/program.js";
import type { ProofCounts } from "../../checking/symbolic/verdicts.js";
import { AnswerWriter } from "../../inference/answers/answers.js";
import type { Answer } from "../../inference/answers/model.js";
import { Outcome } from "../../inference/answers/outcome.js";
import { Boundary } from "../../inference/constraints/boundary.js";
import { generateConstraints } from "../../inference/constraints/generate.js";
import type { Port } from "../../inference/constraints/model.js";
import { assumeTypes } from "../../inference/evidence/assumptions.js";
import {
  type ClassVariable,
  confirmClassVariables,
  offerClassVariables,
  suggestClassVariables,
} from "../../inference/evidence/class-variables.js";
import { findContainerParameters } from "../../inference/evidence/containers.js";
import { gatherEvidence } from "../../inference/evidence/gather.js";
import { moduleOfSlot, nodeOfSlot } from "../../inference/evidence/places.js";
import { EVIDENCE_SOURCES } from "../../inference/evidence/weights.js";
import type { FactSet } from "../../inference/propagation/model.js";
import { observedFacts } from "../../inference/propagation/observed.js";
import { propagateValues } from "../../inference/propagation/propagate.js";
import type { Propagation } from "../../inference/propagation/propagation.js";
import { emptyContradictedArguments } from "../../inference/solver/contradicted-arguments.js";
import { encode } from "../../inference/solver/encode.js";
import type { Solution } from "../../inference/solver/part-solver.js";
import { solve } from "../../inference/solver/solve.js";
import { Declarations } from "../../python/declarations/declarations.js";
import type { InferredParameter } from "../../python/declarations/inferred-parameters.js";
import { Reachability } from "../../python/preanalysis/reachability.js";
import { type Survey, surveyProgram } from "../../python/preanalysis/survey.js";
import type { Project } from "../../python/project/model.js";
import { UNKNOWN } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import { Breakdowns } from "./breakdowns.js";
import { findAllConflicts, findCertainConflicts } from "./checking.js";
import type { ConflictSearchOptions, InferenceOptions } from "./model.js";
import { Stopwatch } from "./stopwatch.js";

/** All that comes before the constraints. */
export interface Groundwork {
  readonly declarations: Declarations;
  readonly survey: Survey;
  readonly reachability: Reachability;
  readonly boundary: Boundary;
}

export interface Values extends Groundwork {
  readonly propagation: Propagation;
  readonly observed: FactSet;
  readonly offers: readonly ClassVariable[];
}

export interface PieceConflicts {
  readonly conflicts: readonly Conflict[];
  readonly warnings: readonly string[];
  readonly proofs?: ProofCounts;
}

export interface Typing extends PieceConflicts {
  readonly answers: readonly Answer[];
  readonly asides: readonly Answer[];
  /** For later pieces. */
  likelyTypes(): Iterable<readonly [Port, Type]>;
}

export function layGroundwork(
  project: Project,
  watch: Stopwatch,
  parameters: readonly InferredParameter[] = [],
): Groundwork {
  watch.turnTo("binding");
  const declarations = new Declarations(project, parameters);
  for (const module of project.modules) declarations.resolver.bound(module);
  watch.turnTo("pre-analysis");
  const survey = surveyProgram(declarations);
  return { declarations, survey, reachability: new Reachability(declarations, survey), boundary: new Boundary() };
}

export function spreadValues(groundwork: Groundwork, watch: Stopwatch): Values {
  const { declarations, survey, reachability } = groundwork;
  watch.turnTo("constraints");
  const system = generateConstraints(declarations, survey, reachability);
  watch.turnTo("propagation");
  const propagation = propagateValues(declarations, survey, system, groundwork.boundary);
  const offers = offerClassVariables(propagation);
  return { ...groundwork, propagation, observed: observedFacts(propagation), offers };
}

/** Only with type parameters do the instances of a class stay apart, so each likely one is tried. */
export function spreadWithGenerics(groundwork: Groundwork, watch: Stopwatch): Values {
  const { project } = groundwork.declarations;
  let values: Values | undefined = spreadValues(groundwork, watch);
  for (let tried = findContainerParameters(values.propagation, values.observed); tried.length > 0;) {
    // eslint-disable-next-line no-useless-assignment -- two propagations of a large program do not fit in memory together
    values = undefined;
    values = spreadValues(layGroundwork(project, watch, tried), watch);
    const confirmed = confirmClassVariables(values.propagation, values.observed, values.offers);
    if (confirmed.length === tried.length) break;
    if ((tried = confirmed).length === 0) values = spreadValues(groundwork, watch);
  }
  return values;
}

function countWork({ system, factEnd }: Propagation, watch: Stopwatch): void {
  for (const { constraints } of system.bodies.values()) watch.count("constraints", constraints.length);
  watch.count("facts", factEnd - 1);
  watch.count("slots", system.slots.length);
}

/** Gives the facts that then hold. */
export function spreadAssumptions({ propagation, observed }: Values, watch: Stopwatch): FactSet {
  watch.turnTo("assumptions");
  return assumeTypes(propagation, observed);
}

export async function checkValues(
  values: Values,
  assumed: FactSet,
  watch: Stopwatch,
  options: ConflictSearchOptions,
): Promise<PieceConflicts> {
  const { propagation, observed } = values;
  watch.turnTo("conflicts");
  const program = new TypedProgram(propagation, observed, values.reachability);
  const conflicts = await findAllConflicts(program, assumed, options);
  countWork(propagation, watch);
  const { warnings } = new Breakdowns(propagation.breakdowns);
  if (!options.prove) return { conflicts, warnings };
  watch.turnTo("proofs");
  const proofs = await prove(program, options.onInstance);
  watch.count("proof queries for Z3", proofs.queries);
  const fresh = proofs.conflicts
    .filter(({ span }) => !conflicts.some((other) => other.span === span))
    .map((conflict): Conflict => ({ ...conflict, certainty: "witnessed" }));
  return { conflicts: [...conflicts, ...fresh], warnings: [...warnings, ...proofs.warnings], proofs: proofs.counts };
}

function warningsOf({ exhausted, failed, instances }: Solution): string[] {
  const some = (count: number, what: string): string[] =>
    count > 0 ? [`${count} of ${instances} solver instances ${what}`] : [];
  return [
    ...some(exhausted, "used up their budget and kept the best types found"),
    ...some(failed, "gave no model, so their slots stay empty"),
  ];
}

/** Gives the groundwork too, which is laid again where a type parameter is turned down. `checked` is from before that. */
export async function chooseTypes(
  values: Values,
  watch: Stopwatch,
  options: InferenceOptions,
  checked?: readonly Conflict[],
): Promise<Typing & { groundwork: Groundwork }> {
  const { declarations, survey, reachability, propagation, observed, offers } = values;
  const { onInstance, replies } = options;
  watch.turnTo("conflicts");
  const { conflicts, involved } = await findCertainConflicts(propagation, observed, { onInstance, replies });
  const assumed = spreadAssumptions(values, watch);
  if (options.checks && !checked) {
    watch.turnTo("checking");
    // A watch of its own, or its work would be counted as that of inference.
    checked = (await checkValues(values, assumed, new Stopwatch(), { ...options.checks, replies })).conflicts;
  }
  watch.turnTo("evidence");
  const isBare = options.without?.includes("all") ?? false;
  const ignored = EVIDENCE_SOURCES.filter((source) => isBare || options.without?.includes(source));
  const hints = gatherEvidence(propagation, observed, new Set(ignored));
  suggestClassVariables(hints, offers);
  hints.run();
  watch.turnTo("encoding");
  const breakdowns = new Breakdowns(propagation.breakdowns);
  const broken = propagation.slots.filter((slot) => breakdowns.covers(moduleOfSlot(slot), nodeOfSlot(slot)));
  const clauses = encode(hints, [...involved, ...broken]);
  watch.turnTo("solving");
  const solution = await solve(hints, isBare ? clauses.filter(({ weight }) => weight === undefined) : clauses, {
    ...options,
    onProgress: (share) => watch.report(share),
  });
  const chosen = offers.filter((offer) => offer.options.every((option) => option && solution.choices.of(option)));
  // The types of a class's instances mention its parameters, so one that Z3 turns down must go from the start.
  if (chosen.length < offers.length) {
    const parameters = chosen.map(({ parameter }) => parameter);
    const again = spreadValues(layGroundwork(declarations.project, watch, parameters), watch);
    return chooseTypes(again, watch, options, checked);
  }
  watch.turnTo("answers");
  const outcome = new Outcome(hints, clauses, solution.choices, emptyContradictedArguments(hints, solution.choices));
  const writer = new AnswerWriter(outcome, reachability);
  const unlessBroken = (answer: Answer): Answer =>
    answer.basis === "inferred" && breakdowns.covers(answer.module, answer.node)
      ? { ...answer, type: UNKNOWN, confidence: 0, plainer: [] }
      : answer;
  const answers = writer.write(options).map(unlessBroken);
  const asides = (options.asides ?? []).flatMap((variables) => writer.write({ variables }));
  countWork(propagation, watch);
  watch.count("slots decided by Z3", solution.decided.size);
  watch.count("Z3 instances", solution.instances);
  return {
    groundwork: { declarations, survey, reachability, boundary: values.boundary },
    conflicts: checked ?? conflicts,
    answers,
    asides: asides.filter((answer) => options.explains?.(answer)).map(unlessBroken),
    warnings: [...breakdowns.warnings, ...warningsOf(solution)],
    likelyTypes: () => writer.likelyTypes(),
  };
}
