// Unified diffs. They compare bytes, so `git apply` reproduces any encoding, byte-order mark and line end.

import { keptLines, type LinePair } from "./line-matching.js";

const CONTEXT_LINES = 3;

/** A range of lines that is replaced. `to` is exclusive. */
interface Change {
  readonly from: LinePair;
  readonly to: LinePair;
}

/** Splits into lines that keep their line feeds. Latin-1 maps bytes to characters and back without loss. */
function linesOf(bytes: Uint8Array): string[] {
  const text = Buffer.from(bytes).toString("latin1");
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** Git quotes a name with control characters in it, and ends one with spaces by a tab. */
function headerName(name: string): string {
  const octal = (character: string): string => `\\${character.charCodeAt(0).toString(8).padStart(3, "0")}`;
  const escaped = name.replace(/["\\]|[^ -\uffff]/g, octal);
  if (escaped !== name) return `"${escaped}"`;
  return name.includes(" ") ? `${name}\t` : name;
}

/** The changes, in groups that share their context. */
function hunksOf(before: readonly string[], after: readonly string[]): Change[][] {
  const hunks: Change[][] = [];
  let from: LinePair = [0, 0];
  for (const to of [...keptLines(before, after), [before.length, after.length] as const]) {
    if (to[0] > from[0] || to[1] > from[1]) {
      const last = hunks.at(-1);
      if (last && from[0] - last.at(-1)!.to[0] <= 2 * CONTEXT_LINES) last.push({ from, to });
      else hunks.push([{ from, to }]);
    }
    from = [to[0] + 1, to[1] + 1];
  }
  return hunks;
}

function marked(mark: string, lines: readonly string[]): string {
  return lines.map((line) => mark + (line.endsWith("\n") ? line : `${line}\n\\ No newline at end of file\n`)).join("");
}

function hunkText(changes: readonly Change[], before: readonly string[], after: readonly string[]): string {
  const [start, end] = [changes[0]!.from, changes.at(-1)!.to];
  const leading = Math.min(CONTEXT_LINES, start[0]);
  const trailing = Math.min(CONTEXT_LINES, before.length - end[0]);
  const range = (side: 0 | 1): string => `${start[side] - leading + 1},${leading + end[side] - start[side] + trailing}`;
  const body = changes.map(
    ({ from, to }, index) =>
      marked("-", before.slice(from[0], to[0])) +
      marked("+", after.slice(from[1], to[1])) +
      marked(" ", before.slice(to[0], changes[index + 1]?.from[0] ?? to[0] + trailing)),
  );
  return `@@ -${range(0)} +${range(1)} @@\n${marked(" ", before.slice(start[0] - leading, start[0]))}${body.join("")}`;
}

export function unifiedDiff(file: string, before: Uint8Array, after: Uint8Array): Buffer {
  const [old, now] = [linesOf(before), linesOf(after)];
  const hunks = hunksOf(old, now).map((changes) => hunkText(changes, old, now));
  if (hunks.length === 0) return Buffer.alloc(0);
  return Buffer.concat([
    Buffer.from(`--- ${headerName(`a/${file}`)}\n+++ ${headerName(`b/${file}`)}\n`),
    Buffer.from(hunks.join(""), "latin1"),
  ]);
}
