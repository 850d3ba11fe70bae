// What a condition or pattern says about the types of the references in it.

import { referenceKey, soleAssignment } from "../../python/binding/lookup.js";
import type { ConditionFlow, PatternFlow, Scope } from "../../python/binding/model.js";
import { SourceClass } from "../../python/declarations/classes.js";
import type { Declarations } from "../../python/declarations/declarations.js";
import { isSentinelClass } from "../../python/preanalysis/sentinels.js";
import { isNone, stringOf } from "../../python/syntax/constants.js";
import type * as ast from "../../python/syntax/tree.js";
import { isInstanceOf, rewrite } from "../../python/types/algebra.js";
import { classObject, instance, literal, membersOf, NONE, UNKNOWN } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import { literalOf } from "./calls.js";
import type { NarrowingTest } from "./model.js";

export interface Narrowing {
  readonly key: string;
  readonly test: NarrowingTest;
  readonly outcome: boolean;
  readonly node: ast.Node;
}

const IS_NONE: NarrowingTest = { kind: "none" };
const OPAQUE: NarrowingTest = { kind: "opaque" };

function about(
  subject: ast.Expression | undefined,
  test: NarrowingTest,
  outcome: boolean,
  node: ast.Node,
): Narrowing[] {
  const key = subject && referenceKey(subject);
  return key === undefined ? [] : [{ key, test, outcome, node }];
}

export function narrowingsOf(declarations: Declarations, flow: ConditionFlow | PatternFlow, scope: Scope): Narrowing[] {
  if (flow.kind === "pattern") {
    const test = patternTest(declarations, flow.pattern, scope, !flow.outcome);
    const alternatives = flow.pattern.kind === "MatchOr" ? flow.pattern.patterns : [flow.pattern];
    const values = alternatives.map((each) => (each.kind === "MatchValue" ? each.value : undefined));
    return [
      ...tagNarrowings(declarations, flow.subject, values, flow.outcome, flow.pattern, scope),
      ...(test ? about(flow.subject, test, flow.outcome, flow.pattern) : []),
    ];
  }
  const { test, outcome } = flow;
  const truth = about(test, { kind: "truthy" }, outcome, test);
  const inner = test.kind === "NamedExpr" ? test.value : test;
  if (inner.kind === "Call") return [...truth, ...callNarrowings(declarations, inner, outcome, scope)];
  if (inner.kind === "Compare") return comparisonNarrowings(declarations, inner, outcome, scope);
  if (inner.kind === "Name") return [...truth, ...flagNarrowings(declarations, inner, outcome, scope)];
  return inner.kind === "Attribute" ? [...truth, ...about(inner.value, OPAQUE, outcome, test)] : truth;
}

/** Whether types cannot show which values pass the test. */
export function isOpaqueTest(test: NarrowingTest): boolean {
  return test.kind === "opaque" || (test.kind === "instance" && test.types.includes(UNKNOWN));
}

/** After `ok = isinstance(x, classes)` with unknown classes, `if ok` is an opaque test of `x`. */
function flagNarrowings(declarations: Declarations, flag: ast.Name, outcome: boolean, scope: Scope): Narrowing[] {
  const value = soleAssignment(scope.symbols.get(flag.id))?.value;
  return (value?.kind === "Call" ? callNarrowings(declarations, value, outcome, scope) : [])
    .filter(({ test }) => test.kind === "instance" && isOpaqueTest(test))
    .map((each) => ({ ...each, test: OPAQUE }));
}

function callNarrowings(declarations: Declarations, call: ast.Call, outcome: boolean, scope: Scope): Narrowing[] {
  const [subject, second] = call.args.map((arg) => arg.value);
  const name = declarations.resolver.fullNameOf(call.callee, scope);
  const text = stringOf(second);
  if (second && (name === "builtins.isinstance" || name === "builtins.issubclass")) {
    const kind = name === "builtins.isinstance" ? "instance" : "subclass";
    return about(subject, { kind, types: classesOf(declarations, second, scope) }, outcome, call);
  }
  if (name === "builtins.callable") return about(subject, { kind: "callable" }, outcome, call);
  if (name === "builtins.bool") return about(subject, { kind: "truthy" }, outcome, call);
  if (name === "builtins.hasattr" && text) return about(subject, { kind: "member", name: text }, outcome, call);
  if (name === "builtins.len") return [];
  const definition = declarations.resolver.expression(call.callee, scope);
  const guard = definition?.kind === "symbol" ? declarations.functionOfSymbol(definition.symbol)?.typeGuard : undefined;
  if (guard && (outcome || guard.isExact)) {
    const types = membersOf(rewrite(guard.type, loosenGuardedType));
    return about(subject, { kind: "instance", types }, outcome, call);
  }
  const receiver = call.callee.kind === "Attribute" ? [call.callee.value] : [];
  return [...receiver, ...call.args.map((arg) => arg.value)].flatMap((each) => about(each, OPAQUE, outcome, call));
}

/** A `TypeGuard` for `type[object]`, as on `inspect.isclass`, admits any class, and a type variable anything. */
function loosenGuardedType(part: Type): Type | undefined {
  if (part.kind === "class" && isInstanceOf(part.instance, "builtins.object")) return classObject(UNKNOWN);
  return part.kind === "typeVariable" ? UNKNOWN : undefined;
}

function comparisonNarrowings(
  declarations: Declarations,
  test: ast.Compare,
  outcome: boolean,
  scope: Scope,
): Narrowing[] {
  const { left, operators, comparators } = test;
  const [operator, right] = [operators[0]!, comparators[0]!];
  const argumentTo = (name: string): ast.Expression | undefined =>
    left.kind === "Call" && declarations.resolver.fullNameOf(left.callee, scope) === name
      ? left.args[0]?.value
      : undefined;
  const measured = argumentTo("builtins.len");
  if (measured) return about(measured, OPAQUE, outcome, test);
  if (operators.length > 1 || /[<>]/.test(operator)) return [];
  const holds = outcome === (operator === "is" || operator === "==" || operator === "in");
  const isMembership = operator.endsWith("in");
  if (isNone(right)) return about(left, IS_NONE, holds, test);
  if (isNone(left) && !isMembership) return about(right, IS_NONE, holds, test);
  const marker = operator.startsWith("is") ? identityTest(declarations, right, scope) : undefined;
  if (marker) return [...about(left, marker, holds, test), ...about(left, OPAQUE, holds, test)];
  const typeOf = argumentTo("builtins.type");
  const classified = left.kind === "Attribute" && left.name.text === "__class__" ? left.value : typeOf;
  if (classified && !holds) return about(classified, OPAQUE, true, test);
  if (classified)
    return about(classified, { kind: "instance", types: classesOf(declarations, right, scope) }, true, test);
  const opaque = [left, ...(left.kind === "Attribute" || left.kind === "Subscript" ? [left.value] : [])].flatMap(
    (each) => about(each, OPAQUE, holds, test),
  );
  const listsNone = "items" in right && right.items.some(isNone);
  const excludesNone = isMembership ? holds !== listsNone : holds && right.kind === "Constant";
  const compared = !isMembership ? [right] : "items" in right ? right.items : [undefined];
  const tags = tagNarrowings(declarations, left, compared, holds, test, scope);
  return [...(excludesNone ? about(left, IS_NONE, false, test) : []), ...tags, ...opaque];
}

/** The test for `x is node`, if `node` is `True`, `False` or a sentinel. */
function identityTest(declarations: Declarations, node: ast.Expression, scope: Scope): NarrowingTest | undefined {
  if (node.kind === "Constant" && node.value.type === "bool") return { kind: "flag" };
  const found = declarations.resolver.expression(node, scope);
  const assigned = found?.kind === "symbol" ? soleAssignment(found.symbol) : undefined;
  const value = assigned?.value;
  const maker = value?.kind === "Call" ? value.callee : value?.kind === "Attribute" ? value.value : undefined;
  const [type] = maker ? classesOf(declarations, maker, assigned!.scope) : [];
  const isMarker =
    type?.kind === "instance" &&
    type.class.inProgram &&
    type.class instanceof SourceClass &&
    isSentinelClass(type.class);
  return isMarker ? { kind: "instance", types: [type] } : undefined;
}

function tagNarrowings(
  declarations: Declarations,
  subject: ast.Expression,
  compared: readonly (ast.Expression | undefined)[],
  outcome: boolean,
  node: ast.Node,
  scope: Scope,
): Narrowing[] {
  if (subject.kind !== "Attribute") return [];
  const values = compared.flatMap((each) => (each && constantOf(declarations, each, scope)) ?? []);
  const test = { kind: "tag", name: subject.name.text, values } as const;
  return values.length === compared.length ? about(subject.value, test, outcome, node) : [];
}

/** The `Literal` type of a string, an integer or a member of an enum. */
export function constantOf(declarations: Declarations, value: ast.Expression, scope: Scope): Type | undefined {
  if (value.kind === "Constant" && (value.value.type === "str" || value.value.type === "int"))
    return literal(declarations.standard(value.value.type).class, literalOf(value)!);
  const found = value.kind === "Attribute" ? declarations.resolver.expression(value.value, scope) : undefined;
  const owner = found?.kind === "symbol" ? declarations.classOfSymbol(found.symbol) : undefined;
  // The members of an `IntEnum` or its like also equal plain values.
  const isPlainEnum = owner?.isEnum && !owner.derivesFrom("builtins.int") && !owner.derivesFrom("builtins.str");
  const member = isPlainEnum && value.kind === "Attribute" ? owner.ownMember(value.name.text) : undefined;
  return member?.kind === "declared" && member.type === instance(owner!) ? literal(owner!, member.name) : undefined;
}

/** The instances that a class, a tuple of classes or a union stands for. */
export function classesOf(declarations: Declarations, expression: ast.Expression, scope: Scope, depth = 0): Type[] {
  const all = (parts: readonly ast.Expression[], where = scope): Type[] =>
    parts.flatMap((part) => classesOf(declarations, part, where, depth + 1));
  if ("items" in expression) return all(expression.items);
  if (expression.kind === "BinOp") return all([expression.left, expression.right]);
  if (expression.kind === "Call")
    return [expression.args.length === 1 && isNone(expression.args[0]!.value) ? NONE : UNKNOWN];
  const definition = declarations.resolver.expression(expression, scope);
  const assigned = definition?.kind === "symbol" ? soleAssignment(definition.symbol) : undefined;
  if (assigned?.value.kind === "Tuple" && depth < 4) return all(assigned.value.items, assigned.scope);
  const declared = definition?.kind === "symbol" ? declarations.annotatedType(definition.symbol) : undefined;
  if (declared?.kind === "tuple")
    return declared.items.map((item) => (item.kind === "class" ? item.instance : UNKNOWN));
  return [...membersOf(declarations.annotations.of(expression, scope))];
}

/** The test that a pattern makes. With `whenFailed`, only a test that must be false if the pattern does not match. */
export function patternTest(
  declarations: Declarations,
  pattern: ast.Pattern,
  scope: Scope,
  whenFailed: boolean,
): NarrowingTest | undefined {
  const instanceOf = (name: string): NarrowingTest | undefined =>
    whenFailed ? undefined : { kind: "instance", types: [declarations.standard(name)] };
  switch (pattern.kind) {
    case "MatchValue":
      if (isNone(pattern.value)) return { kind: "instance", types: [NONE] };
      return pattern.value.kind === "Constant" && pattern.value.value.type === "str" ? instanceOf("str") : OPAQUE;
    case "MatchClass": {
      const canFailLater = [...pattern.patterns, ...pattern.keywordPatterns].some(
        (part) => part.kind !== "MatchAs" || part.pattern,
      );
      return whenFailed && canFailLater
        ? undefined
        : { kind: "instance", types: classesOf(declarations, pattern.class, scope) };
    }
    case "MatchAs":
      return pattern.pattern && patternTest(declarations, pattern.pattern, scope, whenFailed);
    case "MatchOr": {
      const tests = pattern.patterns.map((part) => patternTest(declarations, part, scope, whenFailed));
      return tests.every((test) => test?.kind === "instance")
        ? { kind: "instance", types: tests.flatMap((test) => ("types" in test! ? test.types : [])) }
        : undefined;
    }
    case "MatchMapping":
      return instanceOf("typing.Mapping");
    default:
      return instanceOf("typing.Sequence");
  }
}
