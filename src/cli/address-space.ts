// Fits a run into a limit on address space (`ulimit -v`), as shared machines and batch systems set one.

import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { FAILURE } from "./exit-status.js";
import { SIGNALS } from "./interruption.js";

const GIGABYTE = 2 ** 30;
/** Without this, V8 reserves 10 GB around each WebAssembly memory, in place of checking its bounds. */
const NO_GUARD_REGIONS = "--disable-wasm-trap-handler";
/** Z3's memory, and the thread around it. */
const THREAD_BYTES = 3 * GIGABYTE;
/** What the working thread needs, including its own Z3. */
const BASE_BYTES = 6 * GIGABYTE;
/** Enough for all threads with their guard regions. */
const AMPLE_BYTES = 128 * GIGABYTE;

/** The limit in bytes, or undefined if there is none or it is ample. */
function addressLimit(): number | undefined {
  try {
    const limit = Number(/^Max address space +(\d+)/m.exec(readFileSync("/proc/self/limits", "utf8"))?.[1]);
    return limit < AMPLE_BYTES ? limit : undefined;
  } catch {
    return undefined;
  }
}

export function affordableJobs(jobs: number | undefined): number | undefined {
  const limit = addressLimit();
  if (limit === undefined) return jobs;
  return Math.max(1, Math.min(jobs ?? availableParallelism(), Math.floor((limit - BASE_BYTES) / THREAD_BYTES)));
}

/** The message for a failure that the limit explains. Without a `cause`, the process died for want of memory. */
export function addressLimitMessage(cause?: string): string | undefined {
  const limit = addressLimit();
  const isOfMemory = cause === undefined || /allocat|out of memory|memory limit|ENOMEM|EAGAIN/i.test(cause);
  if (limit === undefined || !isOfMemory) return undefined;
  const size = (limit / GIGABYTE).toFixed(1);
  return `error: the limit on address space, ${size} GB, is too low for this run; raise it with \`ulimit -v\`\n`;
}

/** Under a limit, restarts Node with `NO_GUARD_REGIONS`. Returns whether a child process has taken over. */
export function restartWithinLimit(): boolean {
  const canHelp = process.allowedNodeEnvironmentFlags.has(NO_GUARD_REGIONS);
  if (!canHelp || process.execArgv.includes(NO_GUARD_REGIONS) || addressLimit() === undefined) return false;
  const child = spawn(process.execPath, [...process.execArgv, NO_GUARD_REGIONS, ...process.argv.slice(1)], {
    stdio: "inherit",
    // The C library would reserve 64 MB for each thread.
    env: { MALLOC_ARENA_MAX: "2", ...process.env },
  });
  for (const signal of SIGNALS) process.on(signal, () => child.kill(signal));
  const fail = (): void => {
    process.stderr.write(addressLimitMessage() ?? "");
    process.exitCode = FAILURE;
  };
  child.on("error", fail);
  child.on("exit", (status, signal) => {
    if (signal === null) process.exitCode = status ?? FAILURE;
    else if (SIGNALS.some((each) => each === signal)) process.removeAllListeners(signal).kill(process.pid, signal);
    else fail();
  });
  return true;
}
