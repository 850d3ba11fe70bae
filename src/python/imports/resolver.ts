// Follows names through imports to the symbols that define them.
// `DefinitionResolver` says what a name means. This says how it can be written: it stops at aliases, ignores our own
// stubs, keeps the names of packages that are not installed, and lists the names that a star brings in.

import { followDotted, lookUp } from "../binding/lookup.js";
import type { BoundModule, NameSymbol, Scope } from "../binding/model.js";
import type { Project, SourceModule } from "../project/model.js";
import { topPackageOf } from "../project/import-paths.js";
import type * as ast from "../syntax/tree.js";
import { type BoundProgram, type ImportDeclaration, isImport, type Referent } from "./model.js";

export interface StarNames {
  readonly names: ReadonlySet<string>;
  /** False where a module that could not be found may bring in any other public name. */
  readonly complete: boolean;
}

/** A stub keeps what it imports to itself, unless it writes `X as X`. */
function isReexported(symbol: NameSymbol): boolean {
  if (!symbol.scope.module.isStub) return true;
  return symbol.declarations.some((each) => !isImport(each) || each.node.asName === each.node.name);
}

export class ImportResolver {
  readonly project: Project;
  private readonly following = new Set<NameSymbol | string>();
  private readonly starExports = new Map<SourceModule, StarNames>();

  constructor(private readonly program: BoundProgram) {
    this.project = program.project;
  }

  bound(module: SourceModule): BoundModule {
    return this.program.bound(module);
  }

  bodyOf(definition: ast.ClassDef | ast.FunctionDef, module: SourceModule): Scope | undefined {
    return this.bound(module).scopes.get(definition);
  }

  expression(node: ast.Expression, scope: Scope): Referent | undefined {
    return followDotted(
      node,
      (id) => this.name(id, scope),
      (owner, name) => this.member(owner, name),
    );
  }

  name(name: string, scope: Scope): Referent | undefined {
    const symbol = lookUp(scope, name);
    if (symbol) return this.follow(symbol);
    // The stub of `builtins` has private helpers, such as `_T`, that do not exist at run time.
    const builtins = /^_[^_]/.test(name) ? undefined : this.project.moduleNamed("builtins");
    return this.throughStars(scope.module, name) ?? (builtins && this.exported(builtins, name));
  }

  member(owner: Referent, name: string): Referent | undefined {
    if (owner.kind === "missing") return { kind: "missing", name: `${owner.name}.${name}` };
    if (owner.kind === "module") return this.moduleMember(owner.module, name);
    const definition = owner.symbol.declarations.findLast((each) => each.kind === "class");
    const symbol = definition && this.bodyOf(definition.node, definition.scope.module)?.symbols.get(name);
    return symbol && this.follow(symbol);
  }

  /** What `from module import name` gives a type checker, which honours the privacy of stubs. */
  exported(module: SourceModule, name: string): Referent | undefined {
    const { scope, exports } = this.bound(module);
    const symbol = scope.symbols.get(name);
    if (symbol && !isReexported(symbol) && !exports?.names.includes(name)) return undefined;
    return this.moduleMember(module, name);
  }

  imported({ node, statement, scope }: ImportDeclaration): Referent | undefined {
    if (statement.kind === "Import") {
      const name = node.asName ? node.name : topPackageOf(node.name);
      const module = this.project.resolveImport(scope.module, name, 0);
      return module ? { kind: "module", module } : { kind: "missing", name };
    }
    const module = this.project.resolveImport(scope.module, statement.module, statement.level);
    if (module) return this.moduleMember(module, node.name);
    return { kind: "missing", name: `${".".repeat(statement.level)}${statement.module}.${node.name}` };
  }

  /** The modules that `module` imports with a star; `undefined` for one that cannot be found. */
  starSources(module: SourceModule): (SourceModule | undefined)[] {
    return this.bound(module).starImports.map((star) => this.project.resolveImport(module, star.module, star.level));
  }

  /** The names that the star imports of `module` bring into it. */
  starImported(module: SourceModule): StarNames {
    const sources = this.starSources(module).map((source) => source && this.starExported(source));
    return {
      names: new Set(sources.flatMap((source) => [...(source?.names ?? [])])),
      complete: sources.every((source) => source?.complete),
    };
  }

  private starExported(module: SourceModule): StarNames {
    const known = this.starExports.get(module);
    if (known) return known;
    const { scope, exports } = this.bound(module);
    const names = new Set(exports?.names);
    const result = { names, complete: true };
    this.starExports.set(module, result);
    if (exports?.includes.length === 0) return result;
    const own = [...scope.symbols.values()].filter(isReexported).map((symbol) => symbol.name);
    const imported = this.starImported(module);
    for (const name of [...own, ...imported.names]) if (!name.startsWith("_")) names.add(name);
    result.complete = imported.complete;
    return result;
  }

  private moduleMember(module: SourceModule, name: string): Referent | undefined {
    const symbol = this.bound(module).scope.symbols.get(name);
    const found = symbol?.declarations.length ? this.follow(symbol) : this.throughStars(module, name);
    if (found || !module.isPackage) return found;
    const submodule = this.project.resolveImport(module, name, 1);
    return submodule && { kind: "module", module: submodule };
  }

  starSourceOf(module: SourceModule, name: string): SourceModule | undefined {
    return this.starSources(module).findLast((each) => each && this.starExported(each).names.has(name));
  }

  throughStars(module: SourceModule, name: string): Referent | undefined {
    const source = this.starSourceOf(module, name);
    return source && this.withoutCycles(`${module.name}.${name}`, () => this.moduleMember(source, name));
  }

  private follow(symbol: NameSymbol): Referent | undefined {
    if (symbol.declarations[0]?.kind !== "import") return { kind: "symbol", symbol };
    return this.withoutCycles(symbol, () => {
      const found = symbol.declarations.filter(isImport).map((each) => this.imported(each));
      return found.find((each) => each && each.kind !== "missing") ?? found[0];
    });
  }

  private withoutCycles(key: NameSymbol | string, resolve: () => Referent | undefined): Referent | undefined {
    if (this.following.has(key)) return undefined;
    this.following.add(key);
    try {
      return resolve();
    } finally {
      this.following.delete(key);
    }
  }
}
