// The fact store's vocabulary, as it is for Python.

import type { Body, Origin } from "../constraints/model.js";
import type * as facts from "../facts/model.js";
import { Holder } from "../facts/store.js";
import { newCell } from "../types/factory.js";
import type { CellType, Type } from "../types/model.js";
import { CAPS } from "./caps.js";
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
  private probes = 0;
  private handlers = 0;

  constructor(id: number) {
    super();
    this.cell = newCell(id);
  }

  /** Whether there is room for a new type, which is then counted. */
  admits(type: Type): boolean {
    if (type.kind === "unknown" && type.source !== undefined) return this.probes++ < CAPS.probesOfVariable;
    const isHandler = type.kind === "function" && type.dispatch !== undefined && this.handlers < CAPS.handlers;
    if (isHandler) this.handlers++;
    return isHandler || this.values.size - this.handlers < CAPS.valuesOfVariable;
  }
}
