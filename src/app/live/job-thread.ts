// Runs jobs on a worker thread, which starts on the first call and is restarted if it dies.

import { resourceLimits, Worker } from "node:worker_threads";
import { UsageError } from "../../python/project/errors.js";
import { Cancelled, type Jobs, type JobNotice, type JobRequest, type ThreadMessage } from "./model.js";

export type NoticeListener = (notice: JobNotice) => void;

interface Pending {
  readonly listener?: NoticeListener;
  resolve(result: unknown): void;
  reject(error: Error): void;
}

function toError({ name, message, stack }: NonNullable<ThreadMessage["failure"]>): Error {
  if (name === "Cancelled") return new Cancelled();
  return name === "UsageError" ? new UsageError(message) : Object.assign(new Error(message), { stack });
}

export class JobThread<Known extends Jobs = Jobs> {
  private worker?: Worker;
  private lastId = 0;
  private readonly pending = new Map<number, Pending>();
  /** Shared with the worker: every request whose id is at most this number is cancelled. */
  private readonly cancelled = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));

  constructor(private readonly script: URL) {}

  call<Name extends keyof Known & string>(
    job: Name,
    input: Parameters<Known[Name]>[0],
    listener?: NoticeListener,
  ): ReturnType<Known[Name]> {
    const id = ++this.lastId;
    (this.worker ??= this.start()).postMessage({ id, job, input } satisfies JobRequest);
    const result = new Promise((resolve, reject) => this.pending.set(id, { listener, resolve, reject }));
    return result as ReturnType<Known[Name]>;
  }

  /** Ends all pending jobs at their next checkpoint. The thread lives on, with what it has parsed and compiled. */
  cancel(): void {
    Atomics.store(this.cancelled, 0, this.lastId);
  }

  stop(cause: Error = new Cancelled()): void {
    void this.worker?.terminate();
    this.worker = undefined;
    for (const { reject } of this.pending.values()) reject(cause);
    this.pending.clear();
  }

  private start(): Worker {
    const worker = new Worker(this.script, { workerData: this.cancelled, resourceLimits, stdout: true });
    // Standard output is reserved for results or the protocol, so stray output goes to standard error.
    worker.stdout.on("data", (chunk: Buffer) => process.stderr.write(chunk));
    worker.on("message", (reply: ThreadMessage) => this.receive(reply));
    worker.on("error", (error: NodeJS.ErrnoException) => {
      const isTooLarge = error.code === "ERR_WORKER_OUT_OF_MEMORY";
      if (worker === this.worker)
        this.stop(isTooLarge ? new UsageError("the program is too large for this machine's memory") : error);
    });
    worker.on("exit", () => worker === this.worker && this.stop(new Error("the thread that infers has ended")));
    return worker;
  }

  private receive({ id, notice, result, failure }: ThreadMessage): void {
    const pending = this.pending.get(id);
    if (notice) return pending?.listener?.(notice);
    this.pending.delete(id);
    if (failure) pending?.reject(toError(failure));
    else pending?.resolve(result);
  }
}
