// Calls that are dynamic but knowable: `getattr` with a partly constant name, and `singledispatch`.

import { lookUp, soleAssignment } from "../../python/binding/lookup.js";
import type { DeclaredFunction } from "../../python/declarations/functions.js";
import { wrappedFunction } from "../../python/declarations/wrappers.js";
import type * as ast from "../../python/syntax/tree.js";
import type { ScopeBuilder } from "./builder.js";
import type { NamePattern } from "./model.js";
import { classesOf } from "./narrowings.js";

/** Stands for each part of a name that is computed. */
const GAP = "\0";
const MAX_DEPTH = 6;

type Template = { name: string; source: string };

/** The string that `node` computes, with a `GAP` for each unknown part, and the source text that it comes from. */
function templateOf(builder: ScopeBuilder, node: ast.Expression, depth = 0): Template {
  const source = builder.scope.module.text.slice(node.start, node.end);
  const inner = (part: ast.Expression): Template => templateOf(builder, part, depth + 1);
  const withGaps = (format: string, field: RegExp): Template => ({ name: format.replace(field, GAP), source });
  if (depth > MAX_DEPTH) return { name: GAP, source };
  if (node.kind === "Constant" && node.value.type === "str") return { name: node.value.value, source };
  if (node.kind === "FormatString") return withGaps(source.replace(/^\w+['"]+|['"]+$/g, ""), /\{.*\}/gs);
  if (node.kind === "BinOp" && node.operator === "%") return withGaps(inner(node.left).name, /%(\(\w+\))?\w/g);
  if (node.kind === "BinOp" && node.operator === "+") {
    const [left, right] = [inner(node.left), inner(node.right)];
    return { name: left.name + right.name, source: left.source + right.source };
  }
  if (node.kind === "Call" && node.callee.kind === "Attribute" && node.callee.name.text === "format")
    return withGaps(inner(node.callee.value).name, /\{.*\}/gs);
  const assigned = node.kind === "Name" ? soleAssignment(lookUp(builder.scope, node.id)) : undefined;
  return assigned?.scope === builder.scope ? inner(assigned.value) : { name: GAP, source };
}

/** The pattern of a name such as `"visit_" + kind`. Undefined if too little is constant to tell members apart. */
export function namePatternOf(builder: ScopeBuilder, node: ast.Expression): NamePattern | undefined {
  const { name, source } = templateOf(builder, node);
  const [prefix, ...rest] = name.split(GAP) as [string, ...string[]];
  const suffix = rest.at(-1);
  if (!/^\w*[A-Za-z]\w*$/.test(prefix + (suffix ?? ""))) return undefined;
  return { prefix, suffix, followsClass: /__name__|\bcl(as)?s_?name\b|\btype_?name\b/.test(source) };
}

/** The `singledispatch` function whose `register` this is. */
function dispatcherOf({ declarations, scope }: ScopeBuilder, callee: ast.Expression): DeclaredFunction | undefined {
  if (callee.kind !== "Attribute" || callee.name.text !== "register") return undefined;
  const found = declarations.resolver.expression(callee.value, scope);
  const base = found?.kind === "symbol" ? declarations.functionOfSymbol(found.symbol) : undefined;
  return base?.isDispatcher ? base : undefined;
}

/**
 * `use` is a decorator of `decorated`, or a call such as `show.register(int, show_int)`. The registered class flows
 * into the function's first parameter, and the function's result into the dispatcher's.
 */
export function constrainRegistration(builder: ScopeBuilder, use: ast.Expression, decorated?: DeclaredFunction): void {
  const { system, declarations, scope } = builder;
  const base = dispatcherOf(builder, use.kind === "Call" ? use.callee : use);
  if (!base) return;
  const [classes, given] = use.kind === "Call" ? use.args.map(({ value }) => value) : [];
  const registered = decorated ?? wrappedFunction(declarations, given, scope);
  const [own, shared] = [registered, base].map((each) => each && system.bodies.get(each.scope)?.interface);
  if (!own) return;
  const { returns } = own;
  const result = !returns ? own.returned : returns.kind === "slot" ? returns.variable : builder.constant(returns);
  if (shared?.returns?.kind === "slot") builder.flow(result, shared.returns.variable, use, "override");
  const first = own.parameters[own.function.hasReceiver ? 1 : 0]?.accepts;
  if (classes && first?.kind === "slot")
    for (const type of classesOf(declarations, classes, scope))
      builder.flow(builder.constant(type), first.variable, classes, "override");
}
