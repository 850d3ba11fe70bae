// Runs the stages in order, on the whole program or on one piece of it.

import type { Conflict } from "../../checking/conflicts/model.js";
import { prove } from "../../checking/proofs/prove.js";
import type { ProofCounts } from "../../checking/proofs/verdicts.js";
import { findAllConflicts, findCertainConflicts } from "../../checking/search/find-conflicts.js";
import { TypedProgram } from "../../checking/symbolic/program.js";
import { AnswerBuilder } from "../../inference/answers/answer-builder.js";
import { findDependencies } from "../../inference/answers/dependencies.js";
import type { Answer, Dependency } from "../../inference/answers/model.js";
import { Outcome } from "../../inference/answers/outcome.js";
import { Boundary } from "../../inference/constraints/boundary.js";
import { generateConstraints } from "../../inference/constraints/generate.js";
import type { Port } from "../../inference/constraints/model.js";
import { assumeTypes } from "../../inference/evidence/assumptions.js";
import {
  type ClassTypeVariable,
  confirmClassTypeVariables,
  offerClassTypeVariables,
  suggestClassTypeVariables,
} from "../../inference/evidence/class-type-variables.js";
import { gatherEvidence } from "../../inference/evidence/gather.js";
import { findContainerParameters } from "../../inference/evidence/generic-classes.js";
import { EVIDENCE_SOURCES } from "../../inference/evidence/hint-kinds.js";
import { moduleOfSlot, nodeOfSlot } from "../../inference/evidence/slot-locations.js";
import { FailedBodies } from "../../inference/propagation/failed-bodies.js";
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
import type { ConflictSearchOptions, InferenceOptions } from "./model.js";
import { Stopwatch } from "./stopwatch.js";

/** The results of the stages that come before constraint generation. */
export interface PreparedProgram {
  readonly declarations: Declarations;
  readonly survey: Survey;
  readonly reachability: Reachability;
  readonly boundary: Boundary;
}

export interface PropagatedProgram extends PreparedProgram {
  readonly propagation: Propagation;
  readonly observed: FactSet;
  readonly classVariables: readonly ClassTypeVariable[];
}

export interface PieceConflicts {
  readonly conflicts: readonly Conflict[];
  readonly warnings: readonly string[];
  readonly proofs?: ProofCounts;
}

export interface PieceTypes extends PieceConflicts {
  readonly answers: readonly Answer[];
  readonly extraAnswers: readonly Answer[];
  readonly dependencies: readonly Dependency[];
  /** The types that this piece chose for the values that it shares with later pieces. */
  likelyTypes(): Iterable<readonly [Port, Type]>;
}

export function prepareProgram(
  project: Project,
  stopwatch: Stopwatch,
  parameters: readonly InferredParameter[] = [],
): PreparedProgram {
  stopwatch.startStage("binding");
  const declarations = new Declarations(project, parameters);
  for (const module of project.modules) declarations.resolver.bound(module);
  stopwatch.startStage("pre-analysis");
  const survey = surveyProgram(declarations);
  return { declarations, survey, reachability: new Reachability(declarations, survey), boundary: new Boundary() };
}

export function propagateProgram(prepared: PreparedProgram, stopwatch: Stopwatch): PropagatedProgram {
  const { declarations, survey, reachability } = prepared;
  stopwatch.startStage("constraints");
  const system = generateConstraints(declarations, survey, reachability);
  stopwatch.startStage("propagation");
  const propagation = propagateValues(declarations, survey, system, prepared.boundary);
  const classVariables = offerClassTypeVariables(propagation);
  return { ...prepared, propagation, observed: observedFacts(propagation), classVariables };
}

/** Tries a type parameter for each class that looks generic, as only that keeps its instances' types apart. */
export function propagateWithGenerics(prepared: PreparedProgram, stopwatch: Stopwatch): PropagatedProgram {
  const { project } = prepared.declarations;
  let propagated: PropagatedProgram | undefined = propagateProgram(prepared, stopwatch);
  for (let tried = findContainerParameters(propagated.propagation, propagated.observed); tried.length > 0;) {
    // eslint-disable-next-line no-useless-assignment -- two propagations of a large program do not fit in memory together
    propagated = undefined;
    propagated = propagateProgram(prepareProgram(project, stopwatch, tried), stopwatch);
    const confirmed = confirmClassTypeVariables(propagated.propagation, propagated.observed, propagated.classVariables);
    if (confirmed.length === tried.length) break;
    if ((tried = confirmed).length === 0) propagated = propagateProgram(prepared, stopwatch);
  }
  return propagated;
}

function countWork({ system, factEnd }: Propagation, stopwatch: Stopwatch): void {
  for (const { constraints } of system.bodies.values()) stopwatch.count("constraints", constraints.length);
  stopwatch.count("facts", factEnd - 1);
  stopwatch.count("slots", system.slots.length);
}

/** Propagates the types that `check` takes for granted, and returns the facts that then hold. */
export function propagateAssumptions({ propagation, observed }: PropagatedProgram, stopwatch: Stopwatch): FactSet {
  stopwatch.startStage("assumptions");
  return assumeTypes(propagation, observed);
}

export async function checkPiece(
  propagated: PropagatedProgram,
  assumed: FactSet,
  stopwatch: Stopwatch,
  options: ConflictSearchOptions,
): Promise<PieceConflicts> {
  const { propagation, observed } = propagated;
  stopwatch.startStage("conflicts");
  const program = new TypedProgram(propagation, observed, propagated.reachability);
  const conflicts = await findAllConflicts(program, assumed, options);
  countWork(propagation, stopwatch);
  const { warnings } = new FailedBodies(propagation.internalErrors);
  if (!options.prove) return { conflicts, warnings };
  stopwatch.startStage("proofs");
  const proofs = await prove(program, options.onInstance);
  stopwatch.count("proof queries for Z3", proofs.queries);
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

/** Starts over if Z3 rejects a class's type parameter: `prepared` is then new, and `checked` is carried over. */
export async function chooseTypes(
  propagated: PropagatedProgram,
  stopwatch: Stopwatch,
  options: InferenceOptions,
  checked?: readonly Conflict[],
): Promise<PieceTypes & { prepared: PreparedProgram }> {
  const { declarations, survey, reachability, propagation, observed, classVariables } = propagated;
  const { onInstance, replies } = options;
  stopwatch.startStage("conflicts");
  const { conflicts, involved } = await findCertainConflicts(propagation, observed, { onInstance, replies });
  const assumed = propagateAssumptions(propagated, stopwatch);
  if (options.checks && !checked) {
    stopwatch.startStage("checking");
    // A separate stopwatch keeps this work out of the statistics of inference.
    checked = (await checkPiece(propagated, assumed, new Stopwatch(), { ...options.checks, replies })).conflicts;
  }
  stopwatch.startStage("evidence");
  const isHardOnly = options.without?.includes("all") ?? false;
  const ignored = EVIDENCE_SOURCES.filter((source) => isHardOnly || options.without?.includes(source));
  const hints = gatherEvidence(propagation, observed, new Set(ignored));
  suggestClassTypeVariables(hints, classVariables);
  hints.run();
  stopwatch.startStage("encoding");
  const failedBodies = new FailedBodies(propagation.internalErrors);
  const broken = propagation.slots.filter((slot) => failedBodies.covers(moduleOfSlot(slot), nodeOfSlot(slot)));
  const clauses = encode(hints, [...involved, ...broken]);
  stopwatch.startStage("solving");
  const solution = await solve(hints, isHardOnly ? clauses.filter(({ weight }) => weight === undefined) : clauses, {
    ...options,
    onProgress: (share) => stopwatch.report(share),
  });
  const chosen = classVariables.filter((each) => each.options.every((option) => option && solution.choices.of(option)));
  // Instance types mention their class's parameters, so dropping one means running every stage again.
  if (chosen.length < classVariables.length) {
    const parameters = chosen.map(({ parameter }) => parameter);
    const again = propagateProgram(prepareProgram(declarations.project, stopwatch, parameters), stopwatch);
    return chooseTypes(again, stopwatch, options, checked);
  }
  stopwatch.startStage("answers");
  const outcome = new Outcome(hints, clauses, solution.choices, emptyContradictedArguments(hints, solution.choices));
  const builder = new AnswerBuilder(outcome, reachability);
  const unlessBroken = (answer: Answer): Answer =>
    answer.basis === "inferred" && failedBodies.covers(answer.module, answer.node)
      ? { ...answer, type: UNKNOWN, confidence: 0, plainer: [] }
      : answer;
  const answers = builder.write(options).map(unlessBroken);
  const extraAnswers = (options.extraVariables ?? []).flatMap((variables) => builder.write({ variables }));
  countWork(propagation, stopwatch);
  stopwatch.count("slots decided by Z3", solution.decided.size);
  stopwatch.count("Z3 instances", solution.instances);
  return {
    prepared: { declarations, survey, reachability, boundary: propagated.boundary },
    conflicts: checked ?? conflicts,
    answers,
    extraAnswers: extraAnswers.filter((answer) => options.needsExplanation?.(answer)).map(unlessBroken),
    dependencies: options.findsDependencies ? findDependencies(outcome, answers) : [],
    warnings: [...failedBodies.warnings, ...warningsOf(solution)],
    likelyTypes: () => builder.likelyTypes(),
  };
}
