// Cells that hold values, and the queue that takes each value to whoever watches its cell.

import type { Scope } from "../binding/model.js";
import { EMPTY, extended } from "../common/lists.js";
import type { SourceModule } from "../project/model.js";

/** `skips` is the number of parameters that are already filled, which `partial` leaves open. */
export interface FunctionValue {
  readonly kind: "function";
  readonly scope: Scope;
  readonly skips: 0 | 1 | "some";
}

/** `self` and `cls` stand for a family: the class, or any that derives from it. */
export interface ObjectValue {
  readonly kind: "class" | "instance";
  readonly scope: Scope;
  readonly isFamily: boolean;
}

/** Any container, with its keys and values together. */
export interface Box {
  readonly kind: "box";
  readonly items: Cell;
}

/** Something that is not the program's, by the way to it, such as `fastapi.FastAPI().get`. */
export interface Outside {
  readonly kind: "outside";
  readonly name: string;
}

/** Stands for all its members at once, where there are too many to follow one by one. */
export interface Group {
  readonly kind: "group";
  readonly members: Cell;
  readonly holdsObjects: boolean;
}

export type BoxRole = "store" | "take" | "view";

export type Value =
  | FunctionValue
  | ObjectValue
  | Box
  | Outside
  | Group
  | { readonly kind: "module"; readonly module: SourceModule }
  | { readonly kind: "boxMethod"; readonly box: Box; readonly role: BoxRole }
  /** What `inspect` says about the functions in `of`. The text of some parts of it shows annotations. */
  | { readonly kind: "signature"; readonly of: Cell; readonly showsAnnotations: boolean };

type Watcher = (value: Value) => void;

/** With this many values in a cell, further ones join a group. That keeps the work linear, and loses none. */
const CELL_SIZE = 48;
const SEARCHED_IN_PLACE = 8;

export class Cell {
  values: readonly Value[] = EMPTY;
  watchers: readonly (Watcher | Cell)[] = EMPTY;
  offered: Set<Value> | undefined;
  delivered = 0;

  constructor(readonly isCapped = true) {}
}

export class Graph {
  private waiting: Cell[] = [];
  private tasks: (() => void)[] = [];

  /** `standIn` gives what a full cell takes in place of a value. There must be few of those. */
  constructor(private readonly standIn: (value: Value, cell: Cell) => Value) {}

  add(cell: Cell, value: Value): void {
    if (!this.isNew(cell, value)) return;
    const kept = cell.isCapped && cell.values.length >= CELL_SIZE ? this.standIn(value, cell) : value;
    if (kept !== value && !this.isNew(cell, kept)) return;
    if (cell.delivered === cell.values.length) this.waiting.push(cell);
    cell.values = extended(cell.values, kept);
  }

  holding(value: Value): Cell {
    const cell = new Cell();
    this.add(cell, value);
    return cell;
  }

  flow(from: Cell | undefined, to: Cell | undefined): void {
    if (to && from !== to) this.watch(from, to);
  }

  /** A watcher never runs before this returns, so no chain of rules can exhaust the stack. */
  watch(cell: Cell | undefined, watcher: Watcher | Cell): void {
    if (!cell) return;
    cell.watchers = extended(cell.watchers, watcher);
    const missed = cell.delivered;
    if (missed === 0) return;
    this.tasks.push(() => {
      for (let index = 0; index < missed; index++) this.deliver(cell.values[index]!, watcher);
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
          const count = cell.watchers.length;
          for (let index = 0; index < count; index++) this.deliver(value, cell.watchers[index]!);
        }
      }
    }
  }

  private deliver(value: Value, watcher: Watcher | Cell): void {
    if (watcher instanceof Cell) this.add(watcher, value);
    else watcher(value);
  }

  private isNew(cell: Cell, value: Value): boolean {
    if (cell.values.length < SEARCHED_IN_PLACE) return !cell.values.includes(value);
    cell.offered ??= new Set(cell.values);
    return cell.offered.size < cell.offered.add(value).size;
  }
}
