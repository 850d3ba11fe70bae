// The rule for each expression. A rule only links the cell of its node to those of its children, in any order.

import { remember } from "../../common/maps.js";
import type { Scope } from "../../python/binding/model.js";
import { outwardsFrom } from "../../python/binding/scopes.js";
import { lastName } from "../../python/syntax/names.js";
import type * as ast from "../../python/syntax/tree.js";
import { type ReaderArgument, positional, type ReaderCall } from "./calls.js";
import { Cell } from "./graph.js";
import { addNamedModule, type Flows, showSignatures } from "./standard-library.js";
import { newBox } from "./store.js";

/** These never hold a function, a class or an object that matters. */
const PLAIN = new Set<ast.Node["kind"]>(["Constant", "FormatString", "Compare", "UnaryOp", "Slice", "Yield"]);

const TYPE_FORM = /^(Annotated|Optional|Union)$/;

/** A call of a method, or a decorator, whose callee may turn out to have no known value. */
export interface OpenCall {
  readonly callees: Cell;
  /** The method's name, or empty if the callee is a bare name. */
  readonly name: string;
  readonly site: ReaderCall;
  readonly isDecorator: boolean;
}

export class Expressions {
  private readonly cells = new Map<ast.Node, Cell>();

  constructor(
    private readonly flows: Flows,
    private readonly scopes: ReadonlyMap<ast.Node, Scope>,
    private readonly openCalls: OpenCall[],
  ) {}

  cellOf(node: ast.Expression | undefined, scope: Scope): Cell | undefined {
    if (!node || PLAIN.has(node.kind)) return undefined;
    if (node.kind === "Name") return this.flows.namespaces.value(node.id, scope);
    return remember(this.cells, node, () => new Cell());
  }

  link(node: ast.Node, scope: Scope, isLookUp = false): void {
    const { store, calls } = this.flows;
    const { graph } = store;
    const of = (child: ast.Expression | undefined): Cell | undefined => this.cellOf(child, scope);
    switch (node.kind) {
      case "Attribute":
        return this.linkAttribute(node, scope);
      case "Call":
        return this.linkCall(node, scope, isLookUp);
      case "Subscript":
        this.linkLoadedModule(node, scope);
        // An alias such as `Annotated[Options, Depends()]` holds the classes that it names.
        if (TYPE_FORM.test(lastName(node.value))) return this.linkDisplay(of(node)!, [of(node.index)], false);
        return graph.flow(calls.itemsOf(of(node.value)), of(node));
      case "Starred":
        return graph.flow(calls.itemsOf(of(node.value)), of(node));
      case "Tuple":
      case "List":
      case "Set":
        return this.linkDisplay(
          of(node)!,
          node.items.map(of),
          node.items.length === 0 ? node.kind !== "Tuple" : node.kind === "List",
        );
      case "Dict": {
        const parts = node.entries.flatMap(({ key, value }) =>
          key ? [of(key), of(value)] : [calls.itemsOf(of(value))],
        );
        return this.linkDisplay(of(node)!, parts, true);
      }
      case "Comprehension": {
        const inner = this.scopes.get(node) ?? scope;
        return this.linkDisplay(of(node)!, [this.cellOf(node.key, inner), this.cellOf(node.element, inner)], true);
      }
      case "BoolOp":
        for (const value of node.values) graph.flow(of(value), of(node));
        return;
      case "IfExp":
        graph.flow(of(node.body), of(node));
        return graph.flow(of(node.orElse), of(node));
      case "BinOp":
        return this.linkOperator(node, scope);
      case "Await":
      case "NamedExpr":
        return graph.flow(of(node.value), of(node));
      case "FormatString":
        for (const value of node.values) showSignatures(this.flows, of(value));
        return;
      case "Compare":
        if (node.operators.some((each) => each === "==" || each === "!=")) showSignatures(this.flows, of(node.left));
        return;
      default:
        return;
    }
  }

  /** Handles `wraps(original)(wrapper)`, for any function whose name ends in `wraps`. */
  linkWrapper(callee: ast.Expression, wrapper: Cell | undefined, scope: Scope): void {
    if (callee.kind !== "Call" || !lastName(callee.callee).endsWith("wraps")) return;
    this.flows.store.wraps(wrapper, this.cellOf(callee.args[0]?.value, scope));
  }

  /** `sys.modules[name]`. */
  private linkLoadedModule(node: ast.Subscript, scope: Scope): void {
    const { store } = this.flows;
    const cell = this.cellOf(node, scope)!;
    const isOwn = lastName(node.index) === "__name__";
    if (isOwn && lastName(node.value) === "modules") return store.graph.add(cell, store.module(scope.module));
    if (!isOwn && node.index.kind !== "Constant") return;
    store.graph.watch(this.cellOf(node.value, scope), (table) => {
      if (table.kind === "external" && table.name === "sys.modules")
        addNamedModule(this.flows, node.index, scope, cell);
    });
  }

  private linkDisplay(cell: Cell, parts: readonly (Cell | undefined)[], mayGrow: boolean): void {
    const { graph } = this.flows.store;
    if (!mayGrow && !parts.some(Boolean)) return;
    const box = newBox();
    graph.add(cell, box);
    for (const part of parts) graph.flow(part, box.items);
  }

  private linkOperator(node: ast.BinOp, scope: Scope): void {
    const { graph } = this.flows.store;
    const [left, right] = [this.cellOf(node.left, scope), this.cellOf(node.right, scope)];
    if (node.operator === "%") {
      showSignatures(this.flows, right);
      if (node.right.kind === "Tuple") showSignatures(this.flows, this.flows.calls.itemsOf(right));
    }
    if (node.operator !== "+" && node.operator !== "|") return;
    const result = this.cellOf(node, scope)!;
    for (const side of [left, right]) {
      graph.watch(side, (value) => {
        if (value.kind === "box" || (node.operator === "|" && value.kind !== "function")) graph.add(result, value);
      });
    }
    if (node.operator === "|") this.linkPipe(left, right);
  }

  /** An external object may take a function as the other operand of `|`, as in `prompt | parse`, and read it. */
  private linkPipe(left: Cell | undefined, right: Cell | undefined): void {
    const { store } = this.flows;
    for (const [side, other] of [
      [left, right],
      [right, left],
    ]) {
      store.graph.watch(side, (value) => {
        if (value.kind === "external" && value.name.endsWith(")")) store.read(other, store.externals.readingOf(value));
      });
    }
  }

  private linkAttribute(node: ast.Attribute, scope: Scope): void {
    const { store, members } = this.flows;
    const { value, name } = node;
    const cell = this.cellOf(node, scope)!;
    const owner = value.kind === "Call" && lastName(value.callee) === "super" ? classAround(scope) : undefined;
    if (owner) return members.getInherited(owner, name.text, cell);
    if (name.text !== "__dict__") return void members.get(this.cellOf(value, scope), name.text, cell);
    const box = newBox();
    store.graph.add(cell, box);
    members.getAll(this.cellOf(value, scope), "", box.items);
  }

  private linkCall(node: ast.Call, scope: Scope, isLookUp: boolean): void {
    const { store, calls } = this.flows;
    const { callee } = node;
    const args = node.args.map(({ form, name, value }): ReaderArgument => {
      const cell = this.cellOf(value, scope);
      return { form, name: name?.text, value: form === "*" || form === "**" ? calls.itemsOf(cell) : cell, node: value };
    });
    const site = { args, result: this.cellOf(node, scope)!, scope, isLookUp };
    const callees = this.cellOf(callee, scope);
    if (!callees) return;
    calls.call(callees, site);
    this.linkWrapper(callee, args[0]?.value, scope);
    const caller = [...outwardsFrom(scope)].find(({ kind }) => kind === "function");
    if (caller) store.cellsOfFunction(caller).callees.push(callees);
    if (callee.kind !== "Attribute") return;
    const name = callee.name.text;
    const owner = name === "__new__" ? classAround(scope) : undefined;
    if (owner) store.graph.flow(store.cellsOfClass(owner).selves, site.result);
    if (name === "format") for (const { value } of args) showSignatures(this.flows, value);
    // `extend` and `update` store the items of their argument, whereas `append` stores the argument itself.
    if (name === "extend" || name === "update") {
      const items = positional(...args.map(({ value }) => calls.itemsOf(value)));
      const boxMethods = new Cell();
      store.graph.watch(callees, (each) => each.kind === "boxMethod" && store.graph.add(boxMethods, each));
      calls.call(boxMethods, { args: items, result: new Cell() });
    }
    if (args.some(({ value }) => value)) this.openCalls.push({ callees, name, site, isDecorator: false });
  }
}

function classAround(scope: Scope): Scope | undefined {
  return [...outwardsFrom(scope)].find(({ kind }) => kind === "class");
}
