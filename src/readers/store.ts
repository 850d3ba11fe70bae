// The values and cells of one program, each made once, and what readers are given.

import type { Scope } from "../binding/model.js";
import { nameOfScope, ownerOf } from "../binding/scopes.js";
import { append, remember } from "../common/maps.js";
import type { SourceModule } from "../project/model.js";
import { type Box, type BoxRole, Cell, type FunctionValue, Graph, type Group } from "./graph.js";
import type { ObjectValue, Value } from "./graph.js";
import type { Reading } from "./model.js";
import type { Outsiders } from "./outside.js";

export interface FunctionCells {
  readonly returned: Cell;
  /** The parameters that it hands straight back. Each call gets its own argument, so that callers stay apart. */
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
  readonly heritage: Cell;
  /** What `self` holds. For a metaclass, that includes the classes that it makes. */
  readonly selves: Cell;
  /** The contents of its instances, should it derive from a container. */
  readonly contents: Box;
}

export function newBox(): Box {
  return { kind: "box", items: new Cell() };
}

function newGroup(holdsObjects: boolean): Group {
  return { kind: "group", members: new Cell(false), holdsObjects };
}

/** A memo with two keys. */
export class Table<Owner, Item> {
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
  /** By wrapper: what it took its signature from. */
  readonly wrapped = new Map<Scope, Cell[]>();
  private readonly values = new Table<Scope | SourceModule | Box | Cell, Value>();
  private readonly variables = new Table<Scope, Cell>();
  private readonly starred = new Table<Scope, Box>();
  private readonly functions = new Map<Scope, FunctionCells>();
  private readonly classes = new Map<Scope, ClassCells>();
  private readonly namesakes = new Map<string, Group>();
  private readonly pools = new Map<Value["kind"], Group>();
  private readonly pooledBox = newBox();
  private readonly pooledBoxes = new Set<Box>();

  constructor(readonly outsiders: Outsiders) {}

  read(cell: Cell | undefined, reading: Reading | undefined): void {
    if (cell && reading) this.reads.push([cell, reading]);
  }

  wraps(wrappers: Cell | undefined, original: Cell | undefined): void {
    if (!original) return;
    const link = (wrapper: Value): void => {
      if ("scope" in wrapper) append(this.wrapped, wrapper.scope, original);
    };
    this.graph.watch(wrappers, link);
  }

  function(scope: Scope, skips: FunctionValue["skips"] = 0): Value {
    return this.values.at(scope, String(skips), () => ({ kind: "function", scope, skips }));
  }

  object(kind: ObjectValue["kind"], scope: Scope, isFamily = false): Value {
    return this.values.at(scope, isFamily ? `any ${kind}` : kind, () => ({ kind, scope, isFamily }));
  }

  module(module: SourceModule): Value {
    return this.values.at(module, "", () => ({ kind: "module", module }));
  }

  boxMethod(box: Box, role: BoxRole): Value {
    return this.values.at(box, role, () => ({ kind: "boxMethod", box, role }));
  }

  signature(of: Cell, showsAnnotations: boolean): Value {
    return this.values.at(of, String(showsAnnotations), () => ({ kind: "signature", of, showsAnnotations }));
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
      heritage: new Cell(),
      selves: this.graph.holding(this.object("instance", scope, true)),
      contents: newBox(),
    }));
  }

  /** Every method of that name, bound. */
  methodsNamed(name: string): Group {
    return remember(this.namesakes, name, () => newGroup(false));
  }

  private standIn(value: Value, cell: Cell): Value {
    if (value.kind === "signature") return value;
    if (value.kind === "outside") return this.outsiders.widened(value);
    if (value.kind === "box") return this.pool(value);
    if (value.kind === "boxMethod") return this.boxMethod(this.pool(value.box), value.role);
    if (value.kind === "group" && [...this.pools.values()].includes(value)) return value;
    if (value.kind === "function" && value.skips === 1 && ownerOf(value.scope)?.kind === "class") {
      const namesakes = this.methodsNamed(nameOfScope(value.scope));
      if (!cell.values.some((each) => each.kind === "group" && each !== namesakes)) return namesakes;
    }
    // The members of a group are found by name, and that does not find those that come from outside.
    if (value.kind === "instance") this.graph.flow(this.cellsOfClass(value.scope).heritage, cell);
    const kind = value.kind === "group" ? "function" : value.kind;
    const pool = remember(this.pools, kind, () => newGroup(kind !== "function"));
    this.graph.add(pool.members, value);
    return pool;
  }

  private pool(box: Box): Box {
    if (!this.pooledBoxes.has(box)) {
      this.pooledBoxes.add(box);
      this.graph.flow(box.items, this.pooledBox.items);
      this.graph.flow(this.pooledBox.items, box.items);
    }
    return this.pooledBox;
  }
}
