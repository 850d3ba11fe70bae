// Finds the modules whose names some code lists, from inside or outside, and so would see a new one.

import { lookUp } from "../../python/binding/lookup.js";
import type { NameSymbol, Scope } from "../../python/binding/model.js";
import { walkWithScopes } from "../../python/binding/scopes.js";
import type { ImportResolver } from "../../python/imports/resolver.js";
import type { SourceModule } from "../../python/project/model.js";
import type * as ast from "../../python/syntax/tree.js";
import { NameOrigins } from "./origins.js";

const MAY_LIST = /\b(dir|vars|locals|globals|__dict__|getmembers(_static)?)\b/;
const LISTS_ARGUMENT = /^(builtins\.(dir|vars)|inspect\.getmembers(_static)?)$/;
const LISTING_METHODS = ["items", "keys", "values", "copy"];

type Value = readonly [ast.Expression, Scope];

/** Whether the code asks a namespace for one name that it already knows. */
function isLookUp(parent: ast.Node): boolean {
  return parent.kind === "Subscript" || (parent.kind === "Attribute" && !LISTING_METHODS.includes(parent.name.text));
}

function listsOwnNames({ callee, args }: ast.Call, scope: Scope): boolean {
  if (callee.kind !== "Name" || args.length > 0) return false;
  const atTopLevel = (scope.kind === "comprehension" ? scope.parent : scope)?.kind === "module";
  return callee.id === "globals" || (atTopLevel && ["dir", "vars", "locals"].includes(callee.id));
}

class Search {
  readonly listed = new Set<SourceModule>();
  /** The expressions whose names are listed. It grows as they are traced back. */
  private readonly subjects: Value[] = [];
  /** What is assigned or passed to each variable and parameter. */
  private readonly values = new Map<NameSymbol, Value[]>();
  private readonly origins: NameOrigins;

  constructor(private readonly imports: ImportResolver) {
    this.origins = new NameOrigins(imports);
  }

  run(modules: readonly SourceModule[]): void {
    for (const module of modules) if (MAY_LIST.test(module.text)) this.findListings(module);
    if (this.subjects.length === 0) return;
    for (const module of modules) this.collectValues(module);
    for (const [node, scope] of this.subjects) this.trace(node, scope);
  }

  private findListings(module: SourceModule): void {
    walkWithScopes(this.imports.bound(module), (node, scope, parent) => {
      if (isLookUp(parent)) return;
      if (node.kind === "Attribute" && node.name.text === "__dict__") this.subjects.push([node.value, scope]);
      if (node.kind !== "Call") return;
      const [first] = node.args;
      if (listsOwnNames(node, scope)) this.listed.add(module);
      if (first && LISTS_ARGUMENT.test(this.origins.nameOf(node, scope))) this.subjects.push([first.value, scope]);
    });
  }

  private collectValues(module: SourceModule): void {
    walkWithScopes(this.imports.bound(module), (node, scope) => {
      const assign = (target: ast.Expression, value: ast.Expression): void => {
        if (target.kind === "Name") this.addValue(lookUp(scope, target.id), [value, scope]);
      };
      if (node.kind === "Assign") for (const target of node.targets) assign(target, node.value);
      if (node.kind === "AnnAssign" && node.value) assign(node.target, node.value);
      if (node.kind === "For" || node.kind === "ForClause") assign(node.target, node.iterable);
      if (node.kind === "Call" && node.args.length > 0) this.collectArguments(node, scope);
    });
  }

  private collectArguments({ callee, args }: ast.Call, scope: Scope): void {
    for (const { node, symbols, parent } of this.origins.definitionsOf(callee, scope)) {
      if (node.kind !== "FunctionDef") continue;
      args.forEach(({ name, value }, index) => {
        // A method may or may not be bound.
        const byPosition = node.parameters.slice(index, index + (parent?.kind === "class" ? 2 : 1));
        for (const { text } of name ? [name] : byPosition.map((each) => each.name)) {
          this.addValue(symbols.get(text), [value, scope]);
        }
      });
    }
  }

  private addValue(symbol: NameSymbol | undefined, value: Value): void {
    if (!symbol) return;
    const known = this.values.get(symbol);
    if (known) known.push(value);
    else this.values.set(symbol, [value]);
  }

  /** A display stands for its items, as a loop may list each of them. */
  private trace(node: ast.Expression, scope: Scope): void {
    if (node.kind === "Tuple" || node.kind === "List" || node.kind === "Set") {
      for (const item of node.items) this.subjects.push([item, scope]);
    }
    const referent = this.imports.expression(node, scope);
    const module = referent?.kind === "module" ? referent.module : this.loadedByName(node, scope);
    if (module) this.listed.add(module);
    if (referent?.kind !== "symbol") return;
    for (const value of this.values.get(referent.symbol) ?? []) this.subjects.push(value);
    this.values.delete(referent.symbol);
  }

  /** `sys.modules[name]` and `import_module(name)`. */
  private loadedByName(node: ast.Expression, scope: Scope): SourceModule | undefined {
    if (node.kind !== "Subscript" && node.kind !== "Call") return undefined;
    if (!/^(sys\.modules|importlib\.import_module|\w+\.__import__)$/.test(this.origins.nameOf(node, scope))) {
      return undefined;
    }
    const name = node.kind === "Call" ? node.args[0]?.value : node.index;
    if (name?.kind === "Name" && name.id === "__name__") return scope.module;
    if (name?.kind !== "Constant" || name.value.type !== "str") return undefined;
    const dotted = name.value.value.replace(/^\.+/, "");
    return this.imports.project.resolveImport(scope.module, dotted, name.value.value.length - dotted.length);
  }
}

export function findListedModules(imports: ImportResolver): ReadonlySet<SourceModule> {
  const search = new Search(imports);
  search.run(imports.project.modules);
  return search.listed;
}
