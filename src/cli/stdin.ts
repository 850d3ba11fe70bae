// Hands standard input, which only the main thread has, to the working thread.

import type { Readable } from "node:stream";
import { parentPort, type Worker } from "node:worker_threads";

/** Called on the working thread. Until then standard input is left unread, as a shell loop may need it. */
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
