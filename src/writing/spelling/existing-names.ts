// The names that a module already has for a definition, and whether they are bound yet at a given place.

import { append, remember } from "../../common/maps.js";
import { lookUp } from "../../python/binding/lookup.js";
import type { Declaration, NameSymbol, Scope } from "../../python/binding/model.js";
import { contains, outwardsFrom } from "../../python/binding/scopes.js";
import { dottedNameOf, type ImportDeclaration, isImport, type Resolution } from "../../python/imports/model.js";
import type { ImportResolver } from "../../python/imports/resolver.js";
import { prefixesOf } from "../../python/project/import-paths.js";
import type { SourceModule } from "../../python/project/model.js";
import type * as ast from "../../python/syntax/tree.js";
import { walk } from "../../python/syntax/walk.js";
import type { Importable } from "./importables.js";
import type { RuntimeNames } from "./runtime-names.js";

/** Where an annotation stands. */
export interface AnnotationPosition {
  /** Where its names are looked up. */
  readonly scope: Scope;
  readonly offset: number;
}

export interface ExistingName {
  readonly text: string;
  /** Whether evaluating the name at the annotation's position is sure to succeed. */
  readonly isBound: boolean;
  /** The module that the name comes from. It matters at run time: on 3.8, only `typing`'s `Iterable` takes `[int]`. */
  readonly via: string;
}

interface ImportedName {
  readonly symbol: NameSymbol;
  readonly text: string;
  readonly declaration: ImportDeclaration;
}

function identityOf({ referent, isUncertain }: Resolution): NameSymbol | SourceModule | undefined {
  if (isUncertain) return undefined;
  return referent?.kind === "symbol" ? referent.symbol : referent?.kind === "module" ? referent.module : undefined;
}

function blocksOf(node: ast.Node): (readonly ast.Statement[])[] {
  if (node.kind === "Lambda" || node.kind === "IfExp" || !("body" in node)) return [];
  return [node.body, "orElse" in node ? node.orElse : [], "finalBody" in node ? node.finalBody : []];
}

export class ExistingNames {
  private readonly importedNames = new Map<Scope, Map<NameSymbol | SourceModule, ImportedName[]>>();
  /** For each statement, the rest of its block: the code that can only run after it. */
  private readonly followers = new Map<ast.Node, ast.Span>();
  private readonly starsAreKnown: boolean;

  constructor(
    private readonly imports: ImportResolver,
    private readonly runtimeNames: RuntimeNames,
    private readonly module: SourceModule,
  ) {
    this.starsAreKnown = imports.exports.knowsStars(module);
    walk(module.tree, (node) => {
      for (const block of blocksOf(node)) {
        const end = block.at(-1)?.end ?? 0;
        for (const statement of block) this.followers.set(statement, { start: statement.end, end });
      }
    });
  }

  /** A name that means `definition` at `position`, preferably one that is bound by then. */
  find(definition: Importable, position: AnnotationPosition): ExistingName | undefined {
    const names = [...this.candidates(definition, position)];
    return names.find((name) => name.isBound) ?? names[0];
  }

  /** The bare name of one of the module's own symbols, at whatever depth it is defined. */
  direct(symbol: NameSymbol, position: AnnotationPosition): ExistingName | undefined {
    const [declaration, ...others] = symbol.declarations;
    if (!declaration || others.length > 0 || !this.isVisible(symbol, position)) return undefined;
    return { text: symbol.name, isBound: this.hasRun(symbol, declaration, position), via: this.module.name };
  }

  private *candidates({ symbol, homes }: Importable, position: AnnotationPosition): Generator<ExistingName> {
    const direct = this.direct(symbol, position);
    if (direct) yield direct;
    if (!lookUp(position.scope, symbol.name) && identityOf(this.imports.unbound(this.module, symbol.name)) === symbol) {
      const isBuiltIn = symbol.scope.module.name === "builtins";
      yield { text: symbol.name, isBound: isBuiltIn, via: isBuiltIn && this.starsAreKnown ? "builtins" : "" };
    }
    for (const { text, declaration, symbol: local } of this.importsOf(symbol, position)) {
      const { statement } = declaration;
      const via = statement.kind === "ImportFrom" && statement.level === 0 ? statement.module : "";
      yield { text, isBound: this.hasRun(local, declaration, position) && !this.hasFallback(declaration), via };
    }
    for (const home of homes) {
      for (const { text, declaration, symbol: local } of this.importsOf(home, position)) {
        const isBound =
          this.hasRun(local, declaration, position) &&
          !this.hasFallback(declaration) &&
          this.runtimeNames.hasMember(this.module, text, home, symbol.name);
        yield { text: `${text}.${symbol.name}`, isBound, via: home.name };
      }
    }
  }

  /** Whether a module on the way to the definition may hold something else under the name, such as `None`. */
  private hasFallback(declaration: ImportDeclaration): boolean {
    return this.imports.imported(declaration).chain.some(({ module, name }) => {
      const bindings = this.imports.bound(module).scope.symbols.get(name)?.declarations ?? [];
      return !module.isStub && bindings.length > 1;
    });
  }

  private importsOf(meaning: NameSymbol | SourceModule, position: AnnotationPosition): ImportedName[] {
    return [...outwardsFrom(position.scope)]
      .flatMap((scope) => remember(this.importedNames, scope, () => this.importsIn(scope)).get(meaning) ?? [])
      .filter(({ symbol }) => this.isVisible(symbol, position));
  }

  private importsIn(scope: Scope): Map<NameSymbol | SourceModule, ImportedName[]> {
    const index = new Map<NameSymbol | SourceModule, ImportedName[]>();
    const add = (meaning: NameSymbol | SourceModule | undefined, name: ImportedName): void => {
      if (meaning) append(index, meaning, name);
    };
    for (const symbol of scope.symbols.values()) {
      const { declarations } = symbol;
      if (!declarations.every(isImport)) continue;
      const meanings = new Set(declarations.map((each) => identityOf(this.imports.imported(each))));
      if (meanings.size !== 1) continue;
      for (const declaration of declarations) {
        if (declaration.statement.kind === "ImportFrom" || declaration.node.asName) {
          add([...meanings][0], { symbol, text: symbol.name, declaration });
          continue;
        }
        for (const text of prefixesOf(declaration.node.name)) {
          add(this.imports.project.resolveImport(this.module, text, 0), { symbol, text, declaration });
        }
      }
    }
    return index;
  }

  private isVisible(symbol: NameSymbol, position: AnnotationPosition): boolean {
    if (lookUp(position.scope, symbol.name) !== symbol || this.runtimeNames.isDeleted(this.module, symbol.name))
      return false;
    // A checker does not see a name that only a function binds, through `global`.
    if (!symbol.declarations.some(({ scope }) => scope === symbol.scope)) return false;
    const lastStar = this.imports.bound(this.module).starImports.at(-1);
    const declared = symbol.declarations.at(-1)?.node.start ?? 0;
    if (symbol.scope.kind !== "module" || !lastStar || lastStar.start < declared) return true;
    const starred = this.imports.throughStars(this.module, symbol.name).referent;
    const own = this.imports.name(symbol.name, symbol.scope);
    return !starred || !own || dottedNameOf(starred) === dottedNameOf(own);
  }

  private hasRun(symbol: NameSymbol, declaration: Declaration, position: AnnotationPosition): boolean {
    if (declaration.kind === "typeParameter") return true;
    const after = this.followers.get(("statement" in declaration && declaration.statement) || declaration.node);
    return declaration.scope === symbol.scope && after !== undefined && contains(after, position.offset);
  }
}
