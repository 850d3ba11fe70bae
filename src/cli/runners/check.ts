// Runs `check`.

import { paintFor } from "../../common/terminal.js";
import { renderConcise, renderText } from "../../diagnostics/conflict-text.js";
import { toDiagnostic } from "../../diagnostics/diagnostics.js";
import { renderGithub } from "../../diagnostics/github.js";
import type { RuleOptions } from "../../diagnostics/rules.js";
import { renderSarif } from "../../diagnostics/sarif.js";
import type { Conflict } from "../../inference/model.js";
import { findConflicts } from "../check.js";
import { checkHeadline } from "../summary.js";
import { packageVersion } from "../version.js";
import { asJson, conclude, type SharedFlags, sharedOptions } from "./shared.js";

export interface CheckFlags extends SharedFlags, RuleOptions {
  readonly format: "text" | "concise" | "json" | "sarif" | "github";
  readonly baseline?: string;
  readonly updateBaseline?: boolean;
}

function renderConflicts(conflicts: readonly Conflict[], format: CheckFlags["format"]): string {
  switch (format) {
    case "text":
      return renderText(conflicts, paintFor(process.stdout, process.env));
    case "concise":
      return renderConcise(conflicts, paintFor(process.stdout, process.env));
    case "json":
      return asJson({ diagnostics: conflicts.map(toDiagnostic) });
    case "sarif":
      return renderSarif(conflicts, packageVersion());
    case "github":
      return renderGithub(conflicts.map(toDiagnostic));
  }
}

export async function runCheck(paths: readonly string[], flags: CheckFlags): Promise<number> {
  const { strict, prove, select, ignore, baseline, updateBaseline = false } = flags;
  const options = { ...sharedOptions(paths, flags), strict, prove, select, ignore, baseline, updateBaseline };
  const { conflicts, summary } = await findConflicts(options);
  process.stdout.write(renderConflicts(conflicts, flags.format));
  return conclude(checkHeadline(summary, updateBaseline), summary, flags, conflicts.length > 0);
}
