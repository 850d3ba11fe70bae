// One name for a file, by whatever links the editor or the project reaches it.

import { realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";

/** It need not be saved yet. */
export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path === dirname(path) ? path : join(realPathOf(dirname(path)), basename(path));
  }
}
