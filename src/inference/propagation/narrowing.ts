// What is left of a value once a test has come out one way.

import { asAncestor, isPromoted, isSubclass } from "../../python/types/algebra.js";
import { callable, classObject, instance, NONE, UNKNOWN } from "../../python/types/factory.js";
import type { InstanceType, Type } from "../../python/types/model.js";
import type { Constraint, NarrowingTest } from "../constraints/model.js";
import { asInstance, classOf } from "./assignability.js";
import type { Fact } from "./model.js";
import type { Propagation } from "./propagation.js";
import { tagsOf } from "./tags.js";

type Narrow = Extract<Constraint, { kind: "narrow" }>;

export function narrow(
  propagation: Propagation,
  value: Type,
  { test, outcome, origin }: Narrow,
  premise: Fact,
  give: (type: Type, premise: Fact) => void,
): void {
  if (value.kind === "unknown") {
    // `x is None` shows that callers pass `None`, whichever branch then reads `x`.
    const isExplicitlyNone = test.kind === "none" && isExplicit(origin.node);
    for (const type of testedTypes(propagation, test, origin.node.kind === "Compare" && (outcome || isExplicitlyNone)))
      propagation.demand(value, { kind: "tested", type, passes: outcome || isExplicitlyNone }, premise, origin);
    if (test.kind === "member")
      propagation.demand(value, { kind: "probed", name: test.name, passes: outcome }, premise, origin);
  }
  for (const type of remains(propagation, value, test, outcome)) give(type, premise);
}

function isExplicit(node: Narrow["origin"]["node"]): boolean {
  return node.kind === "Compare" && node.operators[0]!.startsWith("is");
}

function testedTypes(propagation: Propagation, test: NarrowingTest, showsNone: boolean): readonly Type[] {
  if (test.kind === "instance") return test.types;
  if (test.kind === "flag") return [propagation.standard("bool")];
  if (test.kind === "subclass") return test.types.map(classObject);
  return test.kind === "none" && showsNone
    ? [NONE]
    : test.kind === "callable"
      ? [callable({ parameters: undefined, returns: UNKNOWN })]
      : [];
}

function remains(propagation: Propagation, value: Type, test: NarrowingTest, outcome: boolean): readonly Type[] {
  const self = value.kind === "typeVariable" ? undefined : asInstance(propagation, value);
  const keepIf = (holds: boolean): Type[] => (holds ? [value] : []);
  switch (test.kind) {
    case "opaque":
      return [value];
    case "tag": {
      // A subclass that we cannot see may give `self` another tag.
      const tags =
        value.kind === "instance" && !value.isSelf ? tagsOf(propagation.survey, classOf(value), test.name) : undefined;
      if (tags && !propagation.isGuessing) propagation.noteTag(classOf(self!).member(test.name)!);
      return keepIf(tags?.some((tag) => test.values.includes(tag) === outcome) ?? true);
    }
    case "none":
      if (!self) return [outcome ? NONE : value];
      if (value === NONE) return keepIf(outcome);
      return outcome && self.class.name === "object" ? [NONE] : keepIf(!outcome);
    case "truthy":
      if (value === NONE || !self) return keepIf(!self || !outcome);
      return keepIf(outcome || self.class.has("__bool__") || self.class.has("__len__") || self.class.isProtocol);
    case "flag": {
      const bool = propagation.standard("bool");
      if (outcome) return !self || isSubclass(bool.class, self.class) ? [bool] : [];
      // A guessed `bool` was proposed by this very test, so it only takes the branch where the test passes.
      return keepIf(value !== bool || !propagation.isGuessing);
    }
    case "callable":
      return keepIf(!self || (value.kind === "class" || self.class.has("__call__")) === outcome);
    case "member": {
      const has =
        value.kind === "class" && value.instance.kind === "instance"
          ? value.instance.class.has(test.name)
          : self?.class.has(test.name);
      // Where the test passes without the member being known, the value is not what we took it for.
      return outcome ? (has ? [value] : value === NONE ? [] : [UNKNOWN]) : keepIf(!has);
    }
    case "subclass": {
      const inner = value.kind === "class" ? value.instance : value.kind === "unknown" ? UNKNOWN : undefined;
      if (!inner || (!outcome && inner.kind === "unknown")) return [value];
      return remains(propagation, inner, { kind: "instance", types: test.types }, outcome).map(classObject);
    }
    case "instance":
      if (!outcome) return keepIf(!self || !test.types.some((type) => isAlways(propagation, value, self, type)));
      return test.types.flatMap((type) =>
        self && isAlways(propagation, value, self, type) ? [value] : whenInstance(propagation, self, type),
      );
  }
}

function isAlways(propagation: Propagation, value: Type, self: InstanceType, type: Type): boolean {
  if (type.kind === "callable") return value.kind === "class" || self.class.has("__call__");
  const wanted = type.kind === "class" ? propagation.standard("type") : asInstance(propagation, type);
  return wanted !== undefined && isSubclass(self.class, wanted.class) && !isPromoted(self.class, wanted.class);
}

/** A value that passes a test for a class below its own becomes an instance of that class. */
function whenInstance(propagation: Propagation, self: InstanceType | undefined, type: Type): Type[] {
  const wanted = asInstance(propagation, type);
  if (!self || !wanted) return [type];
  if (type.kind === "instance" && type.args.length === self.args.length && asAncestor(type, self.class))
    return [instance(type.class, self.args)];
  return isSubclass(wanted.class, self.class) || self.class.hasUnknownBase ? [type] : [];
}
