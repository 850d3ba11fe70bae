// Reads the Python files of a git revision into memory.
// Invariant: git runs without a shell, and only reads; the work tree and the index stay as they are.

import { spawnSync } from "node:child_process";
import { posix } from "node:path";
import { causeOf, UsageError } from "./errors.js";

/** Source, and the files that decide how it is found and read. */
const WANTED = /(\.pyi?|(^|\/)(pyproject\.toml|setup\.cfg|py\.typed))$/;
/** Links and submodules have other modes. */
const REGULAR_FILE = /^100\d{3} blob ([0-9a-f]+)\t(.+)$/s;

function git(cwd: string, args: readonly string[], failure: string, input?: string): Buffer {
  const { error, status, stdout, stderr } = spawnSync("git", args, { cwd, input, maxBuffer: Infinity });
  if (error) throw new UsageError(`${failure}: git cannot be run: ${causeOf(error)}`);
  if (status === 0) return stdout;
  const [cause = ""] = stderr.toString().split("\n");
  throw new UsageError(`${failure}: ${cause.replace(/^(fatal|error): /, "") || "there is no such revision"}`);
}

/** Contents by path relative to `cwd`, for the whole repository, as imports may lead anywhere in it. */
export function readRevision(cwd: string, revision: string): Record<string, Uint8Array> {
  const failure = `cannot read git:${revision}`;
  if (revision === "") throw new UsageError("`git:` needs a revision, as in git:main or git:main:src");
  if (/^[-^]|\p{Cc}/u.test(revision)) throw new UsageError(`${failure}: it is not the name of a revision`);
  const line = (...args: string[]): string => git(cwd, args, failure).toString().replace(/\n$/, "");
  const prefix = line("rev-parse", "--show-prefix");
  const tree = line("rev-parse", "--verify", "--quiet", "--end-of-options", `${revision}^{tree}`);
  const entries = line("ls-tree", "-r", "-z", "--full-tree", tree)
    .split("\0")
    .flatMap((entry) => {
      const [, id, path] = REGULAR_FILE.exec(entry) ?? [];
      return id && path && WANTED.test(path) ? [{ id, path }] : [];
    });

  const batch = git(cwd, ["cat-file", "--batch"], failure, entries.map(({ id }) => `${id}\n`).join(""));
  const fromHere = (path: string): string => posix.relative(`/${prefix}`, `/${path}`);
  // The layout takes `.git` for the top of the project, as it does on disk.
  const files: Record<string, Uint8Array> = { [fromHere(".git")]: new Uint8Array() };
  let offset = 0;
  for (const { path } of entries) {
    const start = batch.indexOf("\n", offset) + 1;
    const size = Number(batch.toString("latin1", offset, start).split(" ")[2]);
    if (Number.isNaN(size)) throw new UsageError(`${failure}: the repository lacks the contents of ${path}`);
    files[fromHere(path)] = batch.subarray(start, start + size);
    offset = start + size + 1;
  }
  return files;
}
