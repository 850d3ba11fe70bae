// Calls, and the few built-ins whose result no signature can describe.

import type { Scope } from "../../python/binding/model.js";
import { WRAPPERS } from "../../python/declarations/wrappers.js";
import type * as ast from "../../python/syntax/tree.js";
import { classObject, instance, NEVER } from "../../python/types/factory.js";
import type { ClassInfo, LiteralValue } from "../../python/types/model.js";
import type { ScopeBuilder } from "./builder.js";
import { constrainRegistration, namePatternOf } from "./dispatch.js";
import { constrainExpression } from "./expressions.js";
import type { ConstraintArgument, VariableId } from "./model.js";

const INSPECTOR = /^builtins\.(isinstance|callable|hasattr|type)$/;

export function literalOf(node: ast.Expression): LiteralValue | undefined {
  if (node.kind === "UnaryOp" && node.operator === "-") {
    const positive = literalOf(node.operand);
    return typeof positive === "bigint" ? -positive : undefined;
  }
  return node.kind === "Constant" && "value" in node.value && typeof node.value.value !== "number"
    ? node.value.value
    : undefined;
}

function constantSlice(node: ast.Expression): ConstraintArgument["slice"] {
  if (node.kind !== "Slice" || node.step) return undefined;
  const [lower, upper] = [node.lower, node.upper].map((bound) => bound && Number(literalOf(bound) ?? NaN));
  return Number.isNaN(lower) || Number.isNaN(upper) ? undefined : [lower, upper];
}

export function argumentOf(builder: ScopeBuilder, value: ast.Expression, written?: ast.Argument): ConstraintArgument {
  return {
    form: written?.form ?? "positional",
    name: written?.name?.text,
    value: constrainExpression(builder, value),
    literal: literalOf(value),
    slice: constantSlice(value),
    origin: builder.origin(value, written ? "argument" : "operation"),
  };
}

export function constrainCall(builder: ScopeBuilder, node: ast.Call): VariableId {
  const { declarations } = builder;
  const made = declarations.classOfCall(node, builder.scope);
  if (made) return builder.constant(classObject(instance(made)));
  const name = builder.fullNameOf(node.callee);
  const from = constrainExpression(builder, node.callee);
  const args = node.args.map((arg) => argumentOf(builder, arg.value, arg));
  const isPlain = args.every((arg) => arg.form === "positional");
  if (builder.leniency === "expected") return builder.unknown;
  // A mock can stand for any type, so it yields no value at all. Even an unknown one would count as evidence.
  if (/^(unittest\.)?mock\./.test(name ?? "")) return builder.constant(NEVER);
  if (name === "builtins.object") return builder.unknown;
  // Wrappers such as `property(f)` do not call `f`, and the class's declarations already describe their result.
  if (builder.scope.kind === "class" && WRAPPERS.test(name ?? "")) return builder.unknown;
  const pattern = name === "builtins.getattr" && isPlain && args[1] && namePatternOf(builder, node.args[1]!.value);
  if (pattern) {
    const found = builder.derive({ kind: "memberByName", from: args[0]!.value, pattern }, node);
    return builder.merge([found, ...args.slice(2).map(({ value }) => value)], node);
  }
  if (INSPECTOR.test(name ?? "") && args[0])
    builder.add({ kind: "usage", from: args[0].value, usage: "inspected" }, node);
  constrainRegistration(builder, node);
  switch (isPlain ? `${name}/${args.length}` : "") {
    case "typing.cast/2":
      return builder.constant(declarations.annotations.of(node.args[0]!.value, builder.scope));
    case "builtins.type/1":
      return builder.derive({ kind: "classOf", from: args[0]!.value }, node);
    case "builtins.isinstance/2":
    case "builtins.issubclass/2":
      return builder.builtin("bool");

    case "builtins.type/3":
    case "builtins.super/0":
    case "builtins.super/2":
      return builder.unknown;
    default:
      return builder.derive({ kind: "call", from, args }, node);
  }
}

/** For `super()` or `super(Class, self)`: whose member is read, and after which class the search starts. */
export function superReceiver(
  builder: ScopeBuilder,
  node: ast.Expression,
): { from: VariableId; after: ClassInfo } | undefined {
  if (node.kind !== "Call" || builder.fullNameOf(node.callee) !== "builtins.super") return undefined;
  const [start, receiver] = node.args.map((arg) => arg.value);
  if (start && receiver) {
    const type = builder.declarations.annotations.of(start, builder.scope);
    return type.kind === "instance" ? { from: constrainExpression(builder, receiver), after: type.class } : undefined;
  }
  for (let scope: Scope | undefined = builder.scope; scope; scope = scope.parent) {
    const method = builder.system.bodies.get(scope)?.interface;
    if (method?.function.hasReceiver) return { from: method.parameters[0]!.received, after: method.function.owner! };
  }
  return undefined;
}
