// The `lsp` command.

import { Argument, type Command, Option } from "commander";
import { examples, jobsOption, noSettingsOption, withAnnotateOptions, withProjectOptions } from "../flags.js";
import { liveSetup } from "../live-setup.js";
import { takeInput } from "../stdin.js";

const PATHS = "the files and folders that form the program, from the top of each project (default: as for `annotate`)";

export function addLspCommand(program: Command): Command {
  const lsp = program
    .command("lsp")
    .summary("show inferred types and conflicts in an editor")
    .description("Runs a language server on standard input and output, for an editor to start.")
    .option("--strict", "as for `check`");
  return (
    withProjectOptions(withAnnotateOptions(lsp), new Argument("[path...]", PATHS))
      .addOption(jobsOption())
      .addOption(noSettingsOption())
      // Some editors pass these two to every server.
      .addOption(new Option("--stdio").hideHelp())
      .addOption(new Option("--clientProcessId <id>").hideHelp())
      .addHelpText("after", examples("lsp", "lsp --strict --min-confidence 0.5"))
      .action(async () => {
        const { serve } = await import("../../app/lsp/server.js");
        serve(takeInput(), process.stdout, liveSetup());
      })
  );
}
