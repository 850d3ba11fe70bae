// The generic types of the fact store, specialised to Python's types.

import { newCell } from "../../python/types/factory.js";
import type { CellType, Type } from "../../python/types/model.js";
import type { Body, Origin } from "../constraints/model.js";
import type * as guards from "../facts/guards.js";
import type * as facts from "../facts/model.js";
import { Holder } from "../facts/store.js";
import { CAPS } from "./caps.js";
import type { Option, Slot } from "./slots.js";

export interface Python extends facts.Domain {
  readonly value: Type;
  readonly origin: Origin;
  readonly option: Option;
  readonly owner: Body;
}

export type { Fact, FactSet } from "../facts/model.js";
export type Derivation = facts.Derivation<Python>;
export type Guard = facts.Guard<Option>;
export type GuardsOf = guards.GuardsOf<Option>;
export type Listener = (type: Type, fact: facts.Fact) => void;

export class Variable extends Holder<Python> {
  readonly cell: CellType;
  slot: Slot | undefined;
  /** How many values it holds, other than the methods that a `getattr` may pick, which count as `handlers`. */
  private size = 0;
  private probes = 0;
  private handlers = 0;

  constructor(id: number) {
    super();
    this.cell = newCell(id);
  }

  /** Whether there is room for a new type, which is then counted. There is always room for Unknown. */
  admits(type: Type): boolean {
    if (type.kind === "unknown" && type.source !== undefined) {
      if (this.probes >= CAPS.probesOfVariable) return false;
      this.probes++;
    } else if (type.kind === "function" && type.dispatch !== undefined && this.handlers < CAPS.handlers) {
      this.handlers++;
      return true;
    } else if (type.kind !== "unknown" && this.size >= CAPS.valuesOfVariable) return false;
    this.size++;
    return true;
  }
}
