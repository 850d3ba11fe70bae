// Function definitions and lambdas: their slots, defaults, bodies and decorators.

import type { DeclaredFunction } from "../../python/declarations/functions.js";
import { placeholderKind } from "../../python/preanalysis/reachability.js";
import type * as ast from "../../python/syntax/tree.js";
import { walk } from "../../python/syntax/walk.js";
import { classObject, NEVER, NONE, selfInstance } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import { ScopeBuilder, type SystemBuilder } from "./builder.js";
import { constrainRegistration } from "./dispatch.js";
import { constrainExpression } from "./expressions.js";
import type { Body, FunctionInterface, ParameterInterface, VariableId } from "./model.js";
import { constrainBlock } from "./statements.js";

/** Creates a function's body and slots. It runs for all functions first, as a call may precede the definition. */
export function declareBody(system: SystemBuilder, definition: DeclaredFunction): void {
  const { scope, node } = definition;
  const parent = system.bodyOf(scope.parent!);
  const body: { -readonly [K in keyof Body]: Body[K] } = { scope, parent, constraints: [], interface: undefined };
  system.bodies.set(scope, body);
  const isLambda = node.kind === "Lambda";
  const parameters = node.parameters.map((parameter, index): ParameterInterface => {
    const declared = definition.parameterAnnotation(parameter) ?? (index === 0 ? receiverType(definition) : undefined);
    const accepts =
      declared ??
      (isLambda
        ? undefined
        : system.slot({ place: "parameter", name: parameter.name.text, function: definition, node: parameter }));
    return {
      node: parameter,
      received: system.fresh(body),
      bound: system.boundVariable(parameter, scope),
      accepts,
      default: parameter.default && system.fresh(parent),
    };
  });
  const returns =
    definition.returnAnnotation ??
    (isLambda ? undefined : system.slot({ place: "return", name: definition.name, function: definition }));
  body.interface = { function: definition, parameters, returned: system.fresh(body), returns };
}

function receiverType(definition: DeclaredFunction): Type | undefined {
  if (!definition.hasReceiver) return undefined;
  const self = selfInstance(definition.owner!);
  return definition.receives === "instance" ? self : classObject(self);
}

export function constrainFunction(builder: ScopeBuilder, node: ast.FunctionDef): void {
  const scope = builder.declarations.resolver.bodyScope(node, builder.scope);
  if (!scope) return;
  const definition = builder.declarations.functionOf(scope);
  let value = constrainDefinition(builder, definition);
  for (const decorator of definition.opaqueDecorators.toReversed()) {
    constrainRegistration(builder, decorator, definition);
    const from = constrainExpression(builder, decorator);
    value = builder.derive({ kind: "decorate", from, subject: value }, decorator);
  }
  builder.flow(value, builder.system.boundVariable(node, builder.scope), node);
}

export function constrainLambda(builder: ScopeBuilder, node: ast.Lambda): VariableId {
  const scope = builder.declarations.resolver.bodyScope(node, builder.scope);
  return scope ? constrainDefinition(builder, builder.declarations.functionOf(scope)) : builder.unknown;
}

function constrainDefinition(outer: ScopeBuilder, definition: DeclaredFunction): VariableId {
  const { system } = outer;
  const { scope, node } = definition;
  const body = system.bodyOf(scope);
  const signature = body.interface!;
  for (const parameter of signature.parameters) {
    if (parameter.node.default)
      outer.flow(constrainExpression(outer, parameter.node.default), parameter.default!, parameter.node.default);
  }
  const returned = definition.isGenerator ? system.fresh(body) : signature.returned;
  const builder = new ScopeBuilder(system, scope, { yielded: system.fresh(body), sent: system.fresh(body), returned });
  builder.leniency = outer.leniency;
  for (const parameter of signature.parameters) bindParameter(builder, parameter);
  builder.unusedValue = node.kind === "Lambda" ? node.body : undefined;
  if (node.kind === "Lambda") builder.flow(constrainExpression(builder, node.body), returned, node.body, "return");
  else {
    system.isolate(body, () => constrainBlock(builder, node.body));
    if (fallsOffEnd(system, definition))
      for (const end of lastStatements(node)) builder.flow(builder.constant(NONE), returned, end, "return");
  }
  if (definition.isGenerator) builder.flow(generatorOf(builder, signature), signature.returned, node);
  return outer.derive({ kind: "closure", function: definition }, node);
}

function bindParameter(builder: ScopeBuilder, { node, received, bound, accepts }: ParameterInterface): void {
  let packed = node.form === "*" ? builder.container("tuple", [received], node) : received;
  if (node.form === "**") {
    // Values that the body stores in `kwargs` must fit its annotation too, and are read back with that type.
    const values = accepts?.kind === "slot" ? accepts.variable : builder.merge([received, builder.fresh()], node);
    packed = builder.container("dict", [builder.builtin("str"), values], node);
  }
  builder.flow(packed, bound, node);
}

/** Whether the function can return `None` by reaching its end. An abstract or annotated placeholder does not. */
function fallsOffEnd(system: SystemBuilder, definition: DeclaredFunction): boolean {
  if (definition.name === "__init__") return true;
  // Trust a `NoReturn` annotation, even if we cannot see that the last call never returns.
  if (definition.returnAnnotation === NEVER) return false;
  const isAbstract =
    definition.isAbstract ||
    definition.isOverload ||
    definition.owner?.isProtocol ||
    definition.returnAnnotation !== undefined;
  return !(isAbstract && placeholderKind(definition)) && system.reachability.isReachable(definition.scope.end);
}

function generatorOf(builder: ScopeBuilder, { function: definition }: FunctionInterface): VariableId {
  const { yielded, returned } = builder.exits!;
  const { node, scope } = definition;
  const discarded = new Set<ast.Node>();
  walk(node, (each) => {
    if (each.kind === "Expr") discarded.add(each.value);
    return each.kind !== "Expr";
  });
  const isSentTo = scope.yields.some((each) => each.kind === "Yield" && !discarded.has(each));
  const sent = isSentTo ? builder.exits!.sent : builder.constant(NONE);
  if (definition.isAsync) return builder.container("typing.AsyncGenerator", [yielded, sent], node);
  const result = scope.returns.some((each) => each.value) ? returned : builder.constant(NONE);
  return builder.container("typing.Generator", [yielded, sent, result], node);
}

const MAX_ENDING_DEPTH = 20;

/** The origins for an implicit `return None`: preferably final expressions that may have been meant as the result. */
function lastStatements(definition: ast.FunctionDef): ast.Node[] {
  const endings = (block: readonly ast.Statement[], depth = 0): ast.Statement[] => {
    const last = block.at(-1);
    if (last?.kind === "If")
      return depth < MAX_ENDING_DEPTH ? [last.body, last.orElse].flatMap((branch) => endings(branch, depth + 1)) : [];
    if (last?.kind === "Try")
      return [last.orElse.length > 0 ? last.orElse : last.body, ...last.handlers.map(({ body }) => body)].flatMap(
        (branch) => endings(branch, depth),
      );
    return last?.kind === "With" ? endings(last.body) : last ? [last] : [];
  };
  const isDocstring = (statement: ast.ExpressionStatement): boolean =>
    statement === definition.body[0] && statement.value.kind === "Constant";
  const values = endings(definition.body).filter(
    (each) => each.kind === "Expr" && !isDocstring(each) && !/^(Yield|Await)/.test(each.value.kind),
  );
  const last = definition.body.at(-1)!;
  return values.length > 0 ? values : [last.kind === "Expr" ? definition : last];
}
