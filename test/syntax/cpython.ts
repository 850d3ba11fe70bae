// Holds our parser to CPython's `ast`.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { parseModule, PythonSyntaxError } from "../../src/python/syntax/parse.js";

export interface Reading {
  readonly tree?: unknown;
  readonly error?: string;
}

const SCRIPT = fileURLToPath(new URL("cpython_tree.py", import.meta.url));

export function evaluatePython(expression: string) {
  return execFileSync("python3", ["-c", `import sys, sysconfig; print(${expression})`], { encoding: "utf8" }).trim();
}

export const pythonMinorVersion = Number(evaluatePython("sys.version_info.minor"));

export function readWithCPython(sources: readonly string[]) {
  const output = execFileSync("python3", [SCRIPT], {
    input: JSON.stringify(sources),
    encoding: "utf8",
    maxBuffer: 2 ** 29,
  });
  return output
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line) as Reading);
}

/** Says how we differ from CPython's reading of `source`, if we do. */
export function disagreement(source: string, reading: Reading) {
  let tree;
  try {
    tree = parseModule(source);
  } catch (error) {
    if (!(error instanceof PythonSyntaxError)) throw error;
    return reading.error === undefined ? `only we reject it, at ${error.offset}: ${error.message}` : undefined;
  }
  return reading.error === undefined ? difference(reading.tree, tree) : `only CPython rejects it: ${reading.error}`;
}

function difference(expected: unknown, actual: unknown): string | undefined {
  const mismatch = () => `: expected ${JSON.stringify(expected)?.slice(0, 200)}, found ${String(actual)}`;
  if (typeof expected !== "object" || expected === null)
    return (expected ?? undefined) === actual ? undefined : mismatch();
  if ("$bigint" in expected) return BigInt(expected.$bigint as string) === actual ? undefined : mismatch();
  if ("$number" in expected) return Number(expected.$number) === actual ? undefined : mismatch();
  if ("$named" in expected) return equalButForNames(expected.$named as string, actual) ? undefined : mismatch();
  if (typeof actual !== "object" || actual === null) return mismatch();
  if (Array.isArray(expected) && expected.length !== (actual as unknown[]).length) return mismatch();
  for (const [key, value] of Object.entries(expected)) {
    const found = difference(value, (actual as Record<string, unknown>)[key]);
    if (found !== undefined) return `.${key}${found}`;
  }
  return undefined;
}

/** We decode `\N{...}` as U+FFFD. */
function equalButForNames(expected: string, actual: unknown) {
  if (typeof actual !== "string") return false;
  const [theirs, ours] = [[...expected], [...actual]];
  return theirs.length === ours.length && ours.every((found, index) => found === theirs[index] || found === "\ufffd");
}
