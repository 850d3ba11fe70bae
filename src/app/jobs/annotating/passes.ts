// Infers one pass of `annotate`, and lets `explain`, `report` and the editor listen to the passes.

import type { Conflict } from "../../../checking/conflicts/model.js";
import type { Answer } from "../../../inference/answers/model.js";
import type { BoundProgram } from "../../../python/imports/model.js";
import type { Project } from "../../../python/project/model.js";
import type { ParsedFiles } from "../../../python/project/read-source.js";
import type * as ast from "../../../python/syntax/tree.js";
import { OriginalText } from "../../../writing/rewriting/original-text.js";
import type { Rewriting } from "../../../writing/rewriting/rewrite.js";
import type { Readers } from "../../../writing/runtime-readers/model.js";
import { infer } from "../../pipeline/infer.js";
import type { Inference, InferenceOptions } from "../../pipeline/model.js";
import type { Timed, TypesOptions } from "../shared/model.js";
import { inferAndCheck, traceToConflicts } from "../shared/shown-conflicts.js";
import { markWithheld, minimumConfidence } from "../shared/withholding.js";
import type { Draft } from "./draft.js";

export interface Pass {
  /** From 1. */
  readonly number: number;
  /** Withheld answers still have their types. */
  readonly answers: readonly Answer[];
  readonly extraAnswers: readonly Answer[];
  readonly rewriting: Rewriting;
  /** Maps this pass's positions to the user's own text, but only until the next pass starts. */
  readonly originalText: OriginalText;
  /** The conflicts that `check` shows for the user's own text. */
  readonly conflicts: readonly Conflict[];
}

/** The hooks of a job that reports what `annotate` would do. */
export interface PassListener {
  /** The project, if the job has loaded it already. */
  readonly loading?: Timed<Project>;
  /** Applies to the first pass only. */
  readonly extraVariables?: InferenceOptions["extraVariables"];
  readonly wantsDraft?: boolean;
  /** Whether the job may ask for the explanation at this node of the user's own text. */
  needsExplanation(node: ast.Node): boolean;
  /** Returns whether the job needs another pass. */
  onPass(pass: Pass): boolean;
}

/** What a pass leaves for the next. */
export interface RunState {
  readonly listener?: PassListener;
  readonly parsed: ParsedFiles;
  passes: number;
  needsAnotherPass: boolean;
  /** Kept only for `verify`, or for a listener that wants it. */
  draft?: Draft;
  originalText?: OriginalText;
  readersIn?: (program: BoundProgram) => Readers;
  conflicts?: readonly Conflict[];
}

/** Conflicts are taken only from the first pass, which reads the user's own text. */
export async function inferPass(
  project: Project,
  options: TypesOptions & Partial<Pick<InferenceOptions, "variables" | "declares" | "findsDependencies">>,
  run: RunState,
): Promise<{ inference: Inference; pass: Omit<Pass, "rewriting"> }> {
  const { variables = "minimal" } = options;
  const minimum = minimumConfidence(options);
  const number = ++run.passes;
  const originalText = (run.originalText ??= new OriginalText(project.modules));
  const needsExplanation = (answer: Answer): boolean => {
    const node = run.listener && originalText.nodeOf(answer);
    return node !== undefined && run.listener!.needsExplanation(node);
  };
  const inference = await (number === 1
    ? inferAndCheck(project, { ...options, variables, needsExplanation, extraVariables: run.listener?.extraVariables })
    : infer(project, { ...options, variables, needsExplanation }));
  const conflicts = (run.conflicts ??= inference.conflicts);
  const judged = (answers: readonly Answer[]): Answer[] => {
    const traced = traceToConflicts(answers, conflicts, (answer) => originalText.nodeOf(answer));
    return markWithheld(traced, inference.genericClasses, minimum);
  };
  const [answers, extraAnswers] = [judged(inference.answers), judged(inference.extraAnswers)];
  return { inference, pass: { number, answers, extraAnswers, originalText, conflicts } };
}
