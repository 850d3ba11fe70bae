// Cores that describe a chain which the running program may well never take. They are not reported.

import { Propagation } from "../candidates/propagation.js";
import { involvesNone } from "../candidates/site.js";
import { DeclaredClass } from "../declarations/classes.js";
import type { Type } from "../types/model.js";
import type { Slice, Step } from "./slices.js";
import { isDroppedResult, isSlip, type Suspect } from "./suspects.js";

/** Along a longer chain, a guard that we cannot follow is likelier than a fault. */
export const MAX_STEPS = 7;

export function isDoubtful(
  propagation: Propagation,
  suspect: Suspect,
  slice: Slice,
  steps: readonly Step[],
  blamed: Step,
): boolean {
  const failure = suspect.failures[0]!;
  if (steps.length > MAX_STEPS) return true;
  // What `__getattr__` gives depends on the name.
  const declarations = steps.flatMap(({ slots }) => [...slots].map(({ declaration }) => declaration));
  if (declarations.some((each) => each.place === "return" && each.function.name === "__getattr__")) return true;
  const holders = declarations.flatMap((each) => (each.place === "attribute" ? each.member.owner : []));
  if (mixesInstances(suspect, holders)) return true;
  if (isSlip(propagation, failure)) return false;
  // Any call in between may have replaced an attribute's `None`.
  if (involvesNone(failure)) return holders.length > 0 && !isDroppedResult(propagation, blamed.origin);
  // An assumed class that has the attribute may still be the wrong class, with another value in it.
  if (holders.length > 0 && failure.fault.kind === "member" && steps.some(({ origin }) => origin.role === "assumption"))
    return true;
  if (holders.length > 0 && failure.fault.kind === "arguments") return true;
  if (isChosenByTag(suspect, steps)) return true;
  // A constant is passed on purpose, so nothing on the way is there to stop it.
  if (blamed.origin.node.kind === "Constant") return false;
  return dependsOnSubclass(propagation, suspect, holders) || passesUnreadTest(propagation, slice, steps, blamed);
}

/** Outside its class, an attribute is read of particular instances, while it holds the values of all. */
function mixesInstances({ site, fails }: Suspect, holders: readonly DeclaredClass[]): boolean {
  const owner = site.activation?.body.interface?.function.owner;
  return (
    fails === "oddCall" && holders.some((holder) => !owner?.ancestor(holder) && !(owner && holder.ancestor(owner)))
  );
}

/** The value may come with an instance of one subclass, while the operation runs only for another. */
function dependsOnSubclass(
  { survey }: Propagation,
  { site, fails }: Suspect,
  holders: readonly DeclaredClass[],
): boolean {
  const method = site.activation?.body.interface?.function;
  if (fails !== "oddCall" || !method?.owner) return false;
  return (
    survey.overriddenFunctions.has(method) ||
    holders.some((holder) => holder !== method.owner && method.owner!.ancestor(holder))
  );
}

/** On its way to the blamed step, the value gets through a test that may have been written to stop it. */
function passesUnreadTest(propagation: Propagation, { rules }: Slice, steps: readonly Step[], blamed: Step): boolean {
  const types = new Set<Type | undefined>(steps.flatMap(({ type }) => type ?? []));
  return (
    blamed.distance > 0 &&
    rules.some(
      ({ fact, origin }) => origin?.isSelective && origin.node.kind === "Call" && types.has(propagation.valueIn(fact)),
    )
  );
}

/** The call or the operation is in a branch for one tag, and the offending value may only go with other tags. */
function isChosenByTag({ fails, site }: Suspect, steps: readonly Step[]): boolean {
  const passed = steps
    .filter(({ origin, distance }) => origin.role === "argument" && distance > 0)
    .map(({ origin }) => origin);
  if (site.origin.isTagged && passed.length > 0) return true;
  return fails === "oddCall" && passed.some(({ isTagged, node }) => isTagged && node.kind !== "Constant");
}
