// The state that the rules for statements and expressions share while one module is bound.

import type { PythonTarget, SourceModule } from "../project/model.js";
import type * as ast from "../syntax/tree.js";
import { ExportList } from "./exports.js";
import { FlowBuilder, UNREACHABLE } from "./flow-builder.js";
import type { Declaration, FlowNode, Scope, ScopeNode } from "./model.js";
import { SymbolCollector, type InBranch, type OpenScope, type TargetBranch } from "./symbols.js";

export class Binder {
  readonly flow: FlowBuilder;
  readonly symbols = new SymbolCollector();
  readonly exports = new ExportList();
  readonly scopes = new Map<ScopeNode, Scope>();
  readonly flowAt = new Map<ast.Node, FlowNode>();
  readonly starImports: InBranch<ast.ImportFrom>[] = [];
  /** Set for libraries and stubs only. The program's own code is bound for every version and platform. */
  readonly fixedTarget: PythonTarget | undefined;
  scope: OpenScope;
  branch: TargetBranch | undefined;

  constructor(
    readonly source: SourceModule,
    readonly target: PythonTarget,
  ) {
    this.flow = new FlowBuilder(!source.isStub);
    this.fixedTarget = source.role === "library" || source.isStub ? target : undefined;
    this.scope = newScope("module", source.tree, source, undefined);
    this.scopes.set(source.tree, this.scope);
    this.flow.current = { kind: "start", scope: this.scope, definedAt: undefined };
  }

  /** Makes a child of the current scope. In unreachable code it is not recorded anywhere. */
  createScope(kind: Scope["kind"], node: ScopeNode): OpenScope {
    const scope = newScope(kind, node, this.source, this.scope);
    if (this.flow.isReachable) {
      this.scope.children.push(scope);
      // A generic definition makes two scopes. That of its body comes second, and is the one kept.
      this.scopes.set(node, scope);
    }
    return scope;
  }

  within(scope: OpenScope, bindBody: () => void): void {
    const outer = this.scope;
    this.scope = scope;
    bindBody();
    scope.end = this.flow.current;
    this.scope = outer;
  }

  /** Binds a body that runs later, with a flow of its own. */
  withinCallable(scope: OpenScope, bindBody: () => void): void {
    const { current, loop, raised } = this.flow;
    this.flow.current = { kind: "start", scope, definedAt: current };
    this.flow.loop = undefined;
    this.flow.raised = undefined;
    this.within(scope, bindBody);
    this.flow.current = current;
    this.flow.loop = loop;
    this.flow.raised = raised;
  }

  declare(name: string, declaration: Declaration, owner: OpenScope = this.scope): void {
    if (this.flow.isReachable) this.symbols.declare(owner, name, { item: declaration, branch: this.branch });
    else this.symbols.reserve(owner, name);
  }

  /** Declares `name` and gives it a value. */
  define(name: string, declaration: Declaration, owner: OpenScope = this.scope): void {
    this.declare(name, declaration, owner);
    this.flow.assign(this.scope, name, declaration.node, false);
  }

  noteFlow(node: ast.Node): void {
    if (this.flow.buildsGraph && this.flow.isReachable) this.flowAt.set(node, this.flow.current);
  }
}

function newScope(
  kind: Scope["kind"],
  node: ScopeNode,
  module: SourceModule,
  parent: OpenScope | undefined,
): OpenScope {
  return {
    kind,
    node,
    module,
    parent,
    children: [],
    symbols: new Map(),
    outerNames: new Map(),
    end: UNREACHABLE,
    returns: [],
    yields: [],
    memberAssignments: [],
  };
}
