// Runs `report`.

import { ReportFile } from "../report-file.js";
import { report } from "../report.js";
import { reportHeadline } from "../summary.js";
import { conclude, type SharedFlags, sharedOptions } from "./shared.js";

export interface ReportFlags extends SharedFlags {
  readonly out: string;
  readonly minConfidence: number;
}

export async function runReport(paths: readonly string[], flags: ReportFlags): Promise<number> {
  const file = new ReportFile(flags.out);
  const { html, summary } = await report({ ...sharedOptions(paths, flags), minConfidence: flags.minConfidence });
  file.save(html);
  return conclude(reportHeadline(flags.out, summary), summary, flags);
}
