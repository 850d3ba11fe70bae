// The job behind `explain`. It follows the passes of `annotate`, so the two cannot disagree.

import type { TagGuard } from "../../checking/proofs/tags/describe.js";
import type { ReportedAnswer, Answer } from "../../inference/answers/model.js";
import { UsageError } from "../../python/project/errors.js";
import { loadProject } from "../../python/project/load.js";
import type { Project } from "../../python/project/model.js";
import type * as ast from "../../python/syntax/tree.js";
import { someNode } from "../../python/syntax/walk.js";
import { type ExplainedSlot, toExplainedSlot } from "../../tools/explain/explanations.js";
import { findClass, findTargetSlots, type SlotNodes } from "../../tools/explain/targets.js";
import { isInSignature } from "../../writing/spelling/annotations.js";
import { inferTagGuards } from "../pipeline/infer.js";
import { annotateModules, type AnnotateOptions } from "./annotate.js";
import { toReportedAnswer, AnswerLog } from "./annotating/answer-log.js";
import type { Pass } from "./annotating/passes.js";
import { withCache } from "./shared/caching.js";
import { summarize, type Summary, timed, type Timed, toSkipped } from "./shared/model.js";

export interface ExplainOptions extends Omit<AnnotateOptions, "verify"> {
  /** `pkg.mod.func`, `pkg.mod.func:param`, `pkg.mod.Class`, `pkg.mod.Class.attribute`, `pkg.mod.variable` or `FILE:LINE[:COL]`. */
  readonly target: string;
}

export interface ExplainResult {
  readonly slots: readonly ExplainedSlot[];
  /** For a class: its tag guards. Empty if no tag decides its attributes or its subclass. */
  readonly guards?: readonly TagGuard[];
  readonly summary: Summary;
}

/** Sorts a function's return after its parameters, as in its signature. */
function offsetOf({ node }: Answer): number {
  return node.kind === "FunctionDef" ? node.parametersEnd : node.kind === "Lambda" ? node.body.start - 1 : node.start;
}

/** Goes by syntax alone, as whether a variable needs an annotation can change from pass to pass. */
function couldBeAnnotated(answer: Answer): boolean {
  if (answer.basis !== "inferred") return false;
  if (isInSignature(answer)) return answer.scope.node.kind === "FunctionDef";
  return someNode(answer.scope.node, (node) => node.kind === "Assign" && node.targets[0] === answer.node);
}

/** Prefers the answer for a whole slot. A loop variable, say, has only one for each place that binds it. */
function preferWholeSlot(answers: readonly ReportedAnswer[]): readonly ReportedAnswer[] {
  const whole = answers.filter((each) => isInSignature(each) || each.statement);
  return whole.length > 0 ? whole : answers;
}

async function followPasses(
  targets: readonly SlotNodes[],
  loading: Timed<Project>,
  options: ExplainOptions,
): Promise<{ answers: ReportedAnswer[]; summary: Summary }> {
  const asked = new Set(targets.flat());
  const log = new AnswerLog((node) => asked.has(node));
  /** The fallback for the nodes that `annotate` does not try to fill. */
  const inFirstPass = new Map<ast.Node, ReportedAnswer>();
  const isOpen = (nodes: SlotNodes): boolean =>
    !nodes.some((node) => log.isWritten(node)) &&
    nodes.flatMap((node) => inFirstPass.get(node) ?? []).some(couldBeAnnotated);
  const onPass = (pass: Pass): boolean => {
    for (const answer of pass.number === 1 ? [...pass.answers, ...pass.extraAnswers] : [])
      if (asked.has(answer.node) && !inFirstPass.has(answer.node))
        inFirstPass.set(answer.node, toReportedAnswer(answer, pass));
    log.record(pass);
    return targets.some(isOpen);
  };
  const hasVariable = [...asked].some(({ kind }) => kind === "Name" || kind === "Attribute");
  const { summary } = await annotateModules(options, {
    loading,
    extraVariables: hasVariable ? ["all", "bindings"] : [],
    needsExplanation: (node) => asked.has(node),
    onPass,
  });

  const byNode = new Map([...inFirstPass, ...log.all.map((answer) => [answer.node, answer] as const)]);
  const answers = new Set(targets.flatMap((nodes) => preferWholeSlot(nodes.flatMap((node) => byNode.get(node) ?? []))));
  const { conflicts, unresolvedImports, untypedImports, warnings, statistics } = summary;
  const skipped = loading.value.skipped.map(toSkipped);
  return {
    answers: [...answers].sort((a, b) => offsetOf(a) - offsetOf(b)),
    summary: { conflicts, skipped, unresolvedImports, untypedImports, warnings, statistics },
  };
}

/** `explain`, with the modules that a caller needs in order to show the source. */
export async function findAnswers(
  options: ExplainOptions,
): Promise<Omit<ExplainResult, "slots"> & { answers: readonly ReportedAnswer[] }> {
  const { target, paths = ["."], cwd = "." } = options;
  const loading = timed(() => loadProject({ ...options, paths }));
  const named = timed(() => findClass(loading.value, target, cwd));
  if (named.value) {
    const analysis = await inferTagGuards(loading.value, named.value, options);
    return { answers: [], guards: analysis.guards, summary: summarize(analysis, loading, named) };
  }
  const result = await followPasses(findTargetSlots(loading.value, target, cwd), loading, { ...options, paths });
  if (result.answers.length === 0)
    throw new UsageError(`${target} has no inferred type, as no code that can run gives it a value`);
  return result;
}

/** Says why the slots that `target` names have their types. `paths` is the working folder by default. */
export function explain(options: ExplainOptions): Promise<ExplainResult> {
  return withCache("explain", options, async (withCaching) => {
    const { answers, ...rest } = await findAnswers(withCaching);
    return { slots: answers.map(toExplainedSlot), ...rest };
  });
}
