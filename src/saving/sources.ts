// Saves annotated modules.
// Invariant: at every moment each file is wholly old or wholly new.

import * as fs from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import type { AnnotatedModule } from "../jobs/annotate.js";
import type { Skipped } from "../jobs/shared.js";
import { causeOf, UsageError } from "../project/errors.js";
import { isWithin } from "../project/file-tree.js";
import { makeFolder, replaceFile } from "./files.js";

const WRITE_BITS = 0o222;

function failuresOf(modules: readonly AnnotatedModule[], save: (each: AnnotatedModule) => void): Skipped[] {
  return modules.flatMap((each) => {
    try {
      save(each);
      return [];
    } catch (error) {
      return [{ file: each.module.displayPath, reason: `not written: ${causeOf(error)}` }];
    }
  });
}

/** Returns the files that could not be written. */
export function writeInPlace(modules: readonly AnnotatedModule[]): Skipped[] {
  return failuresOf(modules, ({ module, text }) => {
    // A link that was named outright stays a link.
    const path = fs.realpathSync(module.path);
    const stats = fs.statSync(path);
    // Renaming would replace even a file that its owner has locked.
    if ((stats.mode & WRITE_BITS) === 0) throw new Error("it is read-only");
    fs.accessSync(path, fs.constants.W_OK);
    replaceFile(path, module.encode(text), stats, () => {
      if (!fs.readFileSync(path).equals(module.encode(module.text))) throw new Error("it was edited during the run");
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
export function writeCopies(modules: readonly AnnotatedModule[], paths: readonly string[], folder: string): Skipped[] {
  const root = commonRoot(paths);
  const destinationOf = ({ module }: AnnotatedModule): string => resolve(folder, relative(root, module.path));
  const placeOf = (path: string): string =>
    fs.existsSync(path) ? join(fs.realpathSync(dirname(path)), basename(path)) : path;
  const sources = new Set(modules.map(({ module }) => placeOf(module.path)));
  if (modules.some((each) => sources.has(placeOf(destinationOf(each))))) {
    throw new UsageError(`a copy in ${folder} would overwrite the source; --write edits in place`);
  }
  makeFolder(folder);
  return failuresOf(modules, (each) => {
    const destination = destinationOf(each);
    fs.mkdirSync(dirname(destination), { recursive: true });
    replaceFile(destination, each.module.encode(each.text), fs.statSync(each.module.path));
  });
}
