// Says which file an import means. It looks at folders only, and parses nothing.

import { basename, dirname, join, relative, sep } from "node:path";
import { remember } from "../../common/maps.js";
import type { Folder } from "./environment.js";
import { type FileTree, isWithin, readOptionalText } from "./file-tree.js";
import type { PythonTarget } from "./model.js";
import { importableFrom, isPackageFolder, type PackageLayout } from "./package-layout.js";
import {
  moduleIn,
  type ModuleLocation,
  search,
  type SearchFolder,
  type SearchFolderKind,
  startOfRelative,
} from "./search.js";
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
  /** The folders that are searched after the standard library. */
  private readonly distant: readonly SearchFolder[];
  private readonly near = new Map<string, readonly SearchFolder[]>();
  private readonly resolved = new Map<string, ModuleLocation | undefined>();

  constructor(private readonly settings: FinderSettings) {
    const { layout, listedFiles, stubFolders, packageFolders } = settings;
    const as = (kind: SearchFolderKind, folder: Folder): SearchFolder => ({ ...folder, kind, root: folder.path });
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

  /** The location of a file that was reached without an import. */
  locate(file: string): ModuleLocation {
    const folder = dirname(file);
    const within = { ...this.programFolder(folder), root: this.settings.layout.anchorOf(folder) };
    return { within, path: file, isNamespace: false };
  }

  /** Without an importer, or with a library as one, the program's files never hide the standard library. */
  absolute(importer: ModuleLocation | undefined, name: string): ModuleLocation | undefined {
    const folder = importer?.within.kind === "program" ? importer.within.path : undefined;
    const found = this.cached(folder, name);
    // `import logging` in a namespace package's own `logging.py` means the library's module, not the file itself.
    const isItself = found && found.path === importer?.path && basename(found.path).startsWith(`${name}.`);
    if (!isItself || folder === undefined) return found;
    const other = this.cached(undefined, name);
    return other?.path === found.path ? undefined : other;
  }

  relative(importer: ModuleLocation, name: string, level: number): ModuleLocation | undefined {
    const folder = startOfRelative(importer.within, level);
    if (!folder) return undefined;
    const { kind, root, path } = folder;
    if (kind !== "program" && (path === root || !isWithin(root, path))) return undefined;
    if (name === "") return moduleIn(folder, "__init__") ?? { within: folder, path, isNamespace: true };
    const parts = name.split(".");
    if (kind === "standard" && !isStandardOn(this.settings.target, [...relative(root, path).split(sep), ...parts])) {
      return undefined;
    }
    return search([folder], parts);
  }

  /** Whether a top-level package or module is installed in any form, even as a compiled extension. */
  isInstalled(top: string): boolean {
    const isEntry = (name: string): boolean =>
      name === top || (name.startsWith(`${top}.`) && /\.(py|so|pyd)$/.test(name));
    return this.settings.packageFolders.some(
      ({ only, files, path }) => only?.has(top) ?? [...files.list(path).entries.keys()].some(isEntry),
    );
  }

  private cached(folder: string | undefined, name: string): ModuleLocation | undefined {
    return remember(this.resolved, `${folder ?? ""}\0${name}`, () => this.find(folder, name.split(".")));
  }

  private find(folder: string | undefined, parts: readonly string[]): ModuleLocation | undefined {
    const { target } = this.settings;
    const [top = ""] = parts;
    const near = folder === undefined || NEVER_SHADOWED.has(top) ? [] : this.nearRoots(folder);
    const standard = isStandardOn(target, [top]) ? [this.standard] : [];
    const found = search([...this.userStubs, ...near, ...standard, ...this.distant], parts);
    if (found) return found.within.kind === "standard" && !isStandardOn(target, parts) ? undefined : found;
    return folder === undefined || standard.length > 0 ? undefined : search(this.fallbackFolders(folder, top), parts);
  }

  private nearRoots(folder: string): readonly SearchFolder[] {
    const { layout } = this.settings;
    return remember(this.near, folder, () => layout.nearRootsOf(folder).map((root) => this.programRoot(root)));
  }

  /** Folders that are importable only if the program is started in a certain way. They are searched last. */
  private fallbackFolders(folder: string, top: string): SearchFolder[] {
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

  /** Whether `name.py` is in the folder. A `celery.py` that imports `celery` does not count: it wraps that library. */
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
    return { files: this.settings.files, path, kind: "program", root: path };
  }
}
