// The installed packages and the project's other files, which are searched for readers. No pass changes them.

import { resolve } from "node:path";
import type { FileTree } from "../../python/project/file-tree.js";
import { fileAccessOf, locateProject, type ProjectOptions } from "../../python/project/load.js";
import type { ReaderOptions } from "./model.js";
import { Packages } from "./packages.js";

export interface ReaderEnvironment {
  readonly files: FileTree;
  readonly packages: Packages;
}

export function readerEnvironmentOf(options: ProjectOptions & ReaderOptions): ReaderEnvironment {
  const access = fileAccessOf(options);
  const given = [...(options.paths ?? ["."]), ...(options.context ?? [])].map((path) => resolve(access.cwd, path));
  const { environment } = locateProject(access, options.python, given);
  return { files: access.files, packages: new Packages(options, environment?.folders ?? []) };
}
