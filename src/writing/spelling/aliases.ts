// Finds a type alias of the program that stands for a given type, so that an annotation can use it.

import { append, remember } from "../../common/maps.js";
import { soleAssignment } from "../../python/binding/lookup.js";
import type { NameSymbol } from "../../python/binding/model.js";
import { Declarations } from "../../python/declarations/declarations.js";
import { isImport } from "../../python/imports/model.js";
import type { ImportResolver } from "../../python/imports/resolver.js";
import type { SourceModule } from "../../python/project/model.js";
import type * as ast from "../../python/syntax/tree.js";
import { partsOf, typeVariablesIn } from "../../python/types/algebra.js";
import { UNKNOWN } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";

export interface Alias {
  readonly moduleName: string;
  readonly name: string;
  /** Whether its value is sure to work in `X | None`, as a string would not. */
  readonly isOperand: boolean;
}

/** An alias with one of these forms says more than its `Type` does, so it cannot replace that type. */
const SAYS_MORE = /\b(Annotated|TypeGuard|TypeIs|LiteralString|Concatenate|Final|ClassVar)\b/;

/** A key that is equal for equal types, even if they come from different instances of `Declarations`. */
function keyOf(type: Type): string {
  const parts = partsOf(type).map(keyOf);
  if (type.kind === "union") return `(${parts.sort().join("|")})`;
  if (type.kind === "instance") return `${type.class.fullName} ${type.literal} ${type.isSelf}[${parts.join()}]`;
  if (type.kind !== "callable") return `${type.kind}[${parts.join()}]`;
  const optional = type.parameters?.map((each) => each.optional || !/^(positionalOnly|standard)$/.test(each.form));
  return `callable ${optional?.join()} ${type.parameterSpec?.name}[${parts.join()}]`;
}

function unknownsIn(type: Type): number {
  return partsOf(type).reduce((sum, part) => sum + unknownsIn(part), Number(type === UNKNOWN));
}

/** The value of a top-level name whose definition has the form of a type alias. */
function aliasValueOf(symbol: NameSymbol): ast.Expression | undefined {
  const { declarations, scope } = symbol;
  if (declarations.length > 1 || scope.kind !== "module" || scope.module.role === "library") return undefined;
  if (declarations[0]?.kind === "typeAlias") return declarations[0].statement.value;
  const { statement, value } = soleAssignment(symbol) ?? {};
  if (value?.kind === "Subscript" || (value?.kind === "BinOp" && value.operator === "|")) return value;
  if (statement?.kind !== "AnnAssign") return undefined;
  const { start, end } = statement.annotation;
  return scope.module.text.slice(start, end).endsWith("TypeAlias") ? value : undefined;
}

export class Aliases {
  private declarations: Declarations | undefined;
  private readonly keys = new Map<NameSymbol, string | undefined>();
  private readonly tables = new Map<SourceModule, ReadonlyMap<string, NameSymbol[]>[]>();

  constructor(private readonly imports: ImportResolver) {}

  /** An alias in the module, or else in one that it imports from. If two match, neither is used. */
  for(module: SourceModule, type: Type): Alias | undefined {
    const tables = remember(this.tables, module, () => this.tablesOf(module));
    if (tables.length === 0 || partsOf(type).length === 0) return undefined;
    const key = keyOf(type);
    const [symbol, rival] = tables.find((table) => table.has(key))?.get(key) ?? [];
    if (!symbol || rival) return undefined;
    const isOperand = aliasValueOf(symbol)?.kind !== "Constant";
    return { moduleName: symbol.scope.module.name, name: symbol.name, isOperand };
  }

  private tablesOf(module: SourceModule): Map<string, NameSymbol[]>[] {
    const { scope } = this.imports.bound(module);
    const own = [...scope.symbols.keys()].flatMap((name) => {
      const referent = this.imports.name(name, scope);
      return referent?.kind === "symbol" ? [referent.symbol] : [];
    });
    const sources = [...scope.symbols.values()]
      .flatMap(({ declarations }) => declarations.filter(isImport))
      .flatMap(({ statement }) => (statement.kind === "ImportFrom" ? statement : []))
      .map((statement) => this.imports.project.resolveImport(module, statement.module, statement.level));
    const nearby = [...new Set(sources)]
      .flatMap((each) => (each && each.role !== "library" ? [...this.imports.bound(each).scope.symbols.values()] : []))
      .filter(({ name }) => !name.startsWith("_"));
    return [own, nearby].map((symbols) => this.byKey(symbols)).filter((table) => table.size > 0);
  }

  private byKey(symbols: readonly NameSymbol[]): Map<string, NameSymbol[]> {
    const table = new Map<string, NameSymbol[]>();
    for (const symbol of new Set(symbols)) {
      const key = remember(this.keys, symbol, () => this.keyOfAlias(symbol));
      if (key !== undefined) append(table, key, symbol);
    }
    return table;
  }

  private keyOfAlias(symbol: NameSymbol): string | undefined {
    const { module } = symbol.scope;
    const value = aliasValueOf(symbol);
    const written = value && module.text.slice(value.start, value.end);
    if (!written || SAYS_MORE.test(written)) return undefined;
    const { annotations, resolver } = (this.declarations ??= new Declarations(this.imports.project));
    const declared = resolver.bound(module).scope.symbols.get(symbol.name);
    if (!declared || !annotations.isTypeExpression(declared)) return undefined;
    const type = annotations.alias(declared);
    // An unknown part that is not written as `Any` could not be resolved, so the alias's true type is not known.
    const isWhole = unknownsIn(type) <= (written.match(/\bAny\b/g)?.length ?? 0);
    return isWhole && typeVariablesIn(type).length === 0 ? keyOf(type) : undefined;
  }
}
