// Hints from frameworks: what one passes to the functions that it calls, and its users' customary parameter names.

import type { SuppliedArgument } from "../../python/declarations/frameworks/model.js";
import { DeclaredFunction } from "../../python/declarations/functions.js";
import { membersOf, UNKNOWN } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import { isStarred, type Slot } from "../propagation/slots.js";
import type { Hints } from "./hints.js";

/** Where a function supplies the argument, as a pytest fixture does, that is what it returns or yields. */
function typeOfArgument({ propagation }: Hints, argument: SuppliedArgument): Type {
  if (!(argument instanceof DeclaredFunction)) return argument ?? UNKNOWN;
  const result = propagation.system.bodies.get(argument.scope)?.interface!.returns;
  if (!result || argument.isAsync) return UNKNOWN;
  if (!argument.isGenerator) return propagation.typeOfSide(result);
  if (result.kind === "slot") return propagation.slotOf(result).child("item").variable.cell;
  return (result.kind === "instance" ? result.args[0] : undefined) ?? UNKNOWN;
}

/**
 * A framework's class may gain attributes, so a missing one refutes the name only if `str`, `list` or `dict` has it.
 */
function suggestCustomary(hints: Hints, slot: Slot, definition: DeclaredFunction): void {
  const { declarations } = hints.propagation;
  const demands = hints.demandsOf(slot).map(({ demand }) => demand);
  const used = demands.flatMap((demand) => (demand.kind === "member" ? demand.name : []));
  const usual = declarations.frameworks.customary(definition, slot.declaration.name, used);
  if (usual === UNKNOWN || (usual.kind === "class" && usual.instance === UNKNOWN)) return;
  const builtIns = ["str", "list", "dict"].map((name) => declarations.standard(name));
  const lacks = (name: string): boolean =>
    !membersOf(usual).some((type) => type.kind === "instance" && type.class.has(name));
  const isRefuted =
    used.some((name) => lacks(name) && builtIns.some((type) => type.class.has(name))) ||
    (lacks("__radd__") && demands.some((demand) => demand.kind === "operand" && demand.type === builtIns[0]));
  if (!isRefuted) hints.suggest(slot, usual, { kind: "customary" });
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
      // If one of the values has an unknown type, the known ones do not give the whole type.
      if (types.includes(UNKNOWN)) hints.ignoresName.add(slot);
      else if (types.length === 0) suggestCustomary(hints, slot, signature.function);
      else for (const type of types) hints.suggest(slot, type, { kind: "contract" });
    }
  }
}
