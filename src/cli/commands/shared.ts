// What the commands share: turning flags into a job's options, printing the summary, and choosing the exit status.

import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Summary, TypesOptions } from "../../app/jobs/shared/model.js";
import { printableJson } from "../../common/terminal.js";
import { exclusionOf } from "../../python/project/discover.js";
import { causeOf, UsageError } from "../../python/project/errors.js";
import { affordableJobs } from "../address-space.js";
import { DONE, PROBLEMS_FOUND } from "../exit-status.js";
import { sendProgress } from "../progress.js";
import { renderStatistics, renderSummary } from "../summary.js";

/** Runs a command and records its exit status. */
export type RunCommand = (job: () => Promise<number>) => Promise<void>;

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

/** Flags are passed on as the job's options of the same name, except for those set here. */
export function jobOptions<Flags extends SharedFlags>(paths: readonly string[], flags: Flags): Flags & TypesOptions {
  const onInstance = flags.dumpSmt === undefined ? undefined : instanceWriter(flags.dumpSmt);
  const jobs = affordableJobs(flags.jobs);
  return { ...flags, paths, jobs, stubPaths: flags.stubPath, onProgress: sendProgress, onInstance };
}

export function asJson(fields: Readonly<Record<string, unknown>>): string {
  return printableJson({ version: JSON_VERSION, ...fields });
}

export function finishCommand(
  headline: readonly string[],
  summary: Summary,
  flags: SharedFlags,
  hasProblems = false,
): number {
  process.stderr.write(renderSummary(headline, summary) + (flags.stats ? renderStatistics(summary) : ""));
  return hasProblems || summary.skipped.some(({ isHarmless }) => !isHarmless) ? PROBLEMS_FOUND : DONE;
}

/** What an earlier run wrote to `--out` is no part of the program. */
export function excludingOutput({ exclude = [], out }: SharedFlags & { readonly out?: string }): readonly string[] {
  if (out === "") throw new UsageError("--out needs the name of a folder");
  return out === undefined ? exclude : [...exclude, ...exclusionOf(resolve(), resolve(out))];
}
