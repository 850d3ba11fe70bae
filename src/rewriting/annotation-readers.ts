// Finds the functions, classes and modules whose annotations some code reads at run time.

import type { NameSymbol, Scope } from "../binding/model.js";
import { nameOfScope, outermostFunction, outwardsFrom, ownerOf, walkWithScopes } from "../binding/scopes.js";
import type { SourceModule } from "../project/model.js";
import { topPackageOf } from "../spelling/import-tracer.js";
import { isInProgram, type Origins, withoutCalls } from "../spelling/origins.js";
import type * as ast from "../syntax/tree.js";

/** Libraries that act on the annotations of what they decorate or are given. */
const FRAMEWORKS = new Set([
  ..."argh beartype cyclopts defopt discord fastapi fastmcp injector litestar mcp".split(" "),
  ..."multimethod ninja plum pydantic strawberry typeguard typer".split(" "),
]);
/** `getargspec`, which Python has up to 3.10, refuses an annotated function. */
const READING_CALL = /^(typing|typing_extensions|inspect|annotationlib)\.(get_type_hints|get_annotations|getargspec)$/;
const SIGNATURE_FIELDS = new Set(["annotation", "annotations", "return_annotation"]);
const MAY_READ = /__annotations__|get_type_hints|get_annotations|getargspec|\.(return_)?annotations?\b/;

/** A call or decorator, and the expressions that it is given. */
interface Handover {
  readonly callee: ast.Expression;
  readonly scope: Scope;
  readonly values: readonly ast.Expression[];
  readonly decorated?: Scope;
}

function isFramework(dottedName: string): boolean {
  return FRAMEWORKS.has(topPackageOf(dottedName));
}

function itemsOf(node: ast.Expression): readonly ast.Expression[] {
  if (node.kind === "Dict") return node.entries.flatMap((entry) => itemsOf(entry.value));
  return node.kind === "List" || node.kind === "Tuple" || node.kind === "Set" ? node.items.flatMap(itemsOf) : [node];
}

function rootOf(node: ast.Expression): ast.Expression {
  let root = withoutCalls(node);
  while (root.kind === "Attribute") root = withoutCalls(root.value);
  return root;
}

function isAnnotationsAttribute(node: ast.Node): boolean {
  return node.kind === "Attribute" && node.name.text === "__annotations__";
}

class Search {
  /** The bodies whose annotations are read. */
  readonly read = new Set<Scope>();
  /** Classes that read the annotations of their own subclasses or instances. */
  readonly readingClasses = new Set<Scope>();
  /** Functions and classes that read the annotations of what they are given, or keep it for one that does. */
  private readonly receivers = new Set<Scope>();
  private readonly receivingMethods = new Set<string>();
  private readonly handovers: Handover[] = [];
  private usesFramework = false;

  constructor(private readonly origins: Origins) {}

  run(modules: readonly SourceModule[]): void {
    for (const module of modules) if (MAY_READ.test(module.text)) this.findReaders(module);
    const frameworkImport = new RegExp(`\\b(from|import)\\s+(${[...FRAMEWORKS].join("|")})\\b`);
    this.usesFramework = modules.some((module) => frameworkImport.test(module.text));
    if (this.receivers.size === 0 && !this.usesFramework) return;
    for (const module of modules) this.collectHandovers(module);
    let pending = this.handovers;
    for (let known = -1; known < this.receivers.size;) {
      known = this.receivers.size;
      pending = pending.filter((handover) => !this.follow(handover));
    }
  }

  private readsAnnotations(node: ast.Node, scope: Scope, parent: ast.Node): boolean {
    // `wrapper.__annotations__ = wrapped.__annotations__` only passes them on.
    if (parent.kind === "Assign" && parent.targets.some(isAnnotationsAttribute)) return false;
    if (isAnnotationsAttribute(node)) return true;
    if (node.kind === "Attribute") return SIGNATURE_FIELDS.has(node.name.text) && /\binspect\b/.test(scope.module.text);
    if (node.kind === "Call") return READING_CALL.test(this.origins.nameOf(node.callee, scope));
    const isKey = node.kind === "Constant" && (parent.kind === "Argument" || parent.kind === "Subscript");
    return isKey && node.value.type === "str" && node.value.value === "__annotations__";
  }

  private findReaders(module: SourceModule): void {
    const bound = this.origins.tracer.bound(module);
    const readers = new Set<Scope>();
    const unitOf = (scope: Scope): Scope => outermostFunction(scope) ?? bound.scope;
    walkWithScopes(bound, (node, scope, parent) => {
      if (node.kind === "Name" && node.id === "__annotations__") this.read.add(bound.scope).add(scope);
      if (!this.readsAnnotations(node, scope, parent)) return;
      readers.add(unitOf(scope));
      if (node.kind === "Attribute" && isAnnotationsAttribute(node)) this.markRead([node.value], scope);
      if (node.kind === "Call")
        this.markRead(
          node.args.map((arg) => arg.value),
          scope,
        );
    });
    for (const reader of readers) if (reader.kind === "function") this.addReader(reader);

    // A registry is a module variable that a reader uses: whatever goes into it may be read.
    const users = new Map<NameSymbol, Set<Scope>>();
    const stores: [NameSymbol, ast.Expression, Scope][] = [];
    walkWithScopes(bound, (node, scope) => {
      const variable = node.kind === "Name" && this.moduleVariable(node, scope);
      if (variable) users.set(variable, (users.get(variable) ?? new Set<Scope>()).add(unitOf(scope)));
      if (
        node.kind === "Call" &&
        readers.has(unitOf(scope)) &&
        this.origins.nameOf(node, scope).startsWith("inspect.")
      ) {
        this.markRead(
          node.args.map((arg) => arg.value),
          scope,
        );
      }
      for (const [target, value] of storesIn(node)) {
        const registry = this.moduleVariable(rootOf(target), scope);
        if (registry) stores.push([registry, value, scope]);
      }
    });
    for (const [registry, value, scope] of stores) {
      if (![...(users.get(registry) ?? [])].some((user) => readers.has(user))) continue;
      this.markRead([value], scope);
      if (unitOf(scope).kind === "function") this.addReceiver(unitOf(scope));
    }
  }

  private moduleVariable(node: ast.Expression, scope: Scope): NameSymbol | undefined {
    const referent = node.kind === "Name" ? this.origins.tracer.name(node.id, scope) : undefined;
    const symbol = isInProgram(referent) ? referent.symbol : undefined;
    return symbol?.scope.kind === "module" && symbol.declarations[0]?.kind === "variable" ? symbol : undefined;
  }

  /** The other methods of a class can keep a function on the instance for the one that reads it. */
  private addReader(reader: Scope): void {
    this.addReceiver(reader);
    const owner = ownerOf(reader);
    if (owner?.kind !== "class") return;
    this.readingClasses.add(owner);
    for (const method of owner.children) if (method.kind === "function") this.addReceiver(method);
  }

  private addReceiver(receiver: Scope): void {
    this.receivers.add(receiver);
    const owner = ownerOf(receiver);
    if (owner?.kind !== "class") return;
    const name = nameOfScope(receiver);
    if (["__init__", "__new__", "__call__"].includes(name)) this.receivers.add(owner);
    else this.receivingMethods.add(name);
  }

  private collectHandovers(module: SourceModule): void {
    walkWithScopes(this.origins.tracer.bound(module), (node, scope) => {
      if (node.kind === "Call" && node.args.length > 0) {
        this.handovers.push({ callee: node.callee, scope, values: node.args.map((arg) => arg.value) });
      } else if ("decorators" in node) {
        const decorated = this.origins.tracer.bodyOf(node, module);
        for (const callee of node.decorators) this.handovers.push({ callee, scope, values: [], decorated });
      }
    });
  }

  /** Returns whether the callee reads annotations. */
  private follow(handover: Handover): boolean {
    const { scope, values, decorated } = handover;
    const isOwnReader = this.reachesReceiver(handover);
    if (!isOwnReader && !this.reachesFramework(handover)) return false;
    if (decorated) this.markBody(decorated);
    this.markRead(values, scope);
    const caller = outermostFunction(scope);
    if (caller && isOwnReader && values.some((value) => this.isParameter(value, scope))) this.addReceiver(caller);
    return true;
  }

  private reachesReceiver({ callee, scope }: Handover): boolean {
    const inner = withoutCalls(callee);
    const definitions = this.origins.definitionsOf(inner, scope);
    if (definitions.length > 0) return definitions.some((each) => this.receivers.has(each));
    const isLibrary = this.origins.tracer.expression(inner, scope) !== undefined;
    return inner.kind === "Attribute" && !isLibrary && this.receivingMethods.has(inner.name.text);
  }

  private reachesFramework({ callee, scope, decorated }: Handover): boolean {
    if (!this.usesFramework) return false;
    const libraries = this.origins.librariesBehind(callee, scope);
    // `@app.get(...)` where `app` is a parameter or an attribute: in such a program, assume the worst.
    const inner = withoutCalls(callee);
    const isUntraced = libraries.length === 0 && inner.kind === "Attribute" && this.isParameter(rootOf(inner), scope);
    return libraries.some(isFramework) || (decorated !== undefined && isUntraced);
  }

  private isParameter(node: ast.Expression, scope: Scope): boolean {
    if (node.kind !== "Name") return false;
    return [...outwardsFrom(scope)].some((each) => each.symbols.get(node.id)?.declarations[0]?.kind === "parameter");
  }

  private markRead(values: readonly ast.Expression[], scope: Scope): void {
    for (const value of values.flatMap(itemsOf)) {
      for (const body of this.origins.definitionsOf(value, scope)) this.markBody(body);
    }
  }

  /** The signature of a class is that of its constructor. */
  private markBody(body: Scope): void {
    this.read.add(body);
    if (body.kind !== "class") return;
    for (const method of body.children) if (nameOfScope(method) === "__init__") this.read.add(method);
  }
}

/** The `[container, value]` pairs of `container[key] = value`, `container = value` and `container.add(value)`. */
function storesIn(node: ast.Node): [ast.Expression, ast.Expression][] {
  if (node.kind === "Assign") return node.targets.map((target) => [target, node.value]);
  if (node.kind === "AnnAssign" || node.kind === "AugAssign") return node.value ? [[node.target, node.value]] : [];
  const isStore =
    node.kind === "Call" &&
    node.callee.kind === "Attribute" &&
    ["append", "add", "insert", "extend", "update", "setdefault"].includes(node.callee.name.text);
  return isStore ? node.args.map((arg) => [node.callee, arg.value]) : [];
}

export interface AnnotationReaders {
  /** The bodies of the functions, classes and modules whose annotations are read. */
  readonly read: ReadonlySet<Scope>;
  /** Classes with a method that reads annotations, which may be those of a subclass. */
  readonly readingClasses: ReadonlySet<Scope>;
}

export function findAnnotationReaders(origins: Origins): AnnotationReaders {
  const search = new Search(origins);
  search.run(origins.tracer.project.modules);
  return search;
}
