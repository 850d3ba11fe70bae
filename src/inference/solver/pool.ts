// Runs Z3 scripts on a pool of threads. The number of threads changes no answer, as a reply depends only on its script.

import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { packageFile } from "../../common/package-files.js";
import type { ReplyCache } from "./reply-cache.js";
import { compiledZ3, unloadZ3, withSolver } from "./z3.js";

const MAX_THREADS = 8;

/** Z3's output, or undefined if Z3 crashed. */
export type SolverReply = string | undefined;

export async function runHere(script: string): Promise<SolverReply> {
  return withSolver((run) => {
    try {
      return run(script);
    } catch {
      return undefined;
    }
  });
}

class Thread {
  readonly waiting: { resolve(reply: SolverReply): void; reject(error: unknown): void }[] = [];
  readonly worker: Worker;

  constructor(module: object) {
    this.worker = new Worker(packageFile("out/inference/solver/thread.js"), { workerData: module, execArgv: [] });
    this.worker.on("message", (reply: SolverReply) => {
      this.waiting.shift()!.resolve(reply);
      if (this.waiting.length === 0) this.worker.unref();
    });
    this.worker.on("error", (error) => this.waiting.splice(0).forEach((each) => each.reject(error)));
    this.worker.unref();
  }

  run(script: string): Promise<SolverReply> {
    this.worker.ref();
    this.worker.postMessage(script);
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }
}

const threads: Thread[] = [];

export class Pool {
  constructor(
    private readonly jobs = availableParallelism(),
    private readonly replies?: ReplyCache,
  ) {}

  async run(script: string): Promise<SolverReply> {
    const cached = this.replies?.entryFor(script);
    const reply = cached?.reply ?? (await (this.jobs === 1 ? runHere(script) : this.runOnThread(script)));
    if (reply !== undefined) cached?.keep(reply);
    return reply;
  }

  /** A thread is only started once all the others are busy. */
  private async runOnThread(script: string): Promise<SolverReply> {
    const module = await compiledZ3();
    const [idlest] = threads.slice(0, this.jobs).sort((a, b) => a.waiting.length - b.waiting.length);
    if (idlest && (idlest.waiting.length === 0 || threads.length >= Math.min(this.jobs, MAX_THREADS)))
      return idlest.run(script);
    threads.push(new Thread(module));
    return threads.at(-1)!.run(script);
  }
}

/** Releases Z3's threads and memory. They do not keep a process alive, and a later job starts them again. */
export async function stopSolver(): Promise<void> {
  unloadZ3();
  await Promise.all(threads.splice(0).map(({ worker }) => worker.terminate()));
}
