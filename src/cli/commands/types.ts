// The `types` command.

import type { Command } from "commander";
import type { Summary } from "../../app/jobs/shared/model.js";
import { DEFAULT_MIN_CONFIDENCE } from "../../common/default-confidence.js";
import type { ListedSlot } from "../../inference/answers/slot-list.js";
import { confidenceOption, examples, formatOption, withoutOption, withSharedOptions } from "../flags.js";
import { conflictNote, counted } from "../summary.js";
import { asJson, finishCommand, jobOptions, type RunCommand, type SharedFlags } from "./shared.js";

interface TypesFlags extends SharedFlags {
  readonly format: "text" | "json";
  readonly minConfidence?: number;
}

function typesHeadline(slots: readonly ListedSlot[], summary: Summary): string[] {
  const unknown = slots.filter((slot) => slot.basis === "inferred" && slot.type === "Any" && !slot.withheld).length;
  const withheld = slots.filter((slot) => slot.withheld).length;
  return [
    `${counted(slots.length, "slot")}, ${unknown} without a type${withheld > 0 ? `, ${withheld} withheld` : ""}.`,
    ...(unknown + withheld > 0
      ? ["Later passes of `annotate` may fill more; `explain` and `report` follow them."]
      : []),
    ...conflictNote(summary),
  ];
}

async function runTypes(paths: readonly string[], flags: TypesFlags): Promise<number> {
  const { renderSlots } = await import("../../inference/answers/slot-list.js");
  const { types } = await import("../../app/jobs/types.js");
  const { slots, summary } = await types(jobOptions(paths, flags));
  process.stdout.write(flags.format === "json" ? asJson({ slots }) : renderSlots(slots));
  return finishCommand(typesHeadline(slots, summary), summary, flags);
}

export function addTypesCommand(program: Command, run: RunCommand): void {
  const types = program
    .command("types")
    .summary("list every inferred type")
    .description("Lists the type of every parameter, return, variable and attribute, with its confidence.")
    .addOption(formatOption())
    .addOption(
      confidenceOption(
        `show inferred types below this confidence as Any (default: mark those below ${DEFAULT_MIN_CONFIDENCE} as withheld)`,
      ),
    )
    .addOption(withoutOption());
  withSharedOptions(types)
    .addHelpText("after", examples("types app.py", "types src --format json --min-confidence 0.8"))
    .action((paths: string[], flags: TypesFlags) => run(() => runTypes(paths, flags)));
}
