// Gathers the commands into one program.
// Invariant: the engine is loaded only once a command runs, so that `--help` and a wrong call answer at once.

import { Command, Option } from "commander";
import { addAnnotateCommand } from "./commands/annotate.js";
import { addCheckCommand } from "./commands/check.js";
import { addDiffCommand } from "./commands/diff.js";
import { addExplainCommand } from "./commands/explain.js";
import { addLspCommand } from "./commands/lsp.js";
import { addReportCommand } from "./commands/report.js";
import type { RunCommand } from "./commands/shared.js";
import { addStubsCommand } from "./commands/stubs.js";
import { addTypesCommand } from "./commands/types.js";
import { examples } from "./flags.js";
import { applyProjectDefaults, type WorkingFolder } from "./project-defaults.js";
import { isSwitchSetting } from "./settings.js";
import { packageVersion } from "./version.js";

export function buildProgram(finish: (status: number) => void, workingFolder?: WorkingFolder): Command {
  const run: RunCommand = async (job) => {
    // Z3 compiles in the background while the engine loads and parses. A failure shows again where it is needed.
    (await import("../inference/solver/z3.js")).compiledZ3().catch(() => undefined);
    finish(await job());
  };

  const program = new Command("typesat")
    .description("Infers the types of a whole Python program with Z3, and writes them as annotations.")
    .version(packageVersion())
    .exitOverride()
    .addHelpText(
      "after",
      examples("annotate src --context tests --write", "types app.py", "check src", "explain app.main"),
    );

  addAnnotateCommand(program, run);
  addTypesCommand(program, run);
  addCheckCommand(program, run);
  addExplainCommand(program, run);
  addStubsCommand(program, run);
  addDiffCommand(program, run);
  addReportCommand(program, run);
  const lsp = addLspCommand(program);

  for (const command of program.commands) {
    for (const option of command.options.filter((each) => isSwitchSetting(each.name())))
      command.addOption(new Option(`--no-${option.name()}`).hideHelp());
  }
  return program.hook("preAction", (_, command) => {
    // `lsp` takes its projects from the editor's folders, so its defaults are applied later, for each of them.
    if (workingFolder || command !== lsp) applyProjectDefaults(program, command, workingFolder);
  });
}
