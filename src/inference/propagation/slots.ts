// Slots: the places where Z3 chooses. A slot's type is the union of its chosen options, or Unknown.
// An option is one outer shape, such as `list[...]`; its arguments are slots again.

import { EMPTY } from "../../common/lists.js";
import { isSubclass, partsOf } from "../../python/types/algebra.js";
import { newUnknown, NONE, UNKNOWN } from "../../python/types/factory.js";
import type { Type, TypeVariable } from "../../python/types/model.js";
import type { Origin, SlotDeclaration } from "../constraints/model.js";
import { assign } from "./assign.js";
import { Fit, fits } from "./assignability.js";
import { CAPS } from "./caps.js";
import type { Fact, Guard, Variable } from "./model.js";
import { OperationSite } from "./operation-site.js";
import type { Propagation } from "./propagation.js";
import { shapeOf } from "./shapes.js";

export interface Option {
  /** Its position among all the options of the propagation, from 0. */
  readonly index: number;
  readonly slot: Slot;
  readonly type: Type;
  /** The fact that the option is chosen. */
  readonly fact: Fact;
  /** Whether a union may include it although no value of its type arrives. */
  mayJoinUnion: boolean;
  /** No code that reads the slot has seen it yet, so it cannot be chosen. */
  isHidden: boolean;
}

export interface Arrival {
  readonly type: Type;
  readonly fact: Fact;
  readonly origin: Origin;
  /** The option that is exactly its type, where the slot had room for one. */
  readonly exact: Option | undefined;
  /** The options that accept it. */
  readonly covers: Option[];
  /** It arrives where any one of these holds. They are filled in once every option is known. */
  guards: readonly Guard[];
}

export class Slot {
  readonly id: number;
  readonly variable: Variable;
  /** For the contents of a container: what is put into it once it is here. */
  readonly stored: Variable | undefined;
  readonly root: Slot;
  readonly depth: number;
  /** Choosing this leaves the slot without a type. */
  readonly open: Option;
  readonly options = new Map<Type, Option>();
  readonly arrivals = new Map<Type, Arrival>();
  readonly children = new Map<string, Slot>();
  /** The unknown values of other slots that are passed to this one. */
  readonly sources = new Map<Type, Fact>();
  /** How many of its options were made for arriving values. */
  filled = 0;
  /** More types arrive than a union can hold, so it takes a base class or nothing. */
  isCrowded = false;
  /** The slot is the values of a mapping that the code reads by constant keys. */
  isReadByName = false;
  /** The type parameter that it is an argument for, where that has a bound or constraints. */
  boundedBy: TypeVariable | undefined;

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
    this.stored = parent && propagation.variable();
    this.open = this.reveal(this.newOption(newUnknown(this.variable.cell.variable)));
  }

  child(role: string): Slot {
    if (!this.children.has(role)) this.children.set(role, new Slot(this.propagation, this.declaration, this, role));
    return this.children.get(role)!;
  }

  newOption(type: Type): Option {
    const fact = this.propagation.fact(type);
    const option: Option = {
      index: this.propagation.options.length,
      slot: this,
      type,
      fact,
      mayJoinUnion: false,
      isHidden: true,
    };
    this.propagation.addOption(option);
    return option;
  }

  /** Whatever reads the slot then sees the option, under the fact that it is chosen. */
  reveal(option: Option): Option {
    if (option.isHidden) this.propagation.publish(this.variable, option.fact);
    option.isHidden = false;
    return option;
  }
}

/** `shape` comes from `shapeOf`. */
export function offer(propagation: Propagation, slot: Slot, shape: Type): Option {
  return slot.reveal(offerHidden(propagation, slot, shape));
}

export function offerHidden(propagation: Propagation, slot: Slot, shape: Type): Option {
  const known = slot.options.get(shape);
  if (known) return known;
  const option = slot.newOption(shape);
  slot.options.set(shape, option);
  for (const arrival of slot.arrivals.values()) cover(propagation, arrival, option);
  return option;
}

export function arrive(
  propagation: Propagation,
  slot: Slot,
  type: Type,
  carrier: Fact,
  origin: Origin,
  premise: Fact,
): void {
  if (type === slot.open.type) return;
  if (slot.stored && !origin.isComparison && !propagation.isGuessing)
    propagation.hold(slot.stored, type, carrier, origin, premise);
  if (type.kind === "unknown" && type !== UNKNOWN) {
    if (slot.sources.has(type) || slot.sources.size < CAPS.sourcesOfSlot)
      noteSource(propagation, slot, type, carrier, origin, premise);
    type = UNKNOWN;
  }
  const known = slot.arrivals.get(type);
  const fact = propagation.derive(known?.fact ?? propagation.fact(type), carrier, origin, premise);
  if (known) return;
  propagation.markArrival(fact);
  const isRoomy = hasRoom(propagation, slot, type);
  const shape =
    isRoomy || !propagation.isGuessing || isPlain(type) || sharesShape(slot, type)
      ? shapeOf(propagation, slot, type)
      : undefined;
  if (shape && shape !== NONE && isRoomy && !slot.options.has(shape)) slot.filled++;
  const exact = shape && (isRoomy || slot.options.has(shape)) ? offer(propagation, slot, shape) : undefined;
  const arrival: Arrival = { type, fact, origin, exact, covers: [], guards: EMPTY };
  slot.isCrowded ||= shape !== undefined && !exact && propagation.isObserving;
  slot.arrivals.set(type, arrival);
  propagation.derive((exact ?? slot.open).fact, fact);
  for (const option of slot.options.values()) cover(propagation, arrival, option);
}

function noteSource(
  propagation: Propagation,
  slot: Slot,
  probe: Type,
  carrier: Fact,
  origin: Origin,
  premise: Fact,
): void {
  const known = slot.sources.get(probe);
  const fact = propagation.derive(known ?? propagation.fact(), carrier, origin, premise);
  slot.sources.set(probe, fact);
  if (!known) propagation.demand(probe, { kind: "passed", to: slot }, fact, origin);
}

function isPlain(type: Type): boolean {
  return type.kind !== "function" && (type.kind === "class" || partsOf(type).length === 0);
}

function sharesShape(slot: Slot, type: Type): boolean {
  const isAlike = (other: Type): boolean =>
    type.kind === "instance"
      ? other.kind === "instance" && isSubclass(type.class, other.class)
      : other.kind === (type.kind === "function" ? "callable" : type.kind);
  return [...slot.options.keys()].some(isAlike);
}

function hasRoom({ isGuessing }: Propagation, slot: Slot, type: Type): boolean {
  if (type === NONE) return true;
  if (!isGuessing) return slot.filled < CAPS.options[slot.depth]!;
  return slot.filled < CAPS.optionsByGuess[slot.depth]! && !slot.root.isCrowded && (slot.depth < 2 || isPlain(type));
}

function cover(propagation: Propagation, arrival: Arrival, option: Option): void {
  const { type, fact } = arrival;
  const isExact = option === arrival.exact;
  if (
    type.kind === "unknown" ||
    (!arrival.exact && !isPlain(type) && !sharesShape(option.slot, type)) ||
    !(isExact || accepts(propagation, option, arrival))
  )
    return;
  arrival.covers.push(option);
  option.slot.reveal(option);
  if (type === option.type || !partsOf(option.type).some(({ kind }) => kind === "cell")) return;
  const site = new OperationSite(propagation, { ...arrival.origin, isComparison: true }, undefined, "avoid");
  const chosen = propagation.both(fact, option.fact);
  // An exact option gets the value's contents whether or not it is chosen, which keeps guards short.
  assign(propagation, type, option.type, isExact && option.type.kind !== "callable" ? fact : chosen, site, chosen);
}

function accepts(propagation: Propagation, { type: option, slot }: Option, { type: value, origin }: Arrival): boolean {
  // An inferred type variable accepts any caller's argument, as each call solves it afresh, but not a default.
  if (option.kind === "typeVariable")
    return (
      option.moduleName === undefined &&
      slot.declaration.place === "parameter" &&
      origin.role !== "default" &&
      fits(propagation, value, option, true) !== Fit.No
    );
  if (option.kind === "instance" && option.isSelf) return value.kind === "instance" && value.isSelf === true;
  if (value.kind === "typeVariable" && !value.bound)
    return option.kind === "instance" && option.class.fullName === "builtins.object";
  return (
    !(value.kind === "instance" && value.class.hasUnknownBase && option.kind !== "instance") &&
    fits(propagation, value, option, true) !== Fit.No
  );
}

export function isStarred({ declaration }: Slot): boolean {
  return declaration.place === "parameter" && declaration.node.form.startsWith("*");
}

export function noteKey(propagation: Propagation, mapping: Type | undefined, key: Type | undefined): void {
  const values = mapping?.kind === "instance" ? mapping.args[1] : undefined;
  const slot = values?.kind === "cell" ? propagation.variableOf(values).slot : undefined;
  if (slot && isRecord(slot) && key?.kind === "instance" && typeof key.literal === "string") slot.isReadByName = true;
}

/** Each key of a record has a type of its own, as has each keyword that `**kwargs` collects. */
export function isRecord({ declaration, role, depth }: Slot): boolean {
  return role === "value" || (depth === 0 && declaration.place === "parameter" && declaration.node.form === "**");
}

export function isUnknown({ type }: Arrival): boolean {
  return type.kind === "unknown";
}
