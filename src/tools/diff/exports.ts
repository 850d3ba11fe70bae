// The names that a tree of stubs offers to its users.

import { Declarations } from "../../python/declarations/declarations.js";
import { DefinitionResolver } from "../../python/declarations/resolver.js";
import type { Definition } from "../../python/imports/model.js";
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
  override moduleMember(module: SourceModule, name: string): Definition | undefined {
    const found = super.moduleMember(module, name);
    const backports = !found && module.name === "typing" ? this.project.moduleNamed("typing_extensions") : undefined;
    return backports ? super.moduleMember(backports, name) : found;
  }
}

export function declarationsOf(project: Project): Declarations {
  return new Declarations(project, [], new BackportingResolver(project));
}

/** These describe a module or class, and are no part of what it offers. */
const BOOKKEEPING = /^__(all|slots|doc|path|module|qualname|dict|weakref|annotations|match_args)__$/;

export function isSpecial(name: string): boolean {
  return /^__.+__$/.test(name);
}

export function isPublic(name: string, includePrivate: boolean): boolean {
  return isSpecial(name) ? !BOOKKEEPING.test(name) : includePrivate || !name.startsWith("_");
}

/** The names of `__all__`, where the module has one. */
export function listedNames(
  declarations: Declarations,
  module: SourceModule,
  seen = new Set<SourceModule>(),
): string[] | undefined {
  const { exports, scope } = declarations.resolver.bound(module);
  if (!exports || seen.has(module)) return undefined;
  seen.add(module);
  const included = exports.includes.flatMap((expression) => {
    const found = declarations.resolver.expression(expression, scope);
    return found?.kind === "module" ? (listedNames(declarations, found.module, seen) ?? []) : [];
  });
  return [...exports.names, ...included];
}

/** As in any stub, an import is offered only through `as` with the same name, `*` or `__all__`. */
function offeredNames(
  declarations: Declarations,
  module: SourceModule,
  includePrivate: boolean,
  seen = new Set<SourceModule>(),
): string[] {
  if (seen.has(module)) return [];
  seen.add(module);
  const { scope, starImports } = declarations.resolver.bound(module);
  const own = [...scope.symbols.values()]
    .filter((symbol) =>
      symbol.declarations.some((each) => each.kind !== "import" || each.node.asName === each.node.name),
    )
    .map(({ name }) => name)
    .filter((name) => isPublic(name, includePrivate));
  const starred = starImports.flatMap((star) => {
    const source = declarations.project.resolveImport(module, star.module, star.level);
    if (!source) return [];
    return (
      listedNames(declarations, source) ??
      offeredNames(declarations, source, false, seen).filter((name) => !name.startsWith("_"))
    );
  });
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

/** The types from these modules are unknown on both sides, so a change among them does not show. */
export function unresolvedImports({ declarations: { project, resolver }, modules }: Interface): string[] {
  return [...modules.values()].flatMap((module) =>
    [...resolver.bound(module).scope.symbols.values()].flatMap(({ declarations: [first] }) => {
      if (first?.kind !== "import") return [];
      const { statement, node } = first;
      const [name, level] = statement.kind === "Import" ? [node.name, 0] : [statement.module, statement.level];
      return project.resolveImport(module, name, level) ? [] : [".".repeat(level) + name];
    }),
  );
}
