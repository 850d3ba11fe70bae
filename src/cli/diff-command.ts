// The `diff` command: its flags and its help.
// Invariant: the engine is loaded only once the command runs.

import { Argument, type Command, Option } from "commander";
import { confidenceOption, examples, withSharedOptions } from "./flags.js";
import type { RunCommand } from "./program.js";
import type { DiffFlags } from "./runners/diff.js";

export function addDiffCommand(program: Command, run: RunCommand): void {
  const format = new Option("--format <format>", "the form of the output");
  const failOn = new Option("--fail-on <changes>", "the changes that give exit status 1");
  const command = program
    .command("diff")
    .summary("compare two interfaces")
    .description("Lists the symbols that were added, removed or changed, and says whether each change breaks callers.")
    .argument("<old>", "a stub tree, a source tree or git:REV[:PATH]")
    .addOption(format.choices(["text", "markdown", "json"]).default("text"))
    .addOption(failOn.choices(["breaking", "any", "never"]).default("any"))
    .option("--include-private", "also compare the names that start with an underscore")
    .addOption(confidenceOption());
  withSharedOptions(command, new Argument("<new>", "the same, to compare with it"))
    .addHelpText("after", examples("diff stubs src", "diff git:main src --fail-on breaking --format markdown"))
    .action((old: string, now: string, flags: DiffFlags) =>
      run(async () => (await import("./runners/diff.js")).runDiff(old, now, flags)),
    );
}
