// A thread that serves some of the lanes.

import { parentPort, workerData } from "node:worker_threads";
import { LocalHost, type Request } from "./lanes.js";
import { compiledZ3 } from "./z3.js";

await compiledZ3(workerData as object);
const host = new LocalHost();
parentPort!.on("message", (request: Request) => {
  void host.serve(request).then((reply) => parentPort!.postMessage(reply));
});
