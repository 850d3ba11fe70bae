// Type parameters that inference gives to a class whose source declares none.
// Invariant: these refer to the syntax tree alone, so that they outlive the run of the stages that found them.

import type * as ast from "../syntax/tree.js";
import type { ClassInfo, TypeVariable } from "../types/model.js";

/** A parameter or attribute, and the path from its type down to one of its type arguments. */
export interface SlotPath {
  readonly node: ast.Node;
  readonly roles: readonly string[];
}

export interface InferredParameter {
  readonly owner: ast.ClassDef;
  readonly variable: TypeVariable;
  /** The method parameters through which values of the type variable enter an instance. */
  readonly inputs: readonly SlotPath[];
  /** The attributes that hold those values. */
  readonly stores: readonly SlotPath[];
}

export function isInferredGeneric({ typeParameters }: ClassInfo): boolean {
  return typeParameters.some(({ moduleName }) => moduleName === undefined);
}
