// Reads files as they were at a git revision, with those of its submodules.

import { existsSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { groupBy, remember } from "../../common/maps.js";
import { UsageError } from "./errors.js";
import { isWithin, slashedPath } from "./file-tree.js";
import { git, repositoryAround, trackedPaths, unlessGitFails, withoutLinks } from "./git-command.js";
import { VERSION_FILES } from "./versions/version-files.js";

const ENTRY = /^(\d+) \w+ ([0-9a-f]+)\t(.+)$/s;
const LINK_MODE = "120000";
const SUBMODULE_MODE = "160000";

interface Entry {
  readonly repository: string;
  readonly id: string;
  readonly isLink: boolean;
}

/** Whether a file is Python source, or decides how source is found and read. */
function isWanted(path: string): boolean {
  return /\.pyi?$/.test(path) || basename(path) === "py.typed" || Object.hasOwn(VERSION_FILES, basename(path));
}

/** One revision of one repository. All its paths are absolute and real. */
class Snapshot {
  readonly entries = new Map<string, Entry>();
  /** The top folder, and those of the submodules that could be read. */
  readonly repositories = new Set<string>();
  readonly top: string;
  private readonly failure: string;

  /** With `mayBeUnborn`, `HEAD` in a repository without commits counts as an empty revision. */
  constructor(folder: string, revision: string, mayBeUnborn = false) {
    this.failure = `cannot read git:${revision}`;
    if (revision === "") throw new UsageError("`git:` needs a revision, as in git:main or git:main:src");
    if (/^[-^]|\p{Cc}/u.test(revision)) throw new UsageError(`${this.failure}: it is not the name of a revision`);
    const line = (...args: string[]): string => git(folder, args, this.failure).toString().replace(/\n$/, "");
    this.top = resolve(withoutLinks(folder), line("rev-parse", "--show-cdup"));
    this.repositories.add(this.top);
    const findTree = (): string => line("rev-parse", "--verify", "--quiet", "--end-of-options", `${revision}^{tree}`);
    const tree = mayBeUnborn && /^(HEAD|@)$/.test(revision) ? unlessGitFails(findTree) : findTree();
    if (tree !== undefined) this.list(this.top, tree);
  }

  /** Leaves out the paths that the revision lacks. */
  read(paths: readonly string[]): Map<string, Buffer> {
    const byRepository = groupBy(
      paths.filter((each) => this.entries.has(each)),
      (path) => this.entries.get(path)!.repository,
    );
    const contents = new Map<string, Buffer>();
    for (const [repository, own] of byRepository) {
      const ids = own.map((path) => `${this.entries.get(path)!.id}\n`).join("");
      const batch = git(repository, ["cat-file", "--batch"], this.failure, ids);
      let offset = 0;
      for (const path of own) {
        const start = batch.indexOf("\n", offset) + 1;
        const size = Number(batch.toString("latin1", offset, start).split(" ")[2]);
        if (Number.isNaN(size))
          throw new UsageError(`${this.failure}: the repository lacks the contents of ${slashedPath(this.top, path)}`);
        contents.set(path, batch.subarray(start, start + size));
        offset = start + size + 1;
      }
    }
    return contents;
  }

  private list(repository: string, tree: string): void {
    const listing = git(repository, ["ls-tree", "-r", "-z", "--full-tree", tree], this.failure).toString();
    this.repositories.add(repository);
    for (const [, mode, id = "", name] of listing.split("\0").map((entry) => ENTRY.exec(entry) ?? [])) {
      if (name === undefined) continue;
      const path = join(repository, name);
      if (mode !== SUBMODULE_MODE) this.entries.set(path, { repository, id, isLink: mode === LINK_MODE });
      // A submodule that is not checked out or lacks the commit is skipped, as it may well be unused.
      else if (path !== repository && existsSync(join(path, ".git"))) unlessGitFails(() => this.list(path, id));
    }
  }
}

export interface Revision {
  /** Contents by path relative to `cwd`, for the whole repository, as imports may lead anywhere in it. */
  readonly files: Record<string, Uint8Array>;
  /** The absolute paths of symbolic links. `files` has a copy of each link's target, only so that imports resolve. */
  readonly links: readonly string[];
}

export function readRevision(cwd: string, revision: string): Revision {
  const snapshot = new Snapshot(cwd, revision);
  const paths = [...snapshot.entries.keys()];
  const isLink = (path: string): boolean => snapshot.entries.get(path)!.isLink;
  const contents = snapshot.read(paths.filter((path) => !isLink(path) && isWanted(path)));
  const links = snapshot.read(paths.filter(isLink));
  const originals = [...contents];
  for (const [link, text] of links) {
    const target = resolve(dirname(link), text.toString());
    if (isWithin(target, link)) continue;
    for (const [path, bytes] of originals.filter(([each]) => each.startsWith(target) && isWithin(target, each)))
      contents.set(join(link, relative(target, path)), bytes);
  }
  // `PackageLayout` finds the top of a project by its `.git`, as it does on disk.
  for (const repository of snapshot.repositories) contents.set(join(repository, ".git"), Buffer.alloc(0));
  const here = withoutLinks(cwd);
  return {
    files: Object.fromEntries([...contents].map(([path, bytes]) => [slashedPath(here, path), bytes])),
    links: [...links.keys()].map((link) => resolve(cwd, relative(here, link))),
  };
}

/** Returns a function that reads files as they were at a revision, and leaves out those that did not exist then. */
export function openHistory(
  cwd: string,
  revision: string,
  given: readonly string[],
): (files: readonly string[]) => Map<string, Uint8Array> {
  const own = repositoryAround(withoutLinks(cwd));
  const first = repositoryAround(withoutLinks(resolve(cwd, given[0] ?? ".")));
  const isElsewhere = first !== undefined && (own === undefined || !isWithin(own, first));
  const main = new Snapshot(isElsewhere ? first : cwd, revision, true);
  const others = new Map<string, Snapshot | undefined>();
  const snapshotOf = (path: string): Snapshot | undefined => {
    const top = repositoryAround(path);
    if (top === undefined || main.repositories.has(top)) return main;
    return remember(others, top, () => unlessGitFails(() => new Snapshot(top, revision, true)));
  };
  return (files) => {
    const bySnapshot = groupBy(files.map(withoutLinks), (path) => snapshotOf(path));
    const contents = new Map([...bySnapshot].flatMap(([snapshot, paths]) => [...(snapshot?.read(paths) ?? [])]));
    const found = files.map((file) => [file, contents.get(withoutLinks(file))] as const);
    return new Map(found.flatMap(([file, bytes]) => (bytes ? [[file, bytes]] : [])));
  };
}

/** The real paths that a commit in `cwd` can include: the tracked files, without those of submodules. */
export function committableFiles(cwd: string): ReadonlySet<string> | undefined {
  const top = repositoryAround(withoutLinks(cwd));
  return top === undefined ? undefined : trackedPaths(top);
}

/** Outside a repository, every file counts. */
export function committableIn(cwd: string): (file: string) => boolean {
  const tracked = committableFiles(cwd);
  return (file) => tracked?.has(withoutLinks(file)) ?? true;
}
