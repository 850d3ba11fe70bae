// Resolves a name to its definition, without knowing any types. `ImportResolver` follows the imports; this adds the
// refinements of libraries (see `refinements.ts`) and the aliases that `a = b` makes.

import { followDotted, lookUp } from "../binding/lookup.js";
import type { BoundModule, NameSymbol, Scope, ScopeNode } from "../binding/model.js";
import type { Definition, ImportDeclaration, Resolution } from "../imports/model.js";
import { ImportResolver } from "../imports/resolver.js";
import type { Project, SourceModule } from "../project/model.js";
import type * as ast from "../syntax/tree.js";
import { Refinements } from "./refinements.js";

export class DefinitionResolver {
  private readonly followed = new Map<NameSymbol, Definition | undefined>();
  private readonly following = new Set<NameSymbol>();

  readonly imports: ImportResolver;
  readonly refinements: Refinements;

  constructor(readonly project: Project) {
    this.imports = new ImportResolver(project);
    this.refinements = new Refinements(project, (module) => this.bound(module));
  }

  bound(module: SourceModule): BoundModule {
    return this.imports.bound(module);
  }

  /** The scope of a definition's own body. */
  bodyScope(node: ScopeNode, around: Scope): Scope | undefined {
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
      ? (this.moduleMember(scope.module, id) ?? this.definitionOf(this.imports.builtin(id)))
      : this.unbound(id, scope);
  }

  /** What a name means above the `def` or `class` that rebinds it: `list` is the built-in until a later `def list`. */
  yetToBeShadowed({ id, start }: ast.Name, scope: Scope): Definition | undefined {
    const first = scope.module.isStub ? undefined : scope.symbols.get(id)?.declarations[0];
    if ((first?.kind !== "function" && first?.kind !== "class") || first.node.start < start) return undefined;
    if (scope.kind === "class") return this.name(id, scope.parent!);
    return scope.kind === "module" ? this.unbound(id, scope) : undefined;
  }

  /** Resolves a name that the module itself does not bind, through its star imports and the built-ins. */
  unbound(id: string, scope: Scope): Definition | undefined {
    return this.definitionOf(this.imports.unbound(scope.module, id));
  }

  /** The definition with a dotted name, such as `typing.Sized`. */
  standard(fullName: string): NameSymbol | undefined {
    const dot = fullName.lastIndexOf(".");
    const module = this.project.moduleNamed(fullName.slice(0, dot));
    const found = module && this.moduleMember(module, fullName.slice(dot + 1));
    return found?.kind === "symbol" ? found.symbol : undefined;
  }

  moduleMember(module: SourceModule, name: string): Definition | undefined {
    return this.definitionOf(this.imports.moduleMember(module, name));
  }

  imported(declaration: ImportDeclaration): Definition | undefined {
    return this.definitionOf(this.imports.imported(declaration));
  }

  protected definitionOf({ referent, chain }: Resolution): Definition | undefined {
    for (const { module, name } of chain) {
      const refined = this.refinements.of(module, name);
      if (refined?.declarations[0]?.kind === "function") return { kind: "symbol", symbol: refined };
    }
    // In a package, `from . import path as _path` and then `path = _path` mean what `path` was before that assignment.
    const circular = referent?.kind === "symbol" && this.following.has(referent.symbol) ? chain.at(-1) : undefined;
    const found = circular ? this.imports.implicitMember(circular.module, circular.name).referent : referent;
    if (found?.kind === "symbol") return this.follow(found.symbol);
    return found?.kind === "module" ? found : undefined;
  }

  private member(owner: Definition, name: string): Definition | undefined {
    if (owner.kind === "module") return this.moduleMember(owner.module, name);
    const declaration = owner.symbol.declarations[0];
    if (declaration?.kind !== "class") return undefined;
    const symbol = this.bodyScope(declaration.node, declaration.scope)?.symbols.get(name);
    return symbol && this.follow(symbol);
  }

  /** Undefined where the name comes from an import that cannot be resolved. */
  follow(symbol: NameSymbol): Definition | undefined {
    if (this.followed.has(symbol)) return this.followed.get(symbol);
    if (this.following.has(symbol)) return undefined;
    this.following.add(symbol);
    const found = this.followOnce(symbol);
    this.following.delete(symbol);
    // Inside a cycle of aliases, a miss may only mean that the answer is still being looked for.
    if (found || this.following.size === 0) this.followed.set(symbol, found);
    return found;
  }

  private followOnce(symbol: NameSymbol): Definition | undefined {
    const [first] = symbol.declarations;
    if (first?.kind === "import") return this.definitionOf(this.imports.follow(symbol));
    if (symbol.declarations.length === 1 && first?.kind === "variable" && first.statement?.kind === "Assign") {
      const { value } = first.statement;
      const aliased =
        (value.kind === "Name" && this.yetToBeShadowed(value, first.scope)) || this.expression(value, first.scope);
      if (aliased && isAliasable(aliased, symbol)) return aliased;
    }
    return { kind: "symbol", symbol };
  }

  /** The dotted name by which an expression is imported, and that of its definition. Either may be missing. */
  namesOf(expression: ast.Expression, scope: Scope): string[] {
    const names = [this.imports.importedName(expression, scope), this.fullNameOf(expression, scope)];
    return names.flatMap((name) => name ?? []);
  }

  fullNameOf(expression: ast.Expression, scope: Scope): string | undefined {
    const found = this.expression(expression, scope);
    return found && (found.kind === "module" ? found.module.name : fullNameOfSymbol(found.symbol));
  }
}

/** Whether `a = b` is an alias. It is not for a variable, which is copied, or a function moved in or out of a class. */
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
