// The parsed files of installed packages. Each pass of `annotate` loads the project afresh, but need not parse them again.

import { causeOf, UnreadableSource } from "./errors.js";
import type { FileTree } from "./file-tree.js";
import { MAX_FILE_BYTES, type ParsedSource, parseSource, readSource } from "./read-source.js";

/** A program that uses the library may see many environments, so the oldest entries go. */
const MAX_FILES = 2000;

const parsed = new Map<string, { readonly bytes: Uint8Array; readonly source: ParsedSource }>();

export function readLibrary(files: FileTree, path: string): ParsedSource | UnreadableSource {
  try {
    if (files.sizeOf(path) > MAX_FILE_BYTES) return readSource(files, path);
    const [bytes, known] = [files.read(path), parsed.get(path)];
    if (known && Buffer.compare(known.bytes, bytes) === 0) return known.source;
    const source = parseSource(bytes);
    if (parsed.size >= MAX_FILES) parsed.delete(parsed.keys().next().value!);
    parsed.set(path, { bytes, source });
    return source;
  } catch (error) {
    return error instanceof UnreadableSource ? error : new UnreadableSource(`it cannot be read: ${causeOf(error)}`);
  }
}
