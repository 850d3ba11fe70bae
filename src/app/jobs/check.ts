// The job behind `check`: the conflicts, less those that the user has chosen not to see.

import type { Conflict } from "../../checking/conflicts/model.js";
import { Baseline } from "../../checking/diagnostics/baseline.js";
import { type Diagnostic, toDiagnostic } from "../../checking/diagnostics/diagnostics.js";
import { warningsAboutComments } from "../../checking/diagnostics/ignore-comments.js";
import { chooseRules } from "../../checking/diagnostics/rules.js";
import type { ProofCounts } from "../../checking/proofs/verdicts.js";
import { UsageError } from "../../python/project/errors.js";
import { loadProject } from "../../python/project/load.js";
import { check as checkProject } from "../pipeline/infer.js";
import { withCache } from "./shared/caching.js";
import { type JobOptions, summarize, type Summary, timed } from "./shared/model.js";
import { type ConflictOptions, filterConflicts } from "./shared/shown-conflicts.js";

export interface CheckOptions extends JobOptions, ConflictOptions {
  /** First writes the conflicts of this run to `baseline`. */
  readonly updateBaseline?: boolean;
}

export interface CheckSummary extends Summary {
  /** Conflicts that a comment silences. */
  readonly ignored: number;
  /** Conflicts that the baseline holds. */
  readonly baselined: number;
  /** Conflicts in the baseline that no longer occur. */
  readonly fixed: number;
  /** With `prove`: the verdicts on all claims, whether or not their findings are reported. */
  readonly proofs?: ProofCounts;
}

export interface CheckResult {
  readonly diagnostics: readonly Diagnostic[];
  readonly summary: CheckSummary;
}

function openBaseline({ baseline, updateBaseline = false, cwd = "." }: CheckOptions): Baseline | undefined {
  if (baseline === "") throw new UsageError("--baseline needs the name of a file");
  if (baseline !== undefined) return new Baseline(baseline, { cwd, mayBeAbsent: updateBaseline });
  if (updateBaseline) throw new UsageError("--update-baseline needs --baseline FILE");
  return undefined;
}

/** `check`, with the modules that a caller needs in order to show the source. */
export async function findConflicts(
  options: CheckOptions,
): Promise<{ conflicts: readonly Conflict[]; summary: CheckSummary }> {
  const rules = chooseRules(options);
  const baseline = openBaseline(options);
  const loading = timed(() => loadProject(options));
  const checks = { strict: rules.needsStrict, prove: rules.needsProofs };
  const analysis = await checkProject(loading.value, { ...options, ...checks });
  const modules = loading.value.modules.filter(({ role }) => role === "target");
  const filtering = timed(() => filterConflicts(analysis, rules, baseline, options.updateBaseline));
  const { shown, ...counts } = filtering.value;
  const warnings = [...analysis.warnings, ...modules.flatMap(warningsAboutComments)];
  return {
    conflicts: shown,
    summary: {
      ...summarize(analysis, loading, filtering),
      conflicts: shown.length,
      warnings,
      ...counts,
      ...(analysis.proofs && { proofs: analysis.proofs }),
    },
  };
}

/** Finds the places where no typing is possible. It writes nothing but the baseline, and that only on request. */
export function check(options: CheckOptions): Promise<CheckResult> {
  return withCache("check", options, async (withCaching) => {
    const { conflicts, summary } = await findConflicts(withCaching);
    return { diagnostics: conflicts.map(toDiagnostic), summary };
  });
}
