// The flags and the help that several commands share.

import { Argument, type Command, InvalidArgumentError, Option } from "commander";
import { DEFAULT_MIN_CONFIDENCE } from "../common/default-confidence.js";
import { EVIDENCE_SOURCES } from "../inference/evidence/hint-kinds.js";
import { SLOT_KINDS } from "../writing/rewriting/slot-kinds.js";
import { complaintAboutPackage } from "../writing/runtime-readers/model.js";

export const CACHE_FOLDER = ".typesat_cache";

const PATHS = "the files and folders that form the program (default: the project around the working folder)";

export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function collectCommaList(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...value.split(/[\s,]+/).filter(Boolean)];
}

function parseConfidence(value: string): number {
  const confidence = value.trim() === "" ? NaN : Number(value);
  if (!(confidence >= 0 && confidence <= 1)) throw new InvalidArgumentError("It must be a number from 0 to 1.");
  return confidence;
}

export function formatOption(formats: readonly string[] = ["text", "json"]): Option {
  return new Option("--format <format>", "the form of the output").choices(formats).default("text");
}

export function confidenceOption(description: string): Option {
  return new Option("--min-confidence <n>", description).argParser(parseConfidence);
}

export function withholdingOption(): Option {
  const description = "withhold inferred types below this confidence, up to 1; 0 gives every answer";
  return confidenceOption(description).default(DEFAULT_MIN_CONFIDENCE);
}

export function variablesOption(): Option {
  const option = new Option("--variables <which>", "the variables and attributes to annotate");
  return option.choices(["all", "needed", "minimal", "none"]).default("minimal");
}

/** The flags of a command that reports what `annotate` would do. */
export function withAnnotateOptions(command: Command): Command {
  return command
    .addOption(withholdingOption())
    .addOption(variablesOption())
    .option("--once", "follow only the first pass of `annotate`, which is faster")
    .option("--add-generic-base", "as for `annotate`");
}

function parseFolder(value: string): string {
  if (value === "") throw new InvalidArgumentError("It must be the name of a folder.");
  return value;
}

function parseCount(value: string): number {
  if (!/^[1-9]\d*$/.test(value)) throw new InvalidArgumentError("It must be a whole number from 1 up.");
  return Number(value);
}

export function withoutOption(): Option {
  const choices = [...EVIDENCE_SOURCES, "all"];
  return new Option(
    "--without <source>",
    `ignore one source of evidence: ${choices.join(", ")} (repeatable)`,
  ).argParser((value, earlier?: string[]) => {
    if (!choices.includes(value)) throw new InvalidArgumentError(`It must be one of ${choices.join(", ")}.`);
    return collect(value, earlier);
  });
}

export function kindsOption(): Option {
  return new Option("--kinds <kinds>", `only these kinds of slot: ${SLOT_KINDS.join(", ")}`).argParser(
    (value, earlier?: string[]) => {
      const kinds = collectCommaList(value).map((kind) => kind.replace(/s$/, ""));
      if (kinds.length === 0 || !kinds.every((kind) => SLOT_KINDS.some((each) => each === kind)))
        throw new InvalidArgumentError(`It must be some of ${SLOT_KINDS.join(", ")}, separated by commas.`);
      return [...(earlier ?? []), ...kinds];
    },
  );
}

function collectPackages(value: string, earlier?: string[]): string[] {
  const complaint = collectCommaList(value).map(complaintAboutPackage).find(Boolean);
  if (complaint) throw new InvalidArgumentError(`${complaint}.`);
  return collectCommaList(value, earlier);
}

export function withReaderOptions(command: Command): Command {
  return command
    .option("--readers <packages>", "these packages read annotations at run time (repeatable)", collectPackages)
    .option("--harmless <packages>", "these packages read no annotations at run time (repeatable)", collectPackages);
}

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  typesat ${line}`).join("\n")}`;
}

/** The flags that say which code forms the program. */
export function withProjectOptions(command: Command, paths: Argument): Command {
  return command
    .addArgument(paths)
    .option("--context <path>", "also read this code, such as tests, but never edit it (repeatable)", collect)
    .option("--exclude <pattern>", "skip what matches this .gitignore pattern (repeatable)", collect)
    .addOption(new Option("--tracked", "take only the files that git tracks, as under pre-commit").env("PRE_COMMIT"))
    .option("--python-version <x.y>", "the oldest Python to support (default: what the project states)")
    .option("--python <path>", "the interpreter or environment whose packages are imported")
    .option("--stub-path <dir>", "a folder of stubs that comes before all others (repeatable)", collect);
}

export function jobsOption(): Option {
  return new Option("--jobs <n>", "threads for Z3 (default: one for each core, up to 8)").argParser(parseCount);
}

export function noSettingsOption(): Option {
  return new Option("--no-settings", "do not read [tool.typesat] in pyproject.toml");
}

export function withSharedOptions(command: Command, paths = new Argument("[path...]", PATHS)): Command {
  const solve = new Option(
    "--solve <mode>",
    "give Z3 small components or the whole program, or take each slot's leading candidate",
  );
  return withProjectOptions(command, paths)
    .addOption(solve.choices(["components", "whole", "leading"]).default("components"))
    .addOption(jobsOption())
    .addOption(new Option("--portion <lines>", "has no effect").argParser(parseCount).hideHelp())
    .option(
      "--cache-dir <dir>",
      `keep the cache there (default: ${CACHE_FOLDER} at the top of the project)`,
      parseFolder,
    )
    .option("--no-cache", "neither read nor write the cache")
    .addOption(noSettingsOption())
    .option("--stats", "print the time of each stage and what it counted")
    .option("--dump-smt <dir>", "write each Z3 instance there as SMT-LIB");
}
