// An index of the program's claims, calls and attribute uses, built in one walk over the syntax.

import { append } from "../../common/maps.js";
import type { Scope, ScopedNode } from "../../python/binding/model.js";
import type { Declarations } from "../../python/declarations/declarations.js";
import { lastName } from "../../python/syntax/names.js";
import { targetsOf } from "../../python/syntax/targets.js";
import type * as ast from "../../python/syntax/tree.js";
import { visitBody } from "./body-syntax.js";

export interface TestedAttribute extends ScopedNode<ast.Attribute> {
  /** The node that tests the attribute: a comparison, a `match`, or something that takes its truth. */
  readonly test: ast.Node;
}

export interface SyntaxIndex {
  /** Calls, assertions, returns, assignments and parameters, by the body that they are in. */
  readonly statements: ReadonlyMap<Scope, readonly ScopedNode[]>;
  /** Calls, by the last name of the callee. */
  readonly calls: ReadonlyMap<string, readonly ScopedNode<ast.Call>[]>;
  /** Reads and stores, by the attribute's name. */
  readonly attributes: ReadonlyMap<string, readonly ScopedNode<ast.Attribute>[]>;
  /** Reads and stores of attributes, by the body that they are in. */
  readonly attributesByBody: ReadonlyMap<Scope, readonly ast.Attribute[]>;
  /** By name, the reads that are tested as a tag is, directly or through a copy. */
  readonly tested: ReadonlyMap<string, readonly TestedAttribute[]>;
}

const CLAIMING = new Set([
  "Call",
  "Assert",
  "Return",
  "Assign",
  "AnnAssign",
  "AugAssign",
  "NamedExpr",
  "For",
  "WithItem",
  "MatchAs",
  "Parameter",
]);
const TESTING = new Set(["Compare", "Match", "If", "IfExp", "UnaryOp", "BoolOp"]);

/** Cached, so that the pieces of a large program share one index. */
const found = new WeakMap<Declarations, SyntaxIndex>();

export function syntaxIndexOf(declarations: Declarations): SyntaxIndex {
  const known = found.get(declarations);
  if (known) return known;
  const statements = new Map<Scope, ScopedNode[]>();
  const calls = new Map<string, ScopedNode<ast.Call>[]>();
  const attributes = new Map<string, ScopedNode<ast.Attribute>[]>();
  const attributesByBody = new Map<Scope, ast.Attribute[]>();
  const tested = new Map<string, TestedAttribute[]>();
  for (const module of declarations.project.modules.filter(({ isStub }) => !isStub)) {
    const bound = declarations.resolver.bound(module);
    for (const body of bound.scopes.values()) {
      if (body.kind !== "module" && body.kind !== "function" && body.kind !== "lambda") continue;
      const copies: [string, ScopedNode<ast.Attribute>][] = [];
      const nameTests = new Map<string, ast.Node[]>();
      visitBody(bound, body, (node, scope, parent) => {
        if (CLAIMING.has(node.kind)) append(statements, body, { node, scope });
        if (node.kind === "Call") append(calls, lastName(node.callee), { node, scope });
        if (node.kind === "Name" && TESTING.has(parent.kind)) append(nameTests, node.id, parent);
        if (node.kind !== "Attribute") return;
        append(attributes, node.name.text, { node, scope });
        append(attributesByBody, body, node);
        if (TESTING.has(parent.kind)) append(tested, node.name.text, { node, scope, test: parent });
        const copy = parent.kind === "NamedExpr" ? parent.target : targetsOf(parent)[0];
        if (copy?.kind === "Name") copies.push([copy.id, { node, scope }]);
      });
      for (const [name, site] of copies)
        for (const test of nameTests.get(name) ?? []) append(tested, site.node.name.text, { ...site, test });
    }
  }
  const index = { statements, calls, attributes, attributesByBody, tested };
  found.set(declarations, index);
  return index;
}
