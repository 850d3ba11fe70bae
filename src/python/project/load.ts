// Turns paths and options into a project.

import { resolve } from "node:path";
import { discover, type GivenPath } from "./discover.js";
import { type Environment, findEnvironment, type Folder } from "./environment.js";
import { UsageError } from "./errors.js";
import { DiskTree, foldersUpFrom, MemoryTree, slashedPath, type FileTree } from "./file-tree.js";
import { committableIn } from "./git.js";
import type { Project, SkippedFile } from "./model.js";
import { ModuleFinder } from "./module-finder.js";
import { ModuleTable } from "./module-table.js";
import { isNotebookPath } from "./notebooks/model.js";
import { Overlay, type Edits } from "./overlay.js";
import { PackageLayout } from "./package-layout.js";
import { chooseTarget } from "./python-target.js";
import { readProgram } from "./read-program.js";
import type { ParsedFiles } from "./read-source.js";

export interface ProjectOptions {
  /** The files and folders to annotate. With `files`, all of those by default. */
  readonly paths?: readonly string[];
  /** Files and folders that are read for evidence and never edited. */
  readonly context?: readonly string[];
  /** Patterns in the syntax of `.gitignore`. */
  readonly exclude?: readonly string[];
  /** Lists only the files that git tracks. An untracked file is still read if a tracked one imports it. */
  readonly tracked?: boolean;
  /** A further folder that `exclude` patterns are relative to, besides the working folder and each given one. */
  readonly projectFolder?: string;
  readonly cwd?: string;
  /** Such as `3.9`. By default the oldest that the project supports. */
  readonly pythonVersion?: string;
  /** A value of `sys.platform`; `linux` by default. */
  readonly platform?: string;
  /** An interpreter or an environment's folder. By default the active environment, or the project's own. */
  readonly python?: string;
  /** Folders of stubs that come before everything else. */
  readonly stubPaths?: readonly string[];
  /** Contents by relative path, used instead of the disk for the program. */
  readonly files?: Readonly<Record<string, string | Uint8Array>>;
  /** @internal Replaces direct access to the disk, so that the cache can record what is read. */
  readonly disk?: FileTree;
  /** @internal Treats the modules that the given ones import as libraries: only their declarations count. */
  readonly isAlone?: boolean;
}

/**
 * Throws `UsageError` for a missing path or a bad option. A file that cannot be used is listed in `skipped`. A file
 * whose bytes match its entry in `parsed` is not parsed again.
 */
export function loadProject(
  options: ProjectOptions,
  edits: Edits = new Map(),
  { takesNotebooks = true, parsed }: { takesNotebooks?: boolean; parsed?: ParsedFiles } = {},
): Project {
  const access = fileAccessOf(options);
  const { cwd, disk } = access;
  const files = new Overlay(access.files, edits);
  const targets = existing(files, cwd, options.paths ?? (options.files ? ["."] : []), "target");
  if (targets.length === 0) throw new UsageError("no file or folder was given");
  const given = [...targets, ...existing(files, cwd, options.context ?? [], "context")];
  const givenPaths = given.map(({ path }) => path);
  const { home, layout, environment } = locateProject({ cwd, disk, files }, options.python, givenPaths);
  const stubFolders = (options.stubPaths ?? []).map((path) => stubFolder([files, disk], cwd, path));
  const packageFolders = environment?.folders ?? [];

  const { exclude = [], isAlone } = options;
  const { found: all, skipped } = discover(given, {
    files,
    cwd,
    exclude,
    projectFolder: resolve(cwd, options.projectFolder ?? "."),
    stubFolders: stubFolders.map(({ path }) => path),
  });
  const isTaken = options.tracked && !options.files ? committableIn(cwd) : undefined;
  const isLeftOut = ({ path }: GivenPath): boolean => !takesNotebooks && isNotebookPath(path);
  const found = all.filter((file) => !isLeftOut(file) && (isTaken?.(file.path) ?? true));
  const leftOut = targets.filter(isLeftOut).map(({ path }): SkippedFile => {
    return { displayPath: slashedPath(cwd, path), reason: "a notebook cannot be imported", isHarmless: true };
  });
  const targetFiles = found.flatMap(({ path, role }) => (role === "target" ? path : []));
  const target = chooseTarget(files, targetFiles.length > 0 ? targetFiles : [home], {
    ...options,
    installedMinor: environment?.minor,
    shown: (path) => slashedPath(cwd, path),
  });
  const listedFiles = found.map(({ path }) => path);
  const finder = new ModuleFinder({ files, layout, target, listedFiles, stubFolders, packageFolders });
  const program = readProgram(found, { files, cwd, layout, finder, parsed, isAlone });
  return new ModuleTable(target, cwd, finder, { ...program, skipped: [...skipped, ...leftOut, ...program.skipped] });
}

interface FileAccess {
  readonly cwd: string;
  readonly disk: FileTree;
  /** Where the program's own files are: on the disk, or in memory. */
  readonly files: FileTree;
}

export function fileAccessOf({ cwd: written = ".", disk = new DiskTree(), files }: ProjectOptions): FileAccess {
  const cwd = resolve(written);
  return { cwd, disk, files: files ? new MemoryTree(cwd, files) : disk };
}

/** Finds the project's folder, layout and environment from the first of the `given` paths, which are absolute. */
export function locateProject(
  { files, disk, cwd }: FileAccess,
  python: string | undefined,
  given: readonly string[],
): { home: string; layout: PackageLayout; environment: Environment | undefined } {
  const home = foldersUpFrom(given[0] ?? cwd).find((path) => files.kindOf(path) === "folder") ?? cwd;
  const layout = new PackageLayout(files, cwd, given);
  const projectFolders = [...layout.projectFoldersOf(home), layout.anchorOf(home), cwd];
  return { home, layout, environment: findEnvironment({ python, cwd, projectFolders, program: files, disk }) };
}

function existing(files: FileTree, cwd: string, paths: readonly string[], role: GivenPath["role"]): GivenPath[] {
  return paths.map((written) => {
    const path = resolve(cwd, written);
    if (written === "" || !files.kindOf(path)) throw new UsageError(`no such file or folder: ${written || '""'}`);
    return { path, role };
  });
}

function stubFolder(trees: readonly FileTree[], cwd: string, written: string): Folder {
  const path = resolve(cwd, written);
  const files = trees.find((tree) => tree.kindOf(path) === "folder");
  if (!files) throw new UsageError(`no such folder of stubs: ${written}`);
  return { files, path };
}
