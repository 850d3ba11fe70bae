// Turns the values that readers are given into the functions, classes and modules whose annotations they see.

import { remember } from "../../common/maps.js";
import type { Scope } from "../../python/binding/model.js";
import { lastName } from "../../python/syntax/names.js";
import { type Cell, isSaturated, type ObjectValue, type TrackedValue } from "./graph.js";
import { type Readers, type Reading, SIGNATURES } from "./model.js";
import type { Namespaces } from "./namespaces.js";
import type { Store } from "./store.js";

type Marked = Map<Scope, Reading>;

/** How many matches by name alone are followed in a row. A longer chain would reach most of a large program. */
const MAX_NAME_MATCHES = 2;

function mark(marked: Marked, scope: Scope, reading: Reading): void {
  const known = marked.get(scope);
  if (!known || (known.assumed && !reading.assumed) || (known.isOwn && !reading.isOwn && !reading.assumed))
    marked.set(scope, reading);
}

function isNameMatch(value: TrackedValue): boolean {
  return value.kind === "anyMember" || (value.kind === "group" && !value.overflow);
}

function scopesIn({ values }: Cell): Scope[] {
  return values.flatMap((value) => (value.kind === "class" ? value.scope : []));
}

export class Marks implements Readers {
  readonly parameters: Marked = new Map();
  readonly results: Marked = new Map();
  readonly variables: Marked = new Map();
  readonly names: Marked = new Map();
  private readonly visited = new Map<Reading, Map<string, Set<unknown>>>();
  private readonly pending: (() => void)[] = [];

  constructor(
    private readonly store: Store,
    private readonly namespaces: Namespaces,
  ) {}

  /** The graph must have settled. */
  readAll(): void {
    for (const [cell, reading] of this.store.reads) this.readCell(cell, reading);
    for (let task = this.pending.pop(); task; task = this.pending.pop()) task();
  }

  /** Marks a scope and every scope inside it. */
  markWhole(outermost: Scope, reading: Reading): void {
    const scopes = [outermost];
    for (const scope of scopes) {
      for (const marked of [this.parameters, this.results, this.variables]) mark(marked, scope, reading);
      for (const child of scope.children) scopes.push(child);
    }
  }

  /** Queues a step once for each reading. A work list avoids recursion, as hierarchies and containers can be deep. */
  private once(step: string, subject: unknown, reading: Reading, task: () => void): void {
    const steps = remember(this.visited, reading, () => new Map<string, Set<unknown>>());
    const subjects = remember(steps, step, () => new Set());
    if (subjects.size < subjects.add(subject).size) this.pending.push(task);
  }

  private readCell(cell: Cell, reading: Reading, matches = 0): void {
    if (reading.assumed && isSaturated(cell)) return;
    this.once(`cell ${matches}`, cell, reading, () => {
      for (const value of cell.values) {
        // Skip unlikely values in a saturated cell. The program's own readers take one object, not a container.
        const isUnlikely = isNameMatch(value) || (value.kind === "box" && reading.isOwn) || this.isOnlyCalled(value);
        const total = matches + Number(isNameMatch(value));
        if (total <= MAX_NAME_MATCHES && !(isUnlikely && isSaturated(cell))) this.readValue(value, reading, total);
      }
    });
  }

  /** Whether the function is only ever called. Then it is no reader's argument, even if a saturated cell holds it. */
  private isOnlyCalled(value: TrackedValue): boolean {
    if (value.kind !== "function" || value.scope.node.kind !== "FunctionDef") return false;
    const { name, decorators } = value.scope.node;
    return (
      !this.store.usedAsValues.has(name.text) &&
      decorators.every((each) => /^(class|static)method$/.test(lastName(each)))
    );
  }

  private readValue(value: TrackedValue, reading: Reading, matches: number): void {
    if (value.kind === "function") this.readFunction(value.scope, reading);
    else if (value.kind === "class" || value.kind === "instance") this.readObject(value, reading);
    else if (value.kind === "module") this.readModule(this.namespaces.scopeOf(value.module), reading);
    else if (value.kind === "group") this.readCell(value.members, reading, matches);
    else if (value.kind === "anyMember") this.readMembers(value.of, reading);
    else if (value.kind === "signature") this.readCell(value.of, reading);
    else if (value.kind === "box") this.readCell(value.items, reading, matches);
  }

  private readMembers(owners: Cell, reading: Reading): void {
    const readClass = (scope: Scope, isFamily: boolean): void => {
      this.upwards("methods", scope, reading, (each) => this.readDefinitions(each, reading));
      const subclasses = isFamily ? scopesIn(this.store.cellsOfClass(scope).subclasses) : [];
      for (const each of subclasses) this.once("family", each, reading, () => readClass(each, true));
    };
    if (isSaturated(owners)) return;
    this.once("members", owners, reading, () => {
      for (const owner of owners.values) {
        if (owner.kind === "class" || owner.kind === "instance") readClass(owner.scope, owner.isFamily);
        else if (owner.kind === "module") this.readDefinitions(this.namespaces.scopeOf(owner.module), reading);
        else if (owner.kind === "group") this.readMembers(owner.members, reading);
      }
    });
  }

  private readFunction(scope: Scope, reading: Reading): void {
    if (!reading.parameters && !reading.result) return;
    this.once("function", scope, reading, () => {
      const { callees, mentioned } = this.store.cellsOfFunction(scope);
      if (reading.parameters) mark(this.parameters, scope, reading);
      if (reading.result) mark(this.results, scope, reading);
      if (reading.bodies) this.markWhole(scope, reading);
      if (reading.callees) for (const cell of callees) this.readCell(cell, reading);
      // A framework that supplies arguments may build the class that a parameter names.
      if (reading.constructors && !reading.bodies) this.readCell(mentioned, reading.assumed ? reading : SIGNATURES);
      this.readWrapped(scope, reading);
    });
  }

  private readWrapped(wrapper: Scope, reading: Reading): void {
    for (const cell of this.store.wrapped.get(wrapper) ?? []) this.readCell(cell, reading);
  }

  private readModule(scope: Scope, reading: Reading): void {
    if (reading.globals) mark(this.variables, scope, reading);
    if (reading.names) mark(this.names, scope, reading);
    if (reading.methods) this.readDefinitions(scope, reading);
  }

  private readDefinitions(owner: Scope, reading: Reading): void {
    for (const [name, { declarations }] of owner.symbols) {
      if (declarations[0]?.kind !== "import") this.readCell(this.store.variable(owner, name), reading);
    }
  }

  private readObject({ kind, scope, isFamily }: ObjectValue, reading: Reading): void {
    const { subclasses } = this.store.cellsOfClass(scope);
    this.once(`${kind} ${isFamily}`, scope, reading, () => {
      if (isFamily) for (const each of scopesIn(subclasses)) this.readObject({ kind, scope: each, isFamily }, reading);
      this.readWrapped(scope, reading);

      const readsMethods = reading.methods && (kind === "class" || reading.instances);
      if (reading.fields && (kind === "class" || reading.isOwn || readsMethods)) this.readFields(scope, reading);
      if (readsMethods) this.upwards("methods", scope, reading, (each) => this.readDefinitions(each, reading));
      if (kind === "instance" && reading.parameters) this.readMethod(scope, "__call__", reading);
      if (kind === "class" && reading.constructors) {
        for (const name of ["__init__", "__new__"]) this.readMethod(scope, name, reading);
      }
    });
  }

  private readFields(scope: Scope, reading: Reading): void {
    this.upwards("fields", scope, reading, (each) => {
      mark(this.variables, each, reading);
      // A model takes its options from a nested class, by listing it.
      for (const child of each.children)
        if (child.kind === "class" && !reading.isOwn) mark(this.variables, child, reading);
    });
    if (!reading.isOwn) this.downwards(scope, reading);
  }

  /** An annotation in a subclass of a record would read as one more field. */
  private downwards(scope: Scope, reading: Reading): void {
    this.once("subclasses", scope, reading, () => {
      mark(this.variables, scope, reading);
      for (const each of scopesIn(this.store.cellsOfClass(scope).subclasses)) this.downwards(each, reading);
    });
  }

  private readMethod(scope: Scope, name: string, reading: Reading): void {
    this.upwards(name, scope, reading, (each) => {
      this.readCell(this.store.variable(each, name), reading);
      return each.symbols.has(name);
    });
  }

  /** Visits a class and its bases, but not those of one for which `visit` returns true. */
  private upwards(step: string, scope: Scope, reading: Reading, visit: (scope: Scope) => boolean | void): void {
    this.once(step, scope, reading, () => {
      if (visit(scope)) return;
      for (const base of scopesIn(this.store.cellsOfClass(scope).bases)) this.upwards(step, base, reading, visit);
    });
  }
}
