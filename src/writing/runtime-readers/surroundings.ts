// What lies around the program: the installed packages, and the project's other files. No pass changes these.

import { resolve } from "node:path";
import { DiskTree, type FileTree, MemoryTree } from "../../python/project/file-tree.js";
import { findPlace, type ProjectOptions } from "../../python/project/load.js";
import type { ReaderOptions } from "./model.js";
import { Packages } from "./packages.js";

export interface Surroundings {
  readonly files: FileTree;
  readonly packages: Packages;
}

export function surroundingsOf(options: ProjectOptions & ReaderOptions): Surroundings {
  const cwd = resolve(options.cwd ?? ".");
  const { disk = new DiskTree() } = options;
  const files = options.files ? new MemoryTree(cwd, options.files) : disk;
  const given = [...(options.paths ?? ["."]), ...(options.context ?? [])].map((path) => resolve(cwd, path));
  const { environment } = findPlace({ files, disk, cwd, python: options.python }, given);
  return { files, packages: new Packages(options, environment?.folders ?? []) };
}
