// What the syntax of one body says that its flow graph does not: each node's parents, and which loops may end early.

import type { BoundModule, FlowNode, Scope } from "../../python/binding/model.js";
import type { DefinitionResolver } from "../../python/declarations/resolver.js";
import type * as ast from "../../python/syntax/tree.js";
import { forEachChild } from "../../python/syntax/walk.js";

export class BodySyntax {
  readonly bound: BoundModule;
  readonly nodes: ast.Node[] = [];
  private readonly parents = new Map<ast.Node, ast.Node>();
  private readonly scopes = new Map<ast.Node, Scope>();
  /** Loops that may be left before their items run out. */
  private readonly interrupted = new Set<ast.Node>();
  /** Spans that the flow graph reaches on more paths than the running program does. */
  private readonly overapproximated: ast.Span[] = [];

  constructor(
    resolver: DefinitionResolver,
    readonly body: Scope,
  ) {
    this.bound = resolver.bound(body.module);
    visitBody(this.bound, body, (node, scope, parent) => {
      this.nodes.push(node);
      this.parents.set(node, parent);
      if (scope !== body) this.scopes.set(node, scope);
    });
    for (const node of this.nodes) this.noteJumps(node);
  }

  parentOf(node: ast.Node): ast.Node | undefined {
    return this.parents.get(node);
  }

  scopeOf(node: ast.Node): Scope {
    return this.scopes.get(node) ?? this.body;
  }

  *around(node: ast.Node): Generator<ast.Node> {
    for (let each = this.parents.get(node); each; each = this.parents.get(each)) yield each;
  }

  /** The flow node before `node` runs, or else that of its nearest ancestor. Undefined where it cannot run. */
  flowOf(node: ast.Node): FlowNode | undefined {
    const { flowAt } = this.bound;
    let first = node;
    while (first.kind === "Call" || first.kind === "Attribute" || first.kind === "Subscript")
      first = first.kind === "Call" ? first.callee : first.value;
    if (flowAt.has(first)) return flowAt.get(first);
    const parent = this.parents.get(node);
    // A name that is read has a flow unless it is unreachable, and so has a statement.
    if (!parent || (first !== node && first.kind === "Name" && !this.isTarget(node))) return undefined;
    const isStatement =
      "body" in parent && Array.isArray(parent.body) && node.start >= (parent.body as ast.Node[])[0]!.start;
    return isStatement ? undefined : this.flowOf(parent);
  }

  isTarget(node: ast.Node): boolean {
    const parent = this.parents.get(node);
    if (parent?.kind === "Tuple" || parent?.kind === "List" || parent?.kind === "Starred") return this.isTarget(parent);
    if (parent?.kind === "Assign" || parent?.kind === "Delete") return parent.targets.includes(node as ast.Expression);
    return parent !== undefined && "target" in parent && parent.target === node;
  }

  /** The expression that a target is given, also in `a, b = x, y`. */
  sourceOf(target: ast.Node): ast.Expression | undefined {
    const parent = this.parents.get(target);
    if (parent?.kind === "Assign" || parent?.kind === "AnnAssign" || parent?.kind === "NamedExpr") return parent.value;
    if (parent?.kind !== "Tuple" && parent?.kind !== "List") return undefined;
    const whole = this.sourceOf(parent);
    if ((whole?.kind !== "Tuple" && whole?.kind !== "List") || whole.items.length !== parent.items.length)
      return undefined;
    const isPlain = [...whole.items, ...parent.items].every(({ kind }) => kind !== "Starred");
    return isPlain ? whole.items[parent.items.indexOf(target as ast.Expression)] : undefined;
  }

  isInterrupted(loop: ast.Node): boolean {
    return this.interrupted.has(loop);
  }

  isOverapproximated({ start }: ast.Node): boolean {
    return this.overapproximated.some((span) => span.start <= start && start < span.end);
  }

  private noteJumps(node: ast.Node): void {
    if (node.kind === "ExceptHandler") this.overapproximated.push(node);
    if (!["Return", "Raise", "Assert", "Break", "Continue"].includes(node.kind)) return;
    for (const outer of this.around(node)) {
      const isLoop = outer.kind === "For" || outer.kind === "While";
      if (isLoop && node.kind !== "Continue") {
        this.interrupted.add(outer);
        this.overapproximated.push({
          start: outer.body.at(-1)!.end,
          end: node.kind === "Break" ? outer.end : Infinity,
        });
      }
      if (outer.kind === "Try" && outer.body.at(-1) === node)
        this.overapproximated.push({ start: outer.end, end: Infinity });
      if (isLoop && (node.kind === "Break" || node.kind === "Continue")) return;
    }
  }
}

/** Visits, parents first, the nodes that run as part of `body`; and its own parameters. */
export function visitBody(
  bound: BoundModule,
  body: Scope,
  visit: (node: ast.Node, scope: Scope, parent: ast.Node) => void,
): void {
  const pending: [ast.Node, Scope][] = [[body.node, body]];
  for (const [parent, scope] of pending) {
    const isCallable = parent.kind === "FunctionDef" || parent.kind === "Lambda";
    const bodyStart = parent.kind === "Lambda" ? parent.body.start : "decorators" in parent ? parent.body[0]!.start : 0;
    const inner = parent.kind === "ClassDef" || parent.kind === "Comprehension" ? bound.scopes.get(parent) : undefined;
    forEachChild(parent, (child) => {
      const isInside = child.start >= bodyStart;
      if (isCallable && parent === body.node && child.kind === "Parameter") return visit(child, scope, parent);
      if (isCallable && isInside !== (parent === body.node)) return;
      const isFirstIterable =
        parent.kind === "ForClause" &&
        child === parent.iterable &&
        (scope.node as ast.Comprehension).clauses?.[0] === parent;
      const own = isFirstIterable ? scope.parent! : isInside ? (inner ?? scope) : scope;
      visit(child, own, parent);
      pending.push([child, own]);
    });
  }
}
