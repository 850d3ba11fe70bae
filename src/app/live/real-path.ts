// Gives a file one canonical path, whichever symbolic links lead to it.

import { realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";

/** Also works for a file that does not exist yet. */
export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path === dirname(path) ? path : join(realPathOf(dirname(path)), basename(path));
  }
}
