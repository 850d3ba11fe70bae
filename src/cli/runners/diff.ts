// Runs `diff`.

import { paintFor } from "../../common/terminal.js";
import { countChanges, renderChanges, renderMarkdown } from "../../diff/render.js";
import { diff } from "../diff.js";
import { asJson, conclude, type SharedFlags, sharedOptions } from "./shared.js";

export interface DiffFlags extends SharedFlags {
  readonly format: "text" | "markdown" | "json";
  readonly failOn: "breaking" | "any" | "never";
  readonly includePrivate?: boolean;
  readonly minConfidence: number;
}

export async function runDiff(old: string, now: string, flags: DiffFlags): Promise<number> {
  const { format, failOn, includePrivate, minConfidence } = flags;
  const { changes, summary } = await diff({
    ...sharedOptions([], flags),
    includePrivate,
    minConfidence,
    old,
    new: now,
  });
  if (format === "json") process.stdout.write(asJson({ changes }));
  else if (format === "markdown") process.stdout.write(renderMarkdown(changes));
  else process.stdout.write(renderChanges(changes, paintFor(process.stdout, process.env)));
  const fails = changes.some(({ breaking }) => failOn === "any" || (failOn === "breaking" && breaking));
  return conclude([countChanges(changes)], summary, flags, fails);
}
