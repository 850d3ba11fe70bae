// A data-flow graph. A cell is the set of values that an expression or variable may hold; watchers get each new value.

import { EMPTY, extended } from "../../common/lists.js";
import type { Scope } from "../../python/binding/model.js";
import type { SourceModule } from "../../python/project/model.js";

/** `skips` is the number of leading parameters that are bound: 1 for a method's `self`, "some" after `partial`. */
export interface FunctionValue {
  readonly kind: "function";
  readonly scope: Scope;
  readonly skips: 0 | 1 | "some";
}

/** A class or an instance. With `isFamily`, as for `self` and `cls`, it may also be of any subclass. */
export interface ObjectValue {
  readonly kind: "class" | "instance";
  readonly scope: Scope;
  readonly isFamily: boolean;
}

/** Any container, with its keys and values together. */
export interface Box {
  readonly kind: "box";
  readonly items: Cell;
  /** Where new items go. It differs from `items` only in a box that stands for several. */
  readonly stored: Cell;
  readonly overflow?: Overflow;
}

/** A value from outside the program, named by its access path, such as `fastapi.FastAPI().get`. */
export interface ExternalValue {
  readonly kind: "external";
  readonly name: string;
}

/**
 * Stands for all its members, where there are too many to follow one by one. It is expanded only when it reaches a
 * reader. If the members took part in each use, every value of a large program would soon seem to flow everywhere.
 */
export interface Group {
  readonly kind: "group";
  readonly members: Cell;
  readonly holds: "functions" | "objects" | "modules";
  readonly overflow?: Overflow;
}

/** The stand-ins that a full cell holds in place of further values. A cell that one reaches shares them all. */
export type Overflow = { readonly shared: { cells: number }; box?: Box; merged?: Set<Box> } & {
  [Holds in Group["holds"]]?: Group;
};

export type BoxRole = "store" | "take" | "view";

export type TrackedValue =
  | FunctionValue
  | ObjectValue
  | Box
  | ExternalValue
  | Group
  | { readonly kind: "module"; readonly module: SourceModule }
  | { readonly kind: "boxMethod"; readonly box: Box; readonly role: BoxRole }
  /** Any attribute of the values in `of`. It is expanded only when it reaches a reader. */
  | { readonly kind: "anyMember"; readonly of: Cell }
  /** A result of `inspect.signature` for the functions in `of`. With `showsAnnotations`, printing it reveals them. */
  | { readonly kind: "signature"; readonly of: Cell; readonly showsAnnotations: boolean };

type Watcher = (value: TrackedValue) => void;

/** With this many values of one kind in a cell, further ones get a stand-in. That keeps the work linear. */
const CAPACITY: Readonly<Record<TrackedValue["kind"], number>> = {
  function: 6,
  class: 6,
  instance: 6,
  module: 6,
  box: 4,
  boxMethod: 4,
  group: 3,
  anyMember: 1,
  external: 12,
  signature: Infinity,
};
/** No cell is saturated until stand-ins have reached more cells than this in the whole program. */
const SATURATION_THRESHOLD = 500;
const SEARCHED_IN_PLACE = 8;

export class Cell {
  values: readonly TrackedValue[] = EMPTY;
  watchers: readonly (Watcher | Cell)[] = EMPTY;
  offered: Set<TrackedValue> | undefined;
  targets: Set<Cell> | undefined;
  delivered = 0;

  constructor(
    readonly isCapped = true,
    public overflow?: Overflow,
  ) {}
}

function isFull({ values }: Cell, kind: TrackedValue["kind"]): boolean {
  let room = CAPACITY[kind];
  for (const value of values) if (value.kind === kind) room--;
  return room <= 0;
}

/**
 * Whether too many objects and functions meet in the cell, as in the generic code of a large program. Such a cell
 * passes on only stand-ins, and attributes that were matched by name alone are ignored in it.
 */
export function isSaturated({ overflow }: Cell): boolean {
  return (
    overflow !== undefined &&
    overflow.shared.cells > SATURATION_THRESHOLD &&
    overflow.objects !== undefined &&
    overflow.functions !== undefined
  );
}

export class Graph {
  private waiting: Cell[] = [];
  private tasks: (() => void)[] = [];

  /** `standIn` gives what a full cell takes in place of a value. It must have few results, so that flow ends. */
  constructor(private readonly standIn: (value: TrackedValue, cell: Cell) => TrackedValue) {}

  add(cell: Cell, value: TrackedValue): void {
    if (!this.isNew(cell, value)) return;
    if (cell.isCapped && !cell.overflow && "overflow" in value && value.overflow) {
      cell.overflow = value.overflow;
      cell.overflow.shared.cells++;
    }
    const kept = cell.isCapped && (isSaturated(cell) || isFull(cell, value.kind)) ? this.standIn(value, cell) : value;
    if (kept !== value && !this.isNew(cell, kept)) return;
    if (cell.delivered === cell.values.length) this.waiting.push(cell);
    cell.values = extended(cell.values, kept);
  }

  holding(value: TrackedValue): Cell {
    const cell = new Cell();
    this.add(cell, value);
    return cell;
  }

  flow(from: Cell | undefined, to: Cell | undefined): void {
    if (!from || !to || from === to) return;
    if (from.watchers.length >= SEARCHED_IN_PLACE) from.targets ??= new Set();
    if (from.targets ? from.targets.has(to) : from.watchers.includes(to)) return;
    from.targets?.add(to);
    this.watch(from, to);
  }

  /** A watcher never runs before this returns, so no chain of rules can exhaust the stack. */
  watch(cell: Cell | undefined, watcher: Watcher | Cell): void {
    if (!cell) return;
    cell.watchers = extended(cell.watchers, watcher);
    const missed = cell.delivered;
    if (missed === 0) return;
    this.tasks.push(() => {
      for (let index = 0; index < missed; index++) {
        const value = cell.values[index]!;
        if (this.isPassedOn(cell, value)) this.deliver(value, watcher);
      }
    });
  }

  settle(): void {
    while (this.waiting.length + this.tasks.length > 0) {
      const { waiting, tasks } = this;
      [this.waiting, this.tasks] = [[], []];
      for (const task of tasks) task();
      for (const cell of waiting) {
        while (cell.delivered < cell.values.length) {
          const value = cell.values[cell.delivered++]!;
          const count = this.isPassedOn(cell, value) ? cell.watchers.length : 0;
          for (let index = 0; index < count; index++) this.deliver(value, cell.watchers[index]!);
        }
      }
    }
  }

  private isPassedOn(cell: Cell, value: TrackedValue): boolean {
    if (!cell.isCapped || !isSaturated(cell)) return true;
    const standIn = this.standIn(value, cell);
    this.add(cell, standIn);
    return standIn === value;
  }

  private deliver(value: TrackedValue, watcher: Watcher | Cell): void {
    if (watcher instanceof Cell) this.add(watcher, value);
    else watcher(value);
  }

  private isNew(cell: Cell, value: TrackedValue): boolean {
    if (cell.values.length < SEARCHED_IN_PLACE) return !cell.values.includes(value);
    cell.offered ??= new Set(cell.values);
    return cell.offered.size < cell.offered.add(value).size;
  }
}
