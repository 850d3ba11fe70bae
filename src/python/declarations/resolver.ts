// Follows names through imports and aliases to their definitions. Knows no types.

import { remember } from "../../common/maps.js";
import { bindModule } from "../binding/bind.js";
import { followDotted, lookUp } from "../binding/lookup.js";
import type { BoundModule, NameSymbol, Scope } from "../binding/model.js";
import type { Definition, ImportDeclaration } from "../imports/model.js";
import type { Project, SourceModule } from "../project/model.js";
import type * as ast from "../syntax/tree.js";
import { Refinements } from "./refinements.js";

// A trial of generic classes starts afresh from the same modules, and need not bind them again.
const boundModules = new WeakMap<SourceModule, BoundModule>();

export class DefinitionResolver {
  private readonly followed = new Map<NameSymbol, Definition | undefined>();
  private readonly builtins = new Map<string, Definition | undefined>();
  private readonly following = new Set<NameSymbol>();
  private readonly searching = new Set<SourceModule>();

  readonly refinements: Refinements;

  constructor(readonly project: Project) {
    this.refinements = new Refinements(project, (module) => this.bound(module));
  }

  bound(module: SourceModule): BoundModule {
    return boundModules.get(module) ?? remember(boundModules, module, () => bindModule(module, this.project.target));
  }

  /** The scope of a definition's own body. */
  bodyScope(
    node: ast.ClassDef | ast.FunctionDef | ast.Lambda | ast.Comprehension | ast.TypeAlias,
    around: Scope,
  ): Scope | undefined {
    return this.bound(around.module).scopes.get(node);
  }

  expression(expression: ast.Expression, scope: Scope): Definition | undefined {
    return followDotted(
      expression,
      (id) => this.name(id, scope),
      (owner, name) => this.member(owner, name),
    );
  }

  name(id: string, scope: Scope): Definition | undefined {
    const symbol = lookUp(scope, id);
    if (symbol && symbol.declarations.length > 0 && !this.following.has(symbol)) return this.follow(symbol);
    return symbol?.scope.kind === "class"
      ? (this.moduleMember(scope.module, id) ?? this.builtin(id))
      : this.unbound(id, scope);
  }

  /** Above a `def` or `class` of a module or class body, its name still means what it does outside. */
  yetToBeShadowed({ id, start }: ast.Name, scope: Scope): Definition | undefined {
    const first = scope.module.isStub ? undefined : scope.symbols.get(id)?.declarations[0];
    if ((first?.kind !== "function" && first?.kind !== "class") || first.node.start < start) return undefined;
    if (scope.kind === "class") return this.name(id, scope.parent!);
    return scope.kind === "module" ? this.unbound(id, scope) : undefined;
  }

  /** A name that the module itself does not bind. */
  unbound(id: string, scope: Scope): Definition | undefined {
    return this.throughStars(scope.module, id) ?? this.builtin(id);
  }

  private builtin(id: string): Definition | undefined {
    return remember(this.builtins, id, () => this.findBuiltin(id));
  }

  private findBuiltin(id: string): Definition | undefined {
    const builtins = this.project.moduleNamed("builtins");
    const symbol = builtins && this.bound(builtins).scope.symbols.get(id);
    if (!symbol || symbol.declarations[0]?.kind === "import" || /^_[^_]/.test(id)) return undefined;
    return this.moduleMember(builtins, id);
  }

  /** A standard definition by its dotted name. */
  standard(fullName: string): NameSymbol | undefined {
    const dot = fullName.lastIndexOf(".");
    const module = this.project.moduleNamed(fullName.slice(0, dot));
    const found = module && this.moduleMember(module, fullName.slice(dot + 1));
    return found?.kind === "symbol" ? found.symbol : undefined;
  }

  moduleMember(module: SourceModule, name: string): Definition | undefined {
    const refined = this.refinements.of(module, name);
    if (refined?.declarations[0]?.kind === "function") return { kind: "symbol", symbol: refined };
    const symbol = this.bound(module).scope.symbols.get(name);
    if (symbol && symbol.declarations.length > 0 && !this.following.has(symbol)) return this.follow(symbol);
    return this.throughStars(module, name) ?? this.submodule(module, name);
  }

  private member(owner: Definition, name: string): Definition | undefined {
    if (owner.kind === "module") return this.moduleMember(owner.module, name);
    const declaration = owner.symbol.declarations[0];
    if (declaration?.kind !== "class") return undefined;
    const symbol = this.bodyScope(declaration.node, declaration.scope)?.symbols.get(name);
    return symbol && this.follow(symbol);
  }

  private submodule(module: SourceModule, name: string): Definition | undefined {
    const found = module.isPackage ? this.project.resolveImport(module, name, 1) : undefined;
    return found && { kind: "module", module: found };
  }

  private throughStars(module: SourceModule, name: string): Definition | undefined {
    const stars = this.bound(module).starImports;
    if (stars.length === 0 || this.searching.has(module)) return undefined;
    this.searching.add(module);
    let found: Definition | undefined;
    for (const star of stars.toReversed()) {
      const source = this.project.resolveImport(module, star.module, star.level);
      found = source && this.exports(source, name) ? this.moduleMember(source, name) : undefined;
      if (found) break;
    }
    this.searching.delete(module);
    return found;
  }

  private exports(module: SourceModule, name: string): boolean {
    const { exports, scope } = this.bound(module);
    if (exports) return exports.names.includes(name) || (exports.includes.length > 0 && !name.startsWith("_"));
    const first = scope.symbols.get(name)?.declarations[0];
    const isPrivateImport = module.isStub && first?.kind === "import" && first.node.asName !== first.node.name;
    return !name.startsWith("_") && !isPrivateImport;
  }

  /** Undefined where the name comes from an import that cannot be resolved. */
  follow(symbol: NameSymbol): Definition | undefined {
    if (this.followed.has(symbol)) return this.followed.get(symbol);
    if (this.following.has(symbol)) return undefined;
    this.following.add(symbol);
    const found = this.followOnce(symbol);
    this.following.delete(symbol);
    // Inside an import cycle, a miss may only mean that the answer is still being looked for.
    if (found || this.following.size + this.searching.size === 0) this.followed.set(symbol, found);
    return found;
  }

  private followOnce(symbol: NameSymbol): Definition | undefined {
    const [first] = symbol.declarations;
    if (first?.kind === "import") {
      for (const declaration of symbol.declarations) {
        const found = declaration.kind === "import" ? this.imported(declaration) : undefined;
        if (found) return found;
      }
      return undefined;
    }
    if (symbol.declarations.length === 1 && first?.kind === "variable" && first.statement?.kind === "Assign") {
      const { value } = first.statement;
      const aliased =
        (value.kind === "Name" && this.yetToBeShadowed(value, first.scope)) || this.expression(value, first.scope);
      if (aliased && isAliasable(aliased, symbol)) return aliased;
    }
    return { kind: "symbol", symbol };
  }

  imported({ node, statement, scope }: ImportDeclaration): Definition | undefined {
    if (statement.kind === "Import") {
      const module = this.project.resolveImport(scope.module, node.asName ? node.name : node.name.split(".")[0]!, 0);
      return module && { kind: "module", module };
    }
    const source = this.project.resolveImport(scope.module, statement.module, statement.level);
    if (source) return this.moduleMember(source, node.name);
    const sibling =
      statement.module === "" ? this.project.resolveImport(scope.module, node.name, statement.level) : undefined;
    return sibling && { kind: "module", module: sibling };
  }

  /** The dotted name that an expression has by its import, whether or not the package is installed. */
  importedName(expression: ast.Expression, scope: Scope): string | undefined {
    if (expression.kind !== "Attribute")
      return this.sourceOfImport(expression.kind === "Name" ? lookUp(scope, expression.id) : undefined, new Set());
    const owner = this.importedName(expression.value, scope);
    return owner && `${owner}.${expression.name.text}`;
  }

  /** A module of the program may only pass the name on. */
  private sourceOfImport(symbol: NameSymbol | undefined, seen: Set<NameSymbol>): string | undefined {
    const declaration = symbol?.declarations[0];
    if (!symbol || declaration?.kind !== "import" || seen.has(symbol)) return undefined;
    const { statement, node, scope } = declaration;
    if (statement.kind === "Import") return node.asName ? node.name : node.name.split(".")[0];
    const source = this.project.resolveImport(scope.module, statement.module, statement.level);
    const passed = source && source.role !== "library" ? this.bound(source).scope.symbols.get(node.name) : undefined;
    const written = statement.level === 0 ? `${statement.module}.${node.name}` : undefined;
    return this.sourceOfImport(passed, seen.add(symbol)) ?? written;
  }

  /** The name by which it is imported, and that of its definition. Either may be missing. */
  namesOf(expression: ast.Expression, scope: Scope): string[] {
    return [this.importedName(expression, scope), this.fullNameOf(expression, scope)].flatMap((name) => name ?? []);
  }

  fullNameOf(expression: ast.Expression, scope: Scope): string | undefined {
    const found = this.expression(expression, scope);
    return found && (found.kind === "module" ? found.module.name : fullNameOfSymbol(found.symbol));
  }
}

/** `a = b` makes an alias of a definition, but a copy of a variable; a method taken from its class is a new thing. */
function isAliasable(definition: Definition, alias: NameSymbol): boolean {
  if (definition.kind === "module") return true;
  const { declarations, scope } = definition.symbol;
  const kind = declarations[0]?.kind;
  if (kind === "function") return scope.kind === "module" ? alias.scope.kind !== "class" : scope === alias.scope;
  return kind === "class" || (scope.kind === "module" && scope.module.name === "typing");
}

export function qualifiedNameIn(scope: Scope, name: string): string {
  for (let around: Scope | undefined = scope; around; around = around.parent) {
    const { node, kind } = around;
    if (kind === "class" && node.kind === "ClassDef") name = `${node.name.text}.${name}`;
    else if (kind === "function" && node.kind === "FunctionDef") name = `${node.name.text}.<locals>.${name}`;
  }
  return name;
}

/** `typing_extensions` counts as `typing`, so that one name stands for each special form. */
export function fullNameOfSymbol({ scope, name }: NameSymbol): string {
  const module = scope.module.name === "typing_extensions" ? "typing" : scope.module.name;
  return `${module}.${qualifiedNameIn(scope, name)}`;
}
