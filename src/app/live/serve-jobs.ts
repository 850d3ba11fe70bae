// The worker's side of `JobThread`: runs the requested jobs one after another.

import { parentPort, workerData } from "node:worker_threads";
import { Cancelled, type JobControl, type Jobs, type JobRequest, type ThreadMessage } from "./model.js";

async function runRequest(jobs: Jobs, { id, job, input }: JobRequest): Promise<void> {
  const send = (reply: Omit<ThreadMessage, "id">): void => parentPort!.postMessage({ id, ...reply });
  const stopIfCancelled = (): void => {
    // Inference never yields to the event loop, so cancellation comes through shared memory, not a message.
    if (Atomics.load(workerData as Int32Array, 0) >= id) throw new Cancelled();
  };
  const control: JobControl = {
    notify: (notice) => send({ notice }),
    checkpoint: (progress) => {
      stopIfCancelled();
      send({ notice: { progress } });
    },
  };
  try {
    stopIfCancelled();
    send({ result: await jobs[job]!(input as never, control) });
  } catch (error) {
    const { name, message, stack } = error instanceof Error ? error : new Error(String(error));
    send({ failure: { name, message, stack } });
  }
}

export function serveJobs(jobs: Jobs): void {
  let queue = Promise.resolve();
  parentPort!.on("message", (request: JobRequest) => void (queue = queue.then(() => runRequest(jobs, request))));
}
