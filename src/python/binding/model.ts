// Scopes, symbols and the flow graph.
// Invariant: nothing in this folder knows a type or looks into another module.

import type { SourceModule } from "../project/model.js";
import type * as ast from "../syntax/tree.js";

export type ScopeNode = ast.Module | ast.ClassDef | ast.FunctionDef | ast.Lambda | ast.Comprehension | ast.TypeAlias;

export interface Scope {
  /** A `typeParameters` scope stands between a generic definition and its parent. */
  readonly kind: "module" | "class" | "function" | "lambda" | "comprehension" | "typeParameters";
  readonly node: ScopeNode;
  readonly module: SourceModule;
  readonly parent: Scope | undefined;
  readonly children: readonly Scope[];
  /** Names bound here. A `global` or `nonlocal` name is a symbol of the scope it refers to. */
  readonly symbols: ReadonlyMap<string, NameSymbol>;
  readonly outerNames: ReadonlyMap<string, "global" | "nonlocal">;
  /** Where control is when it runs off the end of the body. */
  readonly end: FlowNode;
  /** The reachable `return` statements. */
  readonly returns: readonly ast.Return[];
  /** Includes unreachable yields, as they still make the function a generator. */
  readonly yields: readonly (ast.Yield | ast.YieldFrom)[];
  /** Every `name.member` that this scope's own code assigns or annotates, in source order. */
  readonly memberAssignments: readonly MemberAssignment[];
}

/** A node, with the scope that its names are read from. */
export interface ScopedNode<Node extends ast.Node = ast.Node> {
  readonly node: Node;
  readonly scope: Scope;
}

export interface MemberAssignment {
  /** An attribute of a plain name, as in `self.x`. */
  readonly target: ast.Attribute;
  /** Present where `target` is a whole target of that statement. */
  readonly statement: ast.Assign | ast.AnnAssign | undefined;
}

export interface NameSymbol {
  readonly name: string;
  readonly scope: Scope;
  /**
   * In source order, without those in branches that the target version or platform rules out.
   * Empty only for a function's local that is never bound in reachable code.
   */
  readonly declarations: readonly Declaration[];
}

/** `node` is the one that the matching `AssignmentFlow` holds; `scope` is where the statement stands. */
export type Declaration = { readonly scope: Scope } & (
  | { readonly kind: "function"; readonly node: ast.FunctionDef }
  | { readonly kind: "class"; readonly node: ast.ClassDef }
  | { readonly kind: "parameter"; readonly node: ast.Parameter }
  | { readonly kind: "typeParameter"; readonly node: ast.TypeParameter }
  | { readonly kind: "typeAlias"; readonly node: ast.Name; readonly statement: ast.TypeAlias }
  | { readonly kind: "import"; readonly node: ast.ImportAlias; readonly statement: ast.Import | ast.ImportFrom }
  /** `statement` is present where `node` is a whole target of it, and absent for unpacking, `for`, `+=` and so on. */
  | { readonly kind: "variable"; readonly node: ast.Name; readonly statement: ast.Assign | ast.AnnAssign | undefined }
);

// Edges point backwards, from a use towards its assignments. Class bodies and comprehensions
// continue the flow around them; modules, functions and lambdas have their own `start`.
// The nodes of a `finally` block are copied for each way out, so several may hold one piece of syntax.

export interface StartFlow {
  readonly kind: "start";
  readonly scope: Scope;
  /** For a function or lambda, the flow at its definition. */
  readonly definedAt: FlowNode | undefined;
}

export interface UnreachableFlow {
  readonly kind: "unreachable";
}

/** Binds or deletes a name, or a path under one. A bare annotation is not an assignment. */
export interface AssignmentFlow {
  readonly kind: "assignment";
  /** The `referenceKey` of the target. */
  readonly key: string;
  /** The symbol of the key's first name; absent for a path under a built-in or undefined name. */
  readonly symbol: NameSymbol | undefined;
  readonly node: Declaration["node"] | ast.Attribute | ast.Subscript;
  readonly deletes: boolean;
  readonly antecedent: FlowNode;
}

export interface JoinFlow {
  readonly kind: "join";
  readonly isLoop: boolean;
  /** For a loop, the entry comes first. None is `unreachable`. */
  readonly antecedents: readonly FlowNode[];
}

/** `test` came out as `outcome`. `not`, `and` and `or` are already taken apart. */
export interface ConditionFlow {
  readonly kind: "condition";
  readonly test: ast.Expression;
  readonly outcome: boolean;
  readonly antecedent: FlowNode;
}

export interface PatternFlow {
  readonly kind: "pattern";
  readonly subject: ast.Expression;
  readonly pattern: ast.Pattern;
  readonly outcome: boolean;
  readonly antecedent: FlowNode;
}

/** A call that is a whole statement, and so may be one that never returns. */
export type CallFlow = { readonly kind: "call"; readonly scope: Scope; readonly antecedent: FlowNode } & (
  | { readonly call: ast.Call; readonly isExit?: undefined }
  /** Leaves a `with`: an exception gets past only if the manager `call` swallows it. `completed` ends the block. */
  | { readonly call: ast.Expression; readonly isExit: true; readonly completed: FlowNode }
);

export type FlowNode = StartFlow | UnreachableFlow | AssignmentFlow | JoinFlow | ConditionFlow | PatternFlow | CallFlow;

export interface BoundModule {
  readonly source: SourceModule;
  readonly scope: Scope;
  /** The scope of each definition's body; for a type alias, that of its type parameters. */
  readonly scopes: ReadonlyMap<ScopeNode, Scope>;
  /** The flow before each statement, and at each read that has a `referenceKey`. Absent means unreachable. */
  readonly flowAt: ReadonlyMap<ast.Node, FlowNode>;
  readonly starImports: readonly ast.ImportFrom[];
  /** Undefined where there is no `__all__`, and where it is computed. */
  readonly exports: WrittenExports | undefined;
}

/** `__all__`, as far as the module's own text shows it. */
export interface WrittenExports {
  readonly names: readonly string[];
  /** The modules whose list it takes in: `sub` in `__all__ += sub.__all__`, or `from sub import __all__`. */
  readonly includes: readonly (ast.Expression | ast.ImportFrom)[];
}
