// Reads the listed files, and the unlisted ones that their imports lead to.

import { basename, dirname } from "node:path";
import { mentionsIn } from "../syntax/mentions.js";
import type { GivenPath } from "./discover.js";
import { ForeignSource, UnreadableSource } from "./errors.js";
import { slashedPath, type FileTree } from "./file-tree.js";
import { modulesNamedBy } from "./import-paths.js";
import type { ModuleRole, SkippedFile } from "./model.js";
import type { ModuleFinder } from "./module-finder.js";
import { importableFrom, type PackageLayout } from "./package-layout.js";
import { readSource, type ParsedFiles, type ParsedSource } from "./read-source.js";
import type { ModuleLocation } from "./search.js";

export interface ProgramFile {
  readonly location: ModuleLocation;
  readonly role: ModuleRole;
  readonly source: ParsedSource;
  /** The folder where its dotted name starts. */
  readonly root: string;
}

export interface ProgramFiles {
  readonly files: readonly ProgramFile[];
  readonly skipped: readonly SkippedFile[];
  /** The real paths of the files that cannot be used, listed or not. */
  readonly unusable: ReadonlySet<string>;
  /** The top-level names that some import takes from a library. */
  readonly libraryNames: ReadonlySet<string>;
}

export interface ProgramSettings {
  readonly files: FileTree;
  readonly cwd: string;
  readonly layout: PackageLayout;
  readonly finder: ModuleFinder;
  readonly parsed?: ParsedFiles;
  readonly isAlone?: boolean;
}

export function readProgram(listed: readonly GivenPath[], settings: ProgramSettings): ProgramFiles {
  const { files, cwd, layout, finder, parsed } = settings;
  const read: Omit<ProgramFile, "root">[] = [];
  const skipped: SkippedFile[] = [];
  const seen = new Set<string>();
  const unusable = new Set<string>();
  const libraryNames = new Set<string>();
  // Whether `tools/text.py` is `text` or `tools.text` only shows in imports. This maps anchors to the roots shown.
  const shownRoots = new Map<string, string>();

  const take = (path: string, role: ModuleRole): readonly Omit<SkippedFile, "displayPath">[] => {
    const realPath = files.realPath(path);
    if (seen.has(realPath)) return [];
    seen.add(realPath);
    const source = readSource(files, path, parsed);
    if (source instanceof UnreadableSource) {
      unusable.add(realPath);
      return [
        { line: source.line, reason: source.message, ...(source instanceof ForeignSource && { isHarmless: true }) },
      ];
    }
    read.push({ location: finder.locate(path), role, source });
    return source.notebook?.faults ?? [];
  };

  const showRoot = (folder: string, root: string): void => {
    const anchor = layout.anchorOf(folder);
    const known = shownRoots.get(anchor);
    if (importableFrom(anchor).includes(root) && (known === undefined || root.length < known.length)) {
      shownRoots.set(anchor, root);
    }
  };

  const follow = (importer: ModuleLocation, name: string, level: number): void => {
    const found = level === 0 ? finder.absolute(importer, name) : finder.relative(importer, name, level);
    if (!found) return;
    if (found.within.kind !== "program") {
      if (!name.includes(".")) libraryNames.add(name);
    } else if (!found.isNamespace) {
      const root = level === 0 ? found.within.root : importableFrom(dirname(importer.path))[level];
      if (root !== undefined) showRoot(dirname(found.path), root);
      if (root !== undefined && level > 0) showRoot(dirname(importer.path), root);
      if (!settings.isAlone) take(found.path, found.path.endsWith(".pyi") ? "library" : "context");
    }
  };

  const listedPaths = new Set(listed.map(({ path }) => path));
  for (const { path, role } of listed) {
    // A stub beside its source declares that module's types, and is not itself inferred.
    const failures = take(path, path.endsWith(".pyi") && listedPaths.has(path.slice(0, -1)) ? "library" : role);
    for (const failure of failures) skipped.push({ displayPath: slashedPath(cwd, path), ...failure });
    if (files.list(dirname(path)).entries.get(`${basename(path)}i`) === "file" && !listedPaths.has(`${path}i`)) {
      take(`${path}i`, "library");
    }
  }
  // The list grows as imports are followed.
  for (const { location, source } of read) {
    for (const statement of mentionsIn(source).imports) {
      for (const { module, level } of modulesNamedBy(statement)) follow(location, module, level);
    }
  }

  const rootOf = (folder: string): string => shownRoots.get(layout.anchorOf(folder)) ?? layout.defaultRootOf(folder);
  const rooted = read.map((file) => ({ ...file, root: rootOf(dirname(file.location.path)) }));
  return { files: rooted, skipped, unusable, libraryNames };
}
