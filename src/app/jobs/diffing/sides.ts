// Turns one side of a diff, be it stubs, source or a revision, into stub files in the package's layout.

import { join, relative, resolve } from "node:path";

import type { SourceSide } from "../../../tools/diff/exports.js";
import { infer } from "../../pipeline/infer.js";
import { discover, exclusionOf } from "../../../python/project/discover.js";
import { causeOf, UsageError } from "../../../python/project/errors.js";
import { DiskTree, type FileTree, isWithin, MemoryTree, slashedPath } from "../../../python/project/file-tree.js";
import { withoutLinks } from "../../../python/project/git-command.js";
import { readRevision } from "../../../python/project/git.js";
import { isPackageFolder, PackageLayout } from "../../../python/project/package-layout.js";
import type { ProjectOptions } from "../../../python/project/load.js";
import type { PythonTarget } from "../../../python/project/model.js";
import { isNotebookPath } from "../../../python/project/notebooks/model.js";
import { isGeneratedStub } from "../../../python/project/overlay.js";
import { moduleNameOf, stubPathOf } from "../../../python/project/stub-paths.js";
import { chooseTarget } from "../../../python/project/python-target.js";
import type { ConflictOptions } from "../shared/shown-conflicts.js";
import type { Skipped, Summary, TypesOptions } from "../shared/model.js";
import { stubModules } from "../stubs.js";

type Files = NonNullable<ProjectOptions["files"]>;

/** A path, `git:REV[:PATH]`, or contents by relative path. */
export type DiffSide = string | { readonly files: Files };

export interface SideOptions extends Omit<TypesOptions, "paths" | "files" | keyof ConflictOptions> {
  /** Also compares the names that start with an underscore. */
  readonly includePrivate?: boolean;
}

export interface OpenSide {
  readonly label: string;
  readonly tree: FileTree;
  /** Absent for the disk. */
  readonly files?: Files;
  /** Absolute. */
  readonly path: string;
  /** Goes before a file's path in a message. */
  readonly prefix: string;
  /** The symbolic links of a revision, which `files` holds as copies. */
  readonly links?: readonly string[];
}

export interface SideStubs {
  readonly stubs: Map<string, string | Uint8Array>;
  /** The source modules of the stubs that were inferred, keyed like `stubs`. */
  readonly sources: Map<string, SourceSide>;
  /** For messages: where each stub came from. */
  readonly origins: Map<string, string>;
  readonly unreadable: string[];
  readonly skipped: Skipped[];
  /** The dotted name, if the side is a single package or file rather than a folder of several. */
  readonly single: string | undefined;
  /** Present if anything was inferred. */
  readonly inference?: Summary;
}

const REVISION = /^git:([^:]*)(?::(.*))?$/s;

function pathIn(side: DiffSide): string | undefined {
  if (typeof side !== "string") return undefined;
  const revision = REVISION.exec(side);
  return revision ? revision[2] : side;
}

/** A revision without a path uses the `other` side's path if it has that, and otherwise the working folder. */
export function openSide(side: DiffSide, other: DiffSide, cwd: string): OpenSide {
  if (typeof side !== "string") {
    const { files } = side;
    return { label: "the given files", tree: new MemoryTree(cwd, files), files, path: cwd, prefix: "" };
  }
  const [, revision, written] = REVISION.exec(side) ?? [];
  if (revision === undefined) {
    const [tree, path] = [new DiskTree(), resolve(cwd, side)];
    if (side === "" || !tree.kindOf(path)) throw new UsageError(`no such file or folder: ${side || '""'}`);
    return { label: side, tree, path, prefix: "" };
  }
  const { files, links } = readRevision(cwd, revision);
  const tree = new MemoryTree(cwd, files);
  const real = (path: string): string => resolve(cwd, relative(withoutLinks(cwd), withoutLinks(path)));
  const inRevision = (path: string): string => (tree.kindOf(path) ? path : real(path));
  const borrowed = inRevision(resolve(cwd, pathIn(other) ?? "."));
  const fallback = !isWithin(borrowed, cwd) && tree.kindOf(borrowed) ? borrowed : cwd;
  const path = written === undefined ? fallback : inRevision(resolve(cwd, written));
  if (!tree.kindOf(path)) throw new UsageError(`git:${revision} has no Python files at ${written}`);
  return { label: side, tree, files, path, prefix: `git:${revision}:`, links };
}

export function targetOfSide(side: OpenSide, options: SideOptions, cwd: string, installedMinor?: number): PythonTarget {
  const shown = (path: string): string => side.prefix + slashedPath(cwd, path);
  return chooseTarget(side.tree, [side.path], { ...options, installedMinor, shown });
}

/** A generated stub beside its source is ignored, as it would hide every later change to that source. */
function isLeftBesideSource(tree: FileTree, file: string): boolean {
  return tree.kindOf(file.slice(0, -1)) !== undefined && isGeneratedStub(tree, file);
}

/** A hand-written stub takes the place of its source, as for a type checker. The other modules are inferred. */
export async function stubsOfSide(
  side: OpenSide,
  other: OpenSide,
  options: SideOptions,
  cwd: string,
): Promise<SideStubs> {
  const { tree, path, prefix } = side;
  // In `diff stubs .` the stubs are no part of the source.
  const exclude = [...(options.exclude ?? []), ...(side.files || other.files ? [] : exclusionOf(path, other.path))];
  exclude.push(...(side.links ?? []).flatMap((link) => exclusionOf(path, link)));
  const settings = { files: tree, cwd, exclude, stubFolders: [] };
  // Tests that are given as context are evidence, and no part of the interface.
  const context = (options.context ?? []).map((each) => resolve(cwd, each)).filter((each) => tree.kindOf(each));
  const asContext = context.map((each) => ({ path: each, role: "context" as const }));
  const discovery = discover([{ path, role: "target" }, ...asContext], settings);
  const found = discovery.found
    .filter((file) => file.role === "target" && !isNotebookPath(file.path))
    .map((file) => file.path);
  const isFile = tree.kindOf(path) === "file";
  if (found.length === 0 || (isFile && !/\.pyi?$/.test(path)))
    throw new UsageError(`there are no .py or .pyi files in ${side.label}`);

  const layout = new PackageLayout(tree, cwd, [path]);
  const isPackage = isPackageFolder(tree, path);
  const stubPathFor = (file: string): string => stubPathOf(tree, layout, path, file);
  const result: SideStubs = {
    stubs: new Map(),
    sources: new Map(),
    origins: new Map(found.map((file) => [stubPathFor(file), prefix + slashedPath(cwd, file)])),
    unreadable: [],
    skipped: [],
    single: isFile || isPackage ? moduleNameOf(stubPathFor(isFile ? path : join(path, "__init__.pyi"))) : undefined,
  };
  const skip = (skipped: Skipped): void => {
    result.skipped.push({ ...skipped, file: prefix + skipped.file });
    const file = resolve(cwd, skipped.file);
    if (isWithin(path, file)) result.unreadable.push(moduleNameOf(stubPathFor(file)));
  };

  const written = new Set(found.filter((file) => file.endsWith(".pyi") && (isFile || !isLeftBesideSource(tree, file))));
  let inference: Summary | undefined;
  if (found.some((file) => file.endsWith(".py") && !written.has(`${file}i`))) {
    const kept = Object.entries(side.files ?? {}).filter(([name]) => !isLeftBesideSource(tree, resolve(cwd, name)));
    const files = side.files && Object.fromEntries(kept);
    // By default nothing is withheld, as a confidence that crosses the minimum is no change of interface.
    const { minConfidence = 0 } = options;
    const made = await stubModules({ ...options, minConfidence, cwd, paths: [path], context, exclude, files }, infer);
    // In a single package or file the path decides where a stub goes. Otherwise the module's import name does.
    for (const { module, declarations, file, text } of made.stubs) {
      const stubPath = result.single ? stubPathFor(module.path) : file;
      result.stubs.set(stubPath, text);
      if (!module.isStub) result.sources.set(stubPath, { module, declarations });
    }
    inference = made.summary;
    inference.skipped.filter(({ file }) => !file.endsWith(".pyi")).forEach(skip);
  } else for (const { displayPath, reason } of discovery.skipped) skip({ file: displayPath, reason });

  for (const file of written) {
    try {
      result.stubs.set(stubPathFor(file), tree.read(file));
    } catch (error) {
      skip({ file: slashedPath(cwd, file), reason: `it cannot be read: ${causeOf(error)}` });
    }
  }
  return { ...result, inference };
}
