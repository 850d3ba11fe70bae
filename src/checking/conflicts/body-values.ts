// The observed types of the expressions of one body.

import type { Body, VariableId } from "../../inference/constraints/model.js";
import type { FactSet } from "../../inference/propagation/model.js";
import type { Propagation } from "../../inference/propagation/propagation.js";
import { membersOf } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";

export function isOfClass(type: Type, fullNames: RegExp): boolean {
  return type.kind === "instance" && fullNames.test(type.class.fullName);
}

export class BodyValues {
  constructor(
    readonly propagation: Propagation,
    private readonly observed: FactSet,
    readonly body: Body,
  ) {}

  valuesOf(type: Type): readonly Type[] {
    return type.kind === "cell" ? this.propagation.typesIn(type, this.observed) : membersOf(type);
  }

  typeOf(variable: VariableId): Type {
    return this.propagation.general.get(this.body)!.typeOf(variable);
  }

  /** The first observed type, provided that all of them pass the test. */
  ifAlways(type: Type, test: (value: Type) => boolean): Type | undefined {
    const values = this.valuesOf(type);
    return values.every(test) ? values[0] : undefined;
  }
}
