// Finds the methods whose annotations Django REST framework's schema generators read, by the names in serializers.

import type { Scope } from "../../python/binding/model.js";
import { nameOfScope } from "../../python/binding/scopes.js";
import type { ImportResolver } from "../../python/imports/resolver.js";
import { stringOf } from "../../python/syntax/constants.js";
import { lastName, withoutCalls } from "../../python/syntax/names.js";
import { targetsOf } from "../../python/syntax/targets.js";
import type * as ast from "../../python/syntax/tree.js";
import { walk } from "../../python/syntax/walk.js";
import { FUNCTIONS, type Reading } from "./model.js";
import type { Packages } from "./packages.js";
import type { Store } from "./store.js";

/** Django's settings name these packages in strings, so the program may never import them. */
const GENERATORS = ["drf_spectacular", "drf_yasg"];
const RESULT: Reading = { result: true };

/** The names of the methods and properties that may stand behind the fields of a serializer or filter set. */
function namesGivenBy(body: Scope, imports: ImportResolver): string[] {
  const names: string[] = [];
  const roots = new Map<ast.Node, Scope>([[body.node, body]]);
  for (const [root, scope] of roots) {
    walk(root, (node) => {
      for (const part of stringOf(node)?.split(".") ?? []) names.push(part);
      if ((node.kind === "Assign" || node.kind === "AnnAssign") && node.value?.kind === "Call") {
        const field = lastName(targetsOf(node)[0]!);
        names.push(field, `get_${field}`);
      }
      // A list of fields may be a constant that stands elsewhere.
      const referent = node.kind === "Name" || node.kind === "Attribute" ? imports.expression(node, scope) : undefined;
      for (const each of referent?.kind === "symbol" ? referent.symbol.declarations : []) {
        const value = each.kind === "variable" && each.scope.module.role !== "library" && each.statement?.value;
        if (value) roots.set(value, each.scope);
      }
      return node.kind !== "FunctionDef";
    });
  }
  return names;
}

function isAbout({ node }: Scope, pattern: RegExp): boolean {
  if (node.kind !== "ClassDef") return false;
  const made = node.body.flatMap((each) => (each.kind === "Assign" && each.value.kind === "Call" ? each.value : []));
  return [...node.args.map(({ value }) => value), ...made].some((each) => pattern.test(lastName(withoutCalls(each))));
}

export function readSchemaMethods(imports: ImportResolver, packages: Packages, store: Store): void {
  const { modules } = imports.project;
  const isUsed = (name: string): boolean =>
    !packages.isDeclaredHarmless(name) &&
    (packages.isInstalled(name) || modules.some(({ text }) => text.includes(name)));
  if (!GENERATORS.some(isUsed)) return;
  const classes = modules.flatMap((module) =>
    [...imports.bound(module).scopes.values()].filter(({ kind }) => kind === "class"),
  );
  for (const [pattern, reading] of [
    [/Serializer|ReadOnlyField/, RESULT],
    [/Filter(Set)?$/, FUNCTIONS],
  ] as const) {
    const names = new Set(
      classes.filter((each) => isAbout(each, pattern)).flatMap((each) => namesGivenBy(each, imports)),
    );
    for (const method of classes.flatMap(({ children }) => children)) {
      if (method.kind === "function" && names.has(nameOfScope(method))) {
        store.read(store.graph.holding(store.function(method)), reading);
      }
    }
  }
}
