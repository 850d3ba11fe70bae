// The fact store's vocabulary, as it is for Python.

import type { Body, Origin } from "../constraints/model.js";
import type * as facts from "../facts/model.js";
import { Holder } from "../facts/store.js";
import { newCell } from "../types/factory.js";
import type { CellType, Type } from "../types/model.js";
import type { Option, Slot } from "./slots.js";

export interface Python extends facts.Domain {
  readonly value: Type;
  readonly origin: Origin;
  readonly option: Option;
  readonly owner: Body;
}

export type Fact = facts.Fact<Python>;
export type Derivation = facts.Derivation<Python>;
export type FactSet = facts.FactSet<Python>;
export type Guard = facts.Guard<Option>;
export type Listener = (type: Type, fact: Fact) => void;

export class Variable extends Holder<Python> {
  readonly cell: CellType;
  /** The flows out of it, by target. */
  edges: Map<Variable, Fact> | undefined;
  slot: Slot | undefined;
  probes = 0;

  constructor(id: number) {
    super();
    this.cell = newCell(id);
  }
}
