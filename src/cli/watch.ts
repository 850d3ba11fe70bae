// `check --watch`: prints the conflicts again whenever something that they rest on changes.

import { resolve } from "node:path";
import { isatty } from "node:tty";
import { JobThread } from "../app/live/job-thread.js";
import { LiveJob } from "../app/live/live-job.js";
import { printable } from "../common/terminal.js";
import { UsageError } from "../python/project/errors.js";
import { liveSetup } from "./live-setup.js";
import { ProgressLine } from "./progress.js";
import type { Printout, WatchJobs } from "./watch-jobs.js";

const CLEAR_SCREEN = "\x1b[H\x1b[2J";

/** Runs until interrupted, unless the first run fails, as the command line itself is then probably wrong. */
export function watch(): Promise<void> {
  const { script, args } = liveSetup();
  const thread = new JobThread<WatchJobs>(script);
  const terminal = { isTTY: isatty(2), write: process.stderr.write.bind(process.stderr) };
  let line: ProgressLine | undefined;
  let [start, isFirst] = [0, true];

  const show = ({ stdout, stderr }: Printout): void => {
    line?.end();
    const clears = !isFirst && isatty(1) && process.env.TERM !== "dumb";
    isFirst = false;
    // The two streams are not ordered with each other, so standard error waits for standard output.
    process.stdout.write((clears ? CLEAR_SCREEN : "") + stdout, () => {
      process.stderr.write(`${stderr}Watching for changes; Ctrl-C stops.\n`);
    });
  };

  return new Promise((_, reject) => {
    const job: LiveJob<Printout> = new LiveJob(thread, {
      start: (listener) => {
        line?.end();
        [line, start] = [new ProgressLine(terminal), performance.now()];
        return thread.call("check", { cwd: resolve(), args }, listener);
      },
      onProgress: (progress) => line?.show(progress, performance.now() - start),
      onWarning: (message) => process.stderr.write(`warning: ${printable(message)}\n`),
      onResult: show,
      onFailure: (error) => {
        if (isFirst) {
          line?.end();
          job.stop();
          return reject(error);
        }
        const text =
          error instanceof UsageError ? `error: ${printable(error.message)}` : `internal error: ${error.stack}`;
        show({ stdout: "", stderr: `${text}\n` });
      },
    });
  });
}
