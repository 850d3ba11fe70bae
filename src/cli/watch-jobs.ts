// One run of `check --watch`, on its thread.

import type { CheckOptions } from "../app/jobs/check.js";
import { LiveTree } from "../app/live/live-tree.js";
import type { Invocation, JobControl, OptionsParser } from "../app/live/model.js";
import { RerunCache } from "../app/live/rerun-cache.js";
import { type CheckFlags, checkHeadline, renderConflicts } from "./commands/check.js";
import { renderStatistics, renderSummary } from "./summary.js";

export interface Printout {
  readonly stdout: string;
  readonly stderr: string;
}

export type WatchJobs = { check(call: Invocation, control: JobControl): Promise<Printout> };

async function printout(options: CheckOptions & CheckFlags): Promise<Printout> {
  const { findConflicts } = await import("../app/jobs/check.js");
  const { conflicts, summary } = await findConflicts(options);
  return {
    stdout: await renderConflicts(conflicts, options.format),
    stderr: renderSummary(checkHeadline(summary, false), summary) + (options.stats ? renderStatistics(summary) : ""),
  };
}

export function watchJobs(parseOptions: OptionsParser): WatchJobs {
  const rerun = new RerunCache<Printout>(parseOptions);
  const lastGood = new Map<string, Uint8Array>();
  return {
    async check(call, control) {
      const files = new LiveTree(call.cwd, control, { lastGood, keepsEveryFile: true });
      const { stdout, stderr } = await rerun.run(call, files, control, (options) =>
        printout(options as CheckOptions & CheckFlags),
      );
      return { stdout, stderr: [...files.halfTyped.values()].map((note) => `${note}\n`).join("") + stderr };
    },
  };
}
