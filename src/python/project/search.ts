// Follows a dotted name through a list of folders, as Python's import system does.

import { join } from "node:path";
import { holds, readOptionalText, type FileTree } from "./file-tree.js";

/** `installed` sees only what a package marks as typed. `untyped` sees the rest of the same folders. */
export type ModuleOrigin = "userStubs" | "program" | "standard" | "stubPackage" | "installed" | "typeshed" | "untyped";

export interface SearchFolder {
  readonly files: FileTree;
  readonly path: string;
  readonly origin: ModuleOrigin;
  /** The folder where the dotted name started. */
  readonly root: string;
  /** If present, the only names that may be found here. */
  readonly only?: ReadonlySet<string>;
  /** The folder that holds the one package of `only`, where it has another name. */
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

export function search(folders: readonly SearchFolder[], parts: readonly string[]): ModuleLocation | undefined {
  let step: Step = { location: undefined, inside: folders };
  for (const part of parts) step = searchOne(step.inside, part);
  return step.location ?? namespaceAmong(step.inside);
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
    if (!file) {
      if (child) portions.push(child);
      continue;
    }
    location ??= file;
    if (initializer) packages.push(child);
    if (!(child ?? folder).isPartial) break;
  }
  if (!location) return { location, inside: portions };
  // A module beats a bare folder wherever that stands, except that stubs need no `__init__.pyi`.
  const stubPortions = portions.filter(({ origin }) => origin === "userStubs" || origin === "stubPackage");
  return { location, inside: [...stubPortions, ...packages] };
}

function isStubPackageRoot({ origin, path, root }: SearchFolder): boolean {
  return origin === "stubPackage" && path === root;
}

function childFolder(folder: SearchFolder, name: string): SearchFolder | undefined {
  const { files, origin, root } = folder;
  const entry = isStubPackageRoot(folder) ? `${name}-stubs` : ((folder.only && folder.storedAs) ?? name);
  if (files.list(folder.path).entries.get(entry) !== "folder") return undefined;
  const path = join(folder.path, entry);
  const isInstalled = origin === "stubPackage" || origin === "installed";
  const marker = isInstalled ? readOptionalText(files, path, "py.typed") : undefined;
  const isMarked = folder.isMarked === true || marker !== undefined;
  const isPartial = folder.isPartial === true || (origin === "stubPackage" && marker?.includes("partial") === true);
  return { files, path, origin, root, isMarked, isPartial };
}

export function moduleIn(folder: SearchFolder, name: string): ModuleLocation | undefined {
  const { entries } = folder.files.list(folder.path);
  const isUntyped = folder.origin === "installed" && !folder.isMarked;
  // Without a marker only a lone stub at the top is typed, as it has no folder to hold one.
  if (isUntyped && folder.path !== folder.root) return undefined;
  const takesSource = /^(program|untyped)$/.test(folder.origin) || (folder.origin === "installed" && !isUntyped);
  const file = [`${name}.pyi`, ...(takesSource ? [`${name}.py`] : [])].find((entry) => entries.get(entry) === "file");
  return file === undefined ? undefined : { within: folder, path: join(folder.path, file), isNamespace: false };
}

/** A folder of data is not worth an empty module: its import should count as unresolved. */
function namespaceAmong(portions: readonly SearchFolder[]): ModuleLocation | undefined {
  const within = portions.find(({ files, path, origin, isMarked }) =>
    origin === "installed" && !isMarked
      ? holdsBelow(files, path, (folder) => holds(files, folder, "py.typed"))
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
