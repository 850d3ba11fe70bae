// Finds the modules in which a compiler or an import hook, such as Cython or beartype, reads every annotation.
// The search is textual, as the hook is often set up in a file outside the program, such as `setup.py`.

import { basename, dirname } from "node:path";
import {
  type FileTree,
  foldersUpFrom,
  hasEntry,
  isWithin,
  readOptionalText,
  slashedPath,
} from "../../python/project/file-tree.js";
import type { SourceModule } from "../../python/project/model.js";
import type { Packages } from "./packages.js";

interface Source {
  readonly folder: string;
  readonly text: string;
}

type Covers = (module: SourceModule) => boolean;

const SETUP_FILES = "__init__.py conftest.py setup.py build.py pyproject.toml setup.cfg tox.ini pytest.ini".split(" ");
const CYTHON_SOURCE = /^[ \t]*(import cython\b|from cython\b|# *cython *:)/m;
const LITERALS = String.raw`[\s[({]*((?:["'][^"'\n]*["'][\s,]*)+)(?=[\])}]|\w+=)`;

function stringsIn(text: string): string[] {
  return [...text.matchAll(/["']([^"'\n]*)["']/g)].map(([, inner]) => inner!);
}

/** The strings that every call of `callee` starts with. Undefined where some call computes them. */
function literalArguments(text: string, callee: string): string[] | undefined {
  const literal = [...text.matchAll(new RegExp(String.raw`\b${callee}\((?:\w+=)?${LITERALS}`, "g"))];
  const calls = text.match(new RegExp(String.raw`\b${callee}\(`, "g")) ?? [];
  return calls.length > 0 && literal.length === calls.length
    ? literal.flatMap(([, list]) => stringsIn(list!))
    : undefined;
}

function inPackages(names: readonly string[] | undefined): Covers {
  return ({ importName }) => !names || names.some((name) => `.${importName}.`.includes(`.${name}.`));
}

function below(folder: string): Covers {
  return ({ path }) => isWithin(folder, path);
}

function compiledBy(callee: string, { folder, text }: Source): Covers {
  const patterns = literalArguments(text, callee) ?? (text.includes(".pyx") ? stringsIn(text) : undefined);
  if (!patterns) return below(folder);
  const expressions = patterns.map((pattern) => {
    const escaped = pattern.replace(/^\.\//, "").replace(/[^\w*/]/g, (character) => (character === "." ? "\\." : "."));
    return new RegExp(`^${escaped.replace(/\*\*\/?|\*+/g, (stars) => (stars === "*" ? "[^/]*" : ".*"))}(/|$)`);
  });
  return ({ path }) => expressions.some((expression) => expression.test(slashedPath(folder, path)));
}

function byOption(name: string): (source: Source) => Covers {
  const option = new RegExp(
    String.raw`${name}[-_]packages["']?[\s=,]*(\[[^\]]*\]|["']?[\w.,:]+(?:\n[ \t]+[\w.]+)*)`,
    "g",
  );
  return ({ text }) => {
    const lists = [...text.matchAll(option)].map(([, list]) => list!);
    return inPackages(
      lists.some((list) => list.includes(":all:")) ? undefined : lists.flatMap((list) => list.match(/[\w.]+/g) ?? []),
    );
  };
}

function byCall(callee: string): (source: Source) => Covers {
  return ({ text }) => inPackages(literalArguments(text, callee));
}

/** The package, the text that activates its hook or compiler, and which modules that covers. */
const HOOKS: readonly (readonly [name: string, sign: RegExp, covers: (source: Source) => Covers])[] = [
  ["beartype", /\bbeartype_this_package\b/, ({ folder }) => below(folder)],
  ["beartype", /\bclaw\b[^]*\bbeartype_packages?\b/, byCall("beartype_packages?")],
  ["beartype", /\b(beartype_all|beartyping)\b/, () => () => true],
  ["beartype", /beartype-packages|^beartype_packages\s*=/m, byOption("beartype")],
  ["typeguard", /\binstall_import_hook\b/, byCall("install_import_hook")],
  ["typeguard", /typeguard-packages/, byOption("typeguard")],
  ["jaxtyping", /\binstall_import_hook\b/, byCall("install_import_hook")],
  ["jaxtyping", /jaxtyping-packages/, byOption("jaxtyping")],
  ["Cython", /\bcythonize\(/, (source) => compiledBy("cythonize", source)],
  ["pyximport", /\bpyimport *= *True/, () => () => true],
  ["mypyc", /\bmypycify\(/, (source) => compiledBy("mypycify", source)],
];

/** The folders that contain the modules, up to the top of the repository. */
function foldersAround(files: FileTree, modules: readonly SourceModule[]): Set<string> {
  const folders = new Set<string>();
  for (const { path } of modules) {
    for (const folder of foldersUpFrom(dirname(path))) {
      if (folders.has(folder)) break;
      folders.add(folder);
      if (hasEntry(files, folder, ".git")) break;
    }
  }
  return folders;
}

export function findWholeModules(
  modules: readonly SourceModule[],
  files: FileTree,
  packages: Packages,
): SourceModule[] {
  const sources: Source[] = modules.map(({ path, text }) => ({ folder: dirname(path), text }));
  for (const folder of foldersAround(files, modules)) {
    for (const name of SETUP_FILES) sources.push({ folder, text: readOptionalText(files, folder, name) ?? "" });
  }
  // If the program is the hook's own package, its source matches the patterns without using the hook.
  const isActive = (name: string): boolean =>
    !packages.isDeclaredHarmless(name) && !modules.some(({ importName }) => importName === name);
  const covers = HOOKS.filter(([name]) => isActive(name)).flatMap(([name, sign, coversOf]) =>
    sources.filter(({ text }) => text.includes(name) && sign.test(text.replace(/^[ \t]*#.*/gm, ""))).map(coversOf),
  );
  if (isActive("cython")) {
    covers.push(
      ({ text, path }) => CYTHON_SOURCE.test(text) || hasEntry(files, dirname(path), `${basename(path, ".py")}.pxd`),
    );
  }
  return modules.filter((module) => covers.some((each) => each(module)));
}
