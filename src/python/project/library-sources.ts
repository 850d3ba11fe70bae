// The parsed files of installed packages. Each pass of `annotate` loads the project afresh, but need not parse them again.

import type { UnreadableSource } from "./errors.js";
import type { FileTree } from "./file-tree.js";
import { type ParsedFiles, type ParsedSource, readSource } from "./read-source.js";

/** A program that uses the library may see many environments, so the oldest entries go. */
const MAX_FILES = 2000;

const parsed: ParsedFiles = new Map();

export function readLibrary(files: FileTree, path: string): ParsedSource | UnreadableSource {
  if (parsed.size >= MAX_FILES) parsed.delete(parsed.keys().next().value!);
  return readSource(files, path, parsed);
}
