// Follows a dotted name through a list of folders, as Python's import system does.

import { join } from "node:path";
import { type FileTree, foldersUpFrom, hasEntry, readOptionalText } from "./file-tree.js";

/**
 * An `installed` folder offers only packages with `py.typed`. `untyped` is the same folder, with all the rest.
 * `runtime` offers what the interpreter would load from it: sources and compiled modules, but no stubs.
 */
export type SearchFolderKind =
  "userStubs" | "program" | "standard" | "stubPackage" | "installed" | "typeshed" | "untyped" | "runtime";

export interface SearchFolder {
  readonly files: FileTree;
  readonly path: string;
  readonly kind: SearchFolderKind;
  /** The folder where the dotted name started. */
  readonly root: string;
  /** If present, the only names that may be found here. */
  readonly only?: ReadonlySet<string>;
  /** The folder's name on disk for the one package in `only`, if the two names differ. */
  readonly storedAs?: string;
  /** Whether a `py.typed` stands here or above. */
  readonly isMarked?: boolean;
  /** Whether later folders may supply the modules that this one lacks. */
  readonly isPartial?: boolean;
}

export interface ModuleLocation {
  /** The folder that the module was found in. */
  readonly within: SearchFolder;
  /** A file, or the folder of a namespace package. */
  readonly path: string;
  readonly isNamespace: boolean;
}

/** How far below a folder without `__init__.py` to look for a sign that it is a namespace package. */
const NAMESPACE_DEPTH = 4;
const COMPILED_MODULE = /^([^.]+)\.(.*\.)?(so|pyd)$/;

export function search(folders: readonly SearchFolder[], parts: readonly string[]): ModuleLocation | undefined {
  let step: Step = { location: undefined, inside: folders };
  for (const part of parts) step = searchOne(step.inside, part);
  return step.location ?? namespaceAmong(step.inside);
}

/** Where a relative import with `level` dots starts, for a module in `folder`. */
export function startOfRelative(folder: SearchFolder, level: number): SearchFolder | undefined {
  const path = foldersUpFrom(folder.path)[level - 1];
  return path === undefined ? undefined : { ...folder, path, only: undefined };
}

interface Step {
  readonly location: ModuleLocation | undefined;
  /** Where the submodules are. */
  readonly inside: readonly SearchFolder[];
}

function searchOne(folders: readonly SearchFolder[], name: string): Step {
  const portions: SearchFolder[] = [];
  const packages: SearchFolder[] = [];
  let location: ModuleLocation | undefined;
  for (const folder of folders) {
    if (folder.only && !folder.only.has(name)) continue;
    const child = childFolder(folder, name);
    const initializer = child && moduleIn(child, "__init__");
    const file = initializer ?? (isStubPackageRoot(folder) ? undefined : moduleIn(folder, name));
    // At run time, a package may add any folder of its name to its `__path__`.
    if (child && (initializer || folder.kind === "runtime")) packages.push(child);
    if (!file) {
      if (child) portions.push(child);
      continue;
    }
    location ??= file;
    if (!(child ?? folder).isPartial) break;
  }
  if (!location) return { location, inside: portions };
  // A module beats a bare folder wherever that stands, except that stubs need no `__init__.pyi`.
  const stubPortions = portions.filter(({ kind }) => kind === "userStubs" || kind === "stubPackage");
  return { location, inside: [...stubPortions, ...packages] };
}

function isStubPackageRoot({ kind, path, root }: SearchFolder): boolean {
  return kind === "stubPackage" && path === root;
}

function childFolder(folder: SearchFolder, name: string): SearchFolder | undefined {
  const { files, kind, root } = folder;
  const entry = isStubPackageRoot(folder) ? `${name}-stubs` : ((folder.only && folder.storedAs) ?? name);
  if (files.list(folder.path).entries.get(entry) !== "folder") return undefined;
  const path = join(folder.path, entry);
  const isInstalled = kind === "stubPackage" || kind === "installed";
  const marker = isInstalled ? readOptionalText(files, path, "py.typed") : undefined;
  const isMarked = folder.isMarked === true || marker !== undefined;
  const isPartial = folder.isPartial === true || (kind === "stubPackage" && marker?.includes("partial") === true);
  return { files, path, kind, root, isMarked, isPartial };
}

export function moduleIn(folder: SearchFolder, name: string): ModuleLocation | undefined {
  const { entries } = folder.files.list(folder.path);
  const isUntyped = folder.kind === "installed" && !folder.isMarked;
  // Without `py.typed`, only a top-level stub counts as typed, as it has no folder that could hold the marker.
  if (isUntyped && folder.path !== folder.root) return undefined;
  const takesSource = /^(program|untyped)$/.test(folder.kind) || (folder.kind === "installed" && !isUntyped);
  const isFile = (entry: string): boolean => entries.get(entry) === "file";
  const isCompiled = (entry: string): boolean => entry.startsWith(name) && COMPILED_MODULE.exec(entry)?.[1] === name;
  const file =
    folder.kind === "runtime"
      ? ([`${name}.py`].find(isFile) ?? [...entries.keys()].find(isCompiled))
      : [`${name}.pyi`, ...(takesSource ? [`${name}.py`] : [])].find(isFile);
  return file === undefined ? undefined : { within: folder, path: join(folder.path, file), isNamespace: false };
}

/** A folder is a namespace package only if it has Python files. Importing a folder of data stays unresolved. */
function namespaceAmong(portions: readonly SearchFolder[]): ModuleLocation | undefined {
  const within = portions.find(({ files, path, kind, isMarked }) =>
    kind === "installed" && !isMarked
      ? holdsBelow(files, path, (folder) => hasEntry(files, folder, "py.typed"))
      : holdsBelow(files, path, (folder) =>
          [...files.list(folder).entries.keys()].some((name) => /\.pyi?$/.test(name)),
        ),
  );
  return within && { within, path: within.path, isNamespace: true };
}

function holdsBelow(files: FileTree, folder: string, matches: (folder: string) => boolean, depth = 1): boolean {
  if (matches(folder)) return true;
  if (depth === NAMESPACE_DEPTH) return false;
  return [...files.list(folder).entries].some(
    ([name, kind]) => kind === "folder" && holdsBelow(files, join(folder, name), matches, depth + 1),
  );
}
