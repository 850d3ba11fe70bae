// Where a value comes from: the steps just before a fact that carry the same value.

import type { Origin } from "../../inference/constraints/model.js";
import type { Fact } from "../../inference/propagation/model.js";
import type { Propagation } from "../../inference/propagation/propagation.js";
import type * as ast from "../../python/syntax/tree.js";
import type { Type } from "../../python/types/model.js";

export interface ValueSource {
  readonly origin: Origin | undefined;
  /** The facts that hold the value just before this step. There is none where it is born. */
  readonly earlier: readonly Fact[];
}

/** How deep the fact of a value may lie within those that join it with the premises of its operation. */
const MAX_JOINS = 3;
const MAX_TRACED = 400;

export function outlineOf(type: Type): unknown {
  return type.kind === "instance" ? type.class : type.kind;
}

/** Follows one value back through the facts that hold. */
export class Provenance {
  private readonly outline: unknown;

  constructor(
    private readonly propagation: Propagation,
    private readonly holds: (fact: Fact) => boolean,
    type: Type,
  ) {
    this.outline = outlineOf(type);
  }

  /** The fact itself if it is about the value, or else those that it joins. */
  carriersIn(fact: Fact, depth = 0): Fact[] {
    const { propagation } = this;
    const value = propagation.valueIn(fact);
    if (value) return outlineOf(value) === this.outline ? [fact] : [];
    if (depth >= MAX_JOINS) return [];
    return propagation
      .derivationsOf(fact)
      .filter(({ carrier, premise }) => this.holds(carrier) && this.holds(premise))
      .flatMap(({ carrier, premise }) => [carrier, premise].flatMap((each) => this.carriersIn(each, depth + 1)));
  }

  sourcesOf(fact: Fact): ValueSource[] {
    return this.propagation
      .derivationsOf(fact)
      .filter(({ carrier, premise }) => this.holds(carrier) && this.holds(premise))
      .map(({ carrier, origin }) => ({ origin, earlier: this.carriersIn(carrier) }));
  }

  /** The call whose result it is, where it has passed no parameter or attribute since. */
  callBehind(fact: Fact): ast.Call | undefined {
    const reached = new Set(this.carriersIn(fact));
    for (const each of reached) {
      for (const { origin, earlier } of this.propagation.optionOf(each) ? [] : this.sourcesOf(each)) {
        if (origin?.role === "operation" && origin.node.kind === "Call") return origin.node;
        if (reached.size < MAX_TRACED) for (const before of earlier) reached.add(before);
      }
    }
    return undefined;
  }

  /** Undefined where there are too many ways to follow. */
  birthsOf(fact: Fact): Origin[] | undefined {
    const births: Origin[] = [];
    const reached = new Set(this.carriersIn(fact));
    for (const each of reached) {
      if (reached.size > MAX_TRACED) return undefined;
      for (const { origin, earlier } of this.sourcesOf(each)) {
        if (origin && earlier.length === 0) births.push(origin);
        for (const before of earlier) reached.add(before);
      }
    }
    return births;
  }
}
