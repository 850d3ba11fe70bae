// Finds the packages that an editable install provides through an import hook, by reading the hook's table.

import { basename, dirname, resolve } from "node:path";
import { stringOf } from "../syntax/constants.js";
import { lastName } from "../syntax/names.js";
import { parseModule, PythonSyntaxError } from "../syntax/parse.js";
import { targetsOf } from "../syntax/targets.js";
import { walk } from "../syntax/walk.js";
import type { Folder } from "./environment.js";
import { compareText, type FileTree, foldersUpFrom, readOptionalText } from "./file-tree.js";

/** The hook files of setuptools, and of the `editables` library that Hatch and PDM use. */
const HOOK = /^(__editable__.*_finder|_+editables?_.*)\.py$/;

export function editableFolders(files: FileTree, site: string): Folder[] {
  return [...files.list(site).entries.keys()]
    .filter((name) => HOOK.test(name))
    .sort(compareText)
    .flatMap((name) => mappingsIn(readOptionalText(files, site, name) ?? ""))
    .flatMap(([name, path]) => {
      const [top = "", ...inner] = name.split(".");
      const module = resolve(site, path.replace(/([\\/]__init__)?\.py$/, ""));
      const outermost = foldersUpFrom(module)[inner.length];
      if (outermost === undefined) return [];
      return [{ files, path: dirname(outermost), only: new Set([top]), storedAs: basename(outermost) }];
    });
}

function mappingsIn(hook: string): [name: string, path: string][] {
  const pairs: (string | undefined)[][] = [];
  try {
    walk(parseModule(hook), (node) => {
      if (node.kind === "Call" && lastName(node.callee) === "map_module")
        pairs.push(node.args.map(({ value }) => stringOf(value)));
      if ((node.kind !== "Assign" && node.kind !== "AnnAssign") || node.value?.kind !== "Dict") return;
      if (lastName(targetsOf(node)[0]!) === "MAPPING")
        pairs.push(...node.value.entries.map(({ key, value }) => [stringOf(key), stringOf(value)]));
    });
  } catch (error) {
    // Python cannot load such a hook either.
    if (!(error instanceof PythonSyntaxError)) throw error;
  }
  return pairs.flatMap(([name, path]) => (name && path ? [[name, path]] : []));
}
