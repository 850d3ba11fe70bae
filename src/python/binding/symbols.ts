// Attaches each declaration to its symbol, once every scope of the module is known.

import { append, remember } from "../../common/maps.js";
import type * as ast from "../syntax/tree.js";
import type { Writable } from "./flow-builder.js";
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
    if (outer === "nonlocal") return void this.nonlocals.push({ scope, name, entry });
    const owner = outer === "global" ? (moduleScopeOf(scope) as OpenScope) : scope;
    append(this.declarations, symbolIn(owner, name), entry);
  }

  /** The declarations of `name` that the binder has met so far. A symbol's own list is empty until `finish`. */
  declarationsSoFar(scope: Scope, name: string): Declaration[] {
    const symbol = scope.symbols.get(name);
    return preferTaken((symbol && this.declarations.get(symbol)) ?? []);
  }

  finish(): void {
    for (const { scope, name, entry } of this.nonlocals) {
      const symbol = lookUp(scope, name);
      if (symbol) append(this.declarations, symbol, entry);
    }
    for (const [symbol, entries] of this.declarations)
      (symbol as Writable<NameSymbol>).declarations = preferTaken(entries).sort((a, b) => a.node.start - b.node.start);
  }
}

function symbolIn(scope: OpenScope, name: string): NameSymbol {
  return remember(scope.symbols, name, () => ({ name, scope, declarations: [] }));
}

/** Where both sides of a version or platform `if` have items, keeps only those on the side that the target takes. */
export function preferTaken<Item>(entries: readonly InBranch<Item>[]): Item[] {
  if (!entries.some(({ branch }) => branch)) return entries.map(({ item }) => item);
  const takenIfs = new Set<ast.If>();
  for (const { branch } of entries) {
    for (let side = branch; side; side = side.outer) if (side.isTaken) takenIfs.add(side.statement);
  }
  return entries
    .filter(({ branch }) => !someSide(branch, (side) => !side.isTaken && takenIfs.has(side.statement)))
    .map(({ item }) => item);
}

export function someSide(branch: TargetBranch | undefined, matches: (side: TargetBranch) => boolean): boolean {
  for (let side = branch; side; side = side.outer) if (matches(side)) return true;
  return false;
}
