// Binds functions, lambdas, classes and type aliases.

import type * as ast from "../syntax/tree.js";
import type { Binder } from "./binder.js";
import { bindExpression } from "./expressions.js";
import { bindBlock } from "./statements.js";

export function bindFunction(binder: Binder, node: ast.FunctionDef): void {
  const { scope } = binder;
  for (const decorator of node.decorators) bindExpression(binder, decorator);
  for (const parameter of node.parameters) bindExpression(binder, parameter.default);
  withTypeParameters(binder, node, () => {
    for (const parameter of node.parameters) bindExpression(binder, parameter.annotation);
    bindExpression(binder, node.returns);
    // The name is bound by the time the body runs, so a recursive call finds it from `definedAt`.
    binder.declare(node.name.text, { kind: "function", node, scope }, scope);
    binder.flow.assign(scope, node.name.text, node, false);
    if (!binder.flow.isReachable) return;
    binder.withinCallable(binder.createScope("function", node), () => {
      bindParameters(binder, node.parameters);
      bindBlock(binder, node.body);
    });
  });
}

export function bindLambda(binder: Binder, node: ast.Lambda): void {
  for (const parameter of node.parameters) bindExpression(binder, parameter.default);
  if (!binder.flow.isReachable) return;
  binder.withinCallable(binder.createScope("lambda", node), () => {
    bindParameters(binder, node.parameters);
    bindExpression(binder, node.body);
  });
}

export function bindClass(binder: Binder, node: ast.ClassDef): void {
  const { flow, scope } = binder;
  for (const decorator of node.decorators) bindExpression(binder, decorator);
  withTypeParameters(binder, node, () => {
    for (const argument of node.args) bindExpression(binder, argument.value);
    if (!flow.isReachable) return;
    const before = flow.current;
    binder.within(binder.createScope("class", node), () => bindBlock(binder, node.body));
    // A body that always raises must not hide the class and the rest of the module.
    if (flow.current.kind === "unreachable") flow.current = before;
  });
  binder.define(node.name.text, { kind: "class", node, scope });
}

export function bindTypeAlias(binder: Binder, statement: ast.TypeAlias): void {
  // The value is evaluated lazily, so it may use the alias itself.
  binder.define(statement.name.id, { kind: "typeAlias", node: statement.name, statement, scope: binder.scope });
  withTypeParameters(binder, statement, () => bindExpression(binder, statement.value));
}

function bindParameters(binder: Binder, parameters: readonly ast.Parameter[]): void {
  for (const node of parameters) binder.define(node.name.text, { kind: "parameter", node, scope: binder.scope });
}

/** Runs `bindRest` in the scope of the type parameters, if any. An alias always gets that scope, as it has no body. */
function withTypeParameters(
  binder: Binder,
  definition: ast.FunctionDef | ast.ClassDef | ast.TypeAlias,
  bindRest: () => void,
): void {
  const { typeParameters } = definition;
  if (typeParameters.length === 0 && definition.kind !== "TypeAlias") return bindRest();
  const scope = binder.createScope("typeParameters", definition);
  binder.within(scope, () => {
    for (const node of typeParameters) binder.define(node.name.text, { kind: "typeParameter", node, scope });
    for (const parameter of typeParameters) {
      bindExpression(binder, parameter.bound);
      bindExpression(binder, parameter.default);
    }
    bindRest();
  });
}
