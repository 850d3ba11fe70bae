// Finds where the program itself asks for annotations, or lists a namespace in which they or an import would show.

import type { Scope } from "../../python/binding/model.js";
import { stringOf } from "../../python/syntax/constants.js";
import { lastName } from "../../python/syntax/names.js";
import type * as ast from "../../python/syntax/tree.js";
import { isAnnotationsAttribute, isAnnotationsName } from "./annotation-syntax.js";
import type { Expressions } from "./expressions.js";
import type { Cell } from "./graph.js";
import { OWN_ANNOTATIONS } from "./known-packages.js";
import { NAMES, type Reading } from "./model.js";
import type { Store } from "./store.js";

/** Listing a namespace counts as reading, since the first annotation in a body adds the key `__annotations__`. */
const LISTED: Reading = { fields: true, globals: true, isOwn: true };
const LISTING_CALL = /^(vars|dir|getmembers(_static)?)$/;
const LISTING_METHOD = /^(items|keys|values|copy)$/;
/** Tests in a loop that would skip `__annotations__`, such as `name.startswith("_")` or `callable(value)`. */
const FILTER =
  /startswith\(\(?["']|\[(0|:1|:2)\] *[!=]= *["']_|isupper\(|isinstance\(|callable\(|inspect\.is|\bis(function|method|class)\b/;
const HAS_LISTING = new Set<ast.Node["kind"]>(["Comprehension", "For"]);

/** The object whose namespace `node` is, as `x.__dict__` or `vars(x)`. */
function namespaceOwner(node: ast.Expression): ast.Expression | undefined {
  if (node.kind === "Attribute") return node.name.text === "__dict__" ? node.value : undefined;
  return node.kind === "Call" && lastName(node.callee) === "vars" ? node.args[0]?.value : undefined;
}

/** The object whose annotations `node` fetches. */
function annotationsOwner(node: ast.Node): ast.Expression | undefined {
  if (node.kind === "Attribute") return isAnnotationsAttribute(node) ? node.value : undefined;
  if (node.kind === "Subscript")
    return isAnnotationsName(stringOf(node.index)) ? namespaceOwner(node.value) : undefined;
  if (node.kind !== "Call") return undefined;
  const [first, second] = node.args.map(({ value }) => value);
  if (isAnnotationsName(stringOf(second)) && lastName(node.callee) !== "setattr") return first;
  return isAnnotationsName(stringOf(first)) && node.callee.kind === "Attribute"
    ? namespaceOwner(node.callee.value)
    : undefined;
}

export class Introspection {
  /** Nodes to ignore: listings in a loop with a filter, and copies of annotations. A parent is visited first. */
  private readonly filtered = new Set<ast.Node>();
  private readonly copies = new Set<ast.Node>();

  constructor(
    private readonly store: Store,
    private readonly expressions: Expressions,
  ) {}

  note(node: ast.Node, scope: Scope, parent: ast.Node): void {
    const { store } = this;
    const of = (child: ast.Expression | undefined): Cell | undefined => this.expressions.cellOf(child, scope);
    if (node.kind === "Assign") this.noteCopy(node, scope);
    if (HAS_LISTING.has(node.kind)) this.noteFilter(node as ast.For | ast.Comprehension, scope);
    if (node.kind === "Name" && isAnnotationsName(node.id)) {
      store.read(store.graph.holding(store.module(scope.module)), OWN_ANNOTATIONS);
      if (scope.kind === "class") store.read(store.graph.holding(store.object("class", scope)), OWN_ANNOTATIONS);
    }
    if (!this.copies.has(node)) store.read(of(annotationsOwner(node)), OWN_ANNOTATIONS);
    // An import can have any name and any value, so no filter is sure to keep it out.
    if (node.kind === "Attribute" && !isLookUp(parent)) store.read(of(namespaceOwner(node)), NAMES);
    if (node.kind === "Call" && !isLookUp(parent) && listsOwnNames(node, scope))
      store.read(store.graph.holding(store.module(scope.module)), NAMES);
    if (this.filtered.has(node) || !isListing(node, parent)) return;
    const owner = node.kind === "Call" ? node.args[0]?.value : node.value;
    const showsClass = node.kind === "Call" && lastName(node.callee) !== "vars";
    store.graph.watch(of(owner), (value) => {
      if (
        value.kind === "class" ||
        value.kind === "module" ||
        value.kind === "group" ||
        (value.kind === "instance" && showsClass)
      ) {
        store.read(store.graph.holding(value), LISTED);
      }
    });
  }

  /** `wrapper.__annotations__ = original.__annotations__` makes a wrapper, as `functools.wraps` does. */
  private noteCopy({ targets, value }: ast.Assign, scope: Scope): void {
    for (const target of targets) {
      if (target.kind !== "Attribute" || !isAnnotationsAttribute(target)) continue;
      this.copies.add(target).add(value);
      const [wrapper, original] = [target.value, annotationsOwner(value)].map((each) =>
        this.expressions.cellOf(each, scope),
      );
      this.store.wraps(wrapper, original);
    }
  }

  private noteFilter(loop: ast.For | ast.Comprehension, { module }: Scope): void {
    for (const { iterable } of loop.kind === "For" ? [loop] : loop.clauses) {
      // Unwrap the iterable layer by layer, as in `sorted(vars(x).items())`.
      const layers: ast.Expression[] = [];
      for (let layer: ast.Expression | undefined = iterable; layer?.kind === "Call" || layer?.kind === "Attribute";) {
        layers.push(layer);
        layer = layer.kind === "Attribute" ? layer.value : (layer.args[0]?.value ?? layer.callee);
      }
      const listings = layers.filter((layer) => isListing(layer, loop));
      if (listings.length === 0 || !FILTER.test(module.text.slice(loop.start, loop.end))) continue;
      for (const listing of listings) this.filtered.add(listing);
    }
  }
}

/** Whether the code asks a namespace for one name that it already knows. */
export function isLookUp(parent: ast.Node): boolean {
  return parent.kind === "Subscript" || (parent.kind === "Attribute" && !LISTING_METHOD.test(parent.name.text));
}

function listsOwnNames({ callee, args }: ast.Call, scope: Scope): boolean {
  if (callee.kind !== "Name" || args.length > 0) return false;
  const atTopLevel = (scope.kind === "comprehension" ? scope.parent : scope)?.kind === "module";
  return callee.id === "globals" || (atTopLevel && ["dir", "vars", "locals"].includes(callee.id));
}

function isListing(node: ast.Node, parent: ast.Node): node is ast.Call | ast.Attribute {
  const isNamespace =
    node.kind === "Call"
      ? LISTING_CALL.test(lastName(node.callee)) && node.args.length === 1
      : node.kind === "Attribute" && node.name.text === "__dict__";
  if (!isNamespace || isLookUp(parent)) return false;
  return parent.kind !== "Compare" || isAnnotationsName(stringOf(parent.left)) || !parent.operators[0]!.endsWith("in");
}
