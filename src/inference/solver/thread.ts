// A thread that runs scripts, one after another.

import { parentPort, workerData } from "node:worker_threads";
import { runHere } from "./pool.js";
import { compiledZ3 } from "./z3.js";

await compiledZ3(workerData as object);
parentPort!.on("message", (script: string) => {
  void runHere(script).then((reply) => parentPort!.postMessage(reply));
});
