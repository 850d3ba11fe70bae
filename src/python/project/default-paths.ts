// What a command works on when it is given no path: the project's own code, with its tests as context.

import { join } from "node:path";
import { discover, exclusionOf } from "./discover.js";
import { type FileTree, slashedPath } from "./file-tree.js";
import { isPackageFolder } from "./package-layout.js";
import { readSource } from "./read-source.js";

/** Matches test code. Inside a package, `test` and `testing` are usually helpers for its users, so they are not. */
const TESTS = /^(tests?|testing)(?=\/)|^.*?\/tests(?=\/)|^(.*\/)?(test_[^/]*|[^/]*_test|tests|conftest)\.py$/;
const CODE = /\.(py|ipynb)$/;
const TOOLING = /^(setup|noxfile|fabfile|versioneer)\.py$/;

/** `tasks.py` is the script of Invoke, but also where Celery and its like look for a program's own tasks. */
function isTooling(files: FileTree, root: string, name: string): boolean {
  if (name !== "tasks.py") return TOOLING.test(name);
  const source = readSource(files, join(root, name));
  return "text" in source && /^(from|import) invoke\b/m.test(source.text);
}

/** `copies` is the output folder for annotated copies. It is excluded, as an earlier run may have filled it. */
export function defaultPaths(
  files: FileTree,
  root: string,
  exclude: readonly string[],
  copies?: string,
): { paths: string[]; context: string[] } {
  const isShipped = (name: string): boolean => name === "src" || isPackageFolder(files, join(root, name));
  const earlier = copies === undefined || isShipped(slashedPath(root, copies)) ? [] : exclusionOf(root, copies);
  const settings = { files, cwd: root, exclude: [...exclude, ...earlier], stubFolders: [] };
  const { found } = discover([{ path: root, role: "target" }], settings);
  const sources = found.map(({ path }) => slashedPath(root, path)).filter((path) => CODE.test(path));
  const tests = new Set(sources.flatMap((path) => TESTS.exec(path)?.[0] ?? []));
  const tops = [...new Set(sources.filter((path) => !TESTS.test(path)).map((path) => path.split("/")[0]!))];
  const isModule = (name: string): boolean => CODE.test(name) && !isTooling(files, root, name);
  // Beside a package, other folders hold documentation, examples and scripts.
  const own = tops.filter((name) => isShipped(name) || isModule(name));
  const isAuxiliary = (name: string): boolean => /^(docs?|examples?|bench(marks?)?|scripts|tools)$/.test(name);
  const wanted = tops.some(isShipped) ? own : tops.filter((name) => !isTooling(files, root, name));
  const chosen = wanted.every(isAuxiliary) ? wanted : wanted.filter((name) => !isAuxiliary(name));
  const absolute = (names: Iterable<string>): string[] => [...names].map((name) => join(root, name));
  return { paths: absolute(chosen), context: absolute(tests) };
}
