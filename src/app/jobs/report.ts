// The job behind `report`.
// Invariant: nothing here writes a file or prints.

import { readFileSync } from "node:fs";
import type { Conflict } from "../../checking/conflicts/model.js";
import { importNotes } from "../../common/import-notes.js";
import { packageFile } from "../../common/package-files.js";
import { renderLine } from "../../python/project/locations.js";
import { collectReport } from "../../tools/report/collect.js";
import { renderPage } from "../../tools/report/html.js";
import { type Coverage, totalCoverage } from "../../tools/report/model.js";
import { annotateModules, type AnnotateOptions } from "./annotate.js";
import { AnswerLog } from "./annotating/answer-log.js";
import { withCache } from "./shared/caching.js";
import { type Summary, timed } from "./shared/model.js";

export type ReportOptions = Omit<AnnotateOptions, "verify">;

export interface ReportSummary extends Summary, Coverage {
  /** How many of the empty slots have a type below the minimum confidence. */
  readonly withheld: number;
}

export interface ReportResult {
  /** A whole page, which loads nothing else. */
  readonly html: string;
  readonly summary: ReportSummary;
}

function builtAsset(name: string): string {
  return readFileSync(packageFile(`out/report-page/${name}`), "utf8");
}

function notesOf(summary: Summary): string[] {
  const { skipped, warnings } = summary;
  return [
    ...skipped.map(({ file, reason, ...place }) => `Skipped ${renderLine(file, place)}: ${reason}`),
    ...warnings.map((warning) => `Warning: ${warning}`),
    ...importNotes(summary),
  ];
}

async function drawReport(options: ReportOptions): Promise<ReportResult> {
  const reported = new AnswerLog();
  let shown: readonly Conflict[] = [];
  const { modules, summary } = await annotateModules(options, {
    needsExplanation: () => true,
    onPass: (pass) => {
      shown = pass.conflicts;
      reported.record(pass);
      return true;
    },
  });
  const drawing = timed(() => {
    const targets = modules.map(({ module }) => module);
    const data = collectReport(targets, reported.all, shown, notesOf(summary));
    const html = renderPage(data, { script: builtAsset("main.js"), style: builtAsset("style.css") });
    return { html, coverage: totalCoverage(data.modules) };
  });
  const { html, coverage } = drawing.value;
  const { conflicts, skipped, unresolvedImports, untypedImports, warnings, withheld } = summary;
  const { stages, counts } = summary.statistics;
  const statistics = { stages: { ...stages, emitting: stages.emitting! + drawing.milliseconds }, counts };
  return {
    html,
    summary: { conflicts, skipped, unresolvedImports, untypedImports, warnings, statistics, ...coverage, withheld },
  };
}

/** Returns one HTML page about what `annotate` would make of the program, and writes nothing. */
export function report(options: ReportOptions): Promise<ReportResult> {
  return withCache("report", options, drawReport);
}
