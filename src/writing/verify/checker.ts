// Finds and runs the user's own type checker.
// Invariant: it runs without a shell.

import { execFile } from "node:child_process";
import { delimiter, join, resolve } from "node:path";
import { registerLeftover } from "../../common/leftovers.js";
import { findPackageFolders } from "../../python/project/environment.js";
import { causeOf, UsageError } from "../../python/project/errors.js";
import { DiskTree, foldersUpFrom } from "../../python/project/file-tree.js";
import { type CheckerError, type CheckerName, DIALECTS } from "./dialects.js";

export interface Checker {
  readonly name: CheckerName;
  readonly command: string;
  /** The Python of the user's environment, if there is one. */
  readonly interpreter: string | undefined;
}

/** How far to look above `site-packages` for the environment's root, as in `prefix/lib/python3.12/site-packages`. */
const DEEPEST_SITE = 4;
const QUOTED_LINES = 3;

export function findChecker(name: CheckerName, python: string | undefined, cwd: string, root: string): Checker {
  const disk = new DiskTree();
  const [site] = findPackageFolders({ python, cwd, projectFolders: [root, cwd], program: disk, disk });
  const own = (site ? foldersUpFrom(site.path).slice(0, DEEPEST_SITE) : [])
    .flatMap((folder) => [join(folder, "bin"), join(folder, "Scripts")])
    .filter((folder) => disk.kindOf(folder) === "folder")
    .slice(0, 1);
  const find = (program: string, folders: readonly string[]): string | undefined =>
    folders
      .flatMap((folder) => [resolve(folder, `${program}.exe`), resolve(folder, program)])
      .find((path) => disk.kindOf(path) === "file");
  const command = find(name, [...own, ...(process.env.PATH ?? "").split(delimiter).filter(Boolean)]);
  if (command === undefined) {
    throw new UsageError(`cannot verify with ${name}: it is not ${own.map((bin) => `in ${bin} or `).join("")}on PATH`);
  }
  return { name, command, interpreter: find("python", own) ?? find("python3", own) };
}

export function runChecker(
  { name, command, interpreter }: Checker,
  cwd: string,
  paths: readonly string[],
  cacheFolder: string,
): Promise<CheckerError[]> {
  const dialect = DIALECTS[name];
  const args = [...dialect.flags(interpreter, cacheFolder), ...paths];
  // A plugin may be imported through a link of the scratch copy.
  const env = { ...process.env, PYTHONIOENCODING: "utf-8", PYTHONDONTWRITEBYTECODE: "1" };
  return new Promise((succeed, fail) => {
    const child = execFile(command, args, { cwd, env, maxBuffer: Infinity }, (error, stdout, stderr) => {
      release?.();
      const status = error ? error.code : 0;
      const errors = status === 0 || status === 1 ? dialect.read(stdout, status) : undefined;
      if (errors) return succeed(errors);
      const said = `${stderr}\n${stdout}`
        .trim()
        .split(/\s*\n\s*/, QUOTED_LINES)
        .join(" ");
      const ending = error?.signal ? `was ended by ${error.signal}` : `gave no result (status ${status})`;
      const cause = typeof status === "string" ? `cannot be run: ${causeOf(error)}` : ending;
      fail(new UsageError(`cannot verify with ${name}: ${command} ${cause}${said && `: ${said}`}`));
    });
    const release = child.pid === undefined ? undefined : registerLeftover({ pid: child.pid });
    child.stdin?.end();
  });
}
