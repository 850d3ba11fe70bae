// Where a checker runs, and how much of the disk around it has to be in the scratch copy.

import { resolve } from "node:path";
import { UsageError } from "../../python/project/errors.js";
import { type FileTree, foldersUpFrom, hasEntry, isWithin, readOptionalText } from "../../python/project/file-tree.js";
import { isPackageFolder, isProjectFolder } from "../../python/project/package-layout.js";
import { foldersInRepository } from "../../python/project/settings-files.js";
import { type CheckerName, DIALECTS } from "./dialects.js";

export interface CheckerFolders {
  /** The checker's working folder. */
  readonly root: string;
  /** The folder to copy. Settings may stand above `root`, or lead out of it. */
  readonly top: string;
}

function hasSettings(files: FileTree, folder: string, name: CheckerName): boolean {
  const section = new RegExp(String.raw`^\s*\[+\s*(tool\.)?${name}\b`, "m");
  return (
    DIALECTS[name].configurationFiles.some((file) => hasEntry(files, folder, file)) ||
    ["pyproject.toml", "setup.cfg"].some((file) => section.test(readOptionalText(files, folder, file) ?? ""))
  );
}

export function findFolders(files: FileTree, paths: readonly string[], cwd: string, name: CheckerName): CheckerFolders {
  const above = foldersUpFrom(paths[0] ?? resolve()).filter(
    (folder) => files.kindOf(folder) === "folder" && paths.every((path) => isWithin(folder, path)),
  );
  const nearest =
    above.find((folder) => isProjectFolder(files, folder) || hasSettings(files, folder, name)) ??
    above.find((folder) => !isPackageFolder(files, folder));
  if (nearest === undefined) throw new UsageError("cannot verify paths that have no folder in common");
  const around = foldersInRepository(files, nearest);
  const configured = around.find((folder) => hasSettings(files, folder, name));
  // Paths in mypy's settings are relative to its working folder, so it starts beside them only if they are in `cwd`.
  const root = configured !== undefined && isWithin(cwd, configured) ? configured : nearest;
  return { root, top: around.find((folder) => hasEntry(files, folder, ".git")) ?? configured ?? root };
}
