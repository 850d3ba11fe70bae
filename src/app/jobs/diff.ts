// The job behind `diff`: two sides in, their differences out as plain data.
// Invariant: nothing here writes a file or prints.

import { resolve } from "node:path";
import { type Environment, findEnvironment } from "../../python/project/environment.js";
import { UsageError } from "../../python/project/errors.js";
import { DiskTree } from "../../python/project/file-tree.js";
import { loadProject } from "../../python/project/load.js";
import { moduleNameOf } from "../../python/project/stub-paths.js";
import { compareInterfaces } from "../../tools/diff/compare.js";
import { declarationsOf, type Interface, unresolvedImports } from "../../tools/diff/exports.js";
import type { Change } from "../../tools/diff/model.js";
import {
  type DiffSide,
  openSide,
  type SideOptions,
  type SideStubs,
  stubsOfSide,
  targetOfSide,
} from "./diffing/sides.js";
import { withCachedReplies } from "./shared/caching.js";
import { type Skipped, sumByName, type Summary } from "./shared/model.js";

export type { Change, Difference, Impact } from "../../tools/diff/model.js";
export type { DiffSide } from "./diffing/sides.js";

export interface DiffOptions extends SideOptions {
  readonly old: DiffSide;
  readonly new: DiffSide;
}

export interface DiffResult {
  /** Sorted by symbol. */
  readonly changes: readonly Change[];
  readonly summary: Summary;
}

interface ReadSide extends Interface {
  readonly skipped: readonly Skipped[];
  readonly unreadable: readonly string[];
}

/** `name` renames the side's single package or file, so that two with different names can be compared. */
function readSide(side: SideStubs, options: SideOptions, name?: string): ReadSide {
  const { cwd, pythonVersion, platform, python, stubPaths } = options;
  // An empty setup.cfg marks the project's root, so that the folders above are not taken for packages.
  const files = { ...Object.fromEntries(side.stubs), "setup.cfg": "" };
  const project = loadProject({ cwd, pythonVersion, platform, python, stubPaths, files });
  const { single } = side;
  const rename = (module: string): string =>
    single && name && `${module}.`.startsWith(`${single}.`) ? name + module.slice(single.length) : module;
  const failures = project.skipped.map(({ displayPath, ...cause }) => ({
    file: side.origins.get(displayPath) ?? displayPath,
    ...cause,
  }));
  const unparsed = project.skipped.map(({ displayPath }) => moduleNameOf(displayPath));
  const sources = project.modules.flatMap((module) => {
    const source = side.sources.get(module.displayPath);
    return source ? [[module, source] as const] : [];
  });
  return {
    declarations: declarationsOf(project),
    modules: new Map(project.modules.map((module) => [rename(moduleNameOf(module.displayPath)), module])),
    sources: new Map(sources),
    skipped: [...side.skipped, ...failures],
    unreadable: [...side.unreadable, ...unparsed].map(rename),
  };
}

/** A revision holds no environment, so both sides get that of the working folder. */
function sharedEnvironment(python: string | undefined, cwd: string): Environment | undefined {
  const disk = new DiskTree();
  return findEnvironment({ python, cwd, projectFolders: [cwd], program: disk, disk });
}

async function compareSides({ old, new: now, ...given }: DiffOptions): Promise<DiffResult> {
  if (old === undefined || now === undefined) throw new UsageError("diff needs both an old and a new side");
  const cwd = resolve(given.cwd ?? ".");
  const environment = sharedEnvironment(given.python, cwd);
  const options = { ...given, cwd, python: environment?.location };
  // Both are opened first, so that a wrong call fails before any inference.
  const [oldSide, newSide] = [openSide(old, now, cwd), openSide(now, old, cwd)];
  const sides = [oldSide, newSide];
  const missing = options.context?.find((path) => !sides.some(({ tree }) => tree.kindOf(resolve(cwd, path))));
  if (missing !== undefined) throw new UsageError(`no such file or folder: ${missing}`);
  // Both sides must take the same `sys.version_info` branches, so they are read at a version that both support.
  const minors = sides.map((side) => targetOfSide(side, options, cwd, environment?.minor).version[1]);
  const pythonVersion = `3.${Math.max(...minors)}`;
  const oldStubs = await stubsOfSide(oldSide, newSide, { ...options, pythonVersion }, cwd);
  const newStubs = await stubsOfSide(newSide, oldSide, { ...options, pythonVersion }, cwd);

  const start = performance.now();
  const before = readSide(oldStubs, { ...options, pythonVersion }, newStubs.single);
  const after = readSide(newStubs, { ...options, pythonVersion });
  const unreadable = new Set([...before.unreadable, ...after.unreadable]);
  const changes = compareInterfaces(before, after, { includePrivate: options.includePrivate ?? false, unreadable });

  const inferences = [oldStubs, newStubs].flatMap(({ inference }) => inference ?? []);
  const statistics = inferences.map((each) => each.statistics);
  const summary: Summary = {
    conflicts: newStubs.inference?.conflicts ?? 0,
    skipped: [...before.skipped, ...after.skipped],
    unresolvedImports: [...new Set([before, after].flatMap(unresolvedImports))].sort(),
    warnings: [...new Set(inferences.flatMap(({ warnings }) => warnings))],
    statistics: {
      stages: { ...sumByName(statistics.map(({ stages }) => stages)), comparing: performance.now() - start },
      counts: sumByName(statistics.map(({ counts }) => counts)),
    },
  };
  return { changes, summary };
}

/** Compares two interfaces by meaning. Source is inferred on the spot. */
export function diff(options: DiffOptions): Promise<DiffResult> {
  return withCachedReplies(options, compareSides);
}
