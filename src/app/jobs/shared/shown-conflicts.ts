// The conflicts that `check` shows, which are also those that every other job counts.

import type { Conflict } from "../../../checking/conflicts/model.js";
import { withoutRepeats } from "../../../checking/conflicts/repeats.js";
import { Baseline, type WasChecked } from "../../../checking/diagnostics/baseline.js";
import { isIgnoredByComment } from "../../../checking/diagnostics/ignore-comments.js";
import { chooseRules, type RuleChoice, type RuleOptions } from "../../../checking/diagnostics/rules.js";
import { append } from "../../../common/maps.js";
import type { Answer, Explanation } from "../../../inference/answers/model.js";
import { MISSING } from "../../../inference/answers/reason-words.js";
import { UsageError } from "../../../python/project/errors.js";
import type { Project } from "../../../python/project/model.js";
import type * as ast from "../../../python/syntax/tree.js";
import { infer } from "../../pipeline/infer.js";
import type { Analysis, Inference, InferenceOptions } from "../../pipeline/model.js";

export interface ConflictOptions extends RuleOptions {
  /** The path of a file of known conflicts, which are not reported. */
  readonly baseline?: string;
}

interface FilteredConflicts {
  readonly shown: readonly Conflict[];
  readonly ignored: number;
  readonly baselined: number;
  readonly fixed: number;
}

/** Applies rule selection, ignore comments and the baseline. With `updates`, first rewrites the baseline. */
export function filterConflicts(
  { project, conflicts }: Analysis,
  rules: RuleChoice,
  baseline?: Baseline,
  updates = false,
): FilteredConflicts {
  const paths = new Set(project.modules.filter(({ role }) => role === "target").map(({ path }) => path));
  const covers: WasChecked = (path, rule) => paths.has(path) && rules.includes(rule) && !rules.isPartly(rule);
  const selected = conflicts.filter(({ rule }) => rules.includes(rule));
  const open = selected.filter((conflict) => !isIgnoredByComment(conflict));
  if (updates) baseline?.update(open, covers);
  const { fresh, fixed } = baseline?.compare(open, covers) ?? { fresh: open, fixed: 0 };
  // Repeats are merged last, so that silencing one finding does not hide the others with it.
  const shown = withoutRepeats(fresh);
  return { shown, ignored: selected.length - open.length, baselined: open.length - fresh.length, fixed };
}

/** An invalid baseline stops `check`, but is only a warning for a job that merely counts conflicts. */
function tryOpenBaseline(name: string | undefined, cwd = "."): { baseline?: Baseline; complaint?: string } {
  try {
    return name ? { baseline: new Baseline(name, { cwd, mayBeAbsent: true }) } : {};
  } catch (error) {
    if (error instanceof UsageError) return { complaint: error.message };
    throw error;
  }
}

/** An inference whose `conflicts` are those that `check` shows for the same options. */
export async function inferAndCheck(
  project: Project,
  options: InferenceOptions & ConflictOptions & { readonly cwd?: string },
): Promise<Inference> {
  const rules = chooseRules(options);
  const { baseline, complaint } = tryOpenBaseline(options.baseline, options.cwd);
  const checks = { strict: rules.needsStrict, prove: rules.needsProofs };
  const inference = await infer(project, { ...options, checks });
  const warnings = complaint ? [...inference.warnings, complaint] : inference.warnings;
  return { ...inference, conflicts: filterConflicts(inference, rules, baseline).shown, warnings };
}

/**
 * Explains each slot that is "part of a conflict" by its conflicts in `shown`. If it has none there, the conflict
 * is silenced, lies in context or comes from added annotations, and the gap becomes "no one type fits".
 */
export function traceToConflicts(
  answers: readonly Answer[],
  shown: readonly Conflict[],
  ownNodeOf: (answer: Answer) => ast.Node | undefined,
): Answer[] {
  const bySlot = new Map<ast.Node | undefined, Conflict[]>();
  for (const conflict of shown) for (const node of conflict.slots ?? []) append(bySlot, node, conflict);
  return answers.map((answer) => {
    if (answer.gap !== "part of a conflict") return answer;
    const reports = (bySlot.get(ownNodeOf(answer)) ?? []).map(({ message, module, span }) => ({
      message: `\`typesat check\` reports a conflict here: ${message}`,
      place: { module, span },
    }));
    const gap = reports.length > 0 ? answer.gap : "no one type fits";
    const explain = (): Explanation => {
      const explanation = answer.explain();
      return { ...explanation, evidence: [...reports, ...explanation.evidence], missing: MISSING[gap] };
    };
    return { ...answer, gap, explain };
  });
}
