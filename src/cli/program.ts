// The commands, their flags and their help.
// Invariant: the engine is loaded only once a command runs, so that `--help` and a wrong call answer at once.

import { Command, Option } from "commander";
import { CHECKER_NAMES } from "../checkers/dialects.js";
import { RULES } from "../diagnostics/rules.js";
import { addDiffCommand } from "./diff-command.js";
import {
  collect,
  collectRules,
  confidenceOption,
  examples,
  formatOption,
  kindsOption,
  withoutOption,
  withSharedOptions,
} from "./flags.js";
import { addReportCommand } from "./report-command.js";
import type { AnnotateFlags } from "./runners/annotate.js";
import type { CheckFlags } from "./runners/check.js";
import type { ExplainFlags } from "./runners/explain.js";
import type { TypesFlags } from "./runners/types.js";
import { isSwitchSetting } from "./settings.js";
import { addStubsCommand } from "./stubs-command.js";
import { applySurroundings } from "./surroundings.js";
import { packageVersion } from "./version.js";

/** Runs a command and records its exit status. */
export type RunCommand = (job: () => Promise<number>) => Promise<void>;

function ruleList(): string {
  const width = Math.max(...RULES.map(({ name }) => name.length));
  const rows = (strict: boolean, proof = false): string =>
    RULES.filter(({ isStrict, isProof }) => isStrict === strict && isProof === proof)
      .map(({ name, description }) => `  ${name.padEnd(width)}  ${description}`)
      .join("\n");
  return `\nRules:\n${rows(false)}\n\nWith --strict:\n${rows(true)}\n\nWith --prove:\n${rows(false, true)}`;
}

export function buildProgram(finish: (status: number) => void): Command {
  const run: RunCommand = async (job) => {
    // Z3 compiles in the background while the engine loads and parses. A failure shows again where it is needed.
    (await import("../solver/z3.js")).compiledZ3().catch(() => undefined);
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

  const variables = new Option("--variables <which>", "the variables and attributes to annotate");
  const verify = new Option("--verify <checker>", "withdraw the annotations that give your checker new errors");
  const annotate = program
    .command("annotate")
    .summary("add annotations")
    .description("Adds annotations. Without --write, --out or --check it prints a diff that `git apply` accepts.")
    .addOption(new Option("--write", "edit the files in place").conflicts(["out", "check"]))
    .addOption(new Option("--out <dir>", "write an annotated copy there").conflicts("check"))
    .option("--check", "list the files that would change, and exit with 1 if there are any")
    .addOption(variables.choices(["all", "needed", "none"]).default("needed"))
    .option("--only <place>", "only this file, folder or dotted name; the rest is still read (repeatable)", collect)
    .addOption(kindsOption())
    .option("--since <revision>", "only the functions and statements that changed since this git revision")
    .option("--once", "stop after one pass: faster, but a second run may fill more slots")
    .option("--add-generic-base", "add `Generic[...]` to the bases of each class that is inferred as generic")
    .option("--future-annotations", "add `from __future__ import annotations` in place of quotes, where that is safe")
    .addOption(verify.choices(CHECKER_NAMES))
    .addOption(confidenceOption())
    .addOption(withoutOption());
  withSharedOptions(annotate)
    .addHelpText(
      "after",
      examples(
        "annotate src | git apply",
        "annotate src --context tests --write",
        "annotate --since main --kinds return --write",
      ),
    )
    .action((paths: string[], flags: AnnotateFlags) =>
      run(async () => (await import("./runners/annotate.js")).runAnnotate(paths, flags)),
    );

  const types = program
    .command("types")
    .summary("list every inferred type")
    .description("Lists the type of every parameter, return, variable and attribute, with its confidence.")
    .addOption(formatOption())
    .addOption(confidenceOption())
    .addOption(withoutOption());
  withSharedOptions(types)
    .addHelpText("after", examples("types app.py", "types src --format json --min-confidence 0.8"))
    .action((paths: string[], flags: TypesFlags) =>
      run(async () => (await import("./runners/types.js")).runTypes(paths, flags)),
    );

  const check = program
    .command("check")
    .summary("report type conflicts")
    .description("Reports the places where no typing is possible, and exits with 1 if there are any.")
    .addOption(formatOption(["text", "concise", "json", "sarif", "github"]))
    .option("--strict", "also report what may fail")
    .option("--prove", "also decide casts, assertions, value ranges and tag guards")
    .option("--select <rules>", "report only these rules, separated by commas (repeatable)", collectRules)
    .option("--ignore <rules>", "never report these rules, separated by commas (repeatable)", collectRules)
    .option("--baseline <file>", "do not report the conflicts that this file holds")
    .option("--update-baseline", "write the present conflicts to the baseline");
  withSharedOptions(check)
    .addHelpText("after", ruleList())
    .addHelpText(
      "after",
      examples("check src", "check src --strict --format sarif", "check src --baseline known.json --update-baseline"),
    )
    .action((paths: string[], flags: CheckFlags) =>
      run(async () => (await import("./runners/check.js")).runCheck(paths, flags)),
    );

  const explain = program
    .command("explain")
    .summary("say why something has its type")
    .description("Shows a type with its evidence and its runner-up, or what is missing where no type was found.")
    .argument(
      "<target>",
      "pkg.mod.func, pkg.mod.func:param, pkg.mod.func:return, pkg.mod.Class, pkg.mod.Class.attribute, pkg.mod.variable or FILE:LINE[:COL]",
    )
    .addOption(formatOption())
    .addOption(withoutOption());
  withSharedOptions(explain)
    .addHelpText("after", examples("explain shop.cart.total:fee src", "explain cart.py:12 --format json"))
    .action((target: string, paths: string[], flags: ExplainFlags) =>
      run(async () => (await import("./runners/explain.js")).runExplain(target, paths, flags)),
    );

  addStubsCommand(program, run);
  addDiffCommand(program, run);
  addReportCommand(program, run);

  for (const command of program.commands) {
    for (const option of command.options.filter((each) => isSwitchSetting(each.name())))
      command.addOption(new Option(`--no-${option.name()}`).hideHelp());
  }
  return program.hook("preAction", (_, command) => applySurroundings(program, command));
}
