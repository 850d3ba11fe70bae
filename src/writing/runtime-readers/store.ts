// Creates each value and cell of a program once, and records which cells reach a reader.

import { append, remember } from "../../common/maps.js";
import type { Scope } from "../../python/binding/model.js";
import type { SourceModule } from "../../python/project/model.js";
import { HARMLESS, type Externals } from "./externals.js";
import {
  type Box,
  type BoxRole,
  Cell,
  type FunctionValue,
  Graph,
  type Group,
  isSaturated,
  type ObjectValue,
  type Overflow,
  type TrackedValue,
} from "./graph.js";
import type { Reading } from "./model.js";

export interface FunctionCells {
  readonly returned: Cell;
  /** The parameters that the function returns unchanged. Each call gets its own argument, so callers do not mix. */
  readonly passedOn: Set<string>;
  /** What each call in its body calls. */
  readonly callees: Cell[];
  /** The classes that its annotations name. */
  readonly mentioned: Cell;
}

export interface ClassCells {
  readonly bases: Cell;
  readonly subclasses: Cell;
  /** Its bases from outside the program, direct or not. */
  readonly externalBases: Cell;
  /** What `self` holds. For a metaclass, that includes the classes that it makes. */
  readonly selves: Cell;
  /** The contents of its instances, should it derive from a container. */
  readonly contents: Box;
}

const HOLDERS = {
  function: "functions",
  anyMember: "functions",
  class: "objects",
  instance: "objects",
  module: "modules",
} as const;

export function newBox(): Box {
  const items = new Cell();
  return { kind: "box", items, stored: items };
}

export function newGroup(holds: Group["holds"]): Group {
  return { kind: "group", holds, members: new Cell(false) };
}

/** A memo with two keys. */
export class PairMemo<Owner, Item> {
  private readonly rows = new Map<Owner, Map<string, Item>>();

  at(owner: Owner, key: string, make: () => Item): Item {
    return remember(
      remember(this.rows, owner, () => new Map<string, Item>()),
      key,
      make,
    );
  }
}

export class Store {
  readonly graph = new Graph((value, cell) => this.standIn(value, cell));
  readonly reads: (readonly [Cell, Reading])[] = [];
  /** For each wrapper, the functions whose signature it has copied. */
  readonly wrapped = new Map<Scope, Cell[]>();
  /** The names and attributes that stand anywhere but as the callee of a call. */
  readonly usedAsValues = new Set<string>();
  private readonly values = new PairMemo<Scope | SourceModule | Box | Cell, TrackedValue>();
  private readonly variables = new PairMemo<Scope, Cell>();
  private readonly starred = new PairMemo<Scope, Box>();
  private readonly functions = new Map<Scope, FunctionCells>();
  private readonly classes = new Map<Scope, ClassCells>();
  private readonly spread = { cells: 0 };
  /** Shared by all cells that calls of groups create. With one each, groups could create new groups without end. */
  readonly overflowOfCalls: Overflow = { shared: this.spread };
  private readonly externalReaders = new Map<Cell, Cell>();
  /** Stand-ins for an unknown object or module. They have no members, so their attributes are matched by name alone. */
  readonly anyObject = newGroup("objects");
  readonly anyModule = newGroup("modules");
  /** The functions that harmless code outside the program is given. */
  readonly escaped = newGroup("functions");

  constructor(readonly externals: Externals) {}

  read(cell: Cell | undefined, reading: Reading | undefined): void {
    if (cell && reading) this.reads.push([cell, reading]);
  }

  wraps(wrappers: Cell | undefined, original: Cell | undefined): void {
    if (!original) return;
    const link = (wrapper: TrackedValue): void => {
      if ("scope" in wrapper) append(this.wrapped, wrapper.scope, original);
    };
    this.graph.watch(wrappers, link);
  }

  function(scope: Scope, skips: FunctionValue["skips"] = 0): TrackedValue {
    return this.values.at(scope, String(skips), () => ({ kind: "function", scope, skips }));
  }

  object(kind: ObjectValue["kind"], scope: Scope, isFamily = false): TrackedValue {
    return this.values.at(scope, isFamily ? `any ${kind}` : kind, () => ({ kind, scope, isFamily }));
  }

  module(module: SourceModule): TrackedValue {
    return this.values.at(module, "", () => ({ kind: "module", module }));
  }

  boxMethod(box: Box, role: BoxRole): TrackedValue {
    return this.values.at(box, role, () => ({ kind: "boxMethod", box, role }));
  }

  signature(of: Cell, showsAnnotations: boolean): TrackedValue {
    return this.values.at(of, String(showsAnnotations), () => ({ kind: "signature", of, showsAnnotations }));
  }

  anyMember(of: Cell): TrackedValue {
    return this.values.at(of, "*", () => ({ kind: "anyMember", of }));
  }

  variable(scope: Scope, name: string): Cell {
    return this.variables.at(scope, name, () => new Cell());
  }

  /** The tuple or dict of a starred parameter. */
  starredBox(scope: Scope, name: string): Box {
    return this.starred.at(scope, name, newBox);
  }

  cellsOfFunction(scope: Scope): FunctionCells {
    return remember(this.functions, scope, () => ({
      returned: new Cell(),
      passedOn: new Set<string>(),
      callees: [],
      mentioned: new Cell(),
    }));
  }

  cellsOfClass(scope: Scope): ClassCells {
    return remember(this.classes, scope, () => ({
      bases: new Cell(false),
      subclasses: new Cell(false),
      externalBases: new Cell(),
      selves: this.graph.holding(this.object("instance", scope, true)),
      contents: newBox(),
    }));
  }

  /** Gives `to` the group, and those of its members that may lead to a reader outside the program. */
  addGroup(to: Cell, group: Group): void {
    this.graph.add(to, group);
    this.graph.flow(this.externalReadersIn(group.members), to);
  }

  externalReadersIn(cell: Cell): Cell {
    const { graph, externals } = this;
    return remember(this.externalReaders, cell, () => {
      const externalReaders = new Cell();
      graph.watch(cell, (value) => {
        if (value.kind !== "external") return;
        if (externals.mayRead(value)) graph.add(externalReaders, value);
      });
      return externalReaders;
    });
  }

  private standIn(value: TrackedValue, cell: Cell): TrackedValue {
    if (value.kind === "signature") return isSaturated(cell) ? HARMLESS : value;
    if (value.kind === "external") return this.externals.widened(value, isSaturated(cell));
    if (value === this.anyModule) return value;
    const overflow = (cell.overflow ??= { shared: this.spread });
    if (value.kind === "box") return this.merge(value, overflow);
    if (value.kind === "boxMethod") return this.boxMethod(this.merge(value.box, overflow), value.role);
    // A group's attributes are matched by name, which misses those inherited from external bases, so add these bases.
    if (value.kind === "instance") {
      this.graph.flow(this.externalReadersIn(this.cellsOfClass(value.scope).externalBases), cell);
    }
    const holds = value.kind === "group" ? value.holds : HOLDERS[value.kind];
    const group = (overflow[holds] ??= { kind: "group", holds, members: new Cell(false, overflow), overflow });
    if (group !== value) this.graph.add(group.members, value);
    return group;
  }

  private merge(box: Box, overflow: Overflow): Box {
    const all = (overflow.box ??= {
      kind: "box",
      items: new Cell(true, overflow),
      stored: new Cell(true, overflow),
      overflow,
    });
    const merged = (overflow.merged ??= new Set([all]));
    if (!merged.has(box)) {
      merged.add(box);
      this.graph.flow(box.items, all.items);
      this.graph.flow(all.stored, box.stored);
    }
    return all;
  }
}
