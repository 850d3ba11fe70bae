// Python programs for tests: written in place, put in a folder, and run.

import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished } from "vitest";

export type Files = Record<string, string | Uint8Array>;

/** Removes the first line break and the indentation that the lines of a template share. */
export function py(strings: TemplateStringsArray, ...values: unknown[]) {
  const lines = String.raw(strings, ...values)
    .split("\n")
    .slice(1);
  const margin = Math.min(...lines.filter((line) => line.trim()).map((line) => line.search(/\S/)));
  return lines.map((line) => (line.trim() ? line.slice(margin) : "")).join("\n");
}

export function folderWith(files: Files) {
  const folder = mkdtempSync(join(tmpdir(), "typesat-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** What the program prints. It has to succeed. */
export function runPython(cwd: string, ...args: string[]) {
  const { status, stdout, stderr } = spawnSync("python3", ["-B", ...args], { cwd, encoding: "utf8" });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return stdout;
}
