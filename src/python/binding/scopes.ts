// Small questions about scopes.

import type * as ast from "../syntax/tree.js";
import { forEachChild, walk } from "../syntax/walk.js";
import type { BoundModule, Scope, ScopeNode } from "./model.js";

/** The scope itself, then each one around it. */
export function* outwardsFrom(innermost: Scope | undefined): Generator<Scope> {
  for (let scope = innermost; scope; scope = scope.parent) yield scope;
}

/** The scope whose code holds the `def` or `class` statement of `scope`. */
export function ownerOf(scope: Scope): Scope | undefined {
  return scope.parent?.kind === "typeParameters" ? scope.parent.parent : scope.parent;
}

export function outermostFunction(scope: Scope): Scope | undefined {
  return [...outwardsFrom(scope)].findLast((each) => each.kind === "function");
}

/** Empty for a scope that has no name, such as a module or a comprehension. */
export function nameOfScope({ kind, node }: Scope): string {
  if (kind === "lambda") return "lambda";
  return kind !== "typeParameters" && "decorators" in node ? node.name.text : "";
}

/** The enclosing classes and functions, dotted; empty at module level. */
export function pathOf(scope: Scope): string {
  return [...outwardsFrom(scope)].map(nameOfScope).filter(Boolean).reverse().join(".");
}

export function contains(outer: ast.Span, offset: number): boolean {
  return outer.start <= offset && offset < outer.end;
}

function opensScope(node: ast.Node): node is ScopeNode {
  return ["FunctionDef", "ClassDef", "Lambda", "Comprehension"].includes(node.kind);
}

/** Visits every node, in no set order, with the scope that its names are read from. */
export function walkWithScopes(
  module: BoundModule,
  visit: (node: ast.Node, scope: Scope, parent: ast.Node) => void,
): void {
  const pending: [ast.Node, Scope][] = [[module.source.tree, module.scope]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [parent, outer] = next;
    const inner = (opensScope(parent) && module.scopes.get(parent)) || outer;
    const bodyStart = "decorators" in parent ? (parent.body[0]?.start ?? parent.end) : 0;
    forEachChild(parent, (child) => {
      const scope = child.start >= bodyStart ? inner : outer;
      visit(child, scope, parent);
      pending.push([child, scope]);
    });
  }
}

export interface NodePath {
  /** From the module down. */
  readonly path: readonly ast.Node[];
  readonly scope: Scope;
}

/** The nodes around an offset. One just after a node counts as in it, as that is where its annotation goes. */
export function nodePathAt(module: BoundModule, offset: number): NodePath {
  const path: ast.Node[] = [];
  walk(module.source.tree, (node) => {
    const start = "decorators" in node ? (node.decorators[0]?.start ?? node.start) : node.start;
    const isAround = node.kind === "Module" || (start <= offset && offset <= node.end);
    if (isAround) path.push(node);
    return isAround;
  });
  return { path, scope: path.flatMap((node) => module.scopes.get(node as ScopeNode) ?? []).at(-1)! };
}

/** The function, lambda or module that runs `node`. Defaults and decorators run in the one around their function. */
export function bodyAt({ scope: top }: BoundModule, node: ast.Node): Scope {
  let body = top;
  const holdsIt = ({ node: owner }: Scope): boolean => owner !== node && contains(owner, node.start);
  // A lambda in a default lies within the function's text, but beside its scope.
  const innerOf = ({ children }: Scope): Scope | undefined =>
    children.filter(holdsIt).sort((a, b) => b.node.start - a.node.start)[0];
  for (let scope = innerOf(top); scope; scope = innerOf(scope)) {
    const { node: owner, kind } = scope;
    if (kind === "typeParameters" || (owner.kind !== "FunctionDef" && owner.kind !== "Lambda")) continue;
    const start = owner.kind === "Lambda" ? owner.body.start : owner.body[0]!.start;
    if (node.start >= start || owner.parameters.includes(node as ast.Parameter)) body = scope;
  }
  return body;
}
