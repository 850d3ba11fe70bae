// Finds the folders of installed packages from an environment's layout.
// Invariant: nothing is run, neither the interpreter nor the code lines of `.pth` files.

import { basename, delimiter, dirname, join, resolve } from "node:path";
import { editableFolders } from "./editables.js";
import { UsageError } from "./errors.js";
import { compareText, hasEntry, readOptionalText, type FileTree } from "./file-tree.js";
import { foldersInRepository } from "./settings-files.js";
import { interpreterBehind, isShim } from "./shims.js";

export interface Folder {
  readonly files: FileTree;
  readonly path: string;
  /** If present, the only names that may be found here. */
  readonly only?: ReadonlySet<string>;
  /** The folder's name on disk for the one package in `only`, which an editable install may map to another name. */
  readonly storedAs?: string;
}

export interface Environment {
  /** An interpreter, or the environment's folder. */
  readonly location: string;
  readonly folders: readonly Folder[];
  /** The minor version of its Python. Undefined if that is unknown, or says nothing about the project. */
  readonly minor: number | undefined;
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

/** The environment variables that this file and `shims.ts` read. */
export const ENVIRONMENT_VARIABLES = [
  "VIRTUAL_ENV",
  "CONDA_PREFIX",
  "CONDA_DEFAULT_ENV",
  "UV_PROJECT_ENVIRONMENT",
  "PATH",
  "PYENV_VERSION",
  "ASDF_PYTHON_VERSION",
  "MISE_PYTHON_VERSION",
];

/** Where tools put a project's environment. */
const LOCAL_NAMES = [".venv", "venv", "env", ".pixi/envs/default"];

export function findEnvironment(query: EnvironmentQuery): Environment | undefined {
  const { python, cwd, program, disk } = query;
  if (python !== undefined) return namedEnvironment(python, query);
  const { VIRTUAL_ENV, CONDA_PREFIX, CONDA_DEFAULT_ENV } = process.env;
  const active = VIRTUAL_ENV ? environmentAt(disk, resolve(cwd, VIRTUAL_ENV)) : undefined;
  if (active) return active;
  for (const path of localEnvironmentPaths(query)) {
    const local = program.kindOf(path) === "folder" ? environmentAt(program, path) : undefined;
    if (local) return local;
  }
  const conda = CONDA_PREFIX ? environmentAt(disk, resolve(cwd, CONDA_PREFIX)) : undefined;
  // Conda activates its base in every shell, whatever the project runs on.
  return conda && CONDA_DEFAULT_ENV === "base" ? { ...conda, minor: undefined } : conda;
}

export function findPackageFolders(query: EnvironmentQuery): readonly Folder[] {
  return findEnvironment(query)?.folders ?? [];
}

/** Where a project's environment may be. A workspace or repository may share one in a folder further up. */
function localEnvironmentPaths({ projectFolders, cwd, program }: EnvironmentQuery): string[] {
  const above = foldersInRepository(program, projectFolders[0] ?? cwd);
  const isTop = (folder: string): boolean =>
    hasEntry(program, folder, ".git") ||
    /^\s*\[tool\.uv\.workspace\]|^\s*(tool\.uv\.)?workspace(\.members)?\s*=/m.test(
      readOptionalText(program, folder, "pyproject.toml") ?? "",
    );
  const folders = [...projectFolders, ...above.slice(0, above.findLastIndex(isTop) + 1)];
  const names = [process.env.UV_PROJECT_ENVIRONMENT ?? "", ...LOCAL_NAMES].filter(Boolean);
  return names.flatMap((name) => folders.map((folder) => resolve(folder, name)));
}

function namedEnvironment(python: string, { cwd, program, disk }: EnvironmentQuery): Environment {
  const path = resolve(cwd, python);
  const files = program.kindOf(path) ? program : disk;
  const [found] = files.kindOf(path) ? [path] : findCommands(disk, python);
  if (found === undefined) throw new UsageError(`no such interpreter or environment: ${python}`);
  const behind = isShim(found) && files.kindOf(found) === "file" ? interpreterBehind(disk, found, cwd) : found;
  const location = behind === "system" ? findCommands(disk, basename(found)).find((each) => !isShim(each)) : behind;
  if (location === undefined) {
    throw new UsageError(
      `${python} is a shim, and what it starts cannot be found; give --python the path in its sys.executable`,
    );
  }
  const environment = environmentAt(files, location);
  if (!environment) throw new UsageError(`found no site-packages folder that belongs to ${python}`);
  return environment;
}

function findCommands(disk: FileTree, name: string): string[] {
  if (basename(name) !== name) return [];
  return (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => [resolve(folder, name), resolve(folder, `${name}.exe`)])
    .filter((path) => disk.kindOf(path) === "file");
}

function environmentAt(files: FileTree, location: string): Environment | undefined {
  const folders = packageFoldersOf(files, location);
  if (!folders[0]) return undefined;
  const prefix = files.kindOf(location) === "file" ? prefixOf(dirname(location)) : location;
  // On Windows and Debian the folder of packages does not name the version.
  const minor =
    /^(?:python|pypy)3\.(\d+)/.exec(basename(dirname(folders[0].path))) ??
    /^version(?:_info)?\s*=\s*3\.(\d+)/m.exec(readOptionalText(files, prefix, "pyvenv.cfg") ?? "") ??
    /^python-3\.(\d+)\./m.exec([...files.list(join(prefix, "conda-meta")).entries.keys()].join("\n")) ??
    /^python3\.(\d+)/.exec(basename(files.realPath(location)));
  return { location, folders, minor: minor ? Number(minor[1]) : undefined };
}

function packageFoldersOf(files: FileTree, location: string): Folder[] {
  const real = files.realPath(location);
  const isInterpreter = files.kindOf(location) === "file";
  const version = isInterpreter ? /\d\.\d+t?/.exec(basename(real))?.[0] : undefined;
  // A virtual environment's interpreter links to the base installation, so the link's own folder is tried first.
  const prefixes = isInterpreter ? [prefixOf(dirname(location)), prefixOf(dirname(real))] : [location];
  const sites = prefixes
    .map((prefix) => {
      const base = inheritedPrefix(files, prefix);
      return [prefix, ...(base === undefined ? [] : [base])].flatMap((path) => sitesUnder(files, path, version));
    })
    .find((found) => found.length > 0);
  const paths = (sites ?? []).flatMap((site) => [site, ...pathFileFolders(files, site)]);
  const editables = (sites ?? []).flatMap((site) => editableFolders(files, site));
  return [...[...new Set(paths)].map((path) => ({ files, path })), ...editables];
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
