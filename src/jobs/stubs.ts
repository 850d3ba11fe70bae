// The job behind `stubs`.
// Invariant: nothing here writes a file or prints.

import { infer } from "../inference/infer.js";
import { loadProject } from "../project/load.js";
import { bearsGeneratedMark } from "../project/overlay.js";
import { generateStubs, type Stub } from "../stubs/generate.js";
import type { StubStyle } from "../stubs/model.js";
import {
  minimumConfidence,
  summarize,
  type Summary,
  timed,
  type TypesOptions,
  withMinimumConfidence,
} from "./shared.js";

export interface StubsOptions extends TypesOptions, StubStyle {
  /** Lays the stubs out as PEP 561 stub-only packages: `pkg-stubs/mod.pyi`. */
  readonly stubPackage?: boolean;
}

export interface StubFile {
  /** Relative to the output folder, with `/`. */
  readonly file: string;
  readonly text: string;
}

export interface StubsResult {
  readonly files: readonly StubFile[];
  readonly summary: Summary;
}

/** A stub-only distribution holds packages alone, so a lone module becomes one. */
function inStubPackage(file: string): string {
  return file.includes("/") ? file.replace("/", "-stubs/") : file.replace(/\.pyi$/, "-stubs/__init__.pyi");
}

/** `stubs`, with the module that each stub describes. */
export async function stubModules(options: StubsOptions): Promise<{ stubs: readonly Stub[]; summary: Summary }> {
  const minimum = minimumConfidence(options);
  const loading = timed(() => loadProject(options));
  const inference = await infer(loading.value, { ...options, variables: "interface" });
  const answers = withMinimumConfidence(inference.answers, minimum);
  const emitting = timed(() => generateStubs({ ...inference, answers }, options));
  const summary = summarize(inference, loading, emitting);
  const refused = emitting.value.refused.map(({ displayPath, reason }) => ({ file: displayPath, reason }));
  // The source of such a stub is gone, or it would have been hidden.
  const current = emitting.value.stubs.filter(({ module }) => !(module.isStub && bearsGeneratedMark(module.text)));
  return {
    stubs: current.map((stub) => (options.stubPackage ? { ...stub, file: inStubPackage(stub.file) } : stub)),
    summary: { ...summary, skipped: [...summary.skipped, ...refused] },
  };
}

/** Returns the stub of each module, and writes nothing. */
export async function stubs(options: StubsOptions): Promise<StubsResult> {
  const { stubs: made, summary } = await stubModules(options);
  return { files: made.map(({ file, text }) => ({ file, text })), summary };
}
