// Spreads scripts over threads without letting their number change an answer:
// each script goes to a fixed lane, which is one Z3 context, and only the lanes are shared out.

import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { remember } from "../common/maps.js";
import { compiledZ3, Context, unloadZ3 } from "./z3.js";

export const LANES = 8;

/** Without a script, the lane's context is closed. */
export interface Request {
  readonly lane: number;
  readonly script?: string;
}

/** Undefined where Z3 broke down. */
export type Reply = string | undefined;

interface Host {
  serve(request: Request): Promise<Reply>;
}

/** Runs the lanes on this thread. */
export class LocalHost implements Host {
  private readonly contexts = new Map<number, Promise<Context>>();
  private last: Promise<unknown> = Promise.resolve();

  serve(request: Request): Promise<Reply> {
    const reply = this.last.then(() => this.answer(request));
    this.last = reply.catch(() => undefined);
    return reply;
  }

  private async answer({ lane, script }: Request): Promise<Reply> {
    const context = await remember(this.contexts, lane, () => Context.open());
    try {
      if (script !== undefined) return context.run(script);
      context.close();
    } catch {
      // The context is in no state to be used again, or even to be closed.
    }
    this.contexts.delete(lane);
    return undefined;
  }
}

class ThreadHost implements Host {
  private readonly waiting: { resolve(reply: Reply): void; reject(error: unknown): void }[] = [];
  readonly worker: Worker;

  constructor(module: object) {
    // This is the same place from `src/solver` and from `out/solver`.
    this.worker = new Worker(new URL("../../out/solver/thread.js", import.meta.url), {
      workerData: module,
      execArgv: [],
    });
    this.worker.on("message", (reply: Reply) => {
      this.waiting.shift()!.resolve(reply);
      if (this.waiting.length === 0) this.worker.unref();
    });
    this.worker.on("error", (error) => this.waiting.splice(0).forEach((each) => each.reject(error)));
    this.worker.unref();
  }

  serve(request: Request): Promise<Reply> {
    this.worker.ref();
    this.worker.postMessage(request);
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }
}

const threads: ThreadHost[] = [];
let nextLane = 0;

export class Lanes {
  private readonly first = (nextLane += LANES);
  private count = 0;

  private constructor(private readonly hosts: readonly Host[]) {}

  static async open(jobs = availableParallelism()): Promise<Lanes> {
    if (jobs === 1) return new Lanes([new LocalHost()]);
    const module = await compiledZ3();
    while (threads.length < Math.min(jobs, LANES)) threads.push(new ThreadHost(module));
    return new Lanes(threads.slice(0, jobs));
  }

  run(script: string): Promise<Reply> {
    return this.send(this.count++ % LANES, script);
  }

  async close(): Promise<void> {
    await Promise.all(Array.from({ length: Math.min(this.count, LANES) }, (_, lane) => this.send(lane)));
  }

  private send(lane: number, script?: string): Promise<Reply> {
    return this.hosts[lane % this.hosts.length]!.serve({ lane: this.first + lane, script });
  }
}

/** Releases Z3's threads and memory. They do not keep a process alive, and a later job starts them again. */
export async function stopSolver(): Promise<void> {
  unloadZ3();
  await Promise.all(threads.splice(0).map(({ worker }) => worker.terminate()));
}
