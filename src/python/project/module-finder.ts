// Says which file an import means. It looks at folders only, and parses nothing.

import { basename, dirname, join, relative, sep } from "node:path";
import type { Folder } from "./environment.js";
import { foldersUpFrom, isWithin, readOptionalText, type FileTree } from "./file-tree.js";
import { importableFrom, isPackageFolder, type PackageLayout } from "./layout.js";
import type { PythonTarget } from "./model.js";
import { moduleIn, search, type ModuleLocation, type ModuleOrigin, type SearchFolder } from "./search.js";
import { isStandardOn, standardFolder, thirdPartyFolders } from "./typeshed.js";

export interface FinderSettings {
  readonly files: FileTree;
  readonly layout: PackageLayout;
  readonly target: PythonTarget;
  /** The files that were given or found under the given folders. */
  readonly listedFiles: readonly string[];
  readonly stubFolders: readonly Folder[];
  readonly packageFolders: readonly Folder[];
}

/** Built into the interpreter, or special to every type checker: a file of the same name does not replace them. */
const NEVER_SHADOWED = new Set([
  "builtins",
  "sys",
  "abc",
  "_collections_abc",
  "__future__",
  "typing",
  "typing_extensions",
]);

export class ModuleFinder {
  private readonly userStubs: readonly SearchFolder[];
  private readonly standard = standardFolder();
  /** What comes after the standard library. */
  private readonly distant: readonly SearchFolder[];
  private readonly near = new Map<string, readonly SearchFolder[]>();
  private readonly answers = new Map<string, ModuleLocation | undefined>();

  constructor(private readonly settings: FinderSettings) {
    const { layout, listedFiles, stubFolders, packageFolders } = settings;
    const as = (origin: ModuleOrigin, folder: Folder): SearchFolder => ({ ...folder, origin, root: folder.path });
    const listedFolders = [...new Set(listedFiles.map((file) => dirname(file)))];
    this.userStubs = stubFolders.map((folder) => ({ ...as("userStubs", folder), isPartial: true }));
    this.distant = [
      ...layout.farRootsOf(listedFolders).map((root) => this.programRoot(root)),
      ...packageFolders.map((folder) => as("stubPackage", folder)),
      ...packageFolders.map((folder) => as("installed", folder)),
      ...thirdPartyFolders(),
      ...packageFolders.map((folder) => as("untyped", folder)),
    ];
  }

  /** The place of a file that was reached without an import. */
  locate(file: string): ModuleLocation {
    const folder = dirname(file);
    const within = { ...this.programFolder(folder), root: this.settings.layout.anchorOf(folder) };
    return { within, path: file, isNamespace: false };
  }

  /** Without an importer, or with a library as one, the program's files never hide the standard library. */
  absolute(importer: ModuleLocation | undefined, name: string): ModuleLocation | undefined {
    const folder = importer?.within.origin === "program" ? importer.within.path : undefined;
    const found = this.cached(folder, name);
    // `import logging` in a `logging.py` of a namespace package means the other one.
    const isItself = found && found.path === importer?.path && basename(found.path).startsWith(`${name}.`);
    if (!isItself || folder === undefined) return found;
    const other = this.cached(undefined, name);
    return other?.path === found.path ? undefined : other;
  }

  relative(importer: ModuleLocation, name: string, level: number): ModuleLocation | undefined {
    const path = foldersUpFrom(importer.within.path)[level - 1];
    const { origin, root } = importer.within;
    if (path === undefined || (origin !== "program" && (path === root || !isWithin(root, path)))) return undefined;
    const folder: SearchFolder = { ...importer.within, path, only: undefined };
    if (name === "") return moduleIn(folder, "__init__") ?? { within: folder, path, isNamespace: true };
    const parts = name.split(".");
    if (origin === "standard" && !isStandardOn(this.settings.target, [...relative(root, path).split(sep), ...parts])) {
      return undefined;
    }
    return search([folder], parts);
  }

  /** In any form, a compiled module included. */
  isInstalled(top: string): boolean {
    const isEntry = (name: string): boolean =>
      name === top || (name.startsWith(`${top}.`) && /\.(py|so|pyd)$/.test(name));
    return this.settings.packageFolders.some(
      ({ only, files, path }) => only?.has(top) ?? [...files.list(path).entries.keys()].some(isEntry),
    );
  }

  private cached(folder: string | undefined, name: string): ModuleLocation | undefined {
    const key = `${folder ?? ""}\0${name}`;
    if (!this.answers.has(key)) this.answers.set(key, this.find(folder, name.split(".")));
    return this.answers.get(key);
  }

  private find(folder: string | undefined, parts: readonly string[]): ModuleLocation | undefined {
    const { target } = this.settings;
    const [top = ""] = parts;
    const near = folder === undefined || NEVER_SHADOWED.has(top) ? [] : this.nearRoots(folder);
    const standard = isStandardOn(target, [top]) ? [this.standard] : [];
    const found = search([...this.userStubs, ...near, ...standard, ...this.distant], parts);
    if (found) return found.within.origin === "standard" && !isStandardOn(target, parts) ? undefined : found;
    return folder === undefined || standard.length > 0 ? undefined : search(this.lastResorts(folder, top), parts);
  }

  private nearRoots(folder: string): readonly SearchFolder[] {
    let roots = this.near.get(folder);
    if (!roots) {
      roots = this.settings.layout.nearRootsOf(folder).map((root) => this.programRoot(root));
      this.near.set(folder, roots);
    }
    return roots;
  }

  /** Layouts that work only by the way that the program is started, and so count when nothing else has the name. */
  private lastResorts(folder: string, top: string): SearchFolder[] {
    const { files, layout } = this.settings;
    if (this.isInstalled(top)) return [];
    const siblings = !isPackageFolder(files, folder) || this.hasScriptSibling(folder, top) ? [folder] : [];
    const namespaces = importableFrom(layout.anchorOf(folder)).filter((above) => basename(above) === top);
    // A stray `src/__init__.py` keeps that folder from being a near root.
    const sources = layout.projectFoldersOf(folder).map((above) => join(above, "src"));
    return [
      ...[...siblings, ...sources].map((root) => this.programRoot(root)),
      ...namespaces.map((namespace) => this.programFolder(dirname(namespace))),
    ];
  }

  /** A `celery.py` that imports `celery` is named after a library, and its siblings mean that library too. */
  private hasScriptSibling(folder: string, name: string): boolean {
    const text = readOptionalText(this.settings.files, folder, `${name}.py`);
    if (text === undefined) return false;
    return ![...text.matchAll(/^[ \t]*(?:import|from) +([^\s.,;]+)/gm)].some(([, imported]) => imported === name);
  }

  private programRoot(root: string): SearchFolder {
    const { layout, listedFiles } = this.settings;
    if (!layout.isInstallation(root)) return this.programFolder(root);
    const tops = listedFiles.map(
      (file) =>
        relative(root, file)
          .split(sep)[0]
          ?.replace(/\.pyi?$/, "") ?? "",
    );
    return { ...this.programFolder(root), only: new Set(tops) };
  }

  private programFolder(path: string): SearchFolder {
    return { files: this.settings.files, path, origin: "program", root: path };
  }
}
