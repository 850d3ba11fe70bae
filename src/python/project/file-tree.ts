// The disk, or files held in memory, behind one interface. All paths are absolute.

import { readdirSync, readFileSync, realpathSync, statSync, type Dirent, type Stats } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { remember } from "../../common/maps.js";
import { causeOf } from "./errors.js";
import { repositoryAround, trackedPaths, unlessGitFails } from "./git-command.js";

export type EntryKind = "file" | "folder";

export interface FolderListing {
  /** A link has the kind of its target. Anything but a file or folder, such as a pipe or a broken link, is left out. */
  readonly entries: ReadonlyMap<string, EntryKind>;
  readonly links?: ReadonlySet<string>;
  /** Why the folder could not be read. */
  readonly failure?: string;
}

export interface FileTree {
  list(folder: string): FolderListing;
  kindOf(path: string): EntryKind | undefined;
  sizeOf(file: string): number;
  read(file: string): Uint8Array;
  /** The path with its links resolved, which is the same however the file was reached. */
  realPath(path: string): string;
  /** Whether git tracks this file, or one in this folder. */
  isTracked(path: string): boolean;
}

/** Lists each folder once. Looking names up in listings also keeps imports case-sensitive on every disk. */
export class DiskTree implements FileTree {
  private readonly listings = new Map<string, FolderListing>();
  private readonly indexes = new Map<string, ReadonlySet<string> | undefined>();

  list(folder: string): FolderListing {
    return remember(this.listings, folder, () => this.readFolder(folder));
  }

  kindOf(path: string): EntryKind | undefined {
    try {
      return entryKind(statSync(path));
    } catch {
      return undefined;
    }
  }

  sizeOf(file: string): number {
    return statSync(file).size;
  }

  read(file: string): Uint8Array {
    return readFileSync(file);
  }

  realPath(path: string): string {
    try {
      return realpathSync.native(path);
    } catch {
      return path;
    }
  }

  isTracked(path: string): boolean {
    const real = this.realPath(path);
    const top = repositoryAround(dirname(real));
    if (top === undefined) return false;
    return remember(this.indexes, top, () => unlessGitFails(() => trackedPaths(top)))?.has(real) ?? false;
  }

  private readFolder(folder: string): FolderListing {
    const entries = new Map<string, EntryKind>();
    const links = new Set<string>();
    try {
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        if (entry.isSymbolicLink()) links.add(entry.name);
        const kind = entry.isSymbolicLink() ? this.kindOf(join(folder, entry.name)) : entryKind(entry);
        if (kind) entries.set(entry.name, kind);
      }
    } catch (error) {
      return { entries, failure: causeOf(error) };
    }
    return { entries, links };
  }
}

function entryKind(entry: Dirent | Stats): EntryKind | undefined {
  if (entry.isDirectory()) return "folder";
  return entry.isFile() ? "file" : undefined;
}

export class MemoryTree implements FileTree {
  private readonly contents = new Map<string, Uint8Array>();
  private readonly folders = new Map<string, Map<string, EntryKind>>();

  constructor(cwd: string, files: Readonly<Record<string, string | Uint8Array>>) {
    this.folders.set(cwd, new Map());
    for (const [name, content] of Object.entries(files)) {
      const file = resolve(cwd, name);
      this.contents.set(file, typeof content === "string" ? Buffer.from(content) : content);
      for (let path = file; path !== dirname(path); path = dirname(path)) {
        const entries = this.folders.get(dirname(path)) ?? new Map<string, EntryKind>();
        this.folders.set(dirname(path), entries.set(basename(path), path === file ? "file" : "folder"));
      }
    }
  }

  list(folder: string): FolderListing {
    return { entries: this.folders.get(folder) ?? new Map() };
  }

  kindOf(path: string): EntryKind | undefined {
    if (this.contents.has(path)) return "file";
    return this.folders.has(path) ? "folder" : undefined;
  }

  sizeOf(file: string): number {
    return this.read(file).length;
  }

  read(file: string): Uint8Array {
    const content = this.contents.get(file);
    if (!content) throw new Error("no such file");
    return content;
  }

  realPath(path: string): string {
    return path;
  }

  isTracked(): boolean {
    return false;
  }
}

export function hasEntry(tree: FileTree, folder: string, name: string): boolean {
  return tree.list(folder).entries.has(name);
}

/** UTF-8, unless a byte-order mark says UTF-16, which PowerShell writes. */
export function decodeSettings(bytes: Uint8Array): string {
  const mark = Buffer.from(bytes.subarray(0, 2)).toString("hex");
  return new TextDecoder(mark === "fffe" ? "utf-16le" : mark === "feff" ? "utf-16be" : "utf-8").decode(bytes);
}

/** The text of a settings file, or undefined if it is missing or cannot be read. */
export function readOptionalText(tree: FileTree, folder: string, name: string): string | undefined {
  if (tree.list(folder).entries.get(name) !== "file") return undefined;
  try {
    return decodeSettings(tree.read(join(folder, name)));
  } catch {
    return undefined;
  }
}

/** `folder` itself, then each one above it. */
export function foldersUpFrom(folder: string): string[] {
  const folders = [folder];
  for (let path = folder; path !== dirname(path); path = dirname(path)) folders.push(dirname(path));
  return folders;
}

/** True for `folder` itself too. */
export function isWithin(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route !== ".." && !route.startsWith(`..${sep}`) && !isAbsolute(route);
}

export function slashedPath(from: string, path: string): string {
  return relative(from, path).split(sep).join("/");
}

/** An order that does not depend on the locale. */
export function compareText(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}
