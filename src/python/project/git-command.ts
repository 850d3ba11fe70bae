// Runs git.
// Invariant: git runs without a shell, and only reads; the work tree and the index stay as they are.

import { spawnSync } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { causeOf, UsageError } from "./errors.js";

/** Git sets these in a hook. They name the repository of the commit, so they are removed for any other repository. */
const REPOSITORY_VARIABLES = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY|PREFIX)$/;

/** Follows links as far as the path exists. */
export function withoutLinks(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path === dirname(path) ? path : join(withoutLinks(dirname(path)), basename(path));
  }
}

/** The top of the innermost work tree around a real path. */
export function repositoryAround(path: string): string | undefined {
  if (existsSync(join(path, ".git"))) return path;
  return path === dirname(path) ? undefined : repositoryAround(dirname(path));
}

function environmentIn(folder: string): NodeJS.ProcessEnv {
  if (repositoryAround(withoutLinks(folder)) === repositoryAround(withoutLinks(resolve()))) return process.env;
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !REPOSITORY_VARIABLES.test(name)));
}

/** Returns git's output, or throws a `UsageError` whose message starts with `failure`. */
export function git(cwd: string, args: readonly string[], failure: string, input?: string): Buffer {
  const options = { cwd, input, env: environmentIn(cwd), maxBuffer: Infinity };
  // `core.fsmonitor` is switched off, as it would let the repository's settings run any command.
  const { error, status, stdout, stderr } = spawnSync("git", ["-c", "core.fsmonitor=", ...args], options);
  if (error) throw new UsageError(`${failure}: git cannot be run: ${causeOf(error)}`);
  if (status === 0) return stdout;
  const [cause = ""] = stderr.toString().split("\n");
  throw new UsageError(`${failure}: ${cause.replace(/^(fatal|error): /, "") || "there is no such revision"}`);
}

export function unlessGitFails<T>(ask: () => T): T | undefined {
  try {
    return ask();
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}

/** The real paths of the files in the index, and of the folders that lead to them. */
export function trackedPaths(top: string): Set<string> {
  const paths = new Set([top]);
  const listing = git(top, ["ls-files", "-z"], "cannot list the files that git tracks").toString();
  for (const name of listing.split("\0"))
    for (let path = resolve(top, name); !paths.has(path); path = dirname(path)) paths.add(path);
  return paths;
}
