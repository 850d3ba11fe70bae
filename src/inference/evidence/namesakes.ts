// Hints from namesakes: parameters of the same name elsewhere in the program vote for their types.

import { append, remember } from "../../common/maps.js";
import { instance, NONE } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import type { FactSet } from "../propagation/model.js";
import type { Option, Slot } from "../propagation/slots.js";
import type { Hints } from "./hints.js";
import { moduleOfSlot } from "./slot-locations.js";

/** The share of the votes that a type needs. */
const MAJORITY = 0.6;

/** Votes for one class add up whatever its arguments, but those for tuples and callables do not. */
function ballotFor(type: Type): Type {
  return type.kind === "instance" ? instance(type.class) : type;
}

export function suggestByNamesakes(hints: Hints, observed: FactSet): void {
  const byName = new Map<string, Slot[]>();
  for (const slot of hints.propagation.slots) {
    if (slot.depth === 0 && slot.declaration.place === "parameter" && !slot.declaration.node.form.startsWith("*"))
      append(byName, slot.declaration.name.replace(/^_+/, ""), slot);
  }
  const votingOptions = (slot: Slot): Option[] =>
    [...slot.options.values()].filter(
      (option) => option.type !== NONE && (observed.has(option.fact) || hints.hasAny(option, "votesForNamesakes")),
    );
  for (const slots of byName.values()) {
    if (slots.length < 2) continue;
    const ballots = new Map(
      slots
        .map((slot) => [slot, votingOptions(slot)] as const)
        .filter(([, options]) => options.length > 0 && options.length <= 3),
    );
    const elected = new Map<unknown, Option[]>();
    for (const slot of slots) {
      const module = moduleOfSlot(slot);
      for (const option of remember(elected, module, () => elect(ballots, module))) {
        if (option.slot !== slot || ballots.size > 1) hints.suggest(slot, option.type, { kind: "sameName" });
      }
    }
  }
}

/** Votes from the same module count three times. */
function elect(ballots: ReadonlyMap<Slot, readonly Option[]>, module: unknown): Option[] {
  const votes = new Map<Type, { option: Option; count: number }>();
  let total = 0;
  for (const [slot, options] of ballots) {
    const weight = moduleOfSlot(slot) === module ? 3 : 1;
    total += weight;
    for (const option of options) {
      const tally = votes.get(ballotFor(option.type)) ?? { option, count: 0 };
      votes.set(ballotFor(option.type), { ...tally, count: tally.count + weight });
    }
  }
  return [...votes.values()].filter(({ count }) => count >= MAJORITY * total).map(({ option }) => option);
}
