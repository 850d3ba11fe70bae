// How well each fact is supported: as well as the weakest chosen option in its best derivation.

import { append } from "../../common/maps.js";
import { Consequences } from "../facts/consequences.js";
import type { Fact } from "../propagation/model.js";
import type { Option } from "../propagation/slots.js";
import type { Outcome } from "./outcome.js";

export interface OptionSupport {
  /** The support that the option has by itself. */
  readonly own: number;
  /** The most that it can get from the values that arrive for it. */
  readonly most: number;
}

/** Levels are whole numbers from 0 to `top`. Options that only pass a value round a cycle do not raise each other. */
export function spreadSupport(
  outcome: Outcome,
  top: number,
  supportOf: (option: Option) => OptionSupport,
): (fact: Fact) => number {
  const { propagation } = outcome.hints;
  const { always, slots } = propagation;
  const levels = new Uint8Array(propagation.factEnd);
  const consequences = new Consequences(propagation, propagation.options);
  const due: Option[][] = Array.from({ length: top + 1 }, () => []);
  const waiting = new Map<Fact, { option: Option; most: number }[]>();
  for (const slot of slots) {
    if (outcome.choices.of(slot.open)) due[top]!.push(slot.open);
    for (const option of outcome.chosen(slot)) {
      const { own, most } = supportOf(option);
      due[own]!.push(option);
      for (const { fact, covers } of most > own ? slot.arrivals.values() : [])
        if (covers.includes(option)) append(waiting, fact, { option, most });
    }
  }
  for (let level = top; level >= 0; level--) {
    const reach = (fact: Fact): void => {
      levels[fact] = level;
      if (!propagation.isArrival(fact)) return;
      for (const { option, most } of waiting.get(fact) ?? []) due[Math.min(level, most)]!.push(option);
    };
    consequences.assume(always, reach);
    for (const { fact } of due[level]!) consequences.assume(fact, reach);
  }
  return (fact) => levels[fact]!;
}
