// The rules for functions and classes: parameters, decorators, bases and metaclasses.

import type { Scope } from "../../python/binding/model.js";
import { nameOfScope, ownerOf } from "../../python/binding/scopes.js";
import { stringOf } from "../../python/syntax/constants.js";
import { lastName, withoutCalls } from "../../python/syntax/names.js";
import { parseExpression } from "../../python/syntax/parse.js";
import type * as ast from "../../python/syntax/tree.js";
import { walk } from "../../python/syntax/walk.js";
import { positional } from "./calls.js";
import type { Expressions, OpenCall } from "./expressions.js";
import { HARMLESS } from "./externals.js";
import { Cell, type ExternalValue, type TrackedValue } from "./graph.js";
import { hasDecorator } from "./members.js";
import { FIELDS, type Reading } from "./model.js";
import type { Flows } from "./standard-library.js";
import { newBox } from "./store.js";

const TAKES_CLASS = /^__(new|init_subclass|class_getitem)__$/;
const partsOfReadings = new WeakMap<Reading, Reading>();

/** What a reader sees when it is used as a base: the fields of its subclasses, but not their constructors. */
function asBase(reading: Reading | undefined): Reading | undefined {
  if (!reading?.constructors || reading.methods) return reading;
  const part = partsOfReadings.get(reading) ?? { ...FIELDS, assumed: reading.assumed };
  partsOfReadings.set(reading, part);
  return part;
}

function parseQuoted(node: ast.Node): ast.Expression | undefined {
  const text = stringOf(node);
  return text === undefined ? undefined : parseExpression(text);
}

function isLiteralType(node: ast.Node): boolean {
  return node.kind === "Subscript" && lastName(node.value) === "Literal";
}

export class DefinitionRules {
  constructor(
    private readonly flows: Flows,
    private readonly expressions: Expressions,
    private readonly openCalls: OpenCall[],
  ) {}

  define(node: ast.FunctionDef | ast.Lambda | ast.ClassDef, body: Scope, scope: Scope): void {
    const { store, calls, namespaces } = this.flows;
    const { graph } = store;
    if (node.kind === "ClassDef") this.defineClass(node, body, scope);
    else this.defineFunction(node, body, scope);
    let subject = graph.holding(node.kind === "ClassDef" ? store.object("class", body) : store.function(body));
    if (node.kind === "Lambda") {
      graph.flow(this.expressions.cellOf(node.body, body), store.cellsOfFunction(body).returned);
      return graph.flow(subject, this.expressions.cellOf(node, scope));
    }
    for (const decorator of node.decorators.toReversed()) {
      const callees = this.expressions.cellOf(decorator, scope) ?? new Cell();
      const site = { args: positional(subject), result: new Cell(), scope };
      calls.call(callees, site);
      this.expressions.linkWrapper(decorator, subject, scope);
      const inner = withoutCalls(decorator);
      const name = inner.kind === "Attribute" ? inner.name.text : "";
      if (!/^([gs]etter|deleter)$/.test(name)) this.openCalls.push({ callees, name, site, isDecorator: true });
      // Whatever a decorator returns may still lead to the original.
      graph.flow(subject, site.result);
      subject = site.result;
    }
    graph.flow(subject, namespaces.target(node.name.text, scope));
  }

  receiverOf(body: Scope): ast.Parameter | undefined {
    const isMethod = body.node.kind === "FunctionDef" && ownerOf(body)?.kind === "class";
    const first = isMethod && !hasDecorator(body, /^staticmethod$/) ? body.node.parameters[0] : undefined;
    return first?.form === "*" || first?.form === "**" ? undefined : first;
  }

  /** The external objects that an annotation promises, in case the program never shows where they come from. */
  instancesOf(annotation: ast.Expression, scope: Scope, mentioned?: Cell): Cell {
    const { graph, externals } = this.flows.store;
    const instances = new Cell();
    const note = (value: TrackedValue): void => {
      if (value.kind === "class" && mentioned) graph.add(mentioned, value);
      if (value.kind === "external" && !externals.isStandard(value) && externals.result(value) !== HARMLESS)
        graph.add(instances, externals.result(value));
    };
    // What an alias or a generic type names comes as the items of a box.
    const named = new Cell();
    graph.watch(named, (value) => (value.kind === "box" ? graph.flow(value.items, named) : note(value)));
    walk(annotation, (node) => {
      const quoted = parseQuoted(node);
      if (quoted) this.linkQuoted(quoted, scope, named);
      if (node.kind !== "Name" && node.kind !== "Attribute") return node.kind !== "Call" && !isLiteralType(node);
      graph.flow(this.expressions.cellOf(node, scope), named);
      return false;
    });
    return instances;
  }

  /** Links the nodes of a quoted annotation, which the walk over the module does not visit. */
  private linkQuoted(annotation: ast.Expression, scope: Scope, named: Cell): void {
    walk(annotation, (node) => {
      this.expressions.link(node, scope);
      if (node.kind === "Name" || node.kind === "Attribute")
        this.flows.store.graph.flow(this.expressions.cellOf(node, scope), named);
    });
  }

  /** Handles `name = value` in a class. A value such as `Column(...)` shows that the class is a model or its mixin. */
  placeInClass(values: Cell, body: Scope): void {
    const { store, calls } = this.flows;
    const owner = store.graph.holding(store.object("class", body));
    calls.callMethod(values, "__set_name__", positional(owner));
    store.graph.watch(values, (value) => {
      const reading =
        value.kind === "external" && value.name.endsWith(")") ? store.externals.readingOf(value) : undefined;
      if (reading?.fields && !reading.isOwn && reading.assumed?.reason !== "not installed") {
        store.read(owner, reading.assumed ? { ...FIELDS, assumed: reading.assumed } : FIELDS);
      }
    });
  }

  private defineFunction({ parameters }: ast.FunctionDef | ast.Lambda, body: Scope, scope: Scope): void {
    const { store, members } = this.flows;
    const { graph, externals } = store;
    const { returned, mentioned } = store.cellsOfFunction(body);
    if (body.yields.length > 0) graph.add(returned, store.starredBox(body, "yield"));
    for (const { name, form, annotation, default: fallback } of parameters) {
      const cell = store.variable(body, name.text);
      if (form === "*" || form === "**") graph.add(cell, store.starredBox(body, name.text));
      if (annotation) graph.flow(this.instancesOf(annotation, scope, mentioned), cell);
      const defaults = this.expressions.cellOf(fallback, scope);
      graph.flow(defaults, cell);
      // A default such as `Depends(...)` shows who the function is written for.
      graph.watch(fallback?.kind === "Call" ? defaults : undefined, (value) => {
        const reading = value.kind === "external" ? externals.readingOf(value) : undefined;
        if (reading?.parameters && !reading.assumed) store.read(graph.holding(store.function(body)), reading);
      });
    }
    const receiver = this.receiverOf(body);
    if (!receiver) return;
    const owner = ownerOf(body)!;
    const cell = store.variable(body, receiver.name.text);
    const takesClass = hasDecorator(body, /^classmethod$/) || TAKES_CLASS.test(nameOfScope(body));
    if (takesClass) graph.add(cell, store.object("class", owner, true));
    else graph.flow(store.cellsOfClass(owner).selves, cell);
    if (hasDecorator(body, /^setter$/) && parameters[1]) {
      graph.flow(members.assigned(owner, nameOfScope(body)), store.variable(body, parameters[1].name.text));
    }
  }

  private defineClass({ args }: ast.ClassDef, body: Scope, scope: Scope): void {
    const { store, members, calls } = this.flows;
    const { graph } = store;
    const { bases, externalBases, selves } = store.cellsOfClass(body);
    const family = graph.holding(store.object("class", body, true));
    members.declareClass(body);
    for (const { form, name, value } of args) {
      const cell = this.expressions.cellOf(value, scope);
      if (name?.text === "metaclass") this.useMetaclass(cell, family);
      if (form === "keyword") continue;
      graph.flow(form === "positional" ? cell : calls.itemsOf(cell), bases);
      if (cell)
        this.openCalls.push({
          callees: cell,
          name: "",
          site: { args: positional(family), result: new Cell() },
          isDecorator: true,
        });
      if (value.kind !== "Call" || lastName(value.callee) === "namedtuple") continue;
      // A base that is made by a call, as by `with_metaclass`, may be anything that the call is given.
      store.read(family, FIELDS);
      for (const argument of value.args) graph.flow(this.expressions.cellOf(argument.value, scope), bases);
    }
    graph.watch(bases, (base) => {
      if (base.kind === "external") {
        graph.add(externalBases, store.externals.result(base));
        store.read(family, this.readingOfBase(base));
      }
      if (base.kind === "group") store.read(family, FIELDS);
      if (base.kind !== "class" || base.scope === body) return;
      const inherited = store.cellsOfClass(base.scope);
      graph.add(inherited.subclasses, store.object("class", body));
      graph.flow(inherited.externalBases, externalBases);
      graph.watch(selves, (made) => made.kind === "class" && graph.add(inherited.selves, made));
    });
  }

  private readingOfBase(base: ExternalValue): Reading | undefined {
    const { externals } = this.flows.store;
    return asBase(externals.readingOf(externals.result(base)));
  }

  /** A metaclass of the program gets the namespace, where any annotation shows as a new key. */
  private useMetaclass(metaclasses: Cell | undefined, family: Cell): void {
    const { store, members, calls } = this.flows;
    const { graph } = store;
    if (metaclasses)
      this.openCalls.push({
        callees: metaclasses,
        name: "",
        site: { args: positional(family), result: new Cell() },
        isDecorator: true,
      });
    graph.watch(metaclasses, (metaclass) => {
      if (metaclass.kind === "external") return store.read(family, this.readingOfBase(metaclass));
      store.read(family, FIELDS);
      if (metaclass.kind === "class") graph.flow(family, store.cellsOfClass(metaclass.scope).selves);
      const namespace = newBox();
      members.getAll(family, "", namespace.items);
      calls.call(graph.holding(metaclass), {
        args: positional(undefined, undefined, graph.holding(namespace)),
        result: new Cell(),
      });
    });
  }
}
