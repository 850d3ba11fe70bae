// Runs `annotate`.

import { unifiedDiff } from "../../rewriting/patch.js";
import type { SelectionOptions } from "../../rewriting/selection.js";
import { type AnnotatedModule, annotateModules, type AnnotateOptions } from "../annotate.js";
import { annotateHeadline } from "../summary.js";
import { writeCopies, writeInPlace } from "../write.js";
import { conclude, excludingOutput, type SharedFlags, sharedOptions } from "./shared.js";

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
