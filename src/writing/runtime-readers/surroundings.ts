// What lies around the program: the installed packages, and the project's other files. No pass changes these.

import { resolve } from "node:path";
import type { FileTree } from "../../python/project/file-tree.js";
import { fileAccessOf, locateProject, type ProjectOptions } from "../../python/project/load.js";
import type { ReaderOptions } from "./model.js";
import { Packages } from "./packages.js";

export interface Surroundings {
  readonly files: FileTree;
  readonly packages: Packages;
}

export function surroundingsOf(options: ProjectOptions & ReaderOptions): Surroundings {
  const access = fileAccessOf(options);
  const given = [...(options.paths ?? ["."]), ...(options.context ?? [])].map((path) => resolve(access.cwd, path));
  const { environment } = locateProject(access, options.python, given);
  return { files: access.files, packages: new Packages(options, environment?.folders ?? []) };
}
