// Gives each file of the program a dotted name that no other module has.

import { basename } from "node:path";
import { append } from "../../common/maps.js";
import { compareText, foldersUpFrom } from "./file-tree.js";
import { asIdentifier, namePartsOf } from "./package-layout.js";
import type { ProgramFiles, ProgramFile } from "./read-program.js";

export interface NamedFile extends ProgramFile {
  readonly name: string;
  readonly importName: string;
}

/** Inference looks these standard modules up by name, so a module of the program cannot take their names. */
const ESSENTIAL_MODULES = new Set([
  ...["__future__", "_collections_abc", "_io", "_typeshed", "abc", "asyncio", "builtins", "collections", "contextlib"],
  ...["dataclasses", "enum", "functools", "io", "os", "re", "sys", "types", "typing", "typing_extensions"],
]);

export function isEssential(name: string): boolean {
  return ESSENTIAL_MODULES.has(name.split(".", 1)[0] ?? "");
}

/** If names clash, a whole top-level package is prefixed with the folders around it: `tests`, `plugin.tests`. */
export function nameFiles({ files, libraryNames }: ProgramFiles): NamedFile[] {
  const packages = new Map<string, NamedFile[]>();
  for (const file of files.toSorted(byPrecedence)) {
    const parts = namePartsOf(file.root, file.location.path);
    const name = parts.join(".");
    append(packages, `${file.root}\0${parts[0] ?? ""}`, { ...file, name, importName: name });
  }

  const taken = new Set<string>();
  const isFree = (name: string): boolean => !taken.has(name) && !isEssential(name) && !libraryNames.has(name);
  const named: NamedFile[] = [];
  for (const members of packages.values()) {
    const prefixes = prefixesFor(members[0]?.root ?? "");
    const prefix = prefixes.find((text) => members.every(({ name }) => isFree(text + name))) ?? "program.";
    // Imports resolve to a stub rather than to the source beside it, so the stub gets the plain name.
    for (const member of members.toSorted((a, b) => Number(isStub(b)) - Number(isStub(a)))) {
      const name = numbered(prefix + member.name, isFree);
      taken.add(name);
      named.push({ ...member, name });
    }
  }
  return named;
}

/** `name`, or else the first free one of `name_2`, `name_3` and so on. */
export function numbered(name: string, isFree: (name: string) => boolean): string {
  let candidate = name;
  for (let number = 2; !isFree(candidate); number++) candidate = `${name}_${String(number)}`;
  return candidate;
}

function isStub(file: ProgramFile): boolean {
  return file.location.path.endsWith(".pyi");
}

function byPrecedence(a: ProgramFile, b: ProgramFile): number {
  return (
    Number(b.role === "target") - Number(a.role === "target") ||
    foldersUpFrom(a.root).length - foldersUpFrom(b.root).length ||
    compareText(a.location.path, b.location.path)
  );
}

function prefixesFor(root: string): string[] {
  const prefixes = [""];
  for (const folder of foldersUpFrom(root)) prefixes.push(`${asIdentifier(basename(folder))}.${prefixes.at(-1) ?? ""}`);
  return prefixes;
}
