// The words of the summary on standard error.

import { printable } from "../common/terminal.js";
import type { Slot } from "../diagnostics/slots.js";
import type { AnnotateSummary } from "./annotate.js";
import type { CheckSummary } from "./check.js";
import type { Skipped, Summary } from "./jobs.js";
import type { ReportSummary } from "./report.js";
import type { StubWriting } from "./write-stubs.js";

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function breakdown(opening: string, causes: Readonly<Record<string, number>>): string[] {
  const present = Object.entries(causes).filter(([, count]) => count > 0);
  const total = present.reduce((sum, [, count]) => sum + count, 0);
  const details = present.map(([cause, count]) => `${cause} (${count})`).join(", ");
  return total === 0 ? [] : [`${counted(total, "slot")} ${opening}: ${details}.`];
}

export function conflictNote({ conflicts }: Summary): string[] {
  return conflicts === 0 ? [] : [`${counted(conflicts, "conflict")}; \`typesat check\` shows where.`];
}

function genericNotes({ genericClasses }: AnnotateSummary, isSaved: boolean): string[] {
  const { baseAdded, baseWithheld, baseUnsafe } = genericClasses;
  const classes = (count: number): string => (count === 1 ? "1 class" : `${count} classes`);
  const areGeneric = (count: number): string => `${classes(count)} ${count === 1 ? "is" : "are"} generic`;
  return [
    ...(baseAdded > 0 ? [`${isSaved ? "Added" : "Would add"} a \`Generic\` base to ${classes(baseAdded)}.`] : []),
    ...(baseWithheld > 0
      ? [`${areGeneric(baseWithheld)}; --add-generic-base writes type parameters in place of \`Any\`.`]
      : []),
    ...(baseUnsafe > 0 ? [`${areGeneric(baseUnsafe)}, but cannot safely take a \`Generic\` base.`] : []),
  ];
}

function verificationNote({ verified }: AnnotateSummary): string[] {
  if (!verified) return [];
  const { checker, withdrawn, runs } = verified;
  return [`${checker} finds no new error; ${counted(withdrawn, "annotation")} withdrawn in ${counted(runs, "run")}.`];
}

export function annotateHeadline(summary: AnnotateSummary, files: number, isSaved: boolean): string[] {
  const { added, gaps, unnameable, leftAlone, coverage } = summary;
  const percent = (count: number): string => `${Math.floor((100 * count) / coverage.slots)}%`;
  return [
    `${isSaved ? "Added" : "Would add"} ${counted(added, "annotation")} to ${counted(files, "file")}.`,
    ...verificationNote(summary),
    ...(coverage.slots > 0
      ? [
          `Coverage of parameters and returns: ${percent(coverage.before)} before, ${percent(coverage.after)} after (${coverage.after} of ${coverage.slots}).`,
        ]
      : []),
    ...breakdown("left empty", { ...gaps, "the type has no name there": unnameable }),
    ...breakdown("left alone", leftAlone),
    ...genericNotes(summary, isSaved),
    ...conflictNote(summary),
  ];
}

export function typesHeadline(slots: readonly Slot[], summary: Summary): string[] {
  const unknown = slots.filter((slot) => slot.basis === "inferred" && slot.type === "Any").length;
  return [`${counted(slots.length, "slot")}, ${unknown} without a type.`, ...conflictNote(summary)];
}

export function stubsHeadline(
  { written, unchanged, removed }: StubWriting,
  folder: string,
  summary: Summary,
): string[] {
  const parts = [
    `Wrote ${counted(written, "stub")} to ${folder}`,
    ...(unchanged > 0 ? [`${unchanged} unchanged`] : []),
    ...(removed > 0 ? [`removed ${counted(removed, "stale stub")}`] : []),
  ];
  return [`${parts.join("; ")}.`, ...conflictNote(summary)];
}

export function reportHeadline(file: string, { declared, inferred, empty, conflicts }: ReportSummary): string[] {
  const slots = `${counted(declared, "slot")} declared, ${inferred} inferred, ${empty} empty`;
  return [`Wrote ${file}: ${slots}; ${counted(conflicts, "conflict")}.`];
}

export function checkHeadline(
  { conflicts, ignored, baselined, fixed, proofs }: CheckSummary,
  isUpdated: boolean,
): string[] {
  const hidden = [
    ...(ignored > 0 ? [`${ignored} ignored by comments`] : []),
    ...(baselined > 0 && !isUpdated ? [`${baselined} in the baseline`] : []),
  ];
  const found =
    conflicts > 0 ? counted(conflicts, "conflict") : hidden.length > 0 ? "No new conflicts" : "No conflicts";
  const opening = isUpdated ? `Recorded ${counted(baselined, "conflict")} in the baseline` : found;
  return [
    ...(proofs ? [`Claims: ${proofs.proved} proved, ${proofs.refuted} refuted, ${proofs.undecided} undecided.`] : []),
    ...(fixed > 0 ? [`The baseline holds ${counted(fixed, "fixed conflict")}; --update-baseline prunes it.`] : []),
    `${opening}${hidden.length > 0 ? ` (${hidden.join(", ")})` : ""}.`,
  ];
}

function describeSkipped({ file, line, reason }: Skipped): string {
  return `skipped ${file}${line === undefined ? "" : `:${line}`}: ${reason}`;
}

/** The headline comes last, where a terminal leaves it in view. */
export function renderSummary(headline: readonly string[], { skipped, warnings, unresolvedImports }: Summary): string {
  const lines = [...skipped.map(describeSkipped), ...warnings.map((warning) => `warning: ${warning}`)];
  if (unresolvedImports.length > 0)
    lines.push(`Unresolved imports, taken as unknown: ${unresolvedImports.join(", ")}.`);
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
