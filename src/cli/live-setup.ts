// What `lsp` and `check --watch` need in order to start their inference threads.

import type { LiveSetup } from "../app/live/model.js";
import { packageFile } from "../common/package-files.js";
import { packageVersion } from "./version.js";

export function liveSetup(): LiveSetup {
  const script = packageFile("out/bundle/live-thread.js");
  return { script, args: process.argv.slice(2), version: packageVersion() };
}
