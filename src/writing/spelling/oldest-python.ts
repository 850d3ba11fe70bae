// The oldest Python that has to evaluate a module's annotations.
// A module that cannot even be imported before 3.10 needs no quotes for the sake of 3.9.

import { reachableFrom } from "../../common/lists.js";
import { append } from "../../common/maps.js";
import { modulesNamedBy, prefixesOf } from "../../python/project/import-paths.js";
import type { Project, SourceModule } from "../../python/project/model.js";
import { lastName } from "../../python/syntax/names.js";
import type * as ast from "../../python/syntax/tree.js";
import { someNode, walk } from "../../python/syntax/walk.js";
import { isImportStatement } from "./file-layout.js";

/** The minor versions that change what an annotation can evaluate, newest first. */
const UNION_OPERATOR = 10;
const BUILT_IN_SUBSCRIPTS = 9;
const CONTAINERS = new Set(["list", "dict", "set", "frozenset", "tuple", "type"]);

const provenMinors = new WeakMap<Project, ReadonlyMap<SourceModule, number>>();

export function oldestMinorFor(project: Project, module: SourceModule): number {
  const { version, oldestMinor } = project.target;
  if (oldestMinor >= Math.min(version[1], UNION_OPERATOR)) return oldestMinor;
  if (!provenMinors.has(project)) provenMinors.set(project, proveMinors(project));
  return Math.min(version[1], Math.max(oldestMinor, provenMinors.get(project)!.get(module) ?? 0));
}

function proveMinors(project: Project): Map<SourceModule, number> {
  const sources = project.modules.filter(({ isStub }) => !isStub);
  const importers = new Map<SourceModule | undefined, SourceModule[]>();
  for (const module of sources) for (const each of alwaysLoadedBy(project, module)) append(importers, each, module);
  const own = new Map(sources.map((module) => [module, minorNeededBy(module.tree)]));
  const minors = new Map<SourceModule, number>();
  for (const minor of [BUILT_IN_SUBSCRIPTS, UNION_OPERATOR]) {
    const needing = sources.filter((module) => own.get(module) === minor);
    for (const module of reachableFrom(needing, (each) => importers.get(each))) minors.set(module, minor);
  }
  return minors;
}

/** The module's parent packages, and what it imports outside any `if`, `try` or function. */
function alwaysLoadedBy(project: Project, module: SourceModule): (SourceModule | undefined)[] {
  const packages = prefixesOf(module.importName).map((name) => ({ module: name, level: 0 }));
  const imported = module.tree.body.filter(isImportStatement).flatMap(modulesNamedBy);
  return [...packages, ...imported].map((each) => project.resolveImport(module, each.module, each.level));
}

function minorNeededBy(tree: ast.Module): number {
  let minor = someNode(tree, isRecentSyntax) ? UNION_OPERATOR : 0;
  const isPostponed = tree.body.some((each) => each.kind === "ImportFrom" && each.module === "__future__");
  for (const annotation of isPostponed ? [] : annotationsAlwaysEvaluated(tree.body)) {
    walk(annotation, (node) => {
      if (node.kind === "BinOp" && node.operator === "|") minor = UNION_OPERATOR;
      if (node.kind === "Subscript" && node.value.kind === "Name" && CONTAINERS.has(node.value.id))
        minor = Math.max(minor, BUILT_IN_SUBSCRIPTS);
      // Metadata and literals may hold any expression, such as a union of flags.
      return node.kind !== "Call" && !(node.kind === "Subscript" && /^(Annotated|Literal)$/.test(lastName(node.value)));
    });
  }
  return minor;
}

/** Whether the syntax needs Python 3.10 or later. */
function isRecentSyntax(node: ast.Node): boolean {
  if (node.kind === "Try") return node.isStar;
  if (node.kind === "FormatString") return node.template;
  return node.kind === "Match" || node.kind === "TypeAlias" || node.kind === "TypeParameter";
}

function annotationsAlwaysEvaluated(body: readonly ast.Statement[]): ast.Expression[] {
  return body.flatMap((statement) => {
    if (statement.kind === "ClassDef") return annotationsAlwaysEvaluated(statement.body);
    if (statement.kind === "AnnAssign") return [statement.annotation];
    if (statement.kind !== "FunctionDef") return [];
    return [...statement.parameters.map(({ annotation }) => annotation), statement.returns].filter((each) => !!each);
  });
}
