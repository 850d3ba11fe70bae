// Gives each source or stub file its path within its package, so that two trees of files can be matched up.

import { basename, dirname, join } from "node:path";
import { type FileTree, foldersUpFrom, isWithin, slashedPath } from "./file-tree.js";
import { isPackageFolder, type PackageLayout } from "./package-layout.js";

const STUB_PACKAGE = /-stubs(?=\/|$)/;

/** Such as `pkg/mod.pyi`, for `src/pkg/mod.py` and for `pkg-stubs/mod.pyi` alike. `given` is the tree's top. */
export function stubPathOf(files: FileTree, layout: PackageLayout, given: string, file: string): string {
  const root = rootOf(files, layout, given, file);
  return slashedPath(root, file).replace(STUB_PACKAGE, "").replace(/\.py$/, ".pyi");
}

function rootOf(files: FileTree, layout: PackageLayout, given: string, file: string): string {
  const stubPackage = foldersUpFrom(dirname(file)).find(
    (folder) => STUB_PACKAGE.test(basename(folder)) && isStubPackage(files, given, folder),
  );
  if (stubPackage !== undefined) return dirname(stubPackage);
  if (files.kindOf(given) === "file") return layout.anchorOf(dirname(file));
  if (isPackageFolder(files, given)) {
    // A folder such as `click-8.1` cannot be imported, but is a package all the same.
    const anchor = layout.anchorOf(given);
    return anchor === given ? dirname(given) : anchor;
  }
  return isWithin(join(given, "src"), file) ? join(given, "src") : given;
}

/** Whether a `*-stubs` folder is a PEP 561 stub package, and not just a folder of packages such as `old-stubs`. */
function isStubPackage(files: FileTree, given: string, folder: string): boolean {
  return isPackageFolder(files, folder) || (folder !== given && isWithin(given, folder));
}

export function moduleNameOf(stubPath: string): string {
  return stubPath.replace(/(\/__init__)?\.pyi$/, "").replaceAll("/", ".");
}
