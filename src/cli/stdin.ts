// Hands standard input, which only the main thread has, to the working thread.

import type { Readable } from "node:stream";
import { parentPort, type Worker } from "node:worker_threads";

/** For the working thread. Until it asks, the input is left to whoever else reads it, such as a shell's loop. */
export function takeInput(): Readable {
  parentPort!.postMessage({ wantsInput: true });
  return process.stdin;
}

export function serveInput(worker: Worker): void {
  worker.on("message", ({ wantsInput }: { wantsInput?: true }) => {
    if (!wantsInput) return;
    process.stdin.on("error", () => worker.stdin!.end()).pipe(worker.stdin!);
    worker.on("exit", () => process.stdin.destroy());
  });
}
