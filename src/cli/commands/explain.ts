// The `explain` command.

import type { Command } from "commander";
import { paintFor } from "../../common/terminal.js";
import {
  examples,
  formatOption,
  withAnnotateOptions,
  withoutOption,
  withReaderOptions,
  withSharedOptions,
} from "../flags.js";
import { conflictNote } from "../summary.js";
import { asJson, finishCommand, jobOptions, type RunCommand, type SharedFlags } from "./shared.js";

interface ExplainFlags extends SharedFlags {
  readonly format: "text" | "json";
}

async function runExplain(target: string, paths: readonly string[], flags: ExplainFlags): Promise<number> {
  const { renderExplanations, renderTagGuards, toExplainedSlot } = await import("../../tools/explain/explanations.js");
  const { findAnswers } = await import("../../app/jobs/explain.js");
  const { withCachedReplies } = await import("../../app/jobs/shared/caching.js");
  const { answers, guards, summary } = await withCachedReplies({ ...jobOptions(paths, flags), target }, findAnswers);
  process.stdout.write(
    flags.format === "json"
      ? asJson({ slots: answers.map(toExplainedSlot), guards })
      : guards
        ? renderTagGuards(target, guards)
        : renderExplanations(answers, paintFor(process.stdout, process.env)),
  );
  return finishCommand(conflictNote(summary), summary, flags);
}

export function addExplainCommand(program: Command, run: RunCommand): void {
  const explain = program
    .command("explain")
    .summary("say why something has its type")
    .description("Shows a type with its evidence and its runner-up, or what is missing where no type was found.")
    .argument(
      "<target>",
      "pkg.mod.func, pkg.mod.func:param, pkg.mod.func:return, pkg.mod.Class, pkg.mod.Class.attribute, pkg.mod.variable, FILE:LINE[:COL] or NOTEBOOK:cellN:LINE[:COL]",
    )
    .addOption(formatOption())
    .addOption(withoutOption());
  withSharedOptions(withReaderOptions(withAnnotateOptions(explain)))
    .addHelpText("after", examples("explain shop.cart.total:fee src", "explain cart.py:12 --format json"))
    .action((target: string, paths: string[], flags: ExplainFlags) => run(() => runExplain(target, paths, flags)));
}
