// Follows a value back through the facts that carry it, to the call or the expressions that created it.

import type { Origin } from "../../inference/constraints/model.js";
import { valueFactsIn, type Visit, walkBack } from "../../inference/facts/walks.js";
import { WALK_LIMITS } from "../../inference/propagation/caps.js";
import type { Fact, Python } from "../../inference/propagation/model.js";
import type { Propagation } from "../../inference/propagation/propagation.js";
import type * as ast from "../../python/syntax/tree.js";
import type { Type } from "../../python/types/model.js";

export function outerShapeOf(type: Type): unknown {
  return type.kind === "instance" ? type.class : type.kind;
}

export class Provenance {
  private readonly shape: unknown;

  constructor(
    private readonly propagation: Propagation,
    private readonly holds: (fact: Fact) => boolean,
    type: Type,
  ) {
    this.shape = outerShapeOf(type);
  }

  /** The fact itself if it is about the value, or else the facts that it joins. Empty where the value is created. */
  carriersIn(fact: Fact): Fact[] {
    const { propagation, holds, shape } = this;
    const facts = valueFactsIn(propagation, fact, holds, WALK_LIMITS.operandDepth);
    return facts.filter((each) => outerShapeOf(propagation.valueIn(each)!) === shape);
  }

  /** The call that returned the value, provided that it has passed no parameter or attribute since. */
  callBehind(start: Fact): ast.Call | undefined {
    for (const { fact, derivations, follow } of this.walkFrom(start)) {
      for (const { carrier, origin } of this.propagation.optionOf(fact) ? [] : derivations()) {
        if (origin?.role === "operation" && origin.node.kind === "Call") return origin.node;
        for (const earlier of this.carriersIn(carrier)) follow(earlier);
      }
    }
    return undefined;
  }

  /** The places that create the value. Undefined where there are too many ways to follow. */
  creationsOf(start: Fact): Origin[] | undefined {
    const creations: Origin[] = [];
    for (const { isPastLimit, derivations, follow } of this.walkFrom(start)) {
      if (isPastLimit) return undefined;
      for (const { carrier, origin } of derivations()) {
        const earlier = this.carriersIn(carrier);
        if (origin && earlier.length === 0) creations.push(origin);
        for (const fact of earlier) follow(fact);
      }
    }
    return creations;
  }

  private walkFrom(start: Fact): Iterable<Visit<Python, void>> {
    const { propagation, holds } = this;
    return walkBack(propagation, this.carriersIn(start), { holds, limit: WALK_LIMITS.provenanceFacts });
  }
}
