#!/usr/bin/env node
// The entry point of the `typesat` command. The work runs on a thread, as only there can a program size its own heap.

import { totalmem } from "node:os";
import { setFlagsFromString } from "node:v8";
import { Worker } from "node:worker_threads";
import type { Progress } from "../app/pipeline/model.js";
import { packageFile } from "../common/package-files.js";
import { causeOf } from "../python/project/errors.js";
import { addressLimitMessage, restartWithinLimit } from "./address-space.js";
import { FAILURE } from "./exit-status.js";
import { cleanUpAfter } from "./interruption.js";
import { serveKeyboard } from "./keyboard.js";
import { ProgressLine } from "./progress.js";
import { serveInput } from "./stdin.js";

const MEGABYTE = 2 ** 20;
/** The heap's share of the machine's or the container's memory. */
const HEAP_SHARE = 0.8;
/** Propagation makes short-lived objects so fast that a small nursery doubles the time spent collecting them. */
const NURSERY_MEGABYTES = 192;
const STACK_MEGABYTES = 64;
const GARBAGE_PERCENT = 100;
/** Left to themselves, V8's optimising compilers take half of all processor time, and most of it is never repaid. */
const COMPILER_FLAGS = [
  "--max-inlined-bytecode-size=60",
  "--max-inlined-bytecode-size-cumulative=100",
  "--wasm-tiering-budget=100000000",
];

for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    // The other end of the pipe, such as `head`, has seen enough.
    if (error.code === "EPIPE") return;
    if (stream === process.stdout) process.stderr.write(`error: cannot write the output: ${causeOf(error)}\n`);
    process.exit(FAILURE);
  });
}

function startWorker(): void {
  // Given a large limit, V8 lets garbage grow to three times what is alive before it collects.
  setFlagsFromString(`--heap-growing-percent=${GARBAGE_PERCENT}`);
  for (const flag of COMPILER_FLAGS) setFlagsFromString(flag);
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const worker = new Worker(packageFile("out/bundle/run.js"), {
    argv: process.argv.slice(2),
    stdin: true,
    stdout: true,
    stderr: true,
    resourceLimits: {
      maxOldGenerationSizeMb: Math.floor((HEAP_SHARE * memory) / MEGABYTE),
      maxYoungGenerationSizeMb: NURSERY_MEGABYTES,
      stackSizeMb: STACK_MEGABYTES,
    },
  });
  cleanUpAfter(worker);
  const line = new ProgressLine(process.stderr);
  worker.on("message", ({ progress }: { progress?: Progress }) => progress && line.show(progress));
  serveInput(worker);
  serveKeyboard(worker, () => line.end());
  for (const name of ["stdout", "stderr"] as const) {
    // `pipe()` would stop reading once the other end has closed, and leave the thread waiting.
    worker[name].on("data", (chunk: Buffer) => {
      line.end();
      process[name].write(chunk);
    });
  }
  worker.on("exit", (status) => (process.exitCode ??= status));
  worker.on("error", (error: NodeJS.ErrnoException) => {
    line.end();
    process.exitCode = FAILURE;
    process.stderr.write(
      addressLimitMessage(error.message) ??
        (error.code === "ERR_WORKER_OUT_OF_MEMORY"
          ? "error: the program is too large for this machine's memory; try fewer paths, or --exclude\n"
          : `internal error: ${error.stack ?? error.message}\n`),
    );
  });
}

if (!restartWithinLimit()) startWorker();
