// The `report` command.

import type { Command } from "commander";
import type { ReportSummary } from "../../app/jobs/report.js";
import { examples, withAnnotateOptions, withoutOption, withReaderOptions, withSharedOptions } from "../flags.js";
import { counted } from "../summary.js";
import { finishCommand, jobOptions, type RunCommand, type SharedFlags } from "./shared.js";

interface ReportFlags extends SharedFlags {
  readonly out: string;
  readonly minConfidence: number;
}

function reportHeadline(file: string, { declared, inferred, empty, withheld, conflicts }: ReportSummary): string[] {
  const slots = `${counted(declared, "slot")} declared, ${inferred} inferred, ${empty} empty`;
  return [
    `Wrote ${file}: ${slots}${withheld > 0 ? ` (${withheld} withheld)` : ""}; ${counted(conflicts, "conflict")}.`,
  ];
}

async function runReport(paths: readonly string[], flags: ReportFlags): Promise<number> {
  const { report } = await import("../../app/jobs/report.js");
  const { ReportFile } = await import("../../app/saving/report.js");
  const file = new ReportFile(flags.out);
  const { html, summary } = await report(jobOptions(paths, flags));
  file.save(html);
  return finishCommand(reportHeadline(flags.out, summary), summary, flags);
}

export function addReportCommand(program: Command, run: RunCommand): void {
  const report = program
    .command("report")
    .summary("write an HTML page to look at")
    .description(
      "Writes one self-contained HTML page: coverage by module, the source with each inferred annotation and its evidence, the conflicts, and what to annotate by hand first.",
    )
    .requiredOption("--out <file>", "the file to write; only an earlier report is overwritten")
    .addOption(withoutOption());
  withSharedOptions(withReaderOptions(withAnnotateOptions(report)))
    .addHelpText("after", examples("report src --out types.html", "report src --context tests --out build/types.html"))
    .action((paths: string[], flags: ReportFlags) => run(() => runReport(paths, flags)));
}
