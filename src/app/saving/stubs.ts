// Saves stubs, and removes those whose modules are gone.
// Invariant: without `force`, only a file that starts with the generated mark is ever replaced; no other is ever removed.

import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { causeOf } from "../../python/project/errors.js";
import { DiskTree } from "../../python/project/file-tree.js";
import type { SourceModule } from "../../python/project/model.js";
import { isGeneratedStub } from "../../python/project/overlay.js";
import type { Stub } from "../../writing/stubs/generate.js";
import type { Skipped } from "../jobs/shared/model.js";
import { makeFolder, replaceFile } from "./files.js";

export interface SavedStubs {
  readonly written: number;
  readonly unchanged: number;
  readonly removed: number;
  readonly failures: readonly Skipped[];
}

/** Returns whether the file had to change. */
function save(path: string, { module, text }: Stub, force: boolean): boolean {
  const confirm = (): void => {
    if (!force && fs.lstatSync(path, { throwIfNoEntry: false }) && !isGeneratedFile(path))
      throw new Error("typesat did not write it; --force overwrites it");
  };
  confirm();
  const exists = fs.existsSync(path);
  if (exists && fs.readFileSync(path, "utf8") === text) return false;
  fs.mkdirSync(dirname(path), { recursive: true });
  const { uid, gid, mode } = fs.statSync(exists ? path : module.path);
  // A new stub takes its source's mode, but is never executable and always writable.
  replaceFile(path, Buffer.from(text), { uid, gid, mode: exists ? mode : (mode & 0o666) | 0o200 }, confirm);
  return true;
}

/** The source folders of each top-level package, by the folder of its stubs. A namespace package may have several. */
function packageFolders(stubs: readonly Stub[]): Map<string, Set<string>> {
  const folders = new Map<string, Set<string>>();
  for (const { module, file } of stubs) {
    const [top = ""] = file.split("/");
    const source = topFolderOf(module);
    if (source) folders.set(top, (folders.get(top) ?? new Set<string>()).add(source));
  }
  return folders;
}

/** A stub is stale only where its source is gone, so a run on part of a package leaves the rest alone. */
function staleStubs(folder: string, sources: readonly string[]): string[] {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    const counterparts = sources.map((source) => join(source, entry.name));
    if (entry.isDirectory()) return staleStubs(path, counterparts);
    if (!isGeneratedFile(path)) return [];
    const hasSource = (stub: string): boolean =>
      fs.existsSync(stub.slice(0, -1)) || (fs.existsSync(stub) && !isGeneratedFile(stub));
    return counterparts.some(hasSource) ? [] : [path];
  });
}

/** An empty folder would still be imported, as a namespace package. */
function removeWithEmptyFolders(path: string): void {
  fs.rmSync(path);
  for (let folder = dirname(path); fs.readdirSync(folder).length === 0; folder = dirname(folder)) fs.rmdirSync(folder);
}

export function writeStubs(stubs: readonly Stub[], folder: string, force: boolean): SavedStubs {
  makeFolder(folder);
  const result = { written: 0, unchanged: 0, removed: 0, failures: [] as Skipped[] };
  const attempt = (file: string, failure: string, work: () => void): void => {
    try {
      work();
    } catch (error) {
      result.failures.push({ file, reason: `${failure}: ${causeOf(error)}` });
    }
  };
  for (const stub of stubs) {
    const path = join(folder, stub.file);
    attempt(path, "not written", () => result[save(path, stub, force) ? "written" : "unchanged"]++);
  }
  const current = new Set(stubs.map(({ file }) => join(folder, file)));
  for (const [top, sources] of packageFolders(stubs))
    attempt(join(folder, top), "stale stubs not removed", () => {
      for (const path of staleStubs(join(folder, top), [...sources]).filter((each) => !current.has(each))) {
        removeWithEmptyFolders(path);
        result.removed++;
      }
    });
  return result;
}

/** A symbolic link never counts as generated, wherever it leads. */
function isGeneratedFile(path: string): boolean {
  return fs.lstatSync(path, { throwIfNoEntry: false })?.isFile() === true && isGeneratedStub(new DiskTree(), path);
}

/** The folder of the module's top-level package, or `undefined` if it is in no package. */
function topFolderOf({ path, importName, isPackage }: SourceModule): string | undefined {
  const depth = importName.split(".").length - (isPackage ? 0 : 1);
  return depth > 0 ? resolve(path, "../".repeat(depth)) : undefined;
}
