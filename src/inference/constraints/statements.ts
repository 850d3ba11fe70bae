// One rule for each kind of statement.

import { inOrderOfName } from "../../common/lists.js";
import { mentionsTarget, withoutNot } from "../../python/binding/conditions.js";
import type { Scope } from "../../python/binding/model.js";
import { lastName } from "../../python/syntax/names.js";
import type * as ast from "../../python/syntax/tree.js";
import { classObject, instance, NONE } from "../../python/types/factory.js";
import type { Leniency, ScopeBuilder } from "./builder.js";
import { argumentOf, literalOf } from "./calls.js";
import { constrainCondition, constrainExpression } from "./expressions.js";
import { constrainFunction } from "./functions.js";
import { patternTest } from "./narrowings.js";
import { bindPattern, bindTarget, underDeclaration } from "./targets.js";

/** Exceptions that a wrongly typed operation raises, or that include them. */
const PROBING_EXCEPTIONS = /^(TypeError|AttributeError|IndexError|NameError|Exception|BaseException)$/;
const EXPECTS_FAILURE = /^(raises|assertRaises(Regexp?)?)$/;

function nameOfDefinition(statement: ast.Statement): string {
  return statement.kind === "FunctionDef" || statement.kind === "ClassDef" ? statement.name.text : "";
}

export function constrainBlock(builder: ScopeBuilder, block: readonly ast.Statement[]): void {
  const { flowAt } = builder.declarations.resolver.bound(builder.scope.module);
  // Definitions outside functions are visited by name, so that moving one changes no answer.
  const isOfFunction = builder.body.interface !== undefined;
  for (const statement of isOfFunction ? block : inOrderOfName(block, nameOfDefinition)) {
    const flow = flowAt.get(statement);
    if (flow && flow.kind !== "unreachable") constrainStatement(builder, statement, statement === block.at(-1));
  }
}

function constrainStatement(builder: ScopeBuilder, node: ast.Statement, endsBlock: boolean): void {
  const value = node.kind === "Expr" || node.kind === "Return" ? node.value : undefined;
  builder.unusedValue = value?.kind === "Await" ? value.value : value;
  switch (node.kind) {
    case "FunctionDef":
      return constrainFunction(builder, node);
    case "ClassDef":
      return classDefinition(builder, node);
    case "Assign":
      return assignment(builder, node);
    case "AnnAssign":
      return annotatedAssignment(builder, node);
    case "AugAssign": {
      const from = constrainExpression(builder, node.target);
      const right = argumentOf(builder, node.value);
      const result = builder.derive({ kind: "binary", operator: node.operator, inPlace: true, from, right }, node);
      return bindTarget(builder, node.target, result);
    }
    case "Expr": {
      const from = constrainExpression(builder, node.value);
      return builder.add({ kind: "discarded", from, endsBlock }, node);
    }
    case "Return": {
      const value = node.value ? constrainExpression(builder, node.value) : builder.constant(NONE);
      if (builder.exits) builder.flow(value, builder.exits.returned, node, "return");
      return;
    }
    case "Delete":
      return node.targets.forEach((target) => deletion(builder, target));
    case "Raise":
      for (const raised of [node.exception, node.cause]) {
        if (raised) builder.add({ kind: "usage", from: constrainExpression(builder, raised), usage: "raised" }, raised);
      }
      return;
    case "Assert":
      constrainCondition(builder, node.test);
      return void (node.message && constrainExpression(builder, node.message));
    case "If":
    case "While":
      return branches(builder, node);
    case "For": {
      const from = constrainExpression(builder, node.iterable);
      const item = builder.derive({ kind: node.isAsync ? "asyncIterate" : "iterate", from }, node.iterable);
      bindTarget(builder, node.target, item, node.iterable);
      return constrainBlock(builder, [...node.body, ...node.orElse]);
    }
    case "With":
      return withStatement(builder, node);
    case "Try":
      return tryStatement(builder, node);
    case "Match":
      return matchStatement(builder, node);
    case "Import":
    case "ImportFrom":
      for (const alias of node.names) {
        if (alias.name === "*") continue;
        const { declarations, scope, system } = builder;
        const definition = declarations.resolver.imported({ kind: "import", node: alias, statement: node, scope });
        builder.flow(system.valueOf(definition), system.boundVariable(alias, scope), alias);
      }
      return;
    default:
  }
}

function classDefinition(outer: ScopeBuilder, node: ast.ClassDef): void {
  const builder = outer.inside(node);
  if (!builder) return;
  const value = outer.constant(classObject(instance(outer.declarations.classOf(builder.scope))));
  outer.flow(value, outer.system.boundVariable(node, outer.scope), node);
  // As in type checkers, a class decorator is taken to return the class.
  for (const decorator of node.decorators) {
    outer.derive({ kind: "decorate", from: constrainExpression(outer, decorator), subject: value }, decorator);
  }
  constrainBlock(builder, node.body);
}

function assignment(builder: ScopeBuilder, node: ast.Assign): void {
  const [first] = node.targets;
  const symbol = first?.kind === "Name" ? builder.scope.symbols.get(first.id) : undefined;
  const isAlias = symbol !== undefined && builder.declarations.annotations.isTypeExpression(symbol);
  const value = isAlias ? builder.unknown : constrainExpression(builder, node.value);
  for (const target of node.targets) bindTarget(builder, target, value, node.value);
}

function annotatedAssignment(builder: ScopeBuilder, node: ast.AnnAssign): void {
  if (!node.value || builder.fullNameOf(node.annotation) === "typing.TypeAlias") return;
  // In a dataclass or similar, `x: int = field(...)` describes the field, and the call's result is not its value.
  const isField =
    builder.scope.kind === "class" &&
    builder.declarations.classOf(builder.scope).recordKind !== undefined &&
    node.value.kind === "Call";
  const value = constrainExpression(builder, node.value);
  const declared =
    node.target.kind === "Name" ? undefined : builder.declarations.annotations.ofVariable(node, builder.scope);
  if (isField) bindTarget(builder, node.target, builder.unknown);
  else bindTarget(builder, node.target, declared ? underDeclaration(builder, value, declared, node.target) : value);
}

function deletion(builder: ScopeBuilder, target: ast.Expression): void {
  if (target.kind === "Subscript") {
    const from = constrainExpression(builder, target.value);
    builder.derive({ kind: "special", from, method: "__delitem__", args: [argumentOf(builder, target.index)] }, target);
  } else if (target.kind === "Attribute") constrainExpression(builder, target.value);
  else if ("items" in target) for (const item of target.items) deletion(builder, item);
}

/** A test of a library's version, or an old way to tell Python 2 from 3. */
const OTHER_VERSION_TEST = /\.(VERSION|__version__)\b|\bstr is (not )?bytes\b/;

/** Also follows a flag such as `IS_OLD = sys.version_info < (3, 9)`, even into another module. */
function testsVersion({ scope, declarations }: ScopeBuilder, test: ast.Expression): boolean {
  const { operand } = withoutNot(test);
  const found =
    operand.kind === "Name" || operand.kind === "Attribute"
      ? declarations.resolver.expression(operand, scope)
      : undefined;
  const probed = operand.kind === "Call" && lastName(operand.callee) === "hasattr" ? operand.args[0]?.value : undefined;
  if (probed && declarations.resolver.expression(probed, scope)?.kind === "module") return true;
  const bound = found?.kind === "symbol" && found.symbol.scope.kind === "module" ? found.symbol.declarations : [];
  const values = bound.map((each) =>
    each.kind === "variable" && each.scope.kind === "module" ? each.statement?.value : undefined,
  );
  const isTest = ({ module }: Scope, node: ast.Expression): boolean =>
    mentionsTarget(node) || OTHER_VERSION_TEST.test(module.text.slice(node.start, node.end));
  // A module-level flag that is set to both `True` and `False` usually records whether an import worked.
  const isSwitch = values.length > 1 && values.every((value) => value && typeof literalOf(value) === "boolean");
  return isTest(scope, test) || isSwitch || (values.length === 1 && !!values[0] && isTest(bound[0]!.scope, values[0]));
}

/** An `elif` chain is walked in a loop, as it may be thousands long. */
function branches(builder: ScopeBuilder, first: ast.If | ast.While): void {
  const { isConditional: before, isTagged } = builder;
  let node = first;
  let leniency: Leniency = "none";
  for (;;) {
    constrainCondition(builder, node.test);
    builder.isConditional = true;
    builder.isTagged ||= node.test.kind === "Compare" && /^(==|in|!=)$/.test(node.test.operators[0]!);
    // The stubs describe one version and platform, and such a branch may be for another.
    if (testsVersion(builder, node.test)) leniency = "caught";
    const { body } = node;
    builder.leniently(leniency, () => constrainBlock(builder, body));
    const [next, more] = node.orElse;
    if (next?.kind !== "If" || more) break;
    node = next;
  }
  builder.leniently(leniency, () => constrainBlock(builder, node.orElse));
  builder.isTagged = isTagged;
  // What follows an early exit is conditional too.
  builder.isConditional =
    before ||
    [first.body, node.orElse].some((block) => /^(Return|Raise|Continue|Break)$/.test(block.at(-1)?.kind ?? ""));
}

function withStatement(builder: ScopeBuilder, node: ast.With): void {
  let leniency: Leniency = "none";
  for (const { manager, target } of node.items) {
    const from = constrainExpression(builder, manager);
    const method = node.isAsync ? "__aenter__" : "__enter__";
    let entered = builder.derive({ kind: "special", from, method, args: [] }, manager);
    if (target && node.isAsync) entered = builder.derive({ kind: "await", from: entered }, manager);
    if (target) bindTarget(builder, target, entered, manager);
    const name = manager.kind === "Call" ? lastName(manager.callee) : "";
    if (EXPECTS_FAILURE.test(name)) leniency = "expected";
    else if (name === "suppress") leniency = "caught";
  }
  builder.leniently(leniency, () => constrainBlock(builder, node.body));
}

function tryStatement(builder: ScopeBuilder, node: ast.Try): void {
  const probes = node.handlers.some(
    ({ type }) =>
      !type || (type.kind === "Tuple" ? type.items : [type]).some((each) => PROBING_EXCEPTIONS.test(lastName(each))),
  );
  builder.leniently(probes ? "caught" : "none", () => constrainBlock(builder, node.body));
  for (const handler of node.handlers) {
    const from = handler.type && constrainExpression(builder, handler.type);
    if (handler.name && from !== undefined) {
      const caught = node.isStar ? builder.unknown : builder.derive({ kind: "caught", from }, handler);
      bindTarget(builder, handler.name, caught);
    }
    // Such a handler runs for exactly the values that the `try` block rejected, so it is lenient too.
    builder.leniently(
      probes && handler.type && /^(Type|Attribute)Error$/.test(lastName(handler.type)) ? "caught" : "none",
      () => builder.conditionally(() => constrainBlock(builder, handler.body)),
    );
  }
  constrainBlock(builder, [...node.orElse, ...node.finalBody]);
}

function matchStatement(builder: ScopeBuilder, node: ast.Match): void {
  let subject = constrainExpression(builder, node.subject);
  for (const { pattern, guard, body } of node.cases) {
    builder.leniently("caught", () => bindPattern(builder, pattern, subject));
    if (guard) constrainCondition(builder, guard);
    const test = guard ? undefined : patternTest(builder.declarations, pattern, builder.scope, true);
    if (test) subject = builder.derive({ kind: "narrow", from: subject, test, outcome: false }, pattern, "plumbing");
    builder.conditionally(() => constrainBlock(builder, body));
  }
}
