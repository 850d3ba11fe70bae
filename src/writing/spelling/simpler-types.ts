// Makes a type shorter, one step at a time.
// Invariant: every value of the type is a value of the result, and no type variable is lost.

import { depthOf, mapParts, partsOf, rewrite, typeVariablesIn, widen } from "../../python/types/algebra.js";
import { callable, instance, NONE, union, UNKNOWN } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import { printType } from "../../python/types/print.js";

/** A union of classes as the nearest base that they share, other than `object` or a protocol. */
function commonBase(members: readonly Type[]): Type | undefined {
  const classes = members.flatMap((each) => (each.kind === "instance" && each.args.length === 0 ? [each.class] : []));
  if (classes.length < members.length || classes.length < 2) return undefined;
  const base = classes[0]!.mro.find(({ class: info }) => classes.every((each) => each.ancestor(info)))?.class;
  return base && !base.isProtocol && !/^(builtins\.object|abc\.ABC)$/.test(base.fullName) ? instance(base) : undefined;
}

/** Widens a union: literals become their class, or else several classes become their common base. */
function widened(type: Type): Type {
  if (type.kind !== "union") return type;
  const plain = union(type.members.map((each) => (each.kind === "instance" && !each.isSelf ? widen(each) : each)));
  if (plain !== type) return plain;
  const base = commonBase(type.members.filter((each) => each !== NONE));
  return base ? union([base, ...type.members.filter((each) => each === NONE)]) : type;
}

/** The innermost type arguments that have arguments of their own, such as `list[int]` in `dict[str, list[int]]`. */
function compoundArguments(type: Type): Type[] {
  return partsOf(type).flatMap((part) => {
    const isCompound = type.kind !== "union" && partsOf(part).length > 0 && typeVariablesIn(part).length === 0;
    const inner = compoundArguments(part);
    return inner.length === 0 && isCompound ? [part] : inner;
  });
}

function withoutArgument(type: Type, argument: Type): Type {
  return mapParts(type, (part) =>
    part === argument && type.kind !== "union" ? UNKNOWN : withoutArgument(part, argument),
  );
}

function withoutParameters(type: Type): Type {
  return rewrite(type, (part) =>
    part.kind === "callable" && part.parameters?.length && typeVariablesIn(part).length === 0
      ? callable({ parameters: undefined, returns: part.returns })
      : undefined,
  );
}

/** The next simpler type, if any. A type argument can only become `Any`, as the container may be invariant. */
export function simplerType(type: Type): Type | undefined {
  const [innermost] = compoundArguments(type).sort(
    (a, b) => printType(b).length - printType(a).length || depthOf(b) - depthOf(a),
  );
  if (innermost) return withoutArgument(type, innermost);
  return [withoutParameters(type), widened(type)].find((each) => each !== type);
}
