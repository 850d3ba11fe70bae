// Which definitions an expression means, as far as names alone can tell.

import { remember } from "../../common/maps.js";
import type { NameSymbol, Scope } from "../../python/binding/model.js";
import { dottedNameOf, type Referent } from "../../python/imports/model.js";
import type { ImportResolver } from "../../python/imports/resolver.js";
import type * as ast from "../../python/syntax/tree.js";

export function withoutCalls(node: ast.Expression): ast.Expression {
  let inner = node;
  while (inner.kind === "Call" || inner.kind === "Subscript")
    inner = inner.kind === "Call" ? inner.callee : inner.value;
  return inner;
}

function isInProgram(referent: Referent | undefined): referent is Extract<Referent, { kind: "symbol" }> {
  return referent?.kind === "symbol" && referent.symbol.scope.module.role !== "library";
}

export class NameOrigins {
  private readonly ancestries = new Map<Scope, ReadonlySet<Scope>>();

  constructor(readonly imports: ImportResolver) {}

  /** The dotted name of `functools.wraps` for `@wraps(f)`; empty where there is none. */
  nameOf(node: ast.Expression, scope: Scope): string {
    const referent = this.imports.expression(withoutCalls(node), scope);
    return referent ? dottedNameOf(referent) : "";
  }

  /** The bodies of the functions and classes of the program that `node` names. */
  definitionsOf(node: ast.Expression, scope: Scope): Scope[] {
    const referent = this.imports.expression(node, scope) ?? this.ownMember(node, scope);
    return isInProgram(referent) ? this.bodiesOf(referent.symbol) : [];
  }

  /** The body of the class itself, then those of its ancestors. */
  private ancestryOf(body: Scope): ReadonlySet<Scope> {
    const bodies = new Set([body]);
    for (const { node, parent } of bodies) {
      if (node.kind !== "ClassDef" || !parent) continue;
      for (const { value } of node.args.filter((arg) => arg.form !== "keyword")) {
        const referent = this.imports.expression(withoutCalls(value), parent);
        for (const each of referent?.kind === "symbol" ? this.bodiesOf(referent.symbol) : []) bodies.add(each);
      }
    }
    return bodies;
  }

  private bodiesOf({ declarations }: NameSymbol): Scope[] {
    return declarations.flatMap((each) =>
      each.kind === "function" || each.kind === "class"
        ? (this.imports.bodyOf(each.node, each.scope.module) ?? [])
        : [],
    );
  }

  /** `self.name`, inside a method. */
  private ownMember(node: ast.Expression, scope: Scope): Referent | undefined {
    if (node.kind !== "Attribute" || node.value.kind !== "Name" || scope.node.kind !== "FunctionDef") return undefined;
    if (scope.parent?.kind !== "class" || scope.node.parameters[0]?.name.text !== node.value.id) return undefined;
    const owner = [...remember(this.ancestries, scope.parent, () => this.ancestryOf(scope.parent!))].find((body) =>
      body.symbols.has(node.name.text),
    );
    const symbol = owner?.symbols.get(node.name.text);
    return symbol && { kind: "symbol", symbol };
  }
}
