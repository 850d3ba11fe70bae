// What a call does with its arguments, and what containers give and take.

import { remember } from "../../common/maps.js";
import type { Scope } from "../../python/binding/model.js";
import { nameOfScope } from "../../python/binding/scopes.js";
import { bindArguments, isStarred, mayTake, RECEIVER } from "../../python/syntax/argument-binding.js";
import type * as ast from "../../python/syntax/tree.js";
import {
  Cell,
  type ExternalValue,
  type FunctionValue,
  type Graph,
  type Group,
  type ObjectValue,
  type TrackedValue,
} from "./graph.js";
import type { Members } from "./members.js";
import { NAMES } from "./model.js";
import { newGroup, type Store } from "./store.js";

/** An argument of a call. For a starred argument, `value` holds its items. */
export interface ReaderArgument {
  readonly form: ast.Argument["form"];
  readonly name?: string;
  readonly value: Cell | undefined;
  readonly node?: ast.Expression;
}

export interface ReaderCall {
  readonly args: readonly ReaderArgument[];
  readonly result: Cell;
  /** Absent for a call that the source does not spell out. */
  readonly scope?: Scope;
  /** Whether this is the single merged call to all members of a group (see `callGroup`). */
  readonly isOfGroup?: boolean;
  /** The code asks the result for one key, as in `vars(module)["name"]`. */
  readonly isLookUp?: boolean;
}

/** Applies the model of a standard-library function to the call. Returns false if there is no model. */
export type Modelling = (name: string, site: ReaderCall) => boolean;

/** Stands for the positional arguments that `partial` has given already. */
const SOME_ARGUMENTS = { form: "*" } as const;

export function positional(...values: (Cell | undefined)[]): ReaderArgument[] {
  return values.map((value) => ({ form: "positional", value }));
}

/** Whether the call may pass the keyword. `**options` is taken to hold any keyword that occurs in the module's text. */
export function mayHaveKeyword({ args, scope }: ReaderCall, keyword: string): boolean {
  return args.some(({ form, name }) => name === keyword || (form === "**" && scope?.module.text.includes(keyword)));
}

export class CallRules {
  private readonly graph: Graph;
  private readonly groupCalls = new Map<Group, { readonly given: Cell; readonly results: Group }>();
  private readonly handed = new Map<Cell, Cell>();
  private readonly contents = new Map<Cell, Cell>();
  private readonly elements = new Map<Scope, Cell>();
  private readonly noteEscape = (value: TrackedValue): void => {
    if (value.kind === "function") this.graph.add(this.store.escaped.members, value);
  };
  private readonly tried = new WeakMap<ReaderCall["args"], Set<TrackedValue>>();

  constructor(
    private readonly store: Store,
    private readonly members: Members,
    private readonly model: Modelling,
  ) {
    this.graph = store.graph;
  }

  call(callees: Cell | undefined, site: ReaderCall): Cell {
    this.graph.watch(callees, (callee) => this.callValue(callee, site));
    return site.result;
  }

  callMethod(owners: Cell | undefined, name: string, args: readonly ReaderArgument[], result = new Cell()): Cell {
    const methods = new Cell();
    this.graph.watch(owners, (owner) => {
      if (owner.kind === "instance" || owner.kind === "group") this.members.getFrom(owner, name, methods);
    });
    return this.call(methods, { args, result });
  }

  /** What indexing or iterating gives. A value that is no container is kept: it may be half of a flattened pair. */
  itemsOf(containers: Cell | undefined): Cell | undefined {
    const { graph } = this;
    if (!containers) return undefined;
    return remember(this.contents, containers, () => {
      const items = new Cell();
      graph.watch(containers, (container) => {
        if (container.kind === "box") graph.flow(container.items, items);
        else if (container.kind === "instance") graph.flow(this.elementsOf(container), items);
        else graph.add(items, container);
      });
      return items;
    });
  }

  storeItem(containers: Cell | undefined, key: Cell | undefined, value: Cell | undefined): void {
    const { store, graph } = this;
    if (!key && !value) return;
    this.callMethod(containers, "__setitem__", positional(key, value));
    graph.watch(containers, (container) => {
      for (const each of [key, value]) {
        if (container.kind === "box") graph.flow(each, container.stored);
        if (container.kind === "external")
          store.read(each, store.externals.readingOf(store.externals.result(container)));
      }
    });
  }

  private elementsOf(instance: ObjectValue): Cell {
    return remember(this.elements, instance.scope, () => {
      const { store, graph } = this;
      const { selves, contents } = store.cellsOfClass(instance.scope);
      const elements = this.callMethod(selves, "__getitem__", []);
      this.callMethod(selves, "__next__", [], elements);
      graph.watch(this.callMethod(selves, "__iter__", []), (iterator) => {
        if (iterator.kind === "box") graph.flow(iterator.items, elements);
      });
      graph.flow(contents.items, elements);
      return elements;
    });
  }

  private callValue(callee: TrackedValue, site: ReaderCall): void {
    const { graph } = this;
    switch (callee.kind) {
      case "function":
        return this.enter(callee, site);
      case "external":
        return this.callExternal(callee, site);
      case "class":
        return this.construct(callee, site);
      case "instance":
        if (this.isFirstTry(callee, site)) this.call(this.members.lookUp(callee, "__call__"), site);
        return;
      case "signature":
        return graph.add(site.result, callee);
      case "group":
        return this.callGroup(callee, site);
      case "box":
        // A named tuple's class is the box of all its instances.
        for (const { value } of site.args) graph.flow(value, callee.stored);
        return graph.add(site.result, callee);
      case "boxMethod":
        if (callee.role === "view") return graph.add(site.result, callee.box);
        graph.flow(callee.box.items, site.result);
        if (callee.role === "take") return graph.flow(site.args[1]?.value, site.result);
        for (const { value } of site.args) graph.flow(value, callee.box.stored);
        return;
      case "anyMember":
        return graph.add(site.result, this.store.anyObject);
      case "module":
        return;
    }
  }

  /** An object's `__call__` may be the object itself, so each callee is tried only once for a list of arguments. */
  private isFirstTry(callee: ObjectValue, site: ReaderCall): boolean {
    const tried = this.tried.get(site.args) ?? new Set<TrackedValue>();
    this.tried.set(site.args, tried);
    return tried.size < tried.add(callee).size;
  }

  private construct(callee: ObjectValue, site: ReaderCall): void {
    const { scope, isFamily } = callee;
    const { store, graph, members } = this;
    const instance = store.object("instance", scope, isFamily) as ObjectValue;
    graph.add(site.result, instance);
    if (site.args.every(({ value }) => !value) || !this.isFirstTry(callee, site)) return;
    this.call(members.lookUp(instance, "__init__"), { ...site, result: new Cell() });
    const maker = scope.children.find((each) => nameOfScope(each) === "__new__");
    if (maker) this.enter({ kind: "function", scope: maker, skips: 1 }, site);
    if (scope.symbols.has("__init__")) return;
    // A record's constructor is generated, and fills its fields.
    const fields = [...scope.symbols.values()].filter(
      ({ declarations: [first] }) =>
        first?.kind === "variable" && (first.statement?.kind === "AnnAssign" || first.statement?.value.kind === "Call"),
    );
    for (const { name, value } of site.args) {
      for (const field of name === undefined ? fields : [{ name }])
        graph.flow(value, members.assigned(scope, field.name));
      if (name === undefined) graph.flow(value, store.cellsOfClass(scope).contents.items);
    }
  }

  /** Merges all calls of a group into one, which takes only functions and possible readers, and returns a group. */
  private callGroup(group: Group, site: ReaderCall): void {
    const { store, graph } = this;
    if (group === store.escaped) return;
    const { given, results } = remember(this.groupCalls, group, () => {
      const call = { given: new Cell(true, store.overflowOfCalls), results: newGroup("objects") };
      this.groupCalls.set(call.results, call);
      const args = (["*", "**"] as const).map((form) => ({ form, value: call.given }));
      this.call(group.members, { args, result: call.results.members, isOfGroup: true });
      return call;
    });
    for (const { value } of site.args) graph.flow(value && this.handedOn(value), given);
    store.addGroup(site.result, results);
  }

  private handedOn(argument: Cell): Cell {
    return remember(this.handed, argument, () => {
      const cell = new Cell(true, this.store.overflowOfCalls);
      this.graph.flow(this.store.externalReadersIn(argument), cell);
      this.graph.watch(argument, (value) => value.kind === "function" && this.graph.add(cell, value));
      // A module is not passed on, so assume that some callee lists its names.
      this.store.read(argument, NAMES);
      return cell;
    });
  }

  private enter({ scope, skips }: FunctionValue, { args, result }: ReaderCall): void {
    const { store, graph } = this;
    const { returned, passedOn } = store.cellsOfFunction(scope);
    graph.flow(returned, result);
    const parameters = "parameters" in scope.node ? scope.node.parameters : [];
    const open = skips === 1 && parameters[0]?.form !== "*" ? parameters.slice(1) : parameters;
    const leading = skips === 0 ? [] : [skips === 1 ? RECEIVER : SOME_ARGUMENTS];
    const { parameterOf, unplaced } = bindArguments(parameters, [...leading, ...args], skips === 1);
    for (const [index, argument] of args.entries()) {
      if (!argument.value) continue;
      const position = leading.length + index;
      const isTarget = (parameter: ast.Parameter): boolean =>
        unplaced.includes(position) ? mayTake(parameter, argument) : parameter === parameters[parameterOf[position]!];
      for (const parameter of open.filter(isTarget)) {
        const name = parameter.name.text;
        graph.flow(
          argument.value,
          isStarred(parameter) ? store.starredBox(scope, name).items : store.variable(scope, name),
        );
        if (passedOn.has(name)) graph.flow(argument.value, result);
      }
    }
  }

  private callExternal(callee: ExternalValue, site: ReaderCall): void {
    const { store, graph } = this;
    const { externals } = store;
    if (externals.isStandard(callee) && !site.isOfGroup && this.model(callee.name, site)) return;
    const result = externals.result(callee, (keyword) => mayHaveKeyword(site, keyword));
    const reading = externals.readingOf(result);
    graph.add(site.result, result);
    for (const { value } of site.args) {
      if (reading) store.read(value, reading);
      else graph.watch(value, this.noteEscape);
    }
    // It may be a decorator, whose result still has the signature of its argument.
    graph.watch(site.args[0]?.value, (first) => {
      const isKept = first.kind === "function" || (first.kind === "class" && reading !== undefined);
      if (isKept || (first.kind === "group" && first.holds === "functions")) graph.add(site.result, first);
    });
  }
}
