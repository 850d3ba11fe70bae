// What a command works on when it is given no path: the project's own code, with its tests as context.

import { join } from "node:path";
import { discover } from "./discover.js";
import { type FileTree, slashedPath } from "./file-tree.js";
import { isPackageFolder } from "./layout.js";

/** Inside a package, `test` and `testing` are usually helpers that it offers to its users. */
const TESTS = /^(tests?|testing)(?=\/)|^.*?\/tests(?=\/)|^(.*\/)?(test_[^/]*|[^/]*_test|tests|conftest)\.py$/;
const TOOLING = /^(setup|noxfile|fabfile|tasks|versioneer)\.py$/;

export function defaultPaths(
  files: FileTree,
  root: string,
  exclude: readonly string[],
): { paths: string[]; context: string[] } {
  const { found } = discover([{ path: root, role: "target" }], { files, cwd: root, exclude, stubFolders: [] });
  const sources = found.map(({ path }) => slashedPath(root, path)).filter((path) => path.endsWith(".py"));
  const tests = new Set(sources.flatMap((path) => TESTS.exec(path)?.[0] ?? []));
  const tops = [...new Set(sources.filter((path) => !TESTS.test(path)).map((path) => path.split("/")[0]!))];
  const isShipped = (name: string): boolean => name === "src" || isPackageFolder(files, join(root, name));
  const isModule = (name: string): boolean => name.endsWith(".py") && !TOOLING.test(name);
  // Beside a package or a lone module, other folders hold documentation, examples and scripts.
  const own = tops.filter((name) => isShipped(name) || isModule(name));
  const isAuxiliary = (name: string): boolean => /^(docs?|examples?|bench(marks?)?|scripts|tools)$/.test(name);
  const wanted = tops.some(isShipped) ? own : tops.filter((name) => !TOOLING.test(name));
  const chosen = wanted.every(isAuxiliary) ? wanted : wanted.filter((name) => !isAuxiliary(name));
  const absolute = (names: Iterable<string>): string[] => [...names].map((name) => join(root, name));
  return { paths: absolute(chosen), context: absolute(tests) };
}
