// What the fitting scripts of bench/ need to know of a slot.

import { mapParts } from "../../python/types/algebra.js";
import { newTypeVariable, union, UNKNOWN } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import { printType } from "../../python/types/print.js";
import type { Option, Slot } from "../propagation/slots.js";
import type { TypeReader } from "../propagation/type-reader.js";
import type { Features } from "./features/features.js";
import type { Outcome } from "./outcome.js";

export interface TrainingSample {
  /** The slot and its filled type arguments, outer ones first. In `shape`, `_2` stands for the level at index 2. */
  readonly levels: readonly { readonly shape: string; readonly features: readonly string[] }[];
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

export function sampleOf(outcome: Outcome, features: Features, reader: TypeReader, slot: Slot): TrainingSample {
  const candidates = subsetsOf([...slot.options.values()]).flatMap((candidate) => {
    const broken = outcome.brokenBy(slot, candidate);
    if (broken.some(({ weight }) => weight === undefined)) return [];
    const breaks: Record<string, number> = {};
    for (const { reason, weight } of broken) breaks[reason] = (breaks[reason] ?? 0) + weight!;
    const members = candidate.map(({ type }) => mapParts(type, (part) => reader.read(part, 1)));
    return { type: members.length > 0 ? printType(union(members)) : "Any", breaks };
  });
  return { levels: levelsOf(outcome, features, slot), candidates };
}

function levelsOf(outcome: Outcome, features: Features, root: Slot): TrainingSample["levels"] {
  const slots = outcome.filledLevels(root);
  const marked = (part: Type): Type => {
    if (part.kind !== "cell") return part;
    const index = slots.findIndex(({ variable }) => variable.cell === part);
    return index < 0 ? UNKNOWN : newTypeVariable(`_${index}`, {});
  };
  return slots.map((slot) => ({
    shape: printType(union(outcome.chosen(slot).map(({ type }) => mapParts(type, marked)))),
    features: [...new Set(features.of(slot))],
  }));
}
