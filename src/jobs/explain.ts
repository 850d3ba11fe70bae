// The job behind `explain`.

import { type ExplainedSlot, toExplainedSlot } from "../diagnostics/explanations.js";
import { infer, inferGuards } from "../inference/infer.js";
import type { Answer, Inference, InferenceOptions } from "../inference/model.js";
import { UsageError } from "../project/errors.js";
import { loadProject } from "../project/load.js";
import type { Guard } from "../proofs/tags/describe.js";
import { summarize, type Summary, timed, type TypesOptions } from "./shared.js";
import { findClass, findSubjects, type Subject } from "./targets.js";

export interface ExplainOptions extends Omit<TypesOptions, "minConfidence"> {
  /** `pkg.mod.func`, `pkg.mod.func:param`, `pkg.mod.Class`, `pkg.mod.Class.attribute`, `pkg.mod.variable` or `FILE:LINE[:COL]`. */
  readonly target: string;
}

export interface ExplainResult {
  readonly slots: readonly ExplainedSlot[];
  /** For a class: its variants, which are none if no tag decides anything. */
  readonly guards?: readonly Guard[];
  readonly summary: Summary;
}

function answersFor(subjects: readonly Subject[], { answers }: Inference): Answer[] {
  const nodes = new Set(subjects.flat());
  return answers.filter(({ node }) => nodes.has(node));
}

/** A function's own answer comes after those of its parameters, as in its signature. */
function offsetOf({ node }: Answer): number {
  return node.kind === "FunctionDef" ? node.parametersEnd : node.kind === "Lambda" ? node.body.start - 1 : node.start;
}

/** `explain`, with the modules that a caller needs in order to show the source. */
export async function findAnswers(
  options: ExplainOptions,
): Promise<Omit<ExplainResult, "slots"> & { answers: readonly Answer[] }> {
  const { target, paths = ["."], cwd = "." } = options;
  const loading = timed(() => loadProject({ ...options, paths }));
  const named = timed(() => findClass(loading.value, target, cwd));
  if (named.value) {
    const analysis = await inferGuards(loading.value, named.value, options);
    return { answers: [], guards: analysis.guards, summary: summarize(analysis, loading, named) };
  }
  const finding = timed(() => findSubjects(loading.value, target, cwd));
  const nodes = new Set(finding.value.flat());
  const inferFor = (variables: InferenceOptions["variables"]): Promise<Inference> =>
    infer(loading.value, { ...options, variables, explains: ({ node }) => nodes.has(node) });

  const inference = await inferFor("all");
  const answers = answersFor(finding.value, inference);
  // What takes no annotation, such as a loop variable, has an answer only at each place that binds it.
  const rest = finding.value.filter((nodes) => !answers.some(({ node }) => nodes.includes(node)));
  if (rest.length > 0) answers.push(...answersFor(rest, await inferFor("bindings")));
  if (answers.length === 0)
    throw new UsageError(`${target} has no inferred type, as no code that can run gives it a value`);
  answers.sort((a, b) => offsetOf(a) - offsetOf(b));
  return { answers, summary: summarize(inference, loading, finding) };
}

/** Says why the slots that `target` names have their types. `paths` is the working folder by default. */
export async function explain(options: ExplainOptions): Promise<ExplainResult> {
  const { answers, ...rest } = await findAnswers(options);
  return { slots: answers.map(toExplainedSlot), ...rest };
}
