// The flags and the help of `stubs`.
// Invariant: the engine is loaded only once the command runs.

import type { Command } from "commander";
import { confidenceOption, examples, withoutOption, withSharedOptions } from "./flags.js";
import type { RunCommand } from "./program.js";
import type { StubsFlags } from "./runners/stubs.js";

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
    .addOption(confidenceOption())
    .addOption(withoutOption());
  withSharedOptions(stubs)
    .addHelpText("after", examples("stubs src/shop --out typings", "stubs shop --context tests --stub-package --out ."))
    .action((paths: string[], flags: StubsFlags) =>
      run(async () => (await import("./runners/stubs.js")).runStubs(paths, flags)),
    );
}
