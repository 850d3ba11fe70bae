// The flags and the help of `report`.
// Invariant: the engine is loaded only once the command runs.

import type { Command } from "commander";
import { confidenceOption, examples, withoutOption, withSharedOptions } from "./flags.js";
import type { RunCommand } from "./program.js";
import type { ReportFlags } from "./runners/report.js";

export function addReportCommand(program: Command, run: RunCommand): void {
  const report = program
    .command("report")
    .summary("write an HTML page to look at")
    .description(
      "Writes one self-contained HTML page: coverage by module, the source with each inferred annotation and its evidence, the conflicts, and what to annotate by hand first.",
    )
    .requiredOption("--out <file>", "the file to write; only an earlier report is overwritten")
    .addOption(confidenceOption())
    .addOption(withoutOption());
  withSharedOptions(report)
    .addHelpText("after", examples("report src --out types.html", "report src --context tests --out build/types.html"))
    .action((paths: string[], flags: ReportFlags) =>
      run(async () => (await import("./runners/report.js")).runReport(paths, flags)),
    );
}
