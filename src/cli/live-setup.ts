// What the commands that keep running hand to their threads.

import type { Setup } from "../live/model.js";
import { packageVersion } from "./version.js";

export function liveSetup(): Setup {
  // This is the same place from `out/cli` and from `out/bundle`.
  const script = new URL("../bundle/live-thread.js", import.meta.url);
  return { script, args: process.argv.slice(2), version: packageVersion() };
}
