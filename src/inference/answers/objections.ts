// Finds the operations that a checker would reject under Z3's choices, and the slot or variable to blame for each.
// Z3 kept those types despite the cost, because such values do arrive: the code knows more than its types say.

import { remember } from "../../common/maps.js";
import { lookUp } from "../../python/binding/lookup.js";
import type { NameSymbol } from "../../python/binding/model.js";
import type * as ast from "../../python/syntax/tree.js";
import { withoutParts } from "../../python/types/algebra.js";
import { NONE } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import { walkBack } from "../facts/walks.js";
import { WALK_LIMITS } from "../propagation/caps.js";
import type { Python } from "../propagation/model.js";
import { type Failure, givenIn, involvesNone } from "../propagation/operation-site.js";
import type { Slot } from "../propagation/slots.js";
import type { Outcome } from "./outcome.js";

export interface Objection {
  readonly places: Set<ast.Node>;
  /** The outer shapes that lack a member which the code tries while it is ready to catch the failure. */
  readonly probed: Set<Type>;
  /** Each of these operations is rejected only because the value may be `None`. */
  isToNone: boolean;
  /** The value only passes through this variable, on its way from an attribute or a parameter. */
  isSecondHand: boolean;
}

export class Objections {
  private readonly byCause = new Map<Slot | NameSymbol, Objection>();

  constructor(private readonly outcome: Outcome) {
    const { failures, unseenByCheckers } = outcome.hints.propagation;
    for (const failure of [...failures, ...unseenByCheckers]) {
      const { site, premise, fault } = failure;
      if (site.activation?.isSpecialised || site.origin.module.role !== "target" || !outcome.isTrue(premise)) continue;
      const { causes, holders } = this.trace(failure);
      for (const cause of [...causes, ...holders]) {
        const objection = remember(this.byCause, cause, () => ({
          places: new Set<ast.Node>(),
          probed: new Set<Type>(),
          isToNone: true,
          isSecondHand: true,
        }));
        objection.isSecondHand &&= !causes.has(cause);
        objection.places.add(site.origin.node);
        if (fault.kind === "member" && site.origin.isTolerant) objection.probed.add(withoutParts(fault.receiver));
        objection.isToNone &&= involvesNone(failure);
      }
    }
  }

  to(cause: Slot | NameSymbol): Objection | undefined {
    return this.byCause.get(cause);
  }

  /** Blames the nearest attributes and parameters, or for any other value the variable that holds it. */
  private trace(failure: Failure): { causes: Set<Slot | NameSymbol>; holders: Set<NameSymbol> } {
    const { propagation } = this.outcome.hints;
    const { fault, site } = failure;
    const given = involvesNone(failure) ? [NONE] : givenIn(fault);
    const offending = new Set(given.map(withoutParts));
    const causes = new Set<Slot | NameSymbol>();
    const holders = new Set<NameSymbol>();
    const options = { holds: this.outcome.isTrue, limit: WALK_LIMITS.objectionFacts };
    const walk = walkBack<Python, NameSymbol | undefined>(propagation, [failure.premise], options);
    for (const { fact, state: holder, isPastLimit, derivations, follow } of walk) {
      if (holder) holders.add(holder);
      const [value, option] = [propagation.valueIn(fact), propagation.optionOf(fact)];
      const isOffending = value !== undefined && offending.has(withoutParts(value));
      if (value && !isOffending) continue;
      const isSource = option !== undefined || !propagation.isDerived(fact);
      if (option && !(holder && option.slot.declaration.place === "return")) causes.add(option.slot.root);
      else if (isSource && holder) causes.add(holder);
      if (isSource || isPastLimit) continue;
      for (const { carrier, premise, origin } of derivations()) {
        const assigned =
          origin?.role === "assignment" &&
          origin.node.kind === "Name" &&
          site.activation &&
          origin.module === site.origin.module
            ? lookUp(site.activation.body.scope, origin.node.id)
            : undefined;
        const nearest = holder ?? (assigned?.declarations[0]?.kind === "variable" ? assigned : undefined);
        // The value starts here, as a constant or the result of a library's function.
        if (nearest && value && propagation.valueIn(carrier) !== value) causes.add(nearest);
        for (const earlier of value ? [carrier] : [carrier, premise])
          if (earlier !== propagation.always) follow(earlier, nearest);
      }
    }
    return { causes, holders };
  }
}
