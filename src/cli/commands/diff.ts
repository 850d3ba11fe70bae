// The `diff` command.

import { Argument, type Command, Option } from "commander";
import { paintFor } from "../../common/terminal.js";
import { countChanges, renderChanges, renderMarkdown } from "../../tools/diff/render.js";
import { confidenceOption, examples, formatOption, withSharedOptions } from "../flags.js";
import { asJson, finishCommand, jobOptions, type RunCommand, type SharedFlags } from "./shared.js";

interface DiffFlags extends SharedFlags {
  readonly format: "text" | "markdown" | "json";
  readonly failOn: "breaking" | "unsafe" | "any" | "never";
  readonly includePrivate?: boolean;
  readonly minConfidence: number;
}

async function runDiff(old: string, now: string, flags: DiffFlags): Promise<number> {
  const { diff } = await import("../../app/jobs/diff.js");
  const { format, failOn } = flags;
  const { changes, summary } = await diff({ ...jobOptions([], flags), old, new: now });
  if (format === "json") process.stdout.write(asJson({ changes }));
  else if (format === "markdown") process.stdout.write(renderMarkdown(changes));
  else process.stdout.write(renderChanges(changes, paintFor(process.stdout, process.env)));
  const fails = changes.some(
    ({ breaking, findings }) =>
      ({ breaking, unsafe: breaking || findings.some(({ undecided }) => undecided), any: true, never: false })[failOn],
  );
  return finishCommand([countChanges(changes)], summary, flags, fails);
}

export function addDiffCommand(program: Command, run: RunCommand): void {
  const failOn = new Option("--fail-on <changes>", "the changes that give exit status 1");
  const command = program
    .command("diff")
    .summary("compare two interfaces")
    .description("Lists the symbols that were added, removed or changed, and says whether each change breaks callers.")
    .argument("<old>", "a stub tree, a source tree or git:REV[:PATH]")
    .addOption(formatOption(["text", "markdown", "json"]))
    .addOption(failOn.choices(["breaking", "unsafe", "any", "never"]).default("any"))
    .option("--include-private", "also compare the names that start with an underscore")
    .addOption(confidenceOption("treat inferred types below this confidence, from 0 to 1, as unknown").default(0));
  withSharedOptions(command, new Argument("<new>", "the same, to compare with it"))
    .addHelpText("after", examples("diff stubs src", "diff git:main src --fail-on breaking --format markdown"))
    .action((old: string, now: string, flags: DiffFlags) => run(() => runDiff(old, now, flags)));
}
