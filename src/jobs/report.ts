// The job behind `report`.
// Invariant: nothing here writes a file or prints.

import { readFileSync } from "node:fs";
import { infer } from "../inference/infer.js";
import { loadProject } from "../project/load.js";
import { findReaders } from "../readers/find.js";
import type { ReaderOptions } from "../readers/model.js";
import { surroundingsOf } from "../readers/surroundings.js";
import { collectReport } from "../report/collect.js";
import { renderPage } from "../report/html.js";
import { type Coverage, totalCoverage } from "../report/model.js";
import { rewrite } from "../rewriting/rewrite.js";
import {
  minimumConfidence,
  summarize,
  type Summary,
  timed,
  toSkipped,
  type TypesOptions,
  withMinimumConfidence,
} from "./shared.js";

export type ReportOptions = TypesOptions & ReaderOptions;

export interface ReportSummary extends Summary, Coverage {}

export interface ReportResult {
  /** A whole page, which loads nothing else. */
  readonly html: string;
  readonly summary: ReportSummary;
}

function builtAsset(name: string): string {
  return readFileSync(new URL(`../../out/report-page/${name}`, import.meta.url), "utf8");
}

/** Returns one HTML page about the program, from a single pass of inference, and writes nothing. */
export async function report(options: ReportOptions): Promise<ReportResult> {
  const minimum = minimumConfidence(options);
  const loading = timed(() => loadProject(options));
  const inference = await infer(loading.value, {
    ...options,
    variables: "needed",
    explains: ({ basis }) => basis === "inferred",
  });
  options.onProgress?.({ stage: "emitting" });
  const emitting = timed(() => {
    const { genericClasses, answers } = inference;
    const readers = findReaders(inference, surroundingsOf(options));
    const rewriting = rewrite(inference, withMinimumConfidence(answers, minimum), readers, { genericClasses });
    const data = collectReport(inference, rewriting, minimum);
    const html = renderPage(data, { script: builtAsset("main.js"), style: builtAsset("style.css") });
    return { html, coverage: totalCoverage(data.modules), refused: rewriting.refused };
  });
  const { html, coverage, refused } = emitting.value;
  const summary = summarize(inference, loading, emitting);
  return { html, summary: { ...summary, ...coverage, skipped: [...summary.skipped, ...refused.map(toSkipped)] } };
}
