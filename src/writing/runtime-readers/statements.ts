// The rule for each statement, and for whatever else binds a name.

import { lookUp } from "../../python/binding/lookup.js";
import type { BoundModule, Scope } from "../../python/binding/model.js";
import { walkWithScopes } from "../../python/binding/scopes.js";
import { lastName } from "../../python/syntax/names.js";
import type * as ast from "../../python/syntax/tree.js";
import { walk } from "../../python/syntax/walk.js";
import { DefinitionRules } from "./definitions.js";
import { Expressions, type OpenCall } from "./expressions.js";
import { Cell } from "./graph.js";
import { Introspection, isLookUp } from "./introspection.js";
import { OWN_SIGNATURE } from "./members.js";
import type { Flows } from "./standard-library.js";
import { newBox } from "./store.js";

/** The number of fields in the result of `getfullargspec`. The last one holds the annotations. */
const FULL_ARGUMENT_SPEC = 7;

class Statements {
  private readonly expressions: Expressions;
  private readonly definitions: DefinitionRules;
  private readonly introspection: Introspection;

  constructor(
    private readonly flows: Flows,
    private readonly bound: BoundModule,
    openCalls: OpenCall[],
  ) {
    this.expressions = new Expressions(flows, bound.scopes, openCalls);
    this.definitions = new DefinitionRules(flows, this.expressions, openCalls);
    this.introspection = new Introspection(flows.store, this.expressions);
  }

  run(): void {
    this.flows.members.declareModule(this.bound.scope);
    walkWithScopes(this.bound, (node, scope, parent) => {
      if (parent.kind !== "Call" && (node.kind === "Name" || node.kind === "Attribute"))
        this.flows.store.usedAsValues.add(lastName(node));
      this.introspection.note(node, scope, parent);
      this.expressions.link(node, scope, isLookUp(parent));
      this.link(node, scope);
    });
  }

  private link(node: ast.Node, scope: Scope): void {
    const { store, calls, namespaces, members } = this.flows;
    const { graph } = store;
    const of = (child: ast.Expression | undefined): Cell | undefined => this.expressions.cellOf(child, scope);
    switch (node.kind) {
      case "FunctionDef":
      case "Lambda":
      case "ClassDef": {
        const body = this.bound.scopes.get(node);
        return body && this.definitions.define(node, body, scope);
      }
      case "Assign":
        for (const target of node.targets) this.assignExpression(target, node.value, scope);
        return;
      case "AnnAssign":
        this.assign(node.target, this.definitions.instancesOf(node.annotation, scope), scope);
        return node.value && this.assignExpression(node.target, node.value, scope);
      case "TypeAlias":
        return this.assign(node.name, of(node.value), scope);
      case "NamedExpr":
        return this.assign(node.target, of(node.value), scope);
      case "AugAssign":
        if (node.operator !== "+" && node.operator !== "|") return;
        return graph.watch(of(node.value), (value) => {
          if (value.kind !== "box") return;
          calls.storeItem(of(node.target), undefined, value.items);
          this.assign(node.target, graph.holding(value), scope);
        });
      case "For":
      case "ForClause":
        return this.assign(node.target, calls.itemsOf(of(node.iterable)), scope);
      case "WithItem":
        return node.target && this.assign(node.target, this.entered(of(node.manager)), scope);
      case "Match":
        return this.capture(node, scope);
      case "Return":
        return this.linkReturn(node.value, scope);
      case "Yield":
      case "YieldFrom":
        return graph.flow(
          node.kind === "Yield" ? of(node.value) : calls.itemsOf(of(node.value)),
          store.starredBox(scope, "yield").items,
        );
      case "Import":
      case "ImportFrom":
        for (const [name, source, member] of namespaces.bindingsOf(node, scope.module)) {
          if (member === undefined) graph.add(namespaces.target(name, scope), source);
          else members.getFrom(source, member, namespaces.target(name, scope));
        }
        return;
      default:
        return;
    }
  }

  private entered(managers: Cell | undefined): Cell {
    const { store, calls } = this.flows;
    const entered = calls.callMethod(managers, "__enter__", []);
    calls.callMethod(managers, "__aenter__", [], entered);
    // A generator under `contextmanager` gives what it yields.
    store.graph.watch(managers, (manager) => {
      if (manager.kind === "box") store.graph.flow(manager.items, entered);
      else store.graph.add(entered, manager);
    });
    return entered;
  }

  private capture({ subject, cases }: ast.Match, scope: Scope): void {
    const { store, calls, members } = this.flows;
    const whole = this.expressions.cellOf(subject, scope);
    const parts = new Cell();
    store.graph.flow(whole, parts);
    store.graph.flow(calls.itemsOf(parts), parts);
    for (const { pattern } of cases) {
      walk(pattern, (node) => {
        if (node.kind === "MatchClass") for (const { text } of node.keywordNames) members.get(whole, text, parts);
        if (node.kind === "MatchAs" || node.kind === "MatchStar")
          return node.name && this.assign(node.name, parts, scope);
      });
    }
  }

  private linkReturn(value: ast.Expression | undefined, scope: Scope): void {
    const { store } = this.flows;
    const symbol = value?.kind === "Name" ? lookUp(scope, value.id) : undefined;
    const [first, second] = symbol?.scope === scope ? symbol.declarations : [];
    const { returned, passedOn } = store.cellsOfFunction(scope);
    const parameter = first?.kind === "parameter" && !second ? first.node : undefined;
    const isPlain = parameter && !parameter.default && parameter.form !== "*" && parameter.form !== "**";
    if (isPlain && parameter !== this.definitions.receiverOf(scope)) passedOn.add(parameter.name.text);
    else store.graph.flow(this.expressions.cellOf(value, scope), returned);
  }

  private assignExpression(target: ast.Expression, value: ast.Expression, scope: Scope): void {
    const isPaired =
      target.kind === "Tuple" &&
      value.kind === "Tuple" &&
      target.items.length === value.items.length &&
      ![...target.items, ...value.items].some(({ kind }) => kind === "Starred");
    if (isPaired) target.items.forEach((item, index) => this.assignExpression(item, value.items[index]!, scope));
    else this.assign(target, this.expressions.cellOf(value, scope), scope);
  }

  private assign(target: ast.Expression, value: Cell | undefined, scope: Scope): void {
    const { store, calls, members, namespaces } = this.flows;
    const { graph } = store;
    const of = (child: ast.Expression): Cell | undefined => this.expressions.cellOf(child, scope);
    if (target.kind === "Subscript") return calls.storeItem(of(target.value), of(target.index), value);
    if (!value) return;
    if (target.kind === "Attribute") return members.set(of(target.value), target.name.text, value);
    if (target.kind === "Name") {
      if (scope.kind === "class") this.definitions.placeInClass(value, scope);
      return graph.flow(value, namespaces.target(target.id, scope));
    }
    if (target.kind === "Starred") {
      const box = newBox();
      graph.flow(value, box.items);
      return this.assign(target.value, graph.holding(box), scope);
    }
    if (target.kind !== "Tuple" && target.kind !== "List") return;
    // The pairs from `items`, `zip` and `enumerate` are flattened, so a target may get the value itself or its items.
    const parts = new Cell();
    graph.flow(value, parts);
    graph.flow(calls.itemsOf(value), parts);
    for (const item of target.items) this.assign(item, parts, scope);
    const last = target.items.length === FULL_ARGUMENT_SPEC ? target.items.at(-1) : undefined;
    if (last?.kind !== "Name" || last.id.startsWith("_")) return;
    graph.watch(value, (each) => each.kind === "signature" && store.read(each.of, OWN_SIGNATURE));
  }
}

export function linkModule(flows: Flows, bound: BoundModule, openCalls: OpenCall[]): void {
  new Statements(flows, bound, openCalls).run();
}
