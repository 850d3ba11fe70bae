// Slots: the places where Z3 chooses. A slot's type is the union of its chosen options, or Unknown.
// An option is one outer shape, such as `list[...]`; its arguments are slots again.

import type { Origin, SlotDeclaration } from "../constraints/model.js";
import { newUnknown } from "../types/factory.js";
import type { Type } from "../types/model.js";
import { assign } from "./assign.js";
import type { Fact, Variable } from "./facts.js";
import { Fit, fits } from "./fit.js";
import type { Propagation } from "./propagation.js";
import { shapeOf } from "./shapes.js";
import { Site } from "./site.js";

export interface Option {
  readonly id: number;
  readonly slot: Slot;
  readonly type: Type;
  /** That it is chosen. */
  readonly fact: Fact;
  /** Whether it may be one member of a wider union without a value to show for it. */
  isAttested: boolean;
}

export interface Arrival {
  readonly type: Type;
  readonly fact: Fact;
  readonly origin: Origin;
  /** The option that spells it, where the slot had room for one. */
  readonly exact: Option | undefined;
  /** The options that accept it. */
  readonly covers: Option[];
}

/** No readable union has more members; further arrivals must fit an option that is there, such as a base class. */
const MAX_OPTIONS = 16;

export class Slot {
  readonly id: number;
  readonly variable: Variable;
  readonly root: Slot;
  readonly depth: number;
  /** Choosing this leaves the slot without a type. */
  readonly open: Option;
  readonly options = new Map<Type, Option>();
  readonly arrivals = new Map<Type, Arrival>();
  readonly children = new Map<string, Slot>();

  constructor(
    private readonly propagation: Propagation,
    readonly declaration: SlotDeclaration,
    readonly parent?: Slot,
    readonly role = "",
  ) {
    this.id = propagation.slots.push(this) - 1;
    this.root = parent?.root ?? this;
    this.depth = parent ? parent.depth + 1 : 0;
    this.variable = propagation.variable();
    this.variable.slot = this;
    this.open = this.publish(newUnknown(this.variable.cell.variable));
  }

  child(role: string): Slot {
    if (!this.children.has(role)) this.children.set(role, new Slot(this.propagation, this.declaration, this, role));
    return this.children.get(role)!;
  }

  /** Whatever reads the slot sees each option, under the fact that it is chosen. */
  publish(type: Type): Option {
    const fact = this.propagation.fact(type);
    fact.option = { id: fact.id, slot: this, type, fact, isAttested: false };
    this.propagation.publish(this.variable, type, fact);
    return fact.option;
  }
}

/** `shape` comes from `shapeOf`. */
export function offer(propagation: Propagation, slot: Slot, shape: Type): Option {
  const known = slot.options.get(shape);
  if (known) return known;
  const option = slot.publish(shape);
  slot.options.set(shape, option);
  for (const arrival of slot.arrivals.values()) cover(propagation, arrival, option);
  return option;
}

export function arrive(propagation: Propagation, slot: Slot, type: Type, because: Fact, origin: Origin): void {
  if (type === slot.open.type) return;
  const known = slot.arrivals.get(type);
  const fact = propagation.derive(known?.fact ?? propagation.fact(type), because, origin);
  if (known) return;
  fact.isArrival = true;
  propagation.demand(type, { kind: "passed", to: slot }, fact, origin);
  const shape = shapeOf(propagation, slot, type);
  const exact =
    shape && (slot.options.has(shape) || slot.options.size < MAX_OPTIONS || shape.kind === "none")
      ? offer(propagation, slot, shape)
      : undefined;
  const arrival: Arrival = {
    type: shape || type.kind === "typeVariable" ? type : slot.open.type,
    fact,
    origin,
    exact,
    covers: [],
  };
  slot.arrivals.set(type, arrival);
  propagation.derive((exact ?? slot.open).fact, fact);
  for (const option of slot.options.values()) cover(propagation, arrival, option);
}

function cover(propagation: Propagation, arrival: Arrival, option: Option): void {
  const { type, fact } = arrival;
  const isExact = option === arrival.exact;
  if (type.kind === "unknown" || !(isExact || accepts(propagation, option, arrival))) return;
  arrival.covers.push(option);
  if (type === option.type || option.slot.children.size === 0) return;
  const site = new Site(propagation, arrival.origin, undefined, "avoid");
  const chosen = propagation.both(fact, option.fact);
  // The parts of an arrival's own shape take its contents whichever option wins, which keeps guards short.
  assign(propagation, type, option.type, isExact ? fact : chosen, site, chosen);
}

function accepts(propagation: Propagation, { type: option, slot }: Option, { type: value, origin }: Arrival): boolean {
  // An inferred type variable is instantiated at each call; inside the function nothing else is one.
  if (option.kind === "typeVariable")
    return option.moduleName === undefined && slot.declaration.place === "parameter" && origin.role !== "default";
  if (option.kind === "instance" && option.isSelf) return value.kind === "instance" && value.isSelf === true;
  if (value.kind === "typeVariable" && !value.bound)
    return option.kind === "instance" && option.class.fullName === "builtins.object";
  return (
    !(value.kind === "instance" && value.class.hasUnknownBase && option.kind !== "instance") &&
    fits(propagation, value, option, true) !== Fit.No
  );
}
