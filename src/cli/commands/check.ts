// The `check` command.

import { type Command, Option } from "commander";
import type { CheckSummary } from "../../app/jobs/check.js";
import type { Conflict } from "../../checking/conflicts/model.js";
import { toDiagnostic } from "../../checking/diagnostics/diagnostics.js";
import { renderGithub } from "../../checking/diagnostics/github.js";
import { type RuleOptions, RULES } from "../../checking/diagnostics/rules.js";
import { renderSarif } from "../../checking/diagnostics/sarif.js";
import { paintFor, PLAIN } from "../../common/terminal.js";
import { collectCommaList, examples, formatOption, withSharedOptions } from "../flags.js";
import { counted } from "../summary.js";
import { packageVersion } from "../version.js";
import { asJson, finishCommand, jobOptions, type RunCommand, type SharedFlags } from "./shared.js";

export interface CheckFlags extends SharedFlags, RuleOptions {
  readonly format: "text" | "concise" | "json" | "sarif" | "github";
  readonly baseline?: string;
  readonly updateBaseline?: boolean;
  readonly watch?: boolean;
}

export async function renderConflicts(conflicts: readonly Conflict[], format: CheckFlags["format"]): Promise<string> {
  const { renderConcise, renderText } = await import("../../checking/diagnostics/conflict-text.js");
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
      return renderGithub(conflicts);
  }
}

function ruleList(): string {
  const width = Math.max(...RULES.map(({ name }) => name.length));
  const rows = (strict: boolean, proof = false): string =>
    RULES.filter(({ isStrict, isProof }) => isStrict === strict && isProof === proof)
      .map(({ name, description }) => `  ${name.padEnd(width)}  ${description}`)
      .join("\n");
  return `\nRules:\n${rows(false)}\n\nWith --strict:\n${rows(true)}\n\nWith --prove:\n${rows(false, true)}`;
}

export function checkHeadline(
  { conflicts, ignored, baselined, fixed, proofs }: CheckSummary,
  isUpdated: boolean,
): string[] {
  const hidden = [
    ...(ignored > 0 ? [`${ignored} ignored by comments`] : []),
    ...(baselined > 0 && !isUpdated ? [`${baselined} in the baseline`] : []),
  ];
  const found =
    conflicts > 0 ? counted(conflicts, "conflict") : hidden.length > 0 ? "No new conflicts" : "No conflicts";
  const opening = isUpdated ? `Recorded ${counted(baselined, "conflict")} in the baseline` : found;
  return [
    ...(proofs ? [`Claims: ${proofs.proved} proved, ${proofs.refuted} refuted, ${proofs.undecided} undecided.`] : []),
    ...(fixed > 0 ? [`The baseline holds ${counted(fixed, "fixed conflict")}; --update-baseline prunes it.`] : []),
    `${opening}${hidden.length > 0 ? ` (${hidden.join(", ")})` : ""}.`,
  ];
}

async function runCheck(paths: readonly string[], flags: CheckFlags): Promise<number> {
  const { findConflicts } = await import("../../app/jobs/check.js");
  const { withCache } = await import("../../app/jobs/shared/caching.js");
  const job = paintFor(process.stdout, process.env) === PLAIN ? "check text" : "check colour";
  const { text, summary } = await withCache(job, jobOptions(paths, flags), async (options) => {
    const { conflicts, summary } = await findConflicts(options);
    return { text: await renderConflicts(conflicts, flags.format), summary };
  });
  process.stdout.write(text);
  return finishCommand(checkHeadline(summary, flags.updateBaseline ?? false), summary, flags, summary.conflicts > 0);
}

export function addCheckCommand(program: Command, run: RunCommand): void {
  const check = program
    .command("check")
    .summary("report type conflicts")
    .description("Reports the places where no typing is possible, and exits with 1 if there are any.")
    .addOption(formatOption(["text", "concise", "json", "sarif", "github"]))
    .option("--strict", "also report what is only possible")
    .option("--prove", "also decide casts, assertions, value ranges and tag guards")
    .option("--select <rules>", "report only these rules, separated by commas (repeatable)", collectCommaList)
    .option("--ignore <rules>", "never report these rules, separated by commas (repeatable)", collectCommaList)
    .option("--baseline <file>", "do not report the conflicts that this file holds")
    .option("--update-baseline", "write the present conflicts to the baseline")
    .addOption(new Option("--watch", "check again whenever a file changes").conflicts("updateBaseline"));
  withSharedOptions(check)
    .addHelpText("after", ruleList())
    .addHelpText(
      "after",
      examples(
        "check src",
        "check --watch",
        "check src --strict --format sarif",
        "check src --baseline known.json --update-baseline",
      ),
    )
    .action((paths: string[], flags: CheckFlags) =>
      flags.watch ? import("../watch.js").then(({ watch }) => watch()) : run(() => runCheck(paths, flags)),
    );
}
