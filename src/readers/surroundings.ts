// What lies around the program: the installed packages, and the project's other files. No pass changes these.

import { resolve } from "node:path";
import { findEnvironment } from "../project/environment.js";
import { DiskTree, type FileTree, foldersUpFrom, MemoryTree } from "../project/file-tree.js";
import { Layout } from "../project/layout.js";
import type { ProjectOptions } from "../project/load.js";
import type { ReaderOptions } from "./model.js";
import { Packages } from "./packages.js";

export interface Surroundings {
  readonly files: FileTree;
  readonly packages: Packages;
}

export function surroundingsOf(options: ProjectOptions & ReaderOptions): Surroundings {
  const cwd = resolve(options.cwd ?? ".");
  const disk = new DiskTree();
  const files = options.files ? new MemoryTree(cwd, options.files) : disk;
  const given = [...(options.paths ?? ["."]), ...(options.context ?? [])].map((path) => resolve(cwd, path));
  const home = foldersUpFrom(given[0] ?? cwd).find((path) => files.kindOf(path) === "folder") ?? cwd;
  const layout = new Layout(files, cwd, given);
  const projectFolders = [...layout.projectFoldersOf(home), layout.anchorOf(home), cwd];
  const environment = findEnvironment({ python: options.python, cwd, projectFolders, program: files, disk });
  return { files, packages: new Packages(options, environment?.folders ?? []) };
}
