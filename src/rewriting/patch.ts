// Unified diffs. They compare bytes, so `git apply` reproduces any encoding, byte-order mark and line end.

import { structuredPatch } from "diff";

const CONTEXT_LINES = 3;

/** Latin-1 gives each byte one character, and back again. */
function asByteString(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString("latin1");
}

/** Git quotes a name with control characters in it, and ends one with spaces by a tab. */
function headerName(name: string): string {
  const escaped = name.replace(/["\\]|[^ -\uffff]/g, (character) => {
    return `\\${character.charCodeAt(0).toString(8).padStart(3, "0")}`;
  });
  if (escaped !== name) return `"${escaped}"`;
  return name.includes(" ") ? `${name}\t` : name;
}

export function unifiedDiff(file: string, before: Uint8Array, after: Uint8Array): Buffer {
  const options = { context: CONTEXT_LINES };
  const { hunks } = structuredPatch(file, file, asByteString(before), asByteString(after), "", "", options);
  if (hunks.length === 0) return Buffer.alloc(0);
  const lines = hunks.flatMap((hunk) => [
    `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`,
    ...hunk.lines,
  ]);
  return Buffer.concat([
    Buffer.from(`--- ${headerName(`a/${file}`)}\n+++ ${headerName(`b/${file}`)}\n`),
    Buffer.from(`${lines.join("\n")}\n`, "latin1"),
  ]);
}
