// Runs `types`.

import { renderSlots } from "../../diagnostics/slots.js";
import { typesHeadline } from "../summary.js";
import { types } from "../types.js";
import { asJson, conclude, type SharedFlags, sharedOptions } from "./shared.js";

export interface TypesFlags extends SharedFlags {
  readonly format: "text" | "json";
  readonly minConfidence: number;
}

export async function runTypes(paths: readonly string[], flags: TypesFlags): Promise<number> {
  const { slots, summary } = await types({ ...sharedOptions(paths, flags), minConfidence: flags.minConfidence });
  process.stdout.write(flags.format === "json" ? asJson({ slots }) : renderSlots(slots));
  return conclude(typesHeadline(slots, summary), summary, flags);
}
