// Hints at `object` for a parameter of which the code needs nothing.

import { placeholderKind } from "../../python/preanalysis/reachability.js";
import type { Demand, RecordedDemand } from "../propagation/propagation.js";
import { isStarred, type Slot } from "../propagation/slots.js";
import { allowsAnyType } from "./generic-classes.js";
import type { Hints } from "./hints.js";

function isInspection(demand: Demand): boolean {
  return (
    demand.kind === "tested" || demand.kind === "probed" || (demand.kind === "usage" && demand.usage === "inspected")
  );
}

export function suggestObject(hints: Hints): void {
  const { propagation } = hints;
  const verdicts = new Map<Slot, boolean>();
  const takesAnything = (slot: Slot): boolean => {
    const { declaration } = slot;
    if (declaration.place !== "parameter" || slot.depth > 0) return false;
    if (!verdicts.has(slot)) {
      verdicts.set(slot, false);
      const allows = ({ demand }: RecordedDemand): boolean =>
        demand.kind === "passed"
          ? takesAnything(demand.to)
          : isInspection(demand) || (allowsAnyType(demand) && demand.kind !== "escapes");
      // A method that is a stub or is overridden may ignore a parameter that its overrides need.
      const isHook =
        placeholderKind(declaration.function) !== undefined ||
        propagation.survey.overriddenFunctions.has(declaration.function);
      verdicts.set(slot, !isHook && hints.demandsOf(slot).every(allows));
    }
    return verdicts.get(slot)!;
  };
  for (const slot of propagation.slots.filter(takesAnything)) {
    const demands = hints.demandsOf(slot).map(({ demand }) => demand);
    const isTested = demands.some((demand) => demand.kind === "tested" && demand.type.kind !== "none");
    // A body that raises for every other type takes only the types that it tests for.
    if ((isTested && !hints.nonExhaustiveTests.has(slot)) || (demands.length === 0 && isStarred(slot))) continue;
    const isInspected = demands.some((demand) => demand.kind === "usage" && demand.usage === "inspected");
    const isGiven = [...slot.arrivals.keys()].some(({ kind }) => kind !== "unknown" && kind !== "none");
    if (isInspected || !isGiven)
      hints.suggest(slot, propagation.standard("object"), { kind: isInspected ? "inspected" : "anything" });
  }
}
