// Where the values behind decorators, callees and base classes come from, as far as names alone can tell.

import type { NameSymbol, Scope } from "../binding/model.js";
import type * as ast from "../syntax/tree.js";
import { dottedNameOf, type Referent, type ImportTracer } from "./import-tracer.js";

/** Enough for `app = create_app()`, whose result is a subclass of a framework's class. */
const MAX_STEPS = 6;

export function withoutCalls(node: ast.Expression): ast.Expression {
  let inner = node;
  while (inner.kind === "Call" || inner.kind === "Subscript")
    inner = inner.kind === "Call" ? inner.callee : inner.value;
  return inner;
}

export function isInProgram(referent: Referent | undefined): referent is Extract<Referent, { kind: "symbol" }> {
  return referent?.kind === "symbol" && referent.symbol.scope.module.role !== "library";
}

export interface Ancestry {
  /** The body of the class itself, then those of its ancestors, in libraries too. */
  readonly bodies: ReadonlySet<Scope>;
  /** The dotted names of all its bases, direct or not. */
  readonly names: ReadonlySet<string>;
  /** Whether some base is not a class statement that can be found. */
  readonly isIncomplete: boolean;
}

export class Origins {
  private readonly libraries = new Map<NameSymbol, readonly string[]>();
  private readonly ancestries = new Map<Scope, Ancestry>();

  constructor(readonly tracer: ImportTracer) {}

  /** The dotted name of `functools.wraps` for `@wraps(f)`; empty where there is none. */
  nameOf(node: ast.Expression, scope: Scope): string {
    const referent = this.tracer.expression(withoutCalls(node), scope);
    return referent ? dottedNameOf(referent) : "";
  }

  /** The bodies of the functions and classes of the program that `node` names. */
  definitionsOf(node: ast.Expression, scope: Scope): Scope[] {
    const referent = this.tracer.expression(node, scope) ?? this.ownMember(node, scope);
    return isInProgram(referent) ? this.bodiesOf(referent.symbol) : [];
  }

  /** The dotted names of the library definitions that `node` derives from: `fastapi.FastAPI` for `app.get("/")`. */
  librariesBehind(node: ast.Expression, scope: Scope, steps = MAX_STEPS): readonly string[] {
    let inner = withoutCalls(node);
    let referent = this.tracer.expression(inner, scope);
    while (!referent && inner.kind === "Attribute") {
      inner = withoutCalls(inner.value);
      referent = this.tracer.expression(inner, scope);
    }
    if (!referent || steps === 0) return [];
    if (referent.kind !== "symbol" || referent.symbol.scope.module.role === "library") return [dottedNameOf(referent)];
    const { symbol } = referent;
    const known = this.libraries.get(symbol);
    if (known) return known;
    this.libraries.set(symbol, []);
    const found = this.sourcesOf(symbol).flatMap(([source, where]) => this.librariesBehind(source, where, steps - 1));
    this.libraries.set(symbol, [...new Set(found)]);
    return found;
  }

  ancestryOf(body: Scope): Ancestry {
    const known = this.ancestries.get(body);
    if (known) return known;
    const ancestry = { bodies: new Set([body]), names: new Set<string>(), isIncomplete: false };
    for (const { node, parent } of ancestry.bodies) {
      if (node.kind !== "ClassDef" || !parent) continue;
      for (const { value } of node.args.filter((arg) => arg.form !== "keyword")) {
        const referent = this.tracer.expression(withoutCalls(value), parent);
        const name = referent ? dottedNameOf(referent) : "";
        const bodies = referent?.kind === "symbol" ? this.bodiesOf(referent.symbol) : [];
        const classes = bodies.filter((each) => each.kind === "class");
        ancestry.names.add(name);
        for (const each of classes) ancestry.bodies.add(each);
        if (classes.length === 0 && !/^(typing|typing_extensions|collections)\./.test(name))
          ancestry.isIncomplete = true;
      }
    }
    this.ancestries.set(body, ancestry);
    return ancestry;
  }

  private bodiesOf({ declarations }: NameSymbol): Scope[] {
    return declarations.flatMap((each) =>
      each.kind === "function" || each.kind === "class" ? (this.tracer.bodyOf(each.node, each.scope.module) ?? []) : [],
    );
  }

  /** `self.name`, inside a method. */
  private ownMember(node: ast.Expression, scope: Scope): Referent | undefined {
    if (node.kind !== "Attribute" || node.value.kind !== "Name" || scope.node.kind !== "FunctionDef") return undefined;
    if (scope.parent?.kind !== "class" || scope.node.parameters[0]?.name.text !== node.value.id) return undefined;
    const owner = [...this.ancestryOf(scope.parent).bodies].find((body) => body.symbols.has(node.name.text));
    const symbol = owner?.symbols.get(node.name.text);
    return symbol && { kind: "symbol", symbol };
  }

  /** The expressions that give a symbol its value: what is assigned, returned or inherited from. */
  private sourcesOf(symbol: NameSymbol): [ast.Expression, Scope][] {
    const sources: [ast.Expression, Scope][] = [];
    for (const each of symbol.declarations) {
      if (each.kind === "variable" && each.statement?.value) sources.push([each.statement.value, each.scope]);
      if (each.kind === "class") for (const { value } of each.node.args) sources.push([value, each.scope]);
    }
    for (const body of this.bodiesOf(symbol)) {
      for (const { value } of body.returns) if (value) sources.push([value, body]);
    }
    return sources;
  }
}
