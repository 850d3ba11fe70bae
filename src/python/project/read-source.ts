// Reads, decodes and parses one file.

import { LineMap } from "../syntax/lines.js";
import { parseModule, PythonSyntaxError } from "../syntax/parse.js";
import { decodeSource } from "./decode.js";
import { causeOf, UnreadableSource } from "./errors.js";
import type { FileTree } from "./file-tree.js";
import type { SourceModule } from "./model.js";
import { isNotebookPath } from "./notebooks/model.js";
import { parseNotebook } from "./notebooks/read.js";

export type ParsedSource = Pick<SourceModule, "text" | "lines" | "tree" | "encode" | "notebook">;

const MEBIBYTE = 1024 * 1024;
/** Some 400,000 lines of ordinary code. */
export const MAX_FILE_BYTES = 16 * MEBIBYTE;
/** Most of a notebook is its outputs. */
const MAX_NOTEBOOK_BYTES = 256 * MEBIBYTE;

/** A cache by path: each file's bytes when it was last parsed, and the result. */
export type ParsedFiles = Map<string, { readonly bytes: Uint8Array; readonly source: ParsedSource }>;

export function readSource(files: FileTree, path: string, parsed?: ParsedFiles): ParsedSource | UnreadableSource {
  const [limit, parse] = isNotebookPath(path) ? [MAX_NOTEBOOK_BYTES, parseNotebook] : [MAX_FILE_BYTES, parseSource];
  try {
    if (files.sizeOf(path) > limit) {
      return new UnreadableSource(`it is larger than the limit of ${String(limit / MEBIBYTE)} MiB`);
    }
    const [bytes, known] = [files.read(path), parsed?.get(path)];
    if (known && Buffer.compare(known.bytes, bytes) === 0) return known.source;
    const source = parse(bytes);
    parsed?.set(path, { bytes, source });
    return source;
  } catch (error) {
    return error instanceof UnreadableSource ? error : new UnreadableSource(`it cannot be read: ${causeOf(error)}`);
  }
}

export function parseSource(bytes: Uint8Array): ParsedSource {
  const { text, encode } = decodeSource(bytes);
  const lines = new LineMap(text);
  try {
    return { text, lines, tree: parseModule(text), encode };
  } catch (error) {
    if (!(error instanceof PythonSyntaxError)) throw error;
    throw new UnreadableSource(`syntax error: ${error.message}`, lines.position(error.offset).line);
  }
}
