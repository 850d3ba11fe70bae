// Finds the folders of installed packages from an environment's layout.
// Invariant: nothing is run, neither the interpreter nor the code lines of `.pth` files.

import { basename, delimiter, dirname, join, resolve } from "node:path";
import { UsageError } from "./errors.js";
import { compareText, readOptionalText, type FileTree } from "./file-tree.js";

export interface Folder {
  readonly files: FileTree;
  readonly path: string;
}

export interface EnvironmentQuery {
  /** An interpreter, by its path or its name on `PATH`, or an environment's folder. */
  readonly python: string | undefined;
  readonly cwd: string;
  /** Where a `.venv` may stand, nearest first. */
  readonly projectFolders: readonly string[];
  readonly program: FileTree;
  readonly disk: FileTree;
}

export function findPackageFolders({ python, cwd, projectFolders, program, disk }: EnvironmentQuery): Folder[] {
  if (python !== undefined) {
    const path = resolve(cwd, python);
    const files = program.kindOf(path) ? program : disk;
    const location = files.kindOf(path) ? path : findCommand(disk, python);
    if (location === undefined) throw new UsageError(`no such interpreter or environment: ${python}`);
    const folders = packageFoldersOf(files, location);
    if (folders.length === 0) throw new UsageError(`found no site-packages folder that belongs to ${python}`);
    return folders;
  }
  const active = process.env.VIRTUAL_ENV;
  const activeFolders = active ? packageFoldersOf(disk, resolve(cwd, active)) : [];
  if (activeFolders.length > 0) return activeFolders;
  const local = projectFolders.map((folder) => join(folder, ".venv")).find((path) => program.kindOf(path) === "folder");
  return local === undefined ? [] : packageFoldersOf(program, local);
}

function findCommand(disk: FileTree, name: string): string | undefined {
  if (basename(name) !== name) return undefined;
  return (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => [resolve(folder, name), resolve(folder, `${name}.exe`)])
    .find((path) => disk.kindOf(path) === "file");
}

function packageFoldersOf(files: FileTree, location: string): Folder[] {
  const real = files.realPath(location);
  const isInterpreter = files.kindOf(location) === "file";
  const version = isInterpreter ? /\d\.\d+t?/.exec(basename(real))?.[0] : undefined;
  // An environment's interpreter is a link to the base installation, so the link's own place comes first.
  const prefixes = isInterpreter ? [prefixOf(dirname(location)), prefixOf(dirname(real))] : [location];
  const sites = prefixes
    .map((prefix) => {
      const base = inheritedPrefix(files, prefix);
      return [prefix, ...(base === undefined ? [] : [base])].flatMap((path) => sitesUnder(files, path, version));
    })
    .find((found) => found.length > 0);
  const paths = (sites ?? []).flatMap((site) => [site, ...pathFileFolders(files, site)]);
  return [...new Set(paths)].map((path) => ({ files, path }));
}

function prefixOf(interpreterFolder: string): string {
  return /^(bin|Scripts)$/.test(basename(interpreterFolder)) ? dirname(interpreterFolder) : interpreterFolder;
}

function inheritedPrefix(files: FileTree, prefix: string): string | undefined {
  const settings = readOptionalText(files, prefix, "pyvenv.cfg") ?? "";
  if (!/^include-system-site-packages\s*=\s*true/im.test(settings)) return undefined;
  const home = /^home\s*=\s*(.+)$/m.exec(settings)?.[1];
  return home === undefined ? undefined : prefixOf(resolve(prefix, home.trim()));
}

function sitesUnder(files: FileTree, prefix: string, version: string | undefined): string[] {
  const libraries = ["local/lib", "lib", "lib64"].flatMap((name) => {
    const folder = join(prefix, name);
    const versions = [...files.list(folder).entries.keys()]
      .filter((entry) => /^(python|pypy)3\.\d+t?$/.test(entry) && entry.endsWith(version ?? ""))
      .sort((a, b) => b.localeCompare(a, "en", { numeric: true }));
    // Debian keeps the packages of all versions in `python3`.
    return [...versions, "python3"].map((entry) => join(folder, entry));
  });
  return [...libraries, join(prefix, "Lib")]
    .flatMap((library) => [join(library, "site-packages"), join(library, "dist-packages")])
    .filter((site) => files.kindOf(site) === "folder");
}

function pathFileFolders(files: FileTree, site: string): string[] {
  return [...files.list(site).entries.keys()]
    .filter((name) => name.endsWith(".pth"))
    .sort(compareText)
    .flatMap((name) => readOptionalText(files, site, name)?.split("\n") ?? [])
    .filter((line) => !/^(#|import[ \t]|\s*$)/.test(line))
    .map((line) => resolve(site, line.trimEnd()))
    .filter((path) => files.kindOf(path) === "folder");
}
