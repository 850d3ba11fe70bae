// Which names a module offers: its whole `__all__`, what `import *` takes from it, and what a stub keeps to itself.

import { remember } from "../../common/maps.js";
import type { NameSymbol } from "../binding/model.js";
import { absoluteNameOf, modulesNamedBy } from "../project/import-paths.js";
import type { SourceModule } from "../project/model.js";
import { mentionsIn } from "../syntax/mentions.js";
import { isImport } from "./model.js";
import type { ImportResolver } from "./resolver.js";

export interface ExportedNames {
  readonly names: ReadonlySet<string>;
  /** False where a module that could not be read may add others. */
  readonly isComplete: boolean;
}

/** A stub keeps what it imports to itself, unless it writes `X as X`. */
function isOffered({ scope, declarations }: NameSymbol): boolean {
  return !scope.module.isStub || declarations.some((each) => !isImport(each) || each.node.asName === each.node.name);
}

/** Loading a submodule sets an attribute of its package, so `from .shapes import Circle` also binds `shapes`. */
function submodulesLoadedBy(module: SourceModule): string[] {
  if (!module.isPackage || module.isStub) return [];
  const prefix = `${module.importName}.`;
  return mentionsIn(module)
    .imports.flatMap(modulesNamedBy)
    .flatMap(({ module: name, level }) => absoluteNameOf(module, name, level) ?? [])
    .flatMap((name) => (name.startsWith(prefix) ? name.slice(prefix.length).split(".", 1) : []));
}

export class ModuleExports {
  private readonly lists = new Map<SourceModule, ExportedNames | undefined>();
  private readonly starred = new Map<SourceModule, ExportedNames>();

  constructor(private readonly imports: ImportResolver) {}

  /** `__all__`, with the lists of other modules that it takes in. Undefined where nothing is known of it. */
  listed(module: SourceModule): ExportedNames | undefined {
    const { exports, scope } = this.imports.bound(module);
    if (!exports || this.lists.has(module)) return this.lists.get(module);
    // A list that leads back to itself finds this.
    this.lists.set(module, undefined);
    const included = exports.includes.map((each) => {
      if (each.kind === "ImportFrom") {
        const source = this.imports.project.resolveImport(module, each.module, each.level);
        return source && this.listed(source);
      }
      const source = this.imports.expression(each, scope);
      return source?.kind === "module" ? this.listed(source.module) : undefined;
    });
    const names = new Set([...exports.names, ...included.flatMap((each) => [...(each?.names ?? [])])]);
    const isComplete = included.every((each) => each?.isComplete);
    const list = isComplete || names.size > 0 ? { names, isComplete } : undefined;
    this.lists.set(module, list);
    return list;
  }

  /** The names that the module binds and lets others import, private ones included. */
  ownNames(module: SourceModule): string[] {
    return [...this.imports.bound(module).scope.symbols.values()].filter(isOffered).map(({ name }) => name);
  }

  /** Whether the module has the name, but a type checker does not let others import it. */
  hides(module: SourceModule, name: string): boolean {
    const symbol = this.imports.bound(module).scope.symbols.get(name);
    return !!symbol && !isOffered(symbol) && !this.listed(module)?.names.has(name);
  }

  /** Whether the module offers the name by binding it or by listing it. */
  offers(module: SourceModule, name: string): boolean {
    const symbol = this.imports.bound(module).scope.symbols.get(name);
    return (!!symbol && isOffered(symbol)) || !!this.listed(module)?.names.has(name);
  }

  /** The modules that `module` imports with a star; `undefined` for one that cannot be found. */
  starSources(module: SourceModule): (SourceModule | undefined)[] {
    const { project } = this.imports;
    return this.imports.bound(module).starImports.map((star) => project.resolveImport(module, star.module, star.level));
  }

  /** Those of them that bring in `name`, the last first. One is read only when it is asked for. */
  *starSourcesOf(module: SourceModule, name: string): Generator<SourceModule> {
    for (const star of this.imports.bound(module).starImports.toReversed()) {
      const source = this.imports.project.resolveImport(module, star.module, star.level);
      if (source && this.takenByStar(source).names.has(name)) yield source;
    }
  }

  /** Whether every name that the stars of `module` bring in is known. */
  knowsStars(module: SourceModule): boolean {
    return this.starSources(module).every((source) => source && this.takenByStar(source).isComplete);
  }

  /** What `from module import *` binds. Where part of `__all__` is unknown, any public name may be in it. */
  takenByStar(module: SourceModule): ExportedNames {
    return remember(this.starred, module, () => {
      const names = new Set<string>();
      let isComplete = true;
      const reached = new Set<SourceModule | undefined>([module]);
      for (const each of reached) {
        isComplete &&= each !== undefined;
        if (!each) continue;
        const listed = this.listed(each);
        for (const name of listed?.names ?? []) if (each === module || !name.startsWith("_")) names.add(name);
        if (listed?.isComplete) continue;
        const submodules = submodulesLoadedBy(each).filter((name) => this.imports.submodule(each, name));
        for (const name of [...this.ownNames(each), ...submodules]) if (!name.startsWith("_")) names.add(name);
        for (const source of this.starSources(each)) reached.add(source);
      }
      return { names, isComplete };
    });
  }

  /** Whether a star would bring in the name, should an `__all__` made of other lists hold more at run time. */
  mayBeStarred(module: SourceModule, name: string): boolean {
    const reached = new Set(name.startsWith("_") ? [] : this.starSources(module));
    for (const source of reached) {
      if (!source) continue;
      const isWrittenOut = this.imports.bound(source).exports?.includes.length === 0;
      if (isWrittenOut ? this.listed(source)?.names.has(name) : this.offers(source, name)) return true;
      if (!isWrittenOut) for (const each of this.starSources(source)) reached.add(each);
    }
    return false;
  }

  /** A star also takes the submodules that other code has loaded. We cannot tell which, so this is a last resort. */
  possiblyStarredSubmodule(module: SourceModule, name: string): SourceModule | undefined {
    const reached = new Set(name.startsWith("_") ? [] : this.starSources(module).toReversed());
    for (const source of reached) {
      if (!source || this.listed(source)?.isComplete) continue;
      const submodule = this.imports.submodule(source, name);
      if (submodule) return submodule;
      for (const each of this.starSources(source).toReversed()) reached.add(each);
    }
    return undefined;
  }
}
