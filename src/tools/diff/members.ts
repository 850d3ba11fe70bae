// The shapes of a class's members, inherited ones included.

import type { DeclaredClass } from "../../python/declarations/classes.js";
import { DeclaredFunction } from "../../python/declarations/functions.js";
import { GENERATED_NAMES } from "../../python/declarations/generated-members.js";
import type { Member } from "../../python/declarations/members.js";
import { asAncestor, rewrite } from "../../python/types/algebra.js";
import { instance, NONE, UNKNOWN } from "../../python/types/factory.js";
import type { InstanceType, Type } from "../../python/types/model.js";
import {
  type AttributeShape,
  decoratorsOf,
  type FunctionShape,
  mapShape,
  overloadOf,
  overloadsOf,
  ownSymbol,
  type Shape,
  shapeOfDefinition,
  variableShape,
} from "./shapes.js";
import { keyShape } from "./typed-dict-keys.js";

export const CONSTRUCTOR = "__init__";

export interface MemberShape {
  readonly owner: DeclaredClass;
  readonly shape: Shape;
}

/** `__new__` and `__init__` are one member here, as a caller cannot tell them apart. */
export function ownNames(info: DeclaredClass): string[] {
  const names = [...info.ownMemberNames.filter((name) => name !== "__new__"), CONSTRUCTOR, ...GENERATED_NAMES];
  return info.recordKind === "typedDict" ? info.ownFields.map(({ name }) => name) : names;
}

/** Where a class defines both `__new__` and `__init__`, a call has to suit both, so each is compared. */
export function hasTwoConstructors(info: DeclaredClass): boolean {
  return info.ownMemberNames.includes("__new__") && info.ownMemberNames.includes(CONSTRUCTOR);
}

/** The member's shape, with the type arguments of `type` filled in and `self` in place of `Self`. */
export function memberShape(type: InstanceType, name: string, self: Type): MemberShape | undefined {
  return (type.class as DeclaredClass).findInMro((owner) => {
    const own = ownShape(owner, name);
    if (!own) return undefined;
    const { args } = asAncestor(type, owner)!;
    const fill = (part: Type): Type | undefined => {
      if (part.kind === "typeVariable") return args[owner.typeParameters.indexOf(part)];
      return part.kind === "instance" && part.isSelf ? self : undefined;
    };
    return { owner, shape: mapShape(own, (each) => rewrite(each, fill)) };
  });
}

function ownShape(owner: DeclaredClass, name: string): Shape | undefined {
  if (owner.recordKind === "typedDict") return keyShape(owner, name);
  if (name === CONSTRUCTOR) return constructorShape(owner);
  const member = owner.ownMember(name);
  if (member?.kind === "method") return methodShape(member);
  if (member?.kind === "property") return propertyShape(member);
  const symbol = ownSymbol(owner, name);
  const field = owner.ownFields.find((each) => each.name === name);
  if (!member || field?.isInitOnly) return undefined;
  if (!symbol) {
    const read = member.kind === "declared" ? member.type : UNKNOWN;
    return { kind: "attribute", form: "attribute", read, write: undefined };
  }
  if (owner.enumMembers.includes(name))
    return { kind: "attribute", form: "enum member", read: instance(owner), write: undefined };
  const shape = shapeOfDefinition(owner.declarations, owner.declarations.resolver.follow(symbol));
  if (shape.kind !== "attribute") return shape;
  const variable = variableShape(owner.declarations, symbol);
  return (owner.record?.frozen || field?.isFrozen) && variable.form === "attribute"
    ? { ...variable, write: undefined }
    : variable;
}

function methodShape({ owner, function: info, receives }: Member & { kind: "method" }): FunctionShape {
  if (!(info instanceof DeclaredFunction)) {
    const signatures = info.signatures.map((each) => ({ ...each, parameters: each.parameters?.slice(1) }));
    return { kind: "function", signatures, receives };
  }
  const { declarations } = owner;
  const symbol = ownSymbol(info.owner, info.name);
  const signatures = overloadsOf(declarations, symbol ? declarations.functionsOfSymbol(symbol) : [info]);
  return { kind: "function", signatures, receives, isAbstract: info.isAbstract, isFinal: info.isFinal };
}

function constructorShape(owner: DeclaredClass): FunctionShape | undefined {
  const member =
    owner.recordKind === "namedTuple"
      ? owner.ownMember("__new__")
      : (owner.ownMember("__init__") ?? owner.ownMember("__new__"));
  if (member?.kind !== "method") return undefined;
  // A pydantic model silently drops extra keywords by default, which does not count as accepting them.
  const dropsExtra = member.function.converts && owner.record?.validation?.extra !== "allow";
  const { isAbstract, signatures: written } = methodShape(member);
  const signatures = written.map((each) => ({
    ...each,
    parameters: each.parameters?.filter(({ form }) => !dropsExtra || form !== "**"),
    returns: NONE,
  }));
  return { kind: "function", signatures, receives: "instance", isAbstract };
}

function propertyShape({ owner, name, getter, setter }: Member & { kind: "property" }): AttributeShape {
  const { declarations } = owner;
  const symbol = ownSymbol(owner, name);
  const hasDeleter = symbol && declarations.functionsOfSymbol(symbol).some(({ accessor }) => accessor === "deleter");
  const read = overloadOf(declarations, getter).returns;
  const isCached = decoratorsOf(declarations, getter.node, getter.scope.parent!).includes("functools.cached_property");
  const written = setter && (overloadOf(declarations, setter).parameters?.[0]?.type ?? UNKNOWN);
  const { isAbstract, isFinal } = getter;
  const write = isCached ? read : written;
  return { kind: "attribute", form: "property", read, write, isAbstract, isFinal, isDeletable: isCached || hasDeleter };
}
