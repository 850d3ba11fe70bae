import { bindModule } from "../../src/python/binding/bind.js";
import { referenceKey } from "../../src/python/binding/lookup.js";
import type { BoundModule, FlowNode, Scope } from "../../src/python/binding/model.js";
import { loadProject, type ProjectOptions } from "../../src/python/project/load.js";
import type { ModuleRole } from "../../src/python/project/model.js";
import type * as ast from "../../src/python/syntax/tree.js";
import { walk } from "../../src/python/syntax/walk.js";

export type Settings = Pick<ProjectOptions, "pythonVersion" | "platform"> & { role?: ModuleRole; file?: string };

export function bind(text: string, { role = "target", file = "m.py", ...options }: Settings = {}): BoundModule {
  const indent = /^\n( *)/.exec(text)?.[1] ?? "";
  const source = text.replaceAll(`\n${indent}`, "\n").replace(/^\n/, "");
  const { modules, skipped, target } = loadProject({ files: { [file]: source }, ...options });
  if (!modules[0]) throw new Error(JSON.stringify(skipped));
  return bindModule({ ...modules[0], role }, target);
}

export function lineOf({ source }: BoundModule, node: ast.Span): number {
  return source.lines.position(node.start).line;
}

export function allScopes(scope: Scope): Scope[] {
  return [scope, ...scope.children.flatMap(allScopes)];
}

/** One line for each scope, with its symbols and the lines that declare them: `function: x@2,4 y@`. */
export function symbols(text: string, settings?: Settings): string[] {
  const bound = bind(text, settings);
  return allScopes(bound.scope).map((scope) => {
    const names = [...scope.symbols.values()].map(
      ({ name, declarations }) => `${name}@${declarations.map(({ node }) => lineOf(bound, node)).join()}`,
    );
    return [`${scope.kind}:`, ...names].join(" ");
  });
}

/** For each `use(reference)`, every way back to an assignment, with the tests on the way: `line 1, not a | line 3`. */
export function uses(text: string, settings?: Settings): string[] {
  const bound = bind(text, settings);
  const answers: string[] = [];
  walk(bound.source.tree, (node) => {
    if (node.kind !== "Call" || referenceKey(node.callee) !== "use" || !node.args[0]) return;
    const reference = node.args[0].value;
    const flow = bound.flowAt.get(reference);
    const ways = flow ? waysBack(bound, flow, referenceKey(reference), new Set()) : ["unreachable"];
    answers.push([...new Set(ways)].sort().join(" | "));
  });
  return answers;
}

function waysBack(bound: BoundModule, flow: FlowNode, key: string | undefined, loops: ReadonlySet<FlowNode>): string[] {
  const textOf = (node: ast.Span): string => bound.source.text.slice(node.start, node.end);
  const through = (antecedent: FlowNode, step: string): string[] =>
    waysBack(bound, antecedent, key, loops).map((way) => way + step);
  switch (flow.kind) {
    case "start":
    case "unreachable":
      return [flow.kind];
    case "assignment":
      if (flow.key !== key) return through(flow.antecedent, "");
      return [`${flow.deletes ? "deleted" : "line"} ${String(lineOf(bound, flow.node))}`];
    case "condition":
      return through(flow.antecedent, `, ${flow.outcome ? "" : "not "}${textOf(flow.test)}`);
    case "pattern":
      return through(flow.antecedent, `, ${flow.outcome ? "" : "not "}case ${textOf(flow.pattern)}`);
    case "call":
      if (flow.isExit) return through(flow.antecedent, `, swallowed by ${textOf(flow.call)}`);
      return through(flow.antecedent, referenceKey(flow.call.callee) === "use" ? "" : `, ${textOf(flow.call)}`);
    case "join":
      if (loops.has(flow)) return [];
      return flow.antecedents.flatMap((antecedent) =>
        waysBack(bound, antecedent, key, flow.isLoop ? new Set([...loops, flow]) : loops),
      );
  }
}
