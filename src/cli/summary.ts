// The parts of the summary on standard error that every command shares.

import type { Skipped, Summary } from "../app/jobs/shared/model.js";
import { importNotes } from "../common/import-notes.js";
import { printable } from "../common/terminal.js";
import { renderLine } from "../python/project/locations.js";
import type { PythonTarget } from "../python/project/model.js";

/** Variables could not be annotated before Python 3.6. */
const FIRST_WITH_ANNOTATIONS = 6;

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function conflictNote({ conflicts }: Summary): string[] {
  return conflicts === 0 ? [] : [`${counted(conflicts, "conflict")}; \`typesat check\` shows where.`];
}

export function withheldNote(withheld: number, minimum: number): string[] {
  if (withheld === 0) return [];
  const remedy = "`typesat report` shows such answers, and --min-confidence 0 writes them";
  return [`${counted(withheld, "answer")} withheld for a confidence below ${minimum}; ${remedy}.`];
}

export function targetNote({ version, oldestMinor, isAssumed }: PythonTarget): string[] {
  if (oldestMinor < FIRST_WITH_ANNOTATIONS)
    return [`The project allows a Python older than 3.${FIRST_WITH_ANNOTATIONS}, which cannot run annotated code.`];
  const assumption = `Python ${version.join(".")} is assumed, with quotes where 3.${oldestMinor} needs them`;
  return isAssumed ? [`${assumption}; set requires-python or give --python-version.`] : [];
}

function describeSkipped({ file, reason, ...place }: Skipped): string {
  return `skipped ${renderLine(file, place)}: ${reason}`;
}

/** The headline comes last, where a terminal leaves it in view. */
export function renderSummary(headline: readonly string[], summary: Summary): string {
  const { skipped, warnings } = summary;
  const lines = [...skipped.map(describeSkipped), ...warnings.map((warning) => `warning: ${warning}`)];
  lines.push(...importNotes(summary).map((note) => `${note}.`));
  return [...lines, ...headline].map((line) => `${printable(line)}\n`).join("");
}

export function renderStatistics({ statistics: { stages, counts } }: Summary): string {
  const total = Object.values(stages).reduce((sum, each) => sum + each, 0);
  const rows = [
    ...Object.entries({ ...stages, total }).map(([name, time]) => ({ name, value: Math.round(time), unit: " ms" })),
    ...Object.entries(counts).map(([name, value]) => ({ name, value, unit: "" })),
  ];
  const width = Math.max(...rows.map(({ name }) => name.length));
  return rows.map(({ name, value, unit }) => `  ${name.padEnd(width)} ${String(value).padStart(9)}${unit}\n`).join("");
}
