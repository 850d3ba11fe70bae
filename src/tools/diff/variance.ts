// The variance of a type parameter, which for `class C[T]` follows from the members and bases.

import type { DeclaredClass } from "../../python/declarations/classes.js";
import { asAncestor } from "../../python/types/algebra.js";
import { instance } from "../../python/types/factory.js";
import type { InstanceType, Variance } from "../../python/types/model.js";
import type { Subtyping } from "../../python/types/subtype.js";

/** `subtyping` must be that of the class's own side. */
export function varianceOf(subtyping: Subtyping, info: DeclaredClass, index: number): Variance {
  const { typeParameters, node, declarations, lineage } = info;
  const parameter = typeParameters[index]!;
  if (!node?.typeParameters.length) return parameter.variance;
  if (parameter.form !== "TypeVar") return "invariant";
  const lower = instance(info, typeParameters);
  const upper = instance(info, lower.args.with(index, declarations.standard("object")));
  const fits = (sub: InstanceType, base: InstanceType): boolean =>
    lineage.every((each) => subtyping.isSubtype(asAncestor(sub, each)!, asAncestor(base, each)!));
  return fits(lower, upper) ? "covariant" : fits(upper, lower) ? "contravariant" : "invariant";
}
