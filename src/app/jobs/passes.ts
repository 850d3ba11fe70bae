// The answers of one pass of `annotate`, and how `explain` and `report` follow the passes.

import type { Conflict } from "../../checking/conflicts/model.js";
import type { Answer } from "../../inference/answers/model.js";
import type { Project } from "../../python/project/model.js";
import type { ParsedFiles } from "../../python/project/read-source.js";
import type * as ast from "../../python/syntax/tree.js";
import { OwnText } from "../../writing/rewriting/own-text.js";
import type { Rewriting } from "../../writing/rewriting/rewrite.js";
import type { Readers } from "../../writing/runtime-readers/model.js";
import type { BoundProgram } from "../../writing/spelling/import-tracer.js";
import { infer } from "../pipeline/infer.js";
import type { Inference, InferenceOptions } from "../pipeline/model.js";
import { inferAndCheck, traceToConflicts } from "./conflicts.js";
import type { Draft } from "./draft.js";
import type { Timed, TypesOptions } from "./shared.js";
import { markWithheld, minimumConfidence } from "./withholding.js";

export interface Pass {
  /** From 1. */
  readonly number: number;
  /** Those that are withheld still have their types. */
  readonly answers: readonly Answer[];
  readonly asides: readonly Answer[];
  readonly rewriting: Rewriting;
  /** It knows the places of this pass only until the next one starts. */
  readonly ownText: OwnText;
  /** Those that `check` shows in the user's own text. */
  readonly conflicts: readonly Conflict[];
}

/** A job that tells what `annotate` does. */
export interface Follower {
  /** The user's own text, if it is loaded already. */
  readonly loading?: Timed<Project>;
  /** For the first pass. */
  readonly asides?: InferenceOptions["asides"];
  /** Whether it needs the `Draft` of all passes. */
  readonly wantsDraft?: boolean;
  /** Whether it may ask for the explanation at a node of the user's own text. */
  explains(node: ast.Node): boolean;
  /** Returns whether it needs a further pass. */
  follow(pass: Pass): boolean;
}

/** What a pass leaves for the next. */
export interface Run {
  readonly follower?: Follower;
  readonly parsed: ParsedFiles;
  passes: number;
  isWanted: boolean;
  /** For `verify`, and for a follower that wants it. */
  draft?: Draft;
  ownText?: OwnText;
  readersIn?: (program: BoundProgram) => Readers;
  conflicts?: readonly Conflict[];
}

/** Only the user's own text is checked, which is that of the first pass. */
export async function inferPass(
  project: Project,
  options: TypesOptions & Partial<Pick<InferenceOptions, "variables" | "declares">>,
  run: Run,
): Promise<{ inference: Inference; pass: Omit<Pass, "rewriting"> }> {
  const { variables = "minimal" } = options;
  const minimum = minimumConfidence(options);
  const number = ++run.passes;
  const ownText = (run.ownText ??= new OwnText(project.modules));
  const explains = (answer: Answer): boolean => {
    const node = run.follower && ownText.nodeOf(answer);
    return node !== undefined && run.follower!.explains(node);
  };
  const inference = await (number === 1
    ? inferAndCheck(project, { ...options, variables, explains, asides: run.follower?.asides })
    : infer(project, { ...options, variables, explains }));
  const conflicts = (run.conflicts ??= inference.conflicts);
  const judged = (answers: readonly Answer[]): Answer[] =>
    markWithheld(
      traceToConflicts(answers, conflicts, (answer) => ownText.nodeOf(answer)),
      inference.genericClasses,
      minimum,
    );
  const [answers, asides] = [judged(inference.answers), judged(inference.asides)];
  return { inference, pass: { number, answers, asides, ownText, conflicts } };
}
