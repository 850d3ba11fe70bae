// The `stubs` command.

import type { Command } from "commander";
import type { StubsSummary } from "../../app/jobs/stubs.js";
import type { SavedStubs } from "../../app/saving/stubs.js";
import { examples, withholdingOption, withoutOption, withSharedOptions } from "../flags.js";
import { conflictNote, counted, withheldNote } from "../summary.js";
import { finishCommand, excludingOutput, jobOptions, type RunCommand, type SharedFlags } from "./shared.js";

interface StubsFlags extends SharedFlags {
  readonly out: string;
  readonly stubPackage?: boolean;
  readonly includePrivate?: boolean;
  readonly docstrings?: boolean;
  readonly force?: boolean;
  readonly minConfidence: number;
}

function stubsHeadline(
  { written, unchanged, removed }: SavedStubs,
  flags: StubsFlags,
  summary: StubsSummary,
): string[] {
  const parts = [
    `Wrote ${counted(written, "stub")} to ${flags.out}`,
    ...(unchanged > 0 ? [`${unchanged} unchanged`] : []),
    ...(removed > 0 ? [`removed ${counted(removed, "stale stub")}`] : []),
  ];
  return [`${parts.join("; ")}.`, ...withheldNote(summary.withheld, flags.minConfidence), ...conflictNote(summary)];
}

async function runStubs(paths: readonly string[], flags: StubsFlags): Promise<number> {
  const { stubModules } = await import("../../app/jobs/stubs.js");
  const { withCachedReplies } = await import("../../app/jobs/shared/caching.js");
  const { writeStubs } = await import("../../app/saving/stubs.js");
  const { out, force = false } = flags;
  const options = { ...jobOptions(paths, flags), exclude: excludingOutput(flags) };
  const { stubs, summary } = await withCachedReplies(options, stubModules);
  const saved = writeStubs(stubs, out, force);
  const final = { ...summary, skipped: [...summary.skipped, ...saved.failures] };
  return finishCommand(stubsHeadline(saved, flags, final), final, flags);
}

export function addStubsCommand(program: Command, run: RunCommand): void {
  const stubs = program
    .command("stubs")
    .summary("write .pyi files")
    .description("Writes a .pyi file for each module, in typeshed's style. What is not known is `Incomplete`.")
    .requiredOption("--out <dir>", "the folder to write to")
    .option("--stub-package", "write PEP 561 stub-only packages, such as pkg-stubs")
    .option("--include-private", "also declare the names that start with an underscore")
    .option("--docstrings", "keep the docstrings")
    .option("--force", "also overwrite stubs that typesat did not write")
    .addOption(withholdingOption())
    .addOption(withoutOption());
  withSharedOptions(stubs)
    .addHelpText("after", examples("stubs src/shop --out typings", "stubs shop --context tests --stub-package --out ."))
    .action((paths: string[], flags: StubsFlags) => run(() => runStubs(paths, flags)));
}
