// Works out, from the shape of the folders, where the program's imports start.

import { basename, dirname, join, relative, sep } from "node:path";
import { remember } from "../../common/maps.js";
import { foldersUpFrom, hasEntry, isWithin, type FileTree } from "./file-tree.js";

const PROJECT_MARKERS = ["pyproject.toml", "setup.py", "setup.cfg", ".git"];

function isIdentifier(name: string): boolean {
  return /^[\p{XID_Start}_]\p{XID_Continue}*$/u.test(name);
}

export function isPackageFolder(files: FileTree, folder: string): boolean {
  return hasEntry(files, folder, "__init__.py") || hasEntry(files, folder, "__init__.pyi");
}

export function isProjectFolder(files: FileTree, folder: string): boolean {
  return PROJECT_MARKERS.some((marker) => hasEntry(files, folder, marker));
}

export function projectAround(files: FileTree, path: string): string | undefined {
  const start = files.kindOf(path) === "folder" ? path : dirname(path);
  return foldersUpFrom(start).find((folder) => isProjectFolder(files, folder));
}

export function isPackageFile(path: string): boolean {
  return /^__init__\.pyi?$/.test(basename(path));
}

/** The parts of the dotted name that a file has when imports start at `root`. */
export function namePartsOf(root: string, file: string): string[] {
  const module = isPackageFile(file) && dirname(file) !== root ? dirname(file) : file.replace(/\.pyi?$/, "");
  return relative(root, module).split(sep).map(asIdentifier);
}

/** `my-script` cannot be imported, but still needs a name. */
export function asIdentifier(name: string): string {
  const cleaned = name.normalize("NFKC").replace(/\P{XID_Continue}/gu, "_");
  return isIdentifier(cleaned) ? cleaned : `_${cleaned}`;
}

export class PackageLayout {
  private readonly anchors = new Map<string, string>();
  private readonly givenFolders: readonly string[];

  constructor(
    private readonly files: FileTree,
    private readonly cwd: string,
    private readonly givenPaths: readonly string[],
  ) {
    this.givenFolders = givenPaths.filter((path) => files.kindOf(path) === "folder");
  }

  /** A folder's anchor is the parent of the outermost package around it, or the folder itself if it is in none. */
  anchorOf(folder: string): string {
    return remember(this.anchors, folder, () => {
      let anchor = folder;
      for (const candidate of foldersUpFrom(folder)) {
        if (!isIdentifier(basename(candidate))) break;
        if (isPackageFolder(this.files, candidate)) anchor = dirname(candidate);
        else if (isProjectFolder(this.files, candidate) || basename(candidate) === "src") break;
      }
      return anchor;
    });
  }

  /** The folders from `folder` up to the top of its project, or without one, up to the working or given folder. */
  projectFoldersOf(folder: string): string[] {
    const folders = foldersUpFrom(folder);
    const project = folders.findIndex((candidate) => isProjectFolder(this.files, candidate));
    const given = folders.findLastIndex((candidate) => this.givenFolders.includes(candidate));
    return folders.slice(0, Math.max(project < 0 ? folders.indexOf(this.cwd) : project, given, 0) + 1);
  }

  /** Where Python would look for the imports of a file in `folder`, nearest first. */
  nearRootsOf(folder: string): string[] {
    const anchor = this.anchorOf(folder);
    const bases = this.projectFoldersOf(folder).filter(
      (candidate) =>
        isProjectFolder(this.files, candidate) ||
        (isWithin(candidate, anchor) && (candidate === this.cwd || this.givenFolders.includes(candidate))),
    );
    // Inside a package, a sibling called `json` must not hide the standard one.
    const roots = bases.flatMap((base) => [base, join(base, "src")]).filter((root) => this.isPlainFolder(root));
    return [...new Set([anchor, ...roots])];
  }

  /** The program's other import roots, given the folders of all its files. They come after the standard library. */
  farRootsOf(folders: readonly string[]): string[] {
    const givenRoots = this.givenPaths.flatMap((path) =>
      this.nearRootsOf(this.givenFolders.includes(path) ? path : dirname(path)),
    );
    const packageRoots = folders.flatMap((folder) => {
      const anchor = this.anchorOf(folder);
      return [anchor === folder ? undefined : anchor, this.sourceFolderAbove(anchor)];
    });
    // A folder of scripts may lie inside a package without being part of it.
    const scriptRoots = this.givenFolders.filter((folder) => this.isPlainFolder(folder));
    return [...new Set([...givenRoots, ...packageRoots, ...scriptRoots])].filter((root) => root !== undefined);
  }

  /** The root of the files in `folder` when no import shows a better one. */
  defaultRootOf(folder: string): string {
    const anchor = this.anchorOf(folder);
    const source = this.sourceFolderAbove(anchor);
    if (source !== undefined || anchor !== folder) return source ?? anchor;
    const base = importableFrom(folder).find(
      (above) => this.givenFolders.includes(above) || isProjectFolder(this.files, above),
    );
    return base !== undefined && this.givenFolders.some((given) => isWithin(given, base)) ? base : folder;
  }

  /** True for a folder of installed packages or the standard library, whose other contents are not the program's. */
  isInstallation(folder: string): boolean {
    if (/^(site|dist)-packages$/.test(basename(folder))) return true;
    return hasEntry(this.files, folder, "os.py") && hasEntry(this.files, folder, "site.py");
  }

  private sourceFolderAbove(anchor: string): string | undefined {
    const inProject = this.projectFoldersOf(anchor);
    return importableFrom(anchor).find((above) => basename(above) === "src" && inProject.includes(above));
  }

  private isPlainFolder(folder: string): boolean {
    return this.files.kindOf(folder) === "folder" && !isPackageFolder(this.files, folder);
  }
}

/** `folder`, and each folder above it from which a dotted name can lead to it. */
export function importableFrom(folder: string): string[] {
  const folders = foldersUpFrom(folder);
  return folders.slice(0, folders.findIndex((candidate) => !isIdentifier(basename(candidate))) + 1);
}
