// Hints from what a framework passes to the functions that it calls, and from the names that its users have for things.

import { isStarred, type Slot } from "../candidates/slots.js";
import type { Argument } from "../declarations/frameworks/model.js";
import { DeclaredFunction } from "../declarations/functions.js";
import { contains } from "../types/algebra.js";
import { UNKNOWN } from "../types/factory.js";
import type { Type } from "../types/model.js";
import type { Hints } from "./hints.js";

/** A function gives its result, or else what it yields. */
function typeOfArgument({ propagation }: Hints, argument: Argument): Type {
  if (!(argument instanceof DeclaredFunction)) return argument ?? UNKNOWN;
  const result = propagation.system.bodies.get(argument.scope)?.interface!.returns;
  if (!result || argument.isAsync) return UNKNOWN;
  if (!argument.isGenerator) return propagation.typeOfSide(result);
  if (result.kind === "slot") return propagation.slotOf(result).child("item").variable.cell;
  return (result.kind === "instance" ? result.args[0] : undefined) ?? UNKNOWN;
}

export function suggestByFrameworks(hints: Hints): void {
  const { propagation } = hints;
  const { frameworks } = propagation.declarations;
  for (const { interface: signature } of propagation.system.bodies.values()) {
    const slots = (signature?.parameters ?? []).flatMap(({ accepts }): Slot[] =>
      accepts?.kind === "slot" ? [propagation.slotOf(accepts)] : [],
    );
    if (!signature || slots.length === 0) continue;
    const passed = frameworks.passedTo(signature.function).filter(([, argument]) => argument !== undefined);
    for (const slot of slots.filter((each) => !isStarred(each))) {
      const { name } = slot.declaration;
      const types = passed.flatMap(([to, argument]) => (to === name ? typeOfArgument(hints, argument) : []));
      // One caller that passes something unknown makes the others a sample.
      if (!types.includes(UNKNOWN)) for (const type of types) hints.suggest(slot, type, { kind: "contract" });
      const usual = types.length === 0 ? frameworks.customary(signature.function, name) : UNKNOWN;
      const isInstalled = usual !== UNKNOWN && !(usual.kind === "class" && contains(usual, (part) => part === UNKNOWN));
      if (isInstalled) hints.suggest(slot, usual, { kind: "customary" });
    }
  }
}
