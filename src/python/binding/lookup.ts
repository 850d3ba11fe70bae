// Finds what a name refers to, and names the expressions that the flow graph can follow.

import type * as ast from "../syntax/tree.js";
import type { NameSymbol, Scope } from "./model.js";

/** The symbol that `name` means in `scope`; undefined for built-ins and unknown names. */
export function lookUp(scope: Scope, name: string): NameSymbol | undefined {
  let seesClass = true;
  for (let current: Scope | undefined = scope; current; current = current.parent) {
    if (current.kind !== "class" || seesClass) {
      if (current.outerNames.get(name) === "global") return moduleScopeOf(current).symbols.get(name);
      const symbol = current.symbols.get(name);
      if (symbol) return symbol;
    }
    // The signature of a generic method sees its class, though the body does not.
    seesClass &&= current.kind === "typeParameters";
  }
  return undefined;
}

/** What `a.b.c` leads to, given how to find a name and a member. Undefined for any other form of expression. */
export function followDotted<Found>(
  expression: ast.Expression,
  name: (id: string) => Found | undefined,
  member: (owner: Found, name: string) => Found | undefined,
): Found | undefined {
  const path: string[] = [];
  for (; expression.kind === "Attribute"; expression = expression.value) path.push(expression.name.text);
  let found = expression.kind === "Name" ? name(expression.id) : undefined;
  while (found && path.length > 0) found = member(found, path.pop()!);
  return found;
}

export interface SoleAssignment {
  readonly statement: ast.Assign | ast.AnnAssign;
  readonly value: ast.Expression;
  /** Where the statement stands. With `global`, that is not the variable's own scope. */
  readonly scope: Scope;
}

/** The assignment that gives a variable its value, if nothing else binds the name. */
export function soleAssignment(symbol: Pick<NameSymbol, "declarations"> | undefined): SoleAssignment | undefined {
  const only = symbol?.declarations.length === 1 ? symbol.declarations[0] : undefined;
  if (only?.kind !== "variable" || !only.statement?.value) return undefined;
  return { statement: only.statement, value: only.statement.value, scope: only.scope };
}

/** The assignment that first binds a name, if the name is a whole target of it. */
export function firstAssignment(symbol: NameSymbol | undefined): ast.Assign | ast.AnnAssign | undefined {
  const first = symbol?.declarations[0];
  return first?.kind === "variable" ? first.statement : undefined;
}

export function moduleScopeOf(scope: Scope): Scope {
  let current = scope;
  while (current.parent) current = current.parent;
  return current;
}

/** `x`, `self.a.b`, `x[0]` or `x['k']`: equal for two expressions that are spelled as the same place. */
export function referenceKey(expression: ast.Expression): string | undefined {
  let path = "";
  let current = expression;
  while (current.kind === "Attribute" || current.kind === "Subscript") {
    const step = current.kind === "Attribute" ? `.${current.name.text}` : indexKey(current.index);
    if (step === undefined) return undefined;
    path = step + path;
    current = current.value;
  }
  if (current.kind === "Name") return current.id + path;
  return current.kind === "NamedExpr" ? current.target.id + path : undefined;
}

/** The name that a `referenceKey` starts with. */
export function firstNameOf(key: string): string {
  const end = key.search(/[.[]/);
  return end < 0 ? key : key.slice(0, end);
}

function indexKey(index: ast.Expression): string | undefined {
  const isNegated = index.kind === "UnaryOp" && index.operator === "-";
  const literal = isNegated ? index.operand : index;
  if (literal.kind !== "Constant") return undefined;
  const constant = literal.value;
  if (constant.type === "int") return `[${String(isNegated ? -constant.value : constant.value)}]`;
  if (constant.type === "str" && !isNegated) return `['${constant.value.replace(/['\\]/g, "\\$&")}']`;
  return undefined;
}
