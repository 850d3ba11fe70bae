// Gives the cell of each variable, module member and import.

import { lookUp, moduleScopeOf } from "../../python/binding/lookup.js";
import type { Scope } from "../../python/binding/model.js";
import type { ImportResolver } from "../../python/imports/resolver.js";
import { foldersUpFrom } from "../../python/project/file-tree.js";
import { absoluteNameOf, boundBy, topPackageOf } from "../../python/project/import-paths.js";
import type { SourceModule } from "../../python/project/model.js";
import { isStandard } from "../../python/project/typeshed.js";
import type * as ast from "../../python/syntax/tree.js";
import type { Cell, TrackedValue } from "./graph.js";
import { type Store, PairMemo } from "./store.js";

export class Namespaces {
  /** The packages outside the program and the standard library that some module imports. */
  readonly imported = new Set<string>();
  private readonly byPath: ReadonlyMap<string, SourceModule>;
  private readonly folders: ReadonlySet<string>;
  private readonly globals = new PairMemo<SourceModule, Cell>();
  private readonly members = new PairMemo<SourceModule, Cell>();

  constructor(
    private readonly store: Store,
    private readonly imports: ImportResolver,
  ) {
    const { project } = imports;
    this.byPath = new Map(project.modules.map((module) => [module.path, module]));
    this.folders = new Set(project.modules.flatMap(({ path }) => foldersUpFrom(path)));
  }

  scopeOf(module: SourceModule): Scope {
    return this.imports.bound(module).scope;
  }

  /** Where an assignment to `name` goes. */
  target(name: string, scope: Scope): Cell {
    return this.store.variable(lookUp(scope, name)?.scope ?? moduleScopeOf(scope), name);
  }

  value(name: string, scope: Scope): Cell {
    const owner = lookUp(scope, name)?.scope;
    if (!owner || owner.kind === "module") return this.global(scope.module, name);
    const cell = this.store.variable(owner, name);
    // Until a class body has bound a name, it means the global one.
    const isVariable = owner.kind === "class" && owner.symbols.get(name)?.declarations[0]?.kind === "variable";
    if (isVariable && moduleScopeOf(owner).symbols.has(name))
      this.store.graph.flow(this.global(scope.module, name), cell);
    return cell;
  }

  member(module: SourceModule, name: string): Cell {
    return this.members.at(module, name, () => {
      const cell = this.global(module, name);
      const submodule = this.ownModule(this.imports.submodule(module, name));
      if (submodule) this.store.graph.add(cell, this.store.module(submodule));
      return cell;
    });
  }

  /** For each name that the import binds, yields the name, its source module and, for `from`, the member's name. */
  *bindingsOf(node: ast.Import | ast.ImportFrom, module: SourceModule): Generator<[string, TrackedValue, string?]> {
    for (const alias of node.names.filter(({ name }) => name !== "*")) {
      const path = boundBy(node, alias);
      const source = this.moduleValue(module, path.module, path.level);
      yield [alias.asName ?? path.member ?? path.module, source, path.member];
    }
  }

  ownModuleNamed(importer: SourceModule, name: string, level = 0): SourceModule | undefined {
    return this.ownModule(this.imports.project.resolveImport(importer, name, level));
  }

  moduleValue(importer: SourceModule, name: string, level: number): TrackedValue {
    const { store } = this;
    const { project } = this.imports;
    const own = this.ownModuleNamed(importer, name, level);
    if (own) return store.module(own);
    const fullName = absoluteNameOf(importer, name, level) ?? (name || importer.importName);
    const top = level === 0 ? project.resolveImport(importer, topPackageOf(name), 0) : undefined;
    if (top && isStandard(top)) return store.externals.ofStandard(name);
    this.imported.add(topPackageOf(fullName));
    return store.externals.ofPackage(fullName);
  }

  /** The program's modules whose dotted names begin with `start`. */
  modulesStarting(start: string): SourceModule[] {
    return this.imports.project.modules.filter(({ importName }) => importName.startsWith(start));
  }

  private ownModule(found: SourceModule | undefined): SourceModule | undefined {
    // A stub is resolved to the source file beside it. A namespace package is only a folder.
    return (
      found &&
      (this.byPath.get(found.path.replace(/\.pyi$/, ".py")) ?? (this.folders.has(found.path) ? found : undefined))
    );
  }

  private global(module: SourceModule, name: string): Cell {
    return this.globals.at(module, name, () => {
      const { graph, externals } = this.store;
      const { scope, starImports } = this.imports.bound(module);
      const cell = this.store.variable(scope, name);
      if (scope.symbols.get(name)?.declarations.length) return cell;
      const isBuiltIn = this.imports.builtin(name).referent !== undefined;
      if (isBuiltIn) graph.add(cell, externals.ofStandard(`builtins.${name}`));
      // `__all__` can be changed while the program runs, so here a star may bring in any name.
      for (const star of starImports) {
        graph.watch(graph.holding(this.moduleValue(module, star.module, star.level)), (source) => {
          if (source.kind === "module") graph.flow(this.member(source.module, name), cell);
          else if (source.kind === "external" && !isBuiltIn) graph.add(cell, externals.member(source, name));
        });
      }
      return cell;
    });
  }
}
