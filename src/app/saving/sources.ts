// Saves annotated files.
// Invariant: at every moment each file is wholly old or wholly new.

import * as fs from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { causeOf, UsageError } from "../../python/project/errors.js";
import { isWithin } from "../../python/project/file-tree.js";
import type { EditedFile } from "../jobs/annotate.js";
import type { Skipped } from "../jobs/shared/model.js";
import { makeFolder, replaceFile } from "./files.js";

const WRITE_BITS = 0o222;

function failuresOf(files: readonly EditedFile[], save: (each: EditedFile) => void): Skipped[] {
  return files.flatMap((each) => {
    try {
      save(each);
      return [];
    } catch (error) {
      return [{ file: each.displayPath, reason: `not written: ${causeOf(error)}` }];
    }
  });
}

/** Returns the files that could not be written. */
export function writeInPlace(files: readonly EditedFile[]): Skipped[] {
  return failuresOf(files, ({ path: named, before, after }) => {
    // A symbolic link that was given as a path is kept, and its target is written.
    const path = fs.realpathSync(named);
    const stats = fs.statSync(path);
    // Renaming would replace even a file that its owner has locked.
    if ((stats.mode & WRITE_BITS) === 0) throw new Error("it is read-only");
    fs.accessSync(path, fs.constants.W_OK);
    replaceFile(path, after, stats, () => {
      if (!fs.readFileSync(path).equals(before)) throw new Error("it was edited during the run");
    });
  });
}

/** The folder whose layout a copy repeats: the closest one that holds every path and is not itself a package. */
function commonRoot(paths: readonly string[]): string {
  const absolute = paths.map((path) => resolve(path));
  let root = absolute[0] ?? resolve();
  const isRoot = (folder: string): boolean =>
    fs.statSync(folder).isDirectory() &&
    absolute.every((path) => isWithin(folder, path)) &&
    !fs.existsSync(join(folder, "__init__.py"));
  while (root !== dirname(root) && !isRoot(root)) root = dirname(root);
  return root;
}

/** Returns the files that could not be written. */
export function writeCopies(files: readonly EditedFile[], paths: readonly string[], folder: string): Skipped[] {
  const root = commonRoot(paths);
  const destinationOf = ({ path }: EditedFile): string => resolve(folder, relative(root, path));
  const realLocation = (path: string): string =>
    fs.existsSync(path) ? join(fs.realpathSync(dirname(path)), basename(path)) : path;
  const sources = new Set(files.map(({ path }) => realLocation(path)));
  if (files.some((each) => sources.has(realLocation(destinationOf(each))))) {
    throw new UsageError(`a copy in ${folder} would overwrite the source; --write edits in place`);
  }
  makeFolder(folder);
  return failuresOf(files, (each) => {
    const destination = destinationOf(each);
    fs.mkdirSync(dirname(destination), { recursive: true });
    replaceFile(destination, each.after, fs.statSync(each.path));
  });
}
