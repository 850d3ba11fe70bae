// Where each file of a tree stands in the package's layout, whatever folder holds the tree.

import { basename, dirname, join } from "node:path";
import { type FileTree, foldersUpFrom, isWithin, slashedPath } from "./file-tree.js";
import { isPackageFolder, type PackageLayout } from "./layout.js";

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

/** A folder such as `old-stubs`, which only holds packages, is not one. */
function isStubPackage(files: FileTree, given: string, folder: string): boolean {
  return isPackageFolder(files, folder) || (folder !== given && isWithin(given, folder));
}

export function moduleNameOf(stubPath: string): string {
  return stubPath.replace(/(\/__init__)?\.pyi$/, "").replaceAll("/", ".");
}
