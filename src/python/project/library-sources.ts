// Caches the parsed files of installed packages, as each pass of `annotate` loads the project afresh.

import type { UnreadableSource } from "./errors.js";
import type { FileTree } from "./file-tree.js";
import { type ParsedFiles, type ParsedSource, readSource } from "./read-source.js";

/** A long-lived process may see many environments, so the oldest entries are evicted. */
const MAX_FILES = 2000;

const parsed: ParsedFiles = new Map();

export function readLibrary(files: FileTree, path: string): ParsedSource | UnreadableSource {
  if (parsed.size >= MAX_FILES) parsed.delete(parsed.keys().next().value!);
  return readSource(files, path, parsed);
}
