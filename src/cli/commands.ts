// Runs each command: flags to a job, its result to the output, and an exit status back.

import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { renderConcise, renderText } from "../emit/conflict-text.js";
import { toDiagnostic } from "../emit/diagnostics.js";
import { renderExplanations, renderGuards, toExplainedSlot } from "../emit/explanations.js";
import { renderGithub } from "../emit/github.js";
import { unifiedDiff } from "../emit/patch.js";
import type { RuleOptions } from "../emit/rules.js";
import { renderSarif } from "../emit/sarif.js";
import type { SelectionOptions } from "../emit/selection.js";
import { renderSlots } from "../emit/slots.js";
import { paintFor, printableJson } from "../emit/terminal.js";
import type { Conflict } from "../inference/model.js";
import { exclusionOf } from "../project/discover.js";
import { causeOf, UsageError } from "../project/errors.js";
import { type AnnotatedModule, annotateModules, type AnnotateOptions } from "./annotate.js";
import { findConflicts } from "./check.js";
import { findAnswers } from "./explain.js";
import type { Summary, TypesOptions } from "./jobs.js";
import { sendProgress } from "./progress.js";
import { ReportFile } from "./report-file.js";
import { report } from "./report.js";
import { DONE, FINDINGS } from "./status.js";
import { stubModules } from "./stubs.js";
import {
  annotateHeadline,
  checkHeadline,
  conflictNote,
  renderStatistics,
  renderSummary,
  reportHeadline,
  stubsHeadline,
  typesHeadline,
} from "./summary.js";
import { types } from "./types.js";
import { packageVersion } from "./version.js";
import { writeStubs } from "./write-stubs.js";
import { writeCopies, writeInPlace } from "./write.js";

export { stopSolver } from "../solver/lanes.js";

export interface SharedFlags {
  readonly context?: readonly string[];
  readonly exclude?: readonly string[];
  readonly pythonVersion?: string;
  readonly python?: string;
  readonly stubPath?: readonly string[];
  readonly solve: TypesOptions["solve"];
  readonly without?: TypesOptions["without"];
  /** Set where the settings give `exclude`. */
  readonly projectFolder?: string;
  readonly jobs?: number;
  readonly portion?: number;
  readonly stats?: boolean;
  readonly dumpSmt?: string;
}

export interface CheckFlags extends SharedFlags, RuleOptions {
  readonly format: "text" | "concise" | "json" | "sarif" | "github";
  readonly baseline?: string;
  readonly updateBaseline?: boolean;
}

export interface ExplainFlags extends SharedFlags {
  readonly format: "text" | "json";
}

export interface TypesFlags extends ExplainFlags {
  readonly minConfidence: number;
}

export interface AnnotateFlags extends SharedFlags, SelectionOptions {
  readonly write?: boolean;
  readonly out?: string;
  readonly check?: boolean;
  readonly once?: boolean;
  readonly variables: AnnotateOptions["variables"];
  readonly addGenericBase?: boolean;
  readonly futureAnnotations?: boolean;
  readonly verify?: AnnotateOptions["verify"];
  readonly minConfidence: number;
}

export interface StubsFlags extends SharedFlags {
  readonly out: string;
  readonly stubPackage?: boolean;
  readonly includePrivate?: boolean;
  readonly docstrings?: boolean;
  readonly force?: boolean;
  readonly minConfidence: number;
}

export interface ReportFlags extends SharedFlags {
  readonly out: string;
  readonly minConfidence: number;
}

const JSON_VERSION = 1;

function instanceWriter(folder: string): (name: string, text: string) => void {
  return (name, text) => {
    try {
      mkdirSync(folder, { recursive: true });
      writeFileSync(join(folder, `${name.replace(/\.smt2$/, "").replace(/[^\w.-]/g, "_")}.smt2`), text);
    } catch (error) {
      throw new UsageError(`cannot write to ${folder}: ${causeOf(error)}`);
    }
  };
}

export function sharedOptions(paths: readonly string[], flags: SharedFlags): TypesOptions {
  const { context, exclude, pythonVersion, python, stubPath, solve, dumpSmt } = flags;
  const onInstance = dumpSmt === undefined ? undefined : instanceWriter(dumpSmt);
  return {
    paths,
    context,
    exclude,
    pythonVersion,
    python,
    stubPaths: stubPath,
    solve,
    without: flags.without,
    projectFolder: flags.projectFolder,
    jobs: flags.jobs,
    portion: flags.portion,
    onProgress: sendProgress,
    onInstance,
  };
}

export function asJson(fields: Readonly<Record<string, unknown>>): string {
  return printableJson({ version: JSON_VERSION, ...fields });
}

export function conclude(
  headline: readonly string[],
  summary: Summary,
  flags: SharedFlags,
  hasFindings = false,
): number {
  process.stderr.write(renderSummary(headline, summary) + (flags.stats ? renderStatistics(summary) : ""));
  return hasFindings || summary.skipped.length > 0 ? FINDINGS : DONE;
}

/** What an earlier run wrote to `--out` is no part of the program. */
function excludingOutput({ exclude = [], out }: AnnotateFlags | StubsFlags): readonly string[] {
  if (out === "") throw new UsageError("--out needs the name of a folder");
  return out === undefined ? exclude : [...exclude, ...exclusionOf(resolve(), resolve(out))];
}

function diffOf({ module, text }: AnnotatedModule): Buffer {
  return unifiedDiff(module.displayPath, module.encode(module.text), module.encode(text));
}

export async function runAnnotate(paths: readonly string[], flags: AnnotateFlags): Promise<number> {
  const { out } = flags;
  const options = { ...flags, ...sharedOptions(paths, flags), exclude: excludingOutput(flags) };
  const { modules, summary } = await annotateModules(options);
  const changed = modules.filter(({ module, text }) => text !== module.text);

  const isSaved = out !== undefined || flags.write === true;
  const failures = out !== undefined ? writeCopies(modules, paths, out) : flags.write ? writeInPlace(changed) : [];
  if (flags.check) process.stdout.write(changed.map(({ module }) => `${module.displayPath}\n`).join(""));
  else if (!isSaved) process.stdout.write(Buffer.concat(changed.map(diffOf)));

  const done = changed.filter(({ module }) => !failures.some(({ file }) => file === module.displayPath));
  const added = done.reduce((total, each) => total + each.added, 0);
  const final = { ...summary, added, skipped: [...summary.skipped, ...failures] };
  return conclude(annotateHeadline(final, done.length, isSaved), final, flags, flags.check && changed.length > 0);
}

export async function runTypes(paths: readonly string[], flags: TypesFlags): Promise<number> {
  const { slots, summary } = await types({ ...sharedOptions(paths, flags), minConfidence: flags.minConfidence });
  process.stdout.write(flags.format === "json" ? asJson({ slots }) : renderSlots(slots));
  return conclude(typesHeadline(slots, summary), summary, flags);
}

export async function runStubs(paths: readonly string[], flags: StubsFlags): Promise<number> {
  const { out, stubPackage, includePrivate, docstrings, minConfidence, force = false } = flags;
  const exclude = excludingOutput(flags);
  const options = { ...sharedOptions(paths, flags), exclude, stubPackage, includePrivate, docstrings, minConfidence };
  const { stubs, summary } = await stubModules(options);
  const writing = writeStubs(stubs, out, force);
  const final = { ...summary, skipped: [...summary.skipped, ...writing.failures] };
  return conclude(stubsHeadline(writing, out, final), final, flags);
}

export async function runReport(paths: readonly string[], flags: ReportFlags): Promise<number> {
  const file = new ReportFile(flags.out);
  const { html, summary } = await report({ ...sharedOptions(paths, flags), minConfidence: flags.minConfidence });
  file.save(html);
  return conclude(reportHeadline(flags.out, summary), summary, flags);
}

function renderConflicts(conflicts: readonly Conflict[], format: CheckFlags["format"]): string {
  switch (format) {
    case "text":
      return renderText(conflicts, paintFor(process.stdout, process.env));
    case "concise":
      return renderConcise(conflicts, paintFor(process.stdout, process.env));
    case "json":
      return asJson({ diagnostics: conflicts.map(toDiagnostic) });
    case "sarif":
      return renderSarif(conflicts, packageVersion());
    case "github":
      return renderGithub(conflicts.map(toDiagnostic));
  }
}

export async function runCheck(paths: readonly string[], flags: CheckFlags): Promise<number> {
  const { strict, prove, select, ignore, baseline, updateBaseline = false } = flags;
  const options = { ...sharedOptions(paths, flags), strict, prove, select, ignore, baseline, updateBaseline };
  const { conflicts, summary } = await findConflicts(options);
  process.stdout.write(renderConflicts(conflicts, flags.format));
  return conclude(checkHeadline(summary, updateBaseline), summary, flags, conflicts.length > 0);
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
