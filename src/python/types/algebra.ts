// Taking types apart and putting them together again.

import { EMPTY } from "../../common/lists.js";
import { callable, classObject, instance, tuple, union, UNKNOWN } from "./factory.js";
import type { ClassInfo, InstanceType, LiteralValue, Signature, Type, TypeVariable } from "./model.js";

export function partsOf(type: Type): readonly Type[] {
  switch (type.kind) {
    case "instance":
      return type.args;
    case "tuple":
      return type.items;
    case "class":
      return [type.instance];
    case "union":
      return type.members;
    case "callable":
      return [...(type.parameters ?? []).map((parameter) => parameter.type), type.returns];
    default:
      return EMPTY;
  }
}

export function mapSignature(signature: Signature, map: (part: Type) => Type): Signature {
  return {
    parameters: signature.parameters?.map((parameter) => ({ ...parameter, type: map(parameter.type) })),
    parameterSpec: signature.parameterSpec,
    returns: map(signature.returns),
  };
}

export function mapParts(type: Type, map: (part: Type) => Type): Type {
  switch (type.kind) {
    case "instance":
      return type.args.length === 0 ? type : instance(type.class, type.args.map(map));
    case "tuple":
      return tuple(type.items.map(map));
    case "class":
      return classObject(map(type.instance));
    case "union":
      return union(type.members.map(map));
    case "callable":
      return callable(mapSignature(type, map));
    default:
      return type;
  }
}

/** The outer shape alone: `list[int]` gives `list[Any]`. */
export function withoutParts(type: Type): Type {
  return mapParts(type, () => UNKNOWN);
}

/** Rebuilds a type from the outside in. Where `replace` returns undefined, the type's own parts are visited. */
export function rewrite(type: Type, replace: (part: Type) => Type | undefined): Type {
  const visit = (part: Type): Type => replace(part) ?? mapParts(part, visit);
  return visit(type);
}

export function substitute(type: Type, variables: readonly TypeVariable[], values: readonly Type[]): Type {
  if (variables.length === 0) return type;
  return rewrite(type, (part) => (part.kind === "typeVariable" ? values[variables.indexOf(part)] : undefined));
}

export function contains(type: Type, test: (part: Type) => boolean): boolean {
  return test(type) || partsOf(type).some((part) => contains(part, test));
}

export function typeVariablesIn(type: Type, found: TypeVariable[] = []): TypeVariable[] {
  const variable = type.kind === "callable" ? type.parameterSpec : type;
  if (variable?.kind === "typeVariable" && !found.includes(variable)) found.push(variable);
  for (const part of partsOf(type)) typeVariablesIn(part, found);
  return found;
}

export function depthOf(type: Type): number {
  const parts = partsOf(type);
  let deepest = 0;
  for (let index = 0; index < parts.length; index++) deepest = Math.max(deepest, depthOf(parts[index]!));
  return type.kind === "union" ? deepest : deepest + 1;
}

/** `list[int]` as a `Sequence` is `Sequence[int]`. */
export function asAncestor(type: InstanceType, ancestor: ClassInfo): InstanceType | undefined {
  if (type.class === ancestor) return type;
  const inherited = type.class.ancestor(ancestor);
  return inherited && (substitute(inherited, type.class.typeParameters, type.args) as InstanceType);
}

/** Forgets that an instance is a particular literal, or `Self`. */
export function widen(type: Type): Type {
  return type.kind === "instance" && (type.literal !== undefined || type.isSelf)
    ? instance(type.class, type.args)
    : type;
}

export function isLiteral(type: Type): type is InstanceType & { readonly literal: LiteralValue } {
  return type.kind === "instance" && type.literal !== undefined;
}

export function isInstanceOf(type: Type, fullName: string): boolean {
  return type.kind === "instance" && type.class.fullName === fullName;
}

/** PEP 484's numeric tower. */
const PROMOTIONS: ReadonlyMap<string, readonly string[]> = new Map([
  ["builtins.float", ["builtins.int"]],
  ["builtins.complex", ["builtins.int", "builtins.float"]],
]);

export function isPromoted(from: ClassInfo, to: ClassInfo): boolean {
  const accepted = PROMOTIONS.get(to.fullName);
  return accepted !== undefined && from.mro.some((ancestor) => accepted.includes(ancestor.class.fullName));
}

/** Whether instances of one class are accepted for another, leaving type arguments aside. */
export function isSubclass(sub: ClassInfo, base: ClassInfo): boolean {
  if (sub.ancestor(base) || isPromoted(sub, base)) return true;
  return base.isProtocol && base.protocolMembers.every((name) => sub.has(name));
}
