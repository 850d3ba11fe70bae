// The modules of one project: those of the program, and the libraries as they are asked for.
// Invariant: one file is one `SourceModule`, however it is reached.

import { basename } from "node:path";
import { remember } from "../../common/maps.js";
import { UnreadableSource } from "./errors.js";
import { compareText, slashedPath } from "./file-tree.js";
import { absoluteNameOf, topPackageOf } from "./import-paths.js";
import { readLibrary } from "./library-sources.js";
import type { ModuleRole, Project, PythonTarget, SkippedFile, SourceModule } from "./model.js";
import type { ModuleFinder } from "./module-finder.js";
import { isEssential, nameFiles, numbered } from "./module-names.js";
import { asIdentifier, isPackageFile } from "./package-layout.js";
import type { ProgramFiles } from "./read-program.js";
import { parseSource, type ParsedSource } from "./read-source.js";
import type { ModuleLocation } from "./search.js";
import { findPackageRefinement, findRefinement, readBundled } from "./typeshed.js";

interface Identity {
  readonly name: string;
  readonly importName: string;
  readonly role: ModuleRole;
}

export class ModuleTable implements Project {
  readonly modules: readonly SourceModule[];
  readonly skipped: readonly SkippedFile[];
  /** By real path, and by each other path that was asked for. Undefined for a file that cannot be used. */
  private readonly byPath = new Map<string, SourceModule | undefined>();
  private readonly byName = new Map<string, SourceModule>();
  private readonly imports = new Map<SourceModule, Map<string, SourceModule | undefined>>();
  private readonly locations = new Map<SourceModule, ModuleLocation>();

  constructor(
    readonly target: PythonTarget,
    private readonly cwd: string,
    private readonly finder: ModuleFinder,
    program: ProgramFiles,
  ) {
    for (const path of program.unusable) this.byPath.set(path, undefined);
    this.skipped = program.skipped.toSorted((a, b) => compareText(a.displayPath, b.displayPath));
    this.modules = nameFiles(program)
      .map((file) => this.add(file.location, file.source, file))
      .filter(({ role }) => role !== "library")
      .sort((a, b) => compareText(a.path, b.path));
  }

  moduleNamed(name: string): SourceModule | undefined {
    const known = this.byName.get(name);
    if (known) return known;
    const dot = name.lastIndexOf(".");
    if (dot < 0) return this.moduleAt(this.finder.absolute(undefined, name), name);
    const parent = this.moduleNamed(name.slice(0, dot));
    return parent?.isPackage ? this.resolveImport(parent, name.slice(dot + 1), 1) : undefined;
  }

  resolveImport(importer: SourceModule, name: string, level: number): SourceModule | undefined {
    const known = remember(this.imports, importer, () => new Map<string, SourceModule | undefined>());
    return remember(known, ".".repeat(level) + name, () => this.findImport(importer, name, level));
  }

  private findImport(importer: SourceModule, name: string, level: number): SourceModule | undefined {
    const from = this.locations.get(importer);
    if (level === 0) return name === "" ? undefined : this.moduleAt(this.finder.absolute(from, name), name);
    const fullName = absoluteNameOf(importer, name, level);
    // Partial stubs and namespace packages spread over several folders, which only the full name reaches.
    const byName = fullName === undefined ? undefined : this.finder.absolute(from, fullName);
    if (fullName !== undefined && byName && from?.within.kind !== "program") return this.moduleAt(byName, fullName);
    const found = (from && this.finder.relative(from, name, level)) ?? (from?.isNamespace ? byName : undefined);
    return found && this.moduleAt(found, fullName ?? (name || asIdentifier(basename(found.within.path))));
  }

  refinementOf(module: SourceModule): SourceModule | undefined {
    const { importName } = module;
    const location = this.locations.get(module)?.within.kind === "standard" ? findRefinement(importName) : undefined;
    return location && location.path !== module.path ? this.refinementAt(location, module) : undefined;
  }

  packageRefinementOf({ isUntyped, importName }: SourceModule): SourceModule | undefined {
    const top = topPackageOf(importName);
    const location = isUntyped ? findPackageRefinement(top) : undefined;
    return location && this.refinementAt(location, { name: `${top}-refinement`, importName: top });
  }

  isInstalled(name: string): boolean {
    return this.finder.isInstalled(name);
  }

  private refinementAt(location: ModuleLocation, { name, importName }: Omit<Identity, "role">): SourceModule {
    const known = this.byPath.get(location.path);
    if (known) return known;
    const source = readBundled(location.path);
    if (source instanceof UnreadableSource) throw new Error(`${location.path}: ${source.message}`);
    return this.add(location, source, { name, importName, role: "library" });
  }

  /** A module that was not read with the program is loaded as a library, as it is too late to infer its types. */
  private moduleAt(location: ModuleLocation | undefined, importName: string): SourceModule | undefined {
    if (!location) return undefined;
    const { path, within } = location;
    if (!this.byPath.has(path)) {
      const realPath = within.files.realPath(path);
      this.byPath.set(path, this.byPath.has(realPath) ? this.byPath.get(realPath) : this.load(location, importName));
    }
    return this.byPath.get(path);
  }

  private load(location: ModuleLocation, importName: string): SourceModule | undefined {
    const source = sourceAt(location);
    if (source instanceof UnreadableSource) return undefined;
    const isProgram = location.within.kind === "program";
    const isFree = (name: string): boolean => !this.byName.has(name) && !(isProgram && isEssential(name));
    const name = isFree(importName)
      ? importName
      : numbered(`${isProgram ? "program" : "library"}.${importName}`, isFree);
    return this.add(location, source, { name, importName, role: "library" });
  }

  private add(location: ModuleLocation, source: ParsedSource, { name, importName, role }: Identity): SourceModule {
    const { path, isNamespace, within } = location;
    const module: SourceModule = {
      name,
      importName,
      path,
      displayPath: slashedPath(this.cwd, path),
      role,
      isPackage: isNamespace || isPackageFile(path),
      isStub: path.endsWith(".pyi"),
      ...(within.kind === "untyped" && { isUntyped: true }),
      ...source,
    };
    this.byPath.set(path, module).set(within.files.realPath(path), module);
    // A refinement has the name of the module that it refines, and must not replace that module here.
    if (!this.byName.has(name)) this.byName.set(name, module);
    this.locations.set(module, location);
    return module;
  }
}

function sourceAt({ path, isNamespace, within }: ModuleLocation): ParsedSource | UnreadableSource {
  if (isNamespace) return parseSource(new Uint8Array());
  return within.kind === "standard" || within.kind === "typeshed" ? readBundled(path) : readLibrary(within.files, path);
}
