// The generators of OpenAPI schemas for Django REST framework, which find methods by names that a serializer gives.

import type { Scope } from "../binding/model.js";
import { nameOfScope } from "../binding/scopes.js";
import type { BoundProgram } from "../spelling/import-tracer.js";
import { withoutCalls } from "../spelling/origins.js";
import { lastName } from "../syntax/names.js";
import { walk } from "../syntax/walk.js";
import { textOf } from "./annotation-syntax.js";
import { FUNCTIONS, type Reading } from "./model.js";
import type { Packages } from "./packages.js";
import type { Store } from "./store.js";

/** Settings name them in strings, so an import is not to be expected. */
const GENERATORS = ["drf_spectacular", "drf_yasg"];
const RESULT: Reading = { result: true };

/** The names of the methods and properties that stand behind the fields of a serializer or filter set. */
function namesGivenBy({ node }: Scope): string[] {
  const names: string[] = [];
  walk(node, (inner) => {
    for (const part of textOf(inner)?.split(".") ?? []) names.push(part);
    if (inner.kind === "Assign" || inner.kind === "AnnAssign") {
      const field = lastName(inner.kind === "Assign" ? inner.targets[0]! : inner.target);
      if (inner.value?.kind === "Call") names.push(field, `get_${field}`);
    }
    return inner.kind !== "FunctionDef";
  });
  return names;
}

function isAbout({ node }: Scope, pattern: RegExp): boolean {
  if (node.kind !== "ClassDef") return false;
  const made = node.body.flatMap((each) => (each.kind === "Assign" && each.value.kind === "Call" ? each.value : []));
  return [...node.args.map(({ value }) => value), ...made].some((each) => pattern.test(lastName(withoutCalls(each))));
}

export function readSchemaMethods(program: BoundProgram, packages: Packages, store: Store): void {
  const { modules } = program.project;
  const isUsed = (name: string): boolean =>
    !packages.isDeclaredHarmless(name) &&
    (packages.isInstalled(name) || modules.some(({ text }) => text.includes(name)));
  if (!GENERATORS.some(isUsed)) return;
  const classes = modules.flatMap((module) =>
    [...program.bound(module).scopes.values()].filter(({ kind }) => kind === "class"),
  );
  for (const [pattern, reading] of [
    [/Serializer|ReadOnlyField/, RESULT],
    [/Filter(Set)?$/, FUNCTIONS],
  ] as const) {
    const names = new Set(classes.filter((each) => isAbout(each, pattern)).flatMap(namesGivenBy));
    for (const method of classes.flatMap(({ children }) => children)) {
      if (method.kind === "function" && names.has(nameOfScope(method))) {
        store.read(store.graph.holding(store.function(method)), reading);
      }
    }
  }
}
