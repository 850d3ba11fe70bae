// What the runners share. Each takes flags to a job, its result to the output, and gives an exit status.

import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { printableJson } from "../../common/terminal.js";
import { exclusionOf } from "../../project/discover.js";
import { causeOf, UsageError } from "../../project/errors.js";
import type { Summary, TypesOptions } from "../jobs.js";
import { sendProgress } from "../progress.js";
import { DONE, FINDINGS } from "../status.js";
import { renderStatistics, renderSummary } from "../summary.js";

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
export function excludingOutput({ exclude = [], out }: SharedFlags & { readonly out?: string }): readonly string[] {
  if (out === "") throw new UsageError("--out needs the name of a folder");
  return out === undefined ? exclude : [...exclude, ...exclusionOf(resolve(), resolve(out))];
}
