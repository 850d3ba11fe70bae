// Runs `stubs`.

import { stubModules } from "../stubs.js";
import { stubsHeadline } from "../summary.js";
import { writeStubs } from "../write-stubs.js";
import { conclude, excludingOutput, type SharedFlags, sharedOptions } from "./shared.js";

export interface StubsFlags extends SharedFlags {
  readonly out: string;
  readonly stubPackage?: boolean;
  readonly includePrivate?: boolean;
  readonly docstrings?: boolean;
  readonly force?: boolean;
  readonly minConfidence: number;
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
