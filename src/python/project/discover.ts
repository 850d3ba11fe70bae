// Lists the Python files and notebooks under the paths that were given.

import ignore, { type Ignore } from "ignore";
import { basename, dirname, join } from "node:path";
import {
  compareText,
  type FileTree,
  foldersUpFrom,
  hasEntry,
  isWithin,
  readOptionalText,
  slashedPath,
} from "./file-tree.js";
import type { SkippedFile } from "./model.js";
import { isPackageFolder } from "./package-layout.js";

export interface GivenPath {
  readonly path: string;
  readonly role: "target" | "context";
}

export interface DiscoverySettings {
  readonly files: FileTree;
  readonly cwd: string;
  readonly exclude: readonly string[];
  readonly projectFolder?: string;
  /** Folders of stubs. They count as libraries even if they lie inside the project. */
  readonly stubFolders: readonly string[];
}

export interface Discovery {
  /** Sorted by path, each file once. */
  readonly found: readonly GivenPath[];
  readonly skipped: readonly SkippedFile[];
}

interface IgnoreRules {
  readonly folder: string;
  readonly patterns: Ignore;
}

const SOURCE = /\.(pyi?|ipynb)$/;
const NEVER_SOURCE = /^(__pycache__|__pypackages__|node_modules|(site|dist)-packages|.*\.(egg|egg-info|dist-info))$/;
/** Folders with these names are skipped, unless they are a package or lie in one. */
const BUILD_OUTPUT = /^(_?build|dist)$/;

export function discover(given: readonly GivenPath[], settings: DiscoverySettings): Discovery {
  const { files, cwd } = settings;
  const found = new Map<string, GivenPath>();
  const skipped = new Map<string, SkippedFile>();
  // The innermost given path decides a file's role. `context` wins a tie, as it is the role that edits nothing.
  const depthOf = ({ path, role }: GivenPath): number => files.realPath(path).length + (role === "context" ? 0.5 : 0);
  for (const { path: start, role } of given.toSorted((a, b) => depthOf(a) - depthOf(b))) {
    const failed = (folder: string, failure: string): void => {
      const displayPath = slashedPath(cwd, folder) || ".";
      skipped.set(folder, { displayPath, reason: `it cannot be read: ${failure}` });
    };
    for (const path of files.kindOf(start) === "file" ? [start] : pythonFilesUnder(start, settings, failed)) {
      found.set(files.realPath(path), { path, role });
    }
  }
  return { found: [...found.values()].sort((a, b) => compareText(a.path, b.path)), skipped: [...skipped.values()] };
}

/** The pattern, relative to `folder`, that excludes just `path`. Empty if `path` is not inside `folder`. */
export function exclusionOf(folder: string, path: string): string[] {
  if (path === folder || !isWithin(folder, path)) return [];
  return [`/${slashedPath(folder, path).replace(/[*?[\\]/g, "\\$&")}`];
}

function pythonFilesUnder(
  start: string,
  { files, cwd, exclude, projectFolder = cwd, stubFolders }: DiscoverySettings,
  failed: (folder: string, failure: string) => void,
): string[] {
  const patterns = compile(exclude.map((glob) => glob.replace(/^\.\//, "")));
  const exclusions = rulesNotHiding(
    start,
    [cwd, projectFolder, start].map((folder) => ({ folder, patterns })),
  );
  const paths: string[] = [];
  const visit = (folder: string, outerRules: readonly IgnoreRules[], isInIgnored = false): void => {
    const { entries, links, failure } = files.list(folder);
    if (failure !== undefined) failed(folder, failure);
    const rules = [...gitRulesIn(files, folder), ...outerRules];
    for (const [name, kind] of entries) {
      // Links are skipped: the target is either found under its own name or lies outside the given paths.
      if (name.startsWith(".") || links?.has(name)) continue;
      const path = join(folder, name);
      const isFolder = kind === "folder";
      if (isFolder ? isForeignFolder(files, path) || stubFolders.includes(path) : !SOURCE.test(name)) continue;
      if (isIgnored(exclusions, path, isFolder)) continue;
      // Git ignores nothing that it tracks.
      const isMatched = isInIgnored || isIgnored(rules, path, isFolder);
      if (isMatched && !files.isTracked(path)) continue;
      if (isFolder) visit(path, rules, isMatched);
      else paths.push(path);
    }
  };
  visit(start, rulesNotHiding(start, gitRulesAbove(files, start, cwd)));
  // If an outer `.gitignore` hides every file of a folder that the user named, ignore that `.gitignore`.
  if (paths.length === 0) visit(start, []);
  return paths;
}

function isForeignFolder(files: FileTree, folder: string): boolean {
  const name = basename(folder);
  if (NEVER_SOURCE.test(name) || hasEntry(files, folder, "pyvenv.cfg") || hasEntry(files, folder, "conda-meta"))
    return true;
  return BUILD_OUTPUT.test(name) && !isPackageFolder(files, folder) && !isPackageFolder(files, dirname(folder));
}

function compile(patterns: string | readonly string[]): Ignore {
  return ignore({ ignorecase: false, allowRelativePaths: true }).add(patterns);
}

function gitRulesIn(files: FileTree, folder: string): IgnoreRules[] {
  const text = readOptionalText(files, folder, ".gitignore");
  return text === undefined ? [] : [{ folder, patterns: compile(text) }];
}

/** The `.gitignore` rules above `start`, up to the top of the repository or else up to the working folder. */
function gitRulesAbove(files: FileTree, start: string, cwd: string): IgnoreRules[] {
  const folders = foldersUpFrom(start);
  const top = folders.find((folder) => hasEntry(files, folder, ".git")) ?? cwd;
  return folders.slice(1, folders.indexOf(top) + 1).flatMap((folder) => gitRulesIn(files, folder));
}

/** Drops the rules that would hide all of `start`: the user named that folder, so it is wanted. */
function rulesNotHiding(start: string, rules: readonly IgnoreRules[]): IgnoreRules[] {
  return rules.filter(
    (rule) => rule.folder === start || (isWithin(rule.folder, start) && !isIgnored([rule], start, true)),
  );
}

/** The first of `rules` that matches `path` decides. */
function isIgnored(rules: readonly IgnoreRules[], path: string, isFolder: boolean): boolean {
  for (const { folder, patterns } of rules) {
    const { ignored, unignored } = patterns.test(slashedPath(folder, path) + (isFolder ? "/" : ""));
    if (ignored || unignored) return ignored;
  }
  return false;
}
