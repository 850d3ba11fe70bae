// Rewrites source with answers that a test states, so that no case depends on inference.

import { expect } from "vitest";
import type { Scope } from "../../src/python/binding/model.js";
import { nameOfScope, outwardsFrom } from "../../src/python/binding/scopes.js";
import { Declarations } from "../../src/python/declarations/declarations.js";
import type { Answer } from "../../src/inference/answers/model.js";
import { loadProject, type ProjectOptions } from "../../src/python/project/load.js";
import { findReaders } from "../../src/writing/runtime-readers/find.js";
import type { ReaderOptions } from "../../src/writing/runtime-readers/model.js";
import { readerEnvironmentOf } from "../../src/writing/runtime-readers/environment.js";
import { rewrite } from "../../src/writing/rewriting/rewrite.js";
import { parseExpression } from "../../src/python/syntax/parse.js";
import type * as ast from "../../src/python/syntax/tree.js";
import { walk } from "../../src/python/syntax/walk.js";
import * as make from "../../src/python/types/factory.js";
import type { ClassInfo, Type } from "../../src/python/types/model.js";
import { type Files, folderWith, runPython } from "../harness.js";

function pathOf(scope: Scope, ...rest: string[]) {
  return [...[...outwardsFrom(scope)].map(nameOfScope).filter(Boolean).reverse(), ...rest].join(".");
}

function dotted(node: ast.Expression): string {
  return node.kind === "Attribute" ? `${dotted(node.value)}.${node.name.text}` : (node as ast.Name).id;
}

/**
 * Reads types written with full names. `T`, `U` and `P` are inferred variables, as are `B[bound]` and
 * `C[constraints]`; `Self[class]` is `Self`.
 */
function typeReader(declarations: Declarations, scopes: Scope[]) {
  const variables = new Map<string, Type>();
  const classNamed = (name: string): ClassInfo => {
    const body = scopes.find((each) => each.kind === "class" && `${each.module.name}.${pathOf(each)}` === name);
    return body
      ? declarations.classOf(body)
      : declarations.standardClass(name.includes(".") ? name : `builtins.${name}`);
  };
  const read = (node: ast.Expression, owner: string): Type => {
    const each = (nodes: readonly ast.Expression[]) => nodes.map((inner) => read(inner, owner));
    if (node.kind === "BinOp") return make.union(each([node.left, node.right]));
    if (node.kind === "Constant") {
      const { value } = node;
      return "value" in value ? make.literal(classNamed(value.type), value.value as string) : make.NONE;
    }
    const name = dotted(node.kind === "Subscript" ? node.value : node);
    const items = node.kind !== "Subscript" ? [] : node.index.kind === "Tuple" ? node.index.items : [node.index];
    const [first, second] = items;
    if (name === "Any" || name === "Never") return name === "Any" ? make.UNKNOWN : make.NEVER;
    if (name === "Self") return make.selfInstance(classNamed(dotted(first)));
    if (name === "type") return make.classObject(read(first, owner));
    if (name === "Fixed") return make.tuple(each(items));
    if (name === "Callable") {
      const returns = read(second, owner);
      if (first.kind === "List") return make.simpleCallable(each(first.items), returns);
      const spec = read(first, owner);
      return make.callable({
        parameters: undefined,
        parameterSpec: spec.kind === "typeVariable" ? spec : undefined,
        returns,
      });
    }
    if (!/^[TUPBC]$/.test(name)) return make.instance(classNamed(name), each(items));
    const details = {
      B: { bound: each(items)[0] },
      C: { constraints: each(items) },
      P: { form: "ParamSpec" as const },
    };
    const key = `${owner} ${name}`;
    if (!variables.has(key)) variables.set(key, make.newTypeVariable(name, details[name as "B"]));
    return variables.get(key)!;
  };
  return (text: string, owner: string) => read(parseExpression(text)!, owner);
}

/** Every slot of a scope, by its name: `return` for the result, and `self.x` as `x`. */
function slotsOf(scope: Scope) {
  const slots: [string, Pick<Answer, "kind" | "node" | "statement">][] = [];
  const { node } = scope;
  if (node.kind === "FunctionDef" || node.kind === "Lambda") {
    slots.push(["return", { kind: "return", node }]);
    for (const each of node.parameters) slots.push([each.name.text, { kind: "parameter", node: each }]);
  }
  walk(node, (statement) => {
    const target = statement.kind === "Assign" ? statement.targets[0] : undefined;
    if (statement.kind === "Assign" && target?.kind === "Name") {
      slots.push([target.id, { kind: "variable", node: target, statement }]);
    } else if (statement.kind === "Assign" && target?.kind === "Attribute") {
      slots.push([target.name.text, { kind: "attribute", node: target, statement }]);
    }
    return statement === node || !("decorators" in statement);
  });
  return slots;
}

/** `wanted` maps `function.slot`, or `module:function.slot` outside `main.py`, to a type. */
export function rewriteWith(
  source: string | Files,
  wanted: Record<string, string>,
  options: ProjectOptions & ReaderOptions = {},
) {
  const files = typeof source === "string" ? { "main.py": source } : source;
  const project = loadProject({ files, pythonVersion: "3.10", ...options });
  const declarations = new Declarations(project);
  const bound = declarations.resolver.bound.bind(declarations.resolver);
  const scopes = project.modules.flatMap((module) => [
    ...new Set([bound(module).scope, ...bound(module).scopes.values()]),
  ]);
  const readType = typeReader(declarations, scopes);

  const answers = Object.entries(wanted).map(([key, text]): Answer => {
    for (const scope of scopes) {
      const prefix = scope.module.name === "main" ? "" : `${scope.module.name}:`;
      const slot = slotsOf(scope).find(([name]) => prefix + pathOf(scope, name) === key)?.[1];
      const type = slot && readType(text, key.split(".")[0]);
      if (slot && type) return { ...slot, module: scope.module, scope, type, basis: "inferred", confidence: 1 };
    }
    throw new Error(`no slot ${key}`);
  });
  const readerEnvironment = readerEnvironmentOf({ files, ...options });
  const readers = findReaders({ project, bound }, readerEnvironment);
  const { modules, refused, tally } = rewrite({ project, bound }, answers, readers, { files: readerEnvironment.files });
  expect(refused).toEqual([]);
  const texts = Object.fromEntries(modules.map(({ module, text }) => [module.displayPath, text]));
  const bytes = Object.fromEntries(modules.map(({ module, text }) => [module.displayPath, module.encode(text)]));
  return { main: texts["main.py"], texts, tally, before: files, after: { ...files, ...bytes } };
}

/** As `rewriteWith`, and `main.py` has to print the same afterwards. */
export function rewriteAndRun(...args: Parameters<typeof rewriteWith>) {
  const result = rewriteWith(...args);
  expect(runPython(folderWith(result.after), "main.py")).toBe(runPython(folderWith(result.before), "main.py"));
  return result;
}
