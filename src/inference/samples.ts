// What the fitting scripts of bench/ need to know of a slot.

import type { TypeReader } from "../candidates/reading.js";
import type { Option, Slot } from "../candidates/slots.js";
import { mapParts } from "../types/algebra.js";
import { union } from "../types/factory.js";
import { printType } from "../types/print.js";
import type { Features } from "./features.js";
import type { Outcome } from "./outcome.js";

export interface Sample {
  readonly features: readonly string[];
  /** The valid candidates, each with what it pays for each kind of soft constraint. */
  readonly candidates: readonly { readonly type: string; readonly breaks: Readonly<Record<string, number>> }[];
}

const MAX_MEMBERS = 4;

function subsetsOf(options: readonly Option[]): Option[][] {
  return options.reduce<Option[][]>(
    (subsets, option) => [
      ...subsets,
      ...subsets.flatMap((each) => (each.length < MAX_MEMBERS ? [[...each, option]] : [])),
    ],
    [[]],
  );
}

export function sampleOf(outcome: Outcome, features: Features, reader: TypeReader, slot: Slot): Sample {
  const candidates = subsetsOf([...slot.options.values()]).flatMap((candidate) => {
    const broken = outcome.brokenBy(slot, candidate);
    if (broken.some(({ weight }) => weight === undefined)) return [];
    const breaks: Record<string, number> = {};
    for (const { reason, weight } of broken) breaks[reason] = (breaks[reason] ?? 0) + weight!;
    const members = candidate.map(({ type }) => mapParts(type, (part) => reader.read(part, 1)));
    return { type: members.length > 0 ? printType(union(members)) : "Any", breaks };
  });
  return { features: outcome.chosen(slot).length > 0 ? features.of(slot) : [], candidates };
}
