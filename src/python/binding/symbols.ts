// Puts each declaration with its symbol, once every scope of the module is known.

import type * as ast from "../syntax/tree.js";
import { lookUp, moduleScopeOf } from "./lookup.js";
import type { Declaration, FlowNode, MemberAssignment, NameSymbol, Scope } from "./model.js";

/** A scope as the binder sees it, while it still grows. */
export interface OpenScope extends Scope {
  readonly parent: OpenScope | undefined;
  readonly children: Scope[];
  readonly symbols: Map<string, NameSymbol>;
  readonly outerNames: Map<string, "global" | "nonlocal">;
  end: FlowNode;
  readonly returns: ast.Return[];
  readonly yields: (ast.Yield | ast.YieldFrom)[];
  readonly memberAssignments: MemberAssignment[];
}

/** One side of an `if` on the version or platform, where both sides are bound. */
export interface TargetBranch {
  readonly statement: ast.If;
  /** Whether the target takes this side. */
  readonly isTaken: boolean;
  readonly outer: TargetBranch | undefined;
}

export interface InBranch<Item> {
  readonly item: Item;
  readonly branch: TargetBranch | undefined;
}

interface OpenSymbol extends NameSymbol {
  declarations: readonly Declaration[];
}

export class SymbolCollector {
  private readonly declarations = new Map<NameSymbol, InBranch<Declaration>[]>();
  private readonly nonlocals: { scope: Scope; name: string; entry: InBranch<Declaration> }[] = [];

  /** Makes `name` local to a function without declaring it. Modules and classes look names up as they run. */
  reserve(scope: OpenScope, name: string): void {
    if (scope.kind !== "module" && scope.kind !== "class" && !scope.outerNames.has(name)) symbolIn(scope, name);
  }

  declare(scope: OpenScope, name: string, entry: InBranch<Declaration>): void {
    const outer = scope.outerNames.get(name);
    // The enclosing function may bind the name further down.
    if (outer === "nonlocal") this.nonlocals.push({ scope, name, entry });
    else this.add(symbolIn(outer === "global" ? (moduleScopeOf(scope) as OpenScope) : scope, name), entry);
  }

  /** Those that the binder has met so far. A symbol's own list is empty until `finish`. */
  declarationsSoFar(scope: Scope, name: string): Declaration[] {
    const symbol = scope.symbols.get(name);
    return preferTaken((symbol && this.declarations.get(symbol)) ?? []);
  }

  finish(): void {
    for (const { scope, name, entry } of this.nonlocals) {
      const symbol = lookUp(scope, name);
      if (symbol) this.add(symbol, entry);
    }
    for (const [symbol, entries] of this.declarations) {
      (symbol as OpenSymbol).declarations = preferTaken(entries).sort((a, b) => a.node.start - b.node.start);
    }
  }

  private add(symbol: NameSymbol, entry: InBranch<Declaration>): void {
    const entries = this.declarations.get(symbol);
    if (entries) entries.push(entry);
    else this.declarations.set(symbol, [entry]);
  }
}

function symbolIn(scope: OpenScope, name: string): NameSymbol {
  let symbol = scope.symbols.get(name);
  if (!symbol) {
    symbol = { name, scope, declarations: [] };
    scope.symbols.set(name, symbol);
  }
  return symbol;
}

/** Drops the items on the other side of each `if` whose taken side has one. */
export function preferTaken<Item>(entries: readonly InBranch<Item>[]): Item[] {
  if (!entries.some(({ branch }) => branch)) return entries.map(({ item }) => item);
  const answered = new Set<ast.If>();
  for (const { branch } of entries) {
    for (let side = branch; side; side = side.outer) if (side.isTaken) answered.add(side.statement);
  }
  return entries
    .filter(({ branch }) => !someSide(branch, (side) => !side.isTaken && answered.has(side.statement)))
    .map(({ item }) => item);
}

export function someSide(branch: TargetBranch | undefined, matches: (side: TargetBranch) => boolean): boolean {
  for (let side = branch; side; side = side.outer) if (matches(side)) return true;
  return false;
}
