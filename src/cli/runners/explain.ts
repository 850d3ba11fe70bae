// Runs `explain`.

import { paintFor } from "../../common/terminal.js";
import { renderExplanations, renderGuards, toExplainedSlot } from "../../diagnostics/explanations.js";
import { findAnswers } from "../explain.js";
import { conflictNote } from "../summary.js";
import { asJson, conclude, type SharedFlags, sharedOptions } from "./shared.js";

export interface ExplainFlags extends SharedFlags {
  readonly format: "text" | "json";
}

export async function runExplain(target: string, paths: readonly string[], flags: ExplainFlags): Promise<number> {
  const { answers, guards, summary } = await findAnswers({ ...sharedOptions(paths, flags), target });
  process.stdout.write(
    flags.format === "json"
      ? asJson({ slots: answers.map(toExplainedSlot), guards })
      : guards
        ? renderGuards(target, guards)
        : renderExplanations(answers, paintFor(process.stdout, process.env)),
  );
  return conclude(conflictNote(summary), summary, flags);
}
