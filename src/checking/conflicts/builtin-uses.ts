// Finds breaches of Python's own rules that no signature states, such as `raise "text"` or a `__len__` that gives text.

import type { Body, Constraint } from "../../inference/constraints/model.js";
import { classOf } from "../../inference/propagation/assignability.js";
import type { FactSet } from "../../inference/propagation/model.js";
import type { Propagation } from "../../inference/propagation/propagation.js";
import { lookUp } from "../../python/binding/lookup.js";
import type { Scope } from "../../python/binding/model.js";
import { contains } from "../../python/binding/scopes.js";
import { placeholderKind } from "../../python/preanalysis/reachability.js";
import { lastName } from "../../python/syntax/names.js";
import type * as ast from "../../python/syntax/tree.js";
import type { InstanceType, Type } from "../../python/types/model.js";
import { BodyValues, isOfClass } from "./body-values.js";
import type { Conflict } from "./model.js";

type Misuse = Pick<Conflict, "rule" | "message" | "hint" | "span">;
type RuleOf<Kind> = Extract<Constraint, { kind: Kind }>;

const PLAIN = /^builtins\.(str|bytes|int|float|bool|list|dict|set|tuple)$/;
/** For each special method: what Python insists that it returns, and the plain classes that will do. */
const RESULTS = new Map<string, readonly [wanted: string, accepted: RegExp]>([
  ["__init__", ["None", /^None$/]],
  ["__str__", ["str", /^str$/]],
  ["__repr__", ["str", /^str$/]],
  ["__bytes__", ["bytes", /^bytes$/]],
  ["__len__", ["int", /^(int|bool)$/]],
  ["__hash__", ["int", /^(int|bool)$/]],
  ["__bool__", ["bool", /^bool$/]],
  ["__iter__", ["Iterator", /^$/]],
]);

function isPlain(value: Type): boolean {
  return value.kind === "none" || value.kind === "tuple" || isOfClass(value, PLAIN);
}

function nameOf(value: Type): string {
  return value.kind === "instance" ? value.class.name : value.kind === "none" ? "None" : value.kind;
}

export function findMisusedBuiltins(propagation: Propagation, observed: FactSet): Conflict[] {
  return [...propagation.system.bodies.values()].flatMap((body) => {
    const { module } = body.scope;
    if (module.role !== "target") return [];
    const values = new BodyValues(propagation, observed, body);
    const rules = body.constraints.filter(({ origin }) => !origin.isTolerant);
    return [...rules.map((rule) => ofRule(values, rule)), ofSpecialResult(values)].flatMap((found) =>
      found ? { ...found, module, related: [] } : [],
    );
  });
}

function ofRule(values: BodyValues, rule: Constraint): Misuse | undefined {
  const { node } = rule.origin;
  if (rule.kind === "setMember") return ofStore(values, rule);
  if (rule.kind !== "usage") return undefined;
  if (rule.usage === "inspected" && node.kind === "Call") return ofInstanceTest(values.propagation, values.body, node);
  if (rule.usage === "raised") return ofRaised(values, rule);
  return rule.usage === "sliceBound" ? ofSliceBound(values, rule) : undefined;
}

/** `None` is not reported: `raise ... from None` is valid, and elsewhere it is mostly a placeholder. */
function ofRaised(values: BodyValues, { from, origin: { node } }: RuleOf<"usage">): Misuse | undefined {
  const isMarker = node.kind === "Name" && node.id === "NotImplemented";
  const wrong = values.ifAlways(values.typeOf(from), (value) => value.kind !== "none" && isPlain(value));
  if (!wrong && !isMarker) return undefined;
  const message = `only an exception can be raised, and this is \`${wrong ? nameOf(wrong) : "NotImplemented"}\``;
  const hint = isMarker ? "did you mean `NotImplementedError`?" : undefined;
  return { rule: "type-mismatch", message, hint, span: node };
}

/** A store to a property without a setter, unless a subclass adds one or `__setattr__` takes the value. */
function ofStore(values: BodyValues, { from, name, origin }: RuleOf<"setMember">): Misuse | undefined {
  const { survey } = values.propagation;
  const wrong = values.ifAlways(values.typeOf(from), (value) => {
    const member = value.kind === "instance" ? classOf(value).member(name) : undefined;
    if (member?.kind !== "property" || member.setter || !member.owner.inProgram) return false;
    const { node } = member.getter;
    const family = [classOf(value as InstanceType), ...(survey.subclasses.get(member.owner) ?? [])];
    return (
      node.kind === "FunctionDef" &&
      node.decorators.map(lastName).join() === "property" &&
      family.every(
        (each) =>
          !each.hasUnknownBase && each.member(name) === member && each.member("__setattr__")?.owner.name === "object",
      )
    );
  });
  const message = wrong && `\`${name}\` of \`${nameOf(wrong)}\` is a property without a setter`;
  return message ? { rule: "missing-member", message, span: origin.node } : undefined;
}

/** Skips placeholder methods, which return nothing yet, and methods under an `if`, which may be for another Python. */
function ofSpecialResult(values: BodyValues): Misuse | undefined {
  if (!values.body.interface) return undefined;
  const { function: method, returned } = values.body.interface;
  const { node, name, owner, scope } = method;
  const [wanted, accepted] = RESULTS.get(name) ?? [];
  if (!accepted || node.kind !== "FunctionDef" || node.decorators.length > 0) return undefined;
  if (!owner?.node?.body.includes(node) || placeholderKind(method)) return undefined;
  const wrong = values.ifAlways(values.typeOf(returned), (value) => isPlain(value) && !accepted.test(nameOf(value)));
  const message = wrong && `\`${name}\` has to return \`${wanted}\`, but returns \`${nameOf(wrong)}\``;
  return message ? { rule: "type-mismatch", message, span: scope.returns[0] ?? node.name } : undefined;
}

function ofInstanceTest({ declarations }: Propagation, { scope }: Body, call: ast.Call): Misuse | undefined {
  const { resolver } = declarations;
  const [value, classes] = call.args.map((arg) => (arg.form === "positional" ? arg.value : undefined));
  if (!value || !classes || resolver.fullNameOf(call.callee, scope) !== "builtins.isinstance") return undefined;
  const isClass = (node: ast.Expression): boolean => {
    if (node.kind === "Tuple") return node.items.length > 0 && node.items.every(isClass);
    const found = resolver.expression(node, scope);
    return found !== undefined && declarations.valueOf(found)?.kind === "class" && !isBoundWithin(call, node, scope);
  };
  const message = "`isinstance` needs a class or a tuple of classes as its second argument";
  if (["Constant", "List", "Set", "Dict"].includes(classes.kind))
    return { rule: "type-mismatch", message, span: classes };
  // Arguments in the wrong order. A class may be tested against a metaclass, but that is seldom a local variable.
  const root = classes.kind === "Attribute" ? classes.value : classes;
  const symbol = root.kind === "Name" ? lookUp(scope, root.id) : undefined;
  const isLocal = isBoundWithin(call, root, scope) || (symbol?.scope.kind === "function" && !isClass(classes));
  const hint = "the value comes first, and then the class";
  return isClass(value) && isLocal && !/meta|cls|class|type/i.test(lastName(classes))
    ? { rule: "type-mismatch", message, hint, span: call }
    : undefined;
}

/** A comprehension's variable may have the name of a class, as `type` and `list` often do. */
function isBoundWithin(call: ast.Call, node: ast.Expression, scope: Scope): boolean {
  return (
    node.kind === "Name" &&
    scope.children.some(
      (child) => contains(child.node, call.start) && (child.symbols.has(node.id) || isBoundWithin(call, node, child)),
    )
  );
}

function ofSliceBound(values: BodyValues, { from, origin }: RuleOf<"usage">): Misuse | undefined {
  const always = (variable: number, names: RegExp): Type | undefined =>
    values.ifAlways(values.typeOf(variable), (value) => isPlain(value) && names.test(nameOf(value)));
  const bound = always(from, /^(str|float)$/);
  if (!bound) return undefined;
  const given = nameOf(bound);
  const sliced = values.body.constraints.find(
    (rule) =>
      rule.kind === "special" &&
      rule.args[0]?.origin.node.kind === "Slice" &&
      contains(rule.args[0].origin.node, origin.node.start),
  );
  // Arrays and tables are sliced by labels too.
  if (sliced?.kind !== "special" || !always(sliced.from, /^(str|bytes|list|tuple)$/)) return undefined;
  const hint = given === "float" ? "`/` always gives a `float`; `//` or `int(...)` gives an `int`" : undefined;
  return { rule: "bad-index", message: `\`${given}\` cannot be a bound of this slice`, hint, span: origin.node };
}
