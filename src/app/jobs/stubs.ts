// The job behind `stubs`.
// Invariant: nothing here writes a file or prints.

import { loadProject } from "../../python/project/load.js";
import { bearsGeneratedMark } from "../../python/project/overlay.js";
import { generateStubs, type Stub } from "../../writing/stubs/generate.js";
import type { StubStyle } from "../../writing/stubs/model.js";
import { withCache } from "./shared/caching.js";
import { summarize, type Summary, timed, type TypesOptions } from "./shared/model.js";
import { inferAndCheck } from "./shared/shown-conflicts.js";
import { asUnknown, markWithheld, minimumConfidence } from "./shared/withholding.js";

export interface StubsOptions extends TypesOptions, StubStyle {
  /** Lays the stubs out as PEP 561 stub-only packages: `pkg-stubs/mod.pyi`. */
  readonly stubPackage?: boolean;
}

export interface StubFile {
  /** Relative to the output folder, with `/`. */
  readonly file: string;
  readonly text: string;
}

export interface StubsSummary extends Summary {
  /** Types that the stubs leave out, as they are below the minimum confidence. */
  readonly withheld: number;
}

export interface StubsResult {
  readonly files: readonly StubFile[];
  readonly summary: StubsSummary;
}

/** A stub-only distribution holds packages alone, so a lone module becomes one. */
function inStubPackage(file: string): string {
  return file.includes("/") ? file.replace("/", "-stubs/") : file.replace(/\.pyi$/, "-stubs/__init__.pyi");
}

/** `stubs`, with the module that each stub describes. A caller that shows no conflicts can give a plain `infer`. */
export async function stubModules(
  options: StubsOptions,
  infer = inferAndCheck,
): Promise<{ stubs: readonly Stub[]; summary: StubsSummary }> {
  const minimum = minimumConfidence(options);
  const loading = timed(() => loadProject(options, new Map(), { takesNotebooks: false }));
  const inference = await infer(loading.value, { ...options, variables: "interface" });
  const marked = markWithheld(inference.answers, inference.genericClasses, minimum, { isChecked: false });
  const answers = marked.map((answer) => (answer.withheld ? asUnknown(answer) : answer));
  const emitting = timed(() => generateStubs({ ...inference, answers }, options));
  const summary = summarize(inference, loading, emitting);
  const refused = emitting.value.refused.map(({ displayPath, reason }) => ({ file: displayPath, reason }));
  const withheld = answers.filter((each) => each.withheld && emitting.value.declared.has(each.node)).length;
  // A generated stub is loaded as a module only if its source is gone, so it is stale.
  const current = emitting.value.stubs.filter(({ module }) => !(module.isStub && bearsGeneratedMark(module.text)));
  return {
    stubs: current.map((stub) => (options.stubPackage ? { ...stub, file: inStubPackage(stub.file) } : stub)),
    summary: { ...summary, withheld, skipped: [...summary.skipped, ...refused] },
  };
}

/** Returns the stub of each module, and writes nothing. */
export function stubs(options: StubsOptions): Promise<StubsResult> {
  return withCache("stubs", options, async (withCaching) => {
    const { stubs: made, summary } = await stubModules(withCaching);
    return { files: made.map(({ file, text }) => ({ file, text })), summary };
  });
}
