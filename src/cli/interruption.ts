// Stops the working thread on a signal, and removes the temporary files and processes that it leaves behind.

import { rmSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import type { Worker } from "node:worker_threads";
import type { Leftover, LeftoverNotice } from "../common/leftovers.js";

export const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** A thread cannot be stopped while it waits in a system call. */
const GRACE_MILLISECONDS = 1000;

function clear(leftover: Leftover): void {
  try {
    if ("pid" in leftover) process.kill(leftover.pid);
    else rmSync(leftover.path, { recursive: true, force: true, maxRetries: 3 });
  } catch {
    // It has gone by itself, or nothing more can be done on the way out.
  }
}

export function cleanUpAfter(worker: Worker): void {
  const leftovers = new Map<string, Leftover>();
  worker.on("message", ({ leftover, isGone }: Partial<LeftoverNotice>) => {
    if (!leftover) return;
    if (isGone) leftovers.delete(JSON.stringify(leftover));
    else leftovers.set(JSON.stringify(leftover), leftover);
  });
  // The latest first: a checker has to end before its folder can go.
  const clearAll = (): void => [...leftovers.values()].reverse().forEach(clear);
  process.on("exit", clearAll);
  for (const signal of SIGNALS) {
    // Ctrl-C arrives twice where a parent passes it on, and the second must not cut the clearing short.
    process.on(signal, () => {
      void Promise.race([worker.terminate(), setTimeout(GRACE_MILLISECONDS)]).then(() => {
        clearAll();
        // Dying of the signal tells a shell to stop its own script too.
        process.removeAllListeners(signal).kill(process.pid, signal);
      });
    });
  }
}
