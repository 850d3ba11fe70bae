// The names that a tree of stubs offers to its users.

import { Declarations } from "../../python/declarations/declarations.js";
import { DefinitionResolver } from "../../python/declarations/resolver.js";
import type { Definition, Resolution } from "../../python/imports/model.js";
import { requiredBy, writtenName } from "../../python/project/import-paths.js";
import type { Project, SourceModule } from "../../python/project/model.js";

export interface SourceSide {
  readonly declarations: Declarations;
  readonly module: SourceModule;
}

export interface Interface {
  readonly declarations: Declarations;
  /** By the dotted name under which they are compared, private ones included. */
  readonly modules: ReadonlyMap<string, SourceModule>;
  /** For each stub that was inferred, the module that it describes. */
  readonly sources: ReadonlyMap<SourceModule, SourceSide>;
}

/** `typing.Self` means what `typing_extensions.Self` means, even at a version that lacks it. */
class BackportingResolver extends DefinitionResolver {
  protected override definitionOf(resolution: Resolution): Definition | undefined {
    const found = super.definitionOf(resolution);
    const last = resolution.chain.at(-1);
    const backports = !found && last?.module.name === "typing" && this.project.moduleNamed("typing_extensions");
    return backports ? super.definitionOf(this.imports.moduleMember(backports, last.name)) : found;
  }
}

export function declarationsOf(project: Project): Declarations {
  return new Declarations(project, [], new BackportingResolver(project));
}

/** Special names that only describe a module or class, and are no part of its interface. */
const BOOKKEEPING = /^__(all|slots|doc|path|module|qualname|dict|weakref|annotations|match_args)__$/;

export function isSpecial(name: string): boolean {
  return /^__.+__$/.test(name);
}

export function isPublic(name: string, includePrivate: boolean): boolean {
  return isSpecial(name) ? !BOOKKEEPING.test(name) : includePrivate || !name.startsWith("_");
}

/** The names of `__all__`, where the module has one. */
export function listedNames({ resolver }: Declarations, module: SourceModule): string[] | undefined {
  const listed = resolver.imports.exports.listed(module);
  return listed && [...listed.names];
}

function offeredNames(declarations: Declarations, module: SourceModule, includePrivate: boolean): string[] {
  const { exports } = declarations.resolver.imports;
  const own = exports.ownNames(module).filter((name) => isPublic(name, includePrivate));
  const starred = exports
    .starSources(module)
    .flatMap((source) => (source ? [...exports.takenByStar(source).names] : []));
  return [...own, ...starred, ...(listedNames(declarations, module) ?? [])];
}

/** A name whose import cannot be resolved has no definition. Type variables and submodules are left out. */
export function exportsOf(
  { declarations, modules }: Interface,
  moduleName: string,
  includePrivate: boolean,
): Map<string, Definition | undefined> {
  const module = modules.get(moduleName)!;
  const exports = new Map<string, Definition | undefined>();
  for (const name of offeredNames(declarations, module, includePrivate)) {
    const found = declarations.resolver.moduleMember(module, name);
    const isLeftOut =
      found?.kind === "symbol"
        ? declarations.annotations.typeVariable(found.symbol) !== undefined
        : modules.has(`${moduleName}.${name}`);
    if (!isLeftOut) exports.set(name, found);
  }
  return exports;
}

/** The imports that cannot be resolved. Their types are unknown, so a change among them does not show. */
export function unresolvedImports({ declarations: { project, resolver }, modules }: Interface): string[] {
  return [...modules.values()].flatMap((module) =>
    [...resolver.bound(module).scope.symbols.values()].flatMap(({ declarations: [first] }) => {
      if (first?.kind !== "import") return [];
      const required = requiredBy(first.statement, first.node);
      return project.resolveImport(module, required.module, required.level) ? [] : [writtenName(required)];
    }),
  );
}
