import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const MAIN = join(ROOT, "out/cli/main.js");

/** Runs the built command. `bytes` is its standard output, undecoded. */
export function typesat(cwd: string, ...args: string[]) {
  const env = { ...process.env, FORCE_COLOR: undefined, NO_COLOR: undefined };
  const { status, stdout, stderr } = spawnSync(process.execPath, [MAIN, ...args], { cwd, env });
  return { status, bytes: stdout, stdout: stdout.toString(), stderr: stderr.toString() };
}

export function read(...path: string[]) {
  return readFileSync(join(...path), "utf8");
}
