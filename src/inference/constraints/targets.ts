// What assigning to a name, attribute, subscript or pattern requires.

import { lookUp } from "../../python/binding/lookup.js";
import type { DeclaredClass } from "../../python/declarations/classes.js";
import type * as ast from "../../python/syntax/tree.js";
import { NONE } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import type { ScopeBuilder } from "./builder.js";
import { argumentOf } from "./calls.js";
import { constrainExpression } from "./expressions.js";
import type { VariableId } from "./model.js";
import { classesOf, patternTest } from "./narrowings.js";
import { noneAssignments } from "./references.js";

export function bindTarget(
  builder: ScopeBuilder,
  target: ast.Expression,
  value: VariableId,
  source?: ast.Expression,
): void {
  switch (target.kind) {
    case "Name":
      bindName(builder, target, value, source);
      break;
    case "Attribute": {
      const from = constrainExpression(builder, target.value);
      builder.add({ kind: "setMember", from, name: target.name.text, value }, target, "assignment");
      if (value === builder.constant(NONE)) noneAssignments.add(target);
      builder.system.attributeUses.push({ node: target, receiver: from });
      recordBinding(builder, target, value, source);
      break;
    }
    case "Subscript": {
      const from = constrainExpression(builder, target.value);
      const args = [
        argumentOf(builder, target.index),
        { form: "positional", value, origin: builder.origin(target, "assignment") } as const,
      ];
      builder.derive({ kind: "special", from, method: "__setitem__", args }, target);
      builder.flow(value, builder.system.boundVariable(target, builder.scope), target, "assignment");
      break;
    }
    case "Tuple":
    case "List":
      unpack(builder, target.items, value, target, (item, part) => {
        const paired = source?.kind === "Tuple" ? source.items[target.items.indexOf(item)] : undefined;
        bindTarget(builder, item.kind === "Starred" ? item.value : item, part, paired ?? source);
      });
      break;
    default:
  }
}

function unpack<T extends ast.Node>(
  builder: ScopeBuilder,
  items: readonly T[],
  from: VariableId,
  node: ast.Node,
  bind: (item: T, value: VariableId) => void,
): void {
  const star = items.findIndex((item) => item.kind === "Starred" || item.kind === "MatchStar");
  const targets = items.map(() => builder.fresh());
  builder.add({ kind: "unpack", from, targets, star }, node);
  for (const [index, item] of items.entries())
    bind(item, index === star ? builder.container("list", [targets[index]!], item) : targets[index]!);
}

function recordBinding(
  builder: ScopeBuilder,
  node: ast.Name | ast.Attribute,
  value: VariableId,
  source?: ast.Expression,
): void {
  const variable = builder.system.boundVariable(node, builder.scope);
  builder.flow(value, variable, node, "assignment");
  builder.system.bindings.push({ node, scope: builder.scope, variable, source });
}

/** Assigns to a declared variable. A declared union is narrowed to the value's type; any other type stays as it is. */
export function underDeclaration(builder: ScopeBuilder, value: VariableId, declared: Type, node: ast.Node): VariableId {
  builder.add({ kind: "expect", from: value, type: declared }, node, "assignment");
  return declared.kind === "union" ? value : builder.constant(declared);
}

function bindName(builder: ScopeBuilder, target: ast.Name, value: VariableId, source?: ast.Expression): void {
  const { declarations, system, scope } = builder;
  const symbol = lookUp(scope, target.id);
  const isAlias = symbol && declarations.annotations.isTypeExpression(symbol);
  const declared = symbol && !isAlias ? declarations.annotatedType(symbol) : undefined;
  // In a class, `x: int = None` is an old way to write `Optional[int]`, as it is for a parameter.
  const isImplicitlyOptional = scope.kind === "class" && system.constants.get(value)?.kind === "none";
  if (declared) value = isImplicitlyOptional ? value : underDeclaration(builder, value, declared, target);
  recordBinding(builder, target, value, source);
  const first = symbol?.declarations[0];
  if (first?.kind === "parameter") {
    const parameter = system.bodyOf(symbol!.scope).interface!.parameters.find((each) => each.node === first.node)!;
    if (!first.node.form.startsWith("*"))
      builder.add({ kind: "resemble", from: parameter.received, other: value, resemblance: "reassigned" }, target);
  }
  const member = symbol?.scope.kind === "class" ? declarations.classOf(symbol.scope).ownMember(target.id) : undefined;
  const attribute = member && system.attributes.get(member);
  if (attribute) builder.flow(value, attribute.variable, target, "assignment");
}

/** Binds the names that a `case` captures. A pattern that cannot match is no error, so this is called leniently. */
export function bindPattern(builder: ScopeBuilder, pattern: ast.Pattern, subject: VariableId): void {
  const test = patternTest(builder.declarations, pattern, builder.scope, false);
  const from =
    test && pattern.kind !== "MatchStar"
      ? builder.derive({ kind: "narrow", from: subject, test, outcome: true }, pattern, "plumbing")
      : subject;
  switch (pattern.kind) {
    case "MatchAs":
      if (pattern.pattern) bindPattern(builder, pattern.pattern, subject);
      if (pattern.name) bindName(builder, pattern.name, from);
      break;
    case "MatchStar":
      if (pattern.name) bindName(builder, pattern.name, from);
      break;
    case "MatchOr":
      for (const alternative of pattern.patterns) bindPattern(builder, alternative, subject);
      break;
    case "MatchSequence":
      unpack(builder, pattern.patterns, from, pattern, (item, part) => bindPattern(builder, item, part));
      break;
    case "MatchMapping": {
      const [keys, values] = [builder.fresh(), builder.fresh()];
      builder.add({ kind: "entries", from, keys, values }, pattern);
      for (const part of pattern.patterns) bindPattern(builder, part, values);
      if (pattern.rest) bindName(builder, pattern.rest, builder.container("dict", [keys, values], pattern));
      break;
    }
    case "MatchClass":
      bindClassPattern(builder, pattern, from);
      break;
    default:
  }
}

function bindClassPattern(builder: ScopeBuilder, pattern: ast.MatchClass, from: VariableId): void {
  const [matched] = classesOf(builder.declarations, pattern.class, builder.scope);
  const info = matched?.kind === "instance" ? (matched.class as DeclaredClass) : undefined;
  const member = (name: string | undefined): VariableId =>
    name ? builder.derive({ kind: "member", from, name }, pattern) : builder.unknown;
  // `case int(n)` captures the subject itself.
  for (const [index, part] of pattern.patterns.entries())
    bindPattern(builder, part, info?.moduleName === "builtins" ? from : member(info?.matchArguments[index]));
  for (const [index, part] of pattern.keywordPatterns.entries())
    bindPattern(builder, part, member(pattern.keywordNames[index]!.text));
}
