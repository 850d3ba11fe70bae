// What the attributes of each kind of value hold.

import { remember } from "../../common/maps.js";
import type { Scope } from "../../python/binding/model.js";
import { lastName, withoutCalls } from "../../python/syntax/names.js";
import { type Box, type BoxRole, Cell, type Graph, type Group, type ObjectValue, type TrackedValue } from "./graph.js";
import { GIVES_BACK } from "./known-packages.js";
import { FUNCTIONS, type Reading } from "./model.js";
import type { Namespaces } from "./namespaces.js";
import { newBox, newGroup, type Store, PairMemo } from "./store.js";

const ROLES: Readonly<Record<BoxRole, string>> = {
  store: "append appendleft add insert extend extendleft update setdefault put put_nowait set __setitem__",
  take: "get get_nowait pop popleft popitem __getitem__ __next__",
  view: "items keys values copy union __iter__",
};
export const BOX_METHODS: ReadonlyMap<string, BoxRole> = new Map(
  Object.entries(ROLES).flatMap(([role, names]) => names.split(" ").map((name) => [name, role as BoxRole] as const)),
);

export const OWN_SIGNATURE: Reading = { ...FUNCTIONS, constructors: true, isOwn: true };
const SAME_FUNCTION = /^(__wrapped__|__call__|func|fget)$/;
const SIGNATURE_FIELD = /^(annotations?|return_annotation)$/;
const SIGNATURE_PART = /^(parameters|items|get|copy|pop|bind|bind_partial|_asdict)$/;
const SIGNATURE_WHOLE = /^(values|replace|signature)$/;
/** For each class of the program, how many look-ups may follow the hierarchy. Further ones go by name alone. */
const LOOKUPS_PER_CLASS = 100;
const SPARE_LOOKUPS = 20_000;

export function hasDecorator({ node }: Scope, pattern: RegExp): boolean {
  return node.kind === "FunctionDef" && node.decorators.some((each) => pattern.test(lastName(withoutCalls(each))));
}

export class Members {
  private readonly graph: Graph;
  private readonly lookups = new PairMemo<Scope, Cell>();
  private readonly byName = new Map<string, Group>();

  private readonly escapedBox = newBox();
  private budget = SPARE_LOOKUPS;

  constructor(
    private readonly store: Store,
    private readonly namespaces: Namespaces,
  ) {
    this.graph = store.graph;
    this.graph.add(this.escapedBox.items, store.escaped);
  }

  declareClass(scope: Scope): void {
    this.budget += LOOKUPS_PER_CLASS;
    for (const name of scope.symbols.keys()) {
      const { members } = this.named(name);
      this.graph.watch(this.store.variable(scope, name), (value) => this.bind(value, "instance", members));
    }
  }

  declareModule(scope: Scope): void {
    for (const name of scope.symbols.keys())
      this.graph.flow(this.store.variable(scope, name), this.named(`.${name}`).members);
  }

  /** The group of all class attributes with that name. For ".name", that of all module attributes. */
  named(name: string): Group {
    return remember(this.byName, name, () => newGroup("objects"));
  }

  get(owners: Cell | undefined, name: string, to = new Cell()): Cell {
    this.graph.watch(owners, (owner) => this.getFrom(owner, name, to));
    return to;
  }

  set(owners: Cell | undefined, name: string, value: Cell | undefined): void {
    const { store, graph } = this;
    if (!value) return;
    if (name === "__wrapped__" || name === "__signature__") store.wraps(owners, value);
    graph.watch(owners, (owner) => {
      if (owner.kind === "instance" || owner.kind === "function") graph.flow(value, this.assigned(owner.scope, name));
      else if (owner.kind === "class") graph.flow(value, store.variable(owner.scope, name));
      else if (owner.kind === "module") graph.flow(value, this.namespaces.member(owner.module, name));
      else if (owner.kind === "box") graph.flow(value, owner.stored);
      else if (owner.kind === "group") graph.flow(value, this.named(name).members);
      else if (owner.kind === "external") store.read(value, store.externals.readingOf(store.externals.result(owner)));
    });
  }

  getFrom(owner: TrackedValue, name: string, to: Cell): void {
    const { store, graph } = this;
    switch (owner.kind) {
      case "external":
        if (GIVES_BACK.test(name)) graph.add(to, store.escaped);
        return graph.add(to, store.externals.member(owner, name));
      case "module":
        return graph.flow(this.namespaces.member(owner.module, name), to);
      case "box":
        return BOX_METHODS.has(name) ? this.addBoxMethod(owner, name, to) : graph.flow(owner.items, to);
      case "function":
        if (SAME_FUNCTION.test(name)) graph.add(to, owner);
        if (name === "__func__") graph.add(to, store.function(owner.scope));
        return graph.flow(this.assigned(owner.scope, name), to);
      case "signature":
        if (SIGNATURE_FIELD.test(name)) store.read(owner.of, OWN_SIGNATURE);
        else if (SIGNATURE_WHOLE.test(name)) graph.add(to, store.signature(owner.of, true));
        else if (SIGNATURE_PART.test(name)) graph.add(to, store.signature(owner.of, false));
        return;
      case "group":
        if (SAME_FUNCTION.test(name) || name === "__func__" || name === "__class__") graph.add(to, owner);
        if (owner === store.escaped && BOX_METHODS.has(name))
          graph.add(to, store.boxMethod(this.escapedBox, BOX_METHODS.get(name)!));
        if (owner.holds !== "functions") store.addGroup(to, this.named(owner.holds === "objects" ? name : `.${name}`));
        return;
      case "anyMember":
        return store.addGroup(to, this.named(name));
      case "class":
      case "instance":
        if (name === "__class__") return graph.add(to, store.object("class", owner.scope, owner.isFamily));
        if (/^(__mro__|__bases__|__base__|mro)$/.test(name))
          return graph.add(to, store.object("class", owner.scope, owner.isFamily));
        if (name === "__subclasses__") return graph.add(to, store.boxMethod(this.subclassBox(owner.scope), "view"));
        return graph.flow(this.lookUp(owner, name), to);
      case "boxMethod":
        return;
    }
  }

  /** What `super().name` holds. A mix-in goes on to the other bases of its subclasses. */
  getInherited(scope: Scope, name: string, to: Cell): void {
    this.inherit("instance", scope, name, to);
    this.graph.watch(this.store.cellsOfClass(scope).subclasses, (subclass) => {
      const isMixed =
        subclass.kind === "class" && subclass.scope.node.kind === "ClassDef" && subclass.scope.node.args.length > 1;
      if (isMixed) this.inherit("instance", subclass.scope, name, to);
    });
  }

  /** Every attribute whose name begins with `start`, for `getattr` with a computed name and for listing a namespace. */
  getAll(owners: Cell | undefined, start: string, to: Cell): void {
    const { store, graph } = this;
    if (owners && start === "") graph.add(to, store.anyMember(owners));
    graph.watch(owners, (owner) => {
      if (owner.kind === "external") graph.add(to, store.externals.member(owner, "_"));
      if (owner.kind === "box") graph.flow(owner.items, to);
      if (start === "") return;
      if (owner.kind === "module") {
        const { symbols } = this.namespaces.scopeOf(owner.module);
        for (const name of symbols.keys()) if (name.startsWith(start)) this.getFrom(owner, name, to);
      }
      if (owner.kind === "class" || owner.kind === "instance") graph.flow(this.everything(owner, start), to);
    });
  }

  /** What is assigned to that attribute of an instance or a function. */
  assigned(scope: Scope, name: string): Cell {
    return this.lookups.at(scope, `=${name}`, () => {
      const cell = new Cell();
      if (scope.kind === "class") this.graph.flow(cell, this.named(name).members);
      return cell;
    });
  }

  private subclassBox(scope: Scope): Box {
    const { contents } = this.store.cellsOfClass(scope);
    this.graph.add(contents.items, this.store.object("class", scope, true));
    return contents;
  }

  private addBoxMethod(box: Box, name: string, to: Cell): void {
    const role = BOX_METHODS.get(name);
    if (role) this.graph.add(to, this.store.boxMethod(box, role));
  }

  private everything({ kind, scope, isFamily }: ObjectValue, start: string): Cell {
    return this.lookups.at(scope, `${kind} ${isFamily} ${start}*`, () => {
      const { store, graph } = this;
      const cell = new Cell();
      for (const name of scope.symbols.keys()) {
        if (name.startsWith(start)) graph.watch(store.variable(scope, name), (value) => this.bind(value, kind, cell));
      }

      const { bases, subclasses } = store.cellsOfClass(scope);
      const include = (relatives: Cell, family: boolean): void =>
        graph.watch(relatives, (each) => {
          if (each.kind === "class")
            graph.flow(this.everything({ kind, scope: each.scope, isFamily: family }, start), cell);
        });
      include(bases, false);
      if (isFamily) include(subclasses, true);
      return cell;
    });
  }

  lookUp({ kind, scope, isFamily }: ObjectValue, name: string): Cell {
    return this.lookups.at(scope, `${kind} ${isFamily} ${name}`, () => {
      const { store, graph } = this;
      const cell = new Cell();
      if (--this.budget < 0) {
        store.addGroup(cell, this.named(name));
        return this.get(store.cellsOfClass(scope).externalBases, name, cell);
      }
      if (isFamily) {
        graph.flow(this.lookUp({ kind, scope, isFamily: false }, name), cell);
        graph.watch(store.cellsOfClass(scope).subclasses, (subclass) => {
          if (subclass.kind === "class") graph.flow(this.lookUp({ kind, scope: subclass.scope, isFamily }, name), cell);
        });
        return cell;
      }
      graph.watch(store.variable(scope, name), (value) => this.bind(value, kind, cell));
      if (kind === "instance") graph.flow(this.assigned(scope, name), cell);
      if (scope.symbols.get(name)?.declarations[0]?.kind === "function") return cell;

      this.inherit(kind, scope, name, cell);
      const fallback =
        kind === "instance" &&
        scope.children.find(({ node }) => node.kind === "FunctionDef" && node.name.text === "__getattr__");
      if (fallback && !name.startsWith("__")) graph.flow(store.cellsOfFunction(fallback).returned, cell);
      return cell;
    });
  }

  /**
   * Takes the attribute from every base, and not from the first in method resolution order. A base is any value that
   * may reach the class statement. More can arrive later, and what has flowed cannot be taken back.
   */
  private inherit(kind: ObjectValue["kind"], scope: Scope, name: string, to: Cell): void {
    const { store, graph } = this;
    const { bases, contents } = store.cellsOfClass(scope);
    graph.watch(bases, (base) => {
      if (base.kind === "class") graph.flow(this.lookUp({ kind, scope: base.scope, isFamily: false }, name), to);
      if (base.kind === "group") store.addGroup(to, this.named(name));
      if (base.kind !== "external") return;
      this.addBoxMethod(contents, name, to);
      graph.add(to, store.externals.member(store.externals.result(base), name));
    });
  }

  private bind(value: TrackedValue, through: ObjectValue["kind"], to: Cell): void {
    const { store, graph } = this;
    if (value.kind !== "function" || hasDecorator(value.scope, /^staticmethod$/)) return graph.add(to, value);
    if (through === "instance" && hasDecorator(value.scope, /property$|^[sg]etter$/)) {
      return graph.flow(store.cellsOfFunction(value.scope).returned, to);
    }
    const isBound = through === "instance" || hasDecorator(value.scope, /^classmethod$/);
    graph.add(to, isBound && value.skips === 0 ? store.function(value.scope, 1) : value);
  }
}
