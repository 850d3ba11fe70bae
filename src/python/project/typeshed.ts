// The stubs that ship with typesat. They never change, so every project in the process shares what is read.

import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { remember } from "../../common/maps.js";
import { packageFile } from "../../common/package-files.js";
import type { UnreadableSource } from "./errors.js";
import { compareText, DiskTree, readOptionalText } from "./file-tree.js";
import type { PythonTarget, SourceModule } from "./model.js";
import { readSource, type ParsedSource } from "./read-source.js";
import { moduleIn, type ModuleLocation, type SearchFolderKind, type SearchFolder } from "./search.js";

const TYPESHED = fileURLToPath(packageFile("out/typeshed"));
const REFINEMENTS = fileURLToPath(packageFile("stubs"));

const files = new DiskTree();
const parsed = new Map<string, ParsedSource | UnreadableSource>();
let lifetimes: ReadonlyMap<string, { first: number; last: number }> | undefined;

function bundledFolder(path: string, kind: SearchFolderKind): SearchFolder {
  return { files, path, kind, root: path };
}

export function standardFolder(): SearchFolder {
  const path = join(TYPESHED, "stdlib");
  if (files.list(path).entries.size === 0) throw new Error(`typeshed is missing from ${TYPESHED}: run "npm run build"`);
  return bundledFolder(path, "standard");
}

/** One folder for each third-party distribution that typeshed has stubs for. */
export function thirdPartyFolders(): SearchFolder[] {
  const stubs = join(TYPESHED, "stubs");
  const distributions = [...files.list(stubs).entries.keys()].sort(compareText);
  return distributions.map((name) => bundledFolder(join(stubs, name), "typeshed"));
}

export function findRefinement(moduleName: string): ModuleLocation | undefined {
  return moduleIn(bundledFolder(REFINEMENTS, "standard"), moduleName);
}

export function findPackageRefinement(packageName: string): ModuleLocation | undefined {
  return moduleIn(bundledFolder(join(REFINEMENTS, "frameworks"), "standard"), packageName);
}

export function readBundled(path: string): ParsedSource | UnreadableSource {
  return remember(parsed, path, () => readSource(files, path));
}

/** Whether the standard library of the target's version can have this module, going by typeshed's `VERSIONS`. */
export function isStandardOn({ version: [, minor] }: PythonTarget, parts: readonly string[]): boolean {
  lifetimes ??= readLifetimes();
  for (let length = parts.length; length > 0; length--) {
    const lifetime = lifetimes.get(parts.slice(0, length).join("."));
    if (lifetime) return lifetime.first <= minor && minor <= lifetime.last;
  }
  return false;
}

function readLifetimes(): Map<string, { first: number; last: number }> {
  const text = readOptionalText(files, standardFolder().path, "VERSIONS") ?? "";
  return new Map(
    [...text.matchAll(/^([\w.]+): 3\.(\d+)-(?:3\.(\d+))?/gm)].map(([, name = "", first, last]) => [
      name,
      { first: Number(first), last: last === undefined ? Infinity : Number(last) },
    ]),
  );
}

export function isStandard(module: SourceModule): boolean {
  return module.role === "library" && /[\\/]typeshed[\\/]stdlib[\\/]/.test(module.path);
}
