// The `annotate` command.

import { type Command, Option } from "commander";
import type { AnnotateOptions, AnnotateSummary, EditedFile } from "../../app/jobs/annotate.js";
import { renderLocation } from "../../python/project/locations.js";
import type { SelectionOptions } from "../../writing/rewriting/selection.js";
import { CHECKER_NAMES } from "../../writing/verify/dialects.js";
import {
  collect,
  examples,
  kindsOption,
  variablesOption,
  withholdingOption,
  withoutOption,
  withReaderOptions,
  withSharedOptions,
} from "../flags.js";
import { conflictNote, counted, targetNote, withheldNote } from "../summary.js";
import { finishCommand, excludingOutput, jobOptions, type RunCommand, type SharedFlags } from "./shared.js";

interface AnnotateFlags extends SharedFlags, SelectionOptions {
  readonly write?: boolean;
  readonly out?: string;
  readonly check?: boolean;
  readonly interactive?: boolean;
  readonly once?: boolean;
  readonly variables: AnnotateOptions["variables"];
  readonly addGenericBase?: boolean;
  readonly futureAnnotations?: boolean;
  readonly verify?: AnnotateOptions["verify"];
  readonly minConfidence: number;
}

const SHOWN_BUGS = 10;

function breakdown(opening: string, causes: Readonly<Record<string, number>>): string[] {
  const present = Object.entries(causes).filter(([, count]) => count > 0);
  const total = present.reduce((sum, [, count]) => sum + count, 0);
  const details = present.map(([cause, count]) => `${cause} (${count})`).join(", ");
  return total === 0 ? [] : [`${counted(total, "slot")} ${opening}: ${details}.`];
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

function readerNotes({ assumedReaders }: AnnotateSummary): string[] {
  if (assumedReaders.length === 0) return [];
  const packages = assumedReaders.map((each) => `${each.package} (${each.reason}, ${counted(each.slots, "slot")})`);
  return [`Taken to read annotations at run time: ${packages.join(", ")}; --harmless says otherwise.`];
}

function verificationNote({ verified }: AnnotateSummary): string[] {
  if (!verified) return [];
  const { checker, withdrawn, declared, runs } = verified;
  return [
    `${checker} finds no new error; ${counted(withdrawn, "annotation")} withdrawn in ${counted(runs, "run")}.`,
    ...(declared > 0
      ? [`${counted(declared, "name")} declared on a new line, where ${checker} would find no definition.`]
      : []),
  ];
}

function bugNotes({ verified }: AnnotateSummary): string[] {
  if (!verified?.likelyBugs.length) return [];
  const { checker, likelyBugs } = verified;
  const more = likelyBugs.length - SHOWN_BUGS;
  return [
    `With every annotation, ${checker} finds ${counted(likelyBugs.length, "possible bug")} in the code as it was:`,
    ...likelyBugs.slice(0, SHOWN_BUGS).map((bug) => `  ${renderLocation(bug)}: ${bug.message}`),
    ...(more > 0 ? [`  and ${more} more`] : []),
  ];
}

function annotateHeadline(summary: AnnotateSummary, files: number, isSaved: boolean, minimum: number): string[] {
  const { added, gaps, unnameable, leftAlone, coverage } = summary;
  const percent = (count: number): string => `${Math.floor((100 * count) / coverage.slots)}%`;
  return [
    `${isSaved ? "Added" : "Would add"} ${counted(added, "annotation")} to ${counted(files, "file")}.`,
    ...(added > 0 ? targetNote(summary.target) : []),
    ...verificationNote(summary),
    ...(coverage.slots > 0
      ? [
          `Coverage of parameters and returns: ${percent(coverage.before)} before, ${percent(coverage.after)} after (${coverage.after} of ${coverage.slots}).`,
        ]
      : []),
    ...breakdown("left empty", { ...gaps, "the type has no name there": unnameable }),
    ...withheldNote(summary.withheld, minimum),
    ...breakdown("left alone", leftAlone),
    ...readerNotes(summary),
    ...genericNotes(summary, isSaved),
    ...conflictNote(summary),
    ...bugNotes(summary),
  ];
}

async function runAnnotate(paths: readonly string[], flags: AnnotateFlags): Promise<number> {
  const reviewer = flags.interactive ? new (await import("../dialogue.js")).Dialogue() : undefined;
  const { annotateFiles } = await import("../../app/jobs/annotate.js");
  const { unifiedDiff } = await import("../../writing/rewriting/patch.js");
  const { writeCopies, writeInPlace } = await import("../../app/saving/sources.js");
  const { out } = flags;
  const options = { ...jobOptions(paths, flags), exclude: excludingOutput(flags) };
  const { files, summary } = await annotateFiles(options, reviewer);
  const changed = files.filter(({ before, after }) => Buffer.compare(before, after) !== 0);

  const diffOf = ({ displayPath, before, after }: EditedFile): Buffer => unifiedDiff(displayPath, before, after);
  const isSaved = out !== undefined || flags.write === true;
  const failures = out !== undefined ? writeCopies(files, paths, out) : flags.write ? writeInPlace(changed) : [];
  if (flags.check) process.stdout.write(changed.map(({ displayPath }) => `${displayPath}\n`).join(""));
  else if (!isSaved) process.stdout.write(Buffer.concat(changed.map(diffOf)));

  const done = changed.filter(({ displayPath }) => !failures.some(({ file }) => file === displayPath));
  const added = done.reduce((total, each) => total + each.added, 0);
  const after = done.reduce((total, each) => total + each.covered, summary.coverage.before);
  const coverage = { ...summary.coverage, after };
  const final = { ...summary, added, coverage, skipped: [...summary.skipped, ...failures] };
  const headline = annotateHeadline(final, done.length, isSaved, flags.minConfidence);
  return finishCommand(headline, final, flags, flags.check && changed.length > 0);
}

export function addAnnotateCommand(program: Command, run: RunCommand): void {
  const verify = new Option("--verify <checker>", "withdraw the annotations that give your checker new errors");
  const annotate = program
    .command("annotate")
    .summary("add annotations")
    .description("Adds annotations. Without --write, --out or --check it prints a diff that `git apply` accepts.")
    .addOption(new Option("--write", "edit the files in place").conflicts(["out", "check"]))
    .addOption(new Option("--out <dir>", "write an annotated copy there").conflicts("check"))
    .option("--check", "list the files that would change, and exit with 1 if there are any")
    .addOption(new Option("--interactive", "review the doubtful annotations in the terminal").conflicts("check"))
    .addOption(variablesOption())
    .option("--only <place>", "only this file, folder or dotted name; the rest is still read (repeatable)", collect)
    .addOption(kindsOption())
    .option("--since <revision>", "only the functions and statements that changed since this git revision")
    .option("--once", "stop after one pass: faster, but a second run may fill more slots")
    .option("--add-generic-base", "add `Generic[...]` to the bases of each class that is inferred as generic")
    .option("--future-annotations", "add `from __future__ import annotations` in place of quotes, where that is safe")
    .addOption(verify.choices(CHECKER_NAMES))
    .addOption(withholdingOption())
    .addOption(withoutOption());
  withSharedOptions(withReaderOptions(annotate))
    .addHelpText(
      "after",
      examples(
        "annotate src | git apply",
        "annotate src --context tests --write",
        "annotate src --interactive --write",
        "annotate --since main --kinds return --write",
      ),
    )
    .action((paths: string[], flags: AnnotateFlags) => run(() => runAnnotate(paths, flags)));
}
