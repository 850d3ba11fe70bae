// Finds what the target of `explain` stands for. It needs no types, so a wrong target is refused before inference.

import { resolve } from "node:path";
import { nearestNames } from "../../common/suggestions.js";
import { lookUp } from "../../python/binding/lookup.js";
import type { BoundModule, NameSymbol, Scope } from "../../python/binding/model.js";
import { contains, ownerOf, pathOf, walkWithScopes } from "../../python/binding/scopes.js";
import { DefinitionResolver } from "../../python/declarations/resolver.js";
import { UsageError } from "../../python/project/errors.js";
import type { Project, SourceModule } from "../../python/project/model.js";
import { renderLineAt } from "../../python/project/places.js";
import type * as ast from "../../python/syntax/tree.js";

const PLACE = /^(.+?):(?:cell ?(\d+):)?(\d+)(?::(\d+))?$/;
const MAX_SUGGESTIONS = 3;

/** The nodes that can carry the answer for one parameter, return, variable or attribute. */
export type Subject = readonly ast.Node[];

/** One node that can carry an answer. */
interface TargetNode {
  readonly node: ast.Node;
  /** What a column has to point at. */
  readonly handle: ast.Span;
  /** Such as `pkg.mod.func:param`. Sites of one variable or attribute share it. */
  readonly name: string;
  /** The name of the function, for a part of its signature. */
  readonly signature?: string;
}

function qualified(scope: Scope, ...members: string[]): string {
  return [scope.module.importName, pathOf(scope), ...members].filter(Boolean).join(".");
}

function signatureSites(scope: Scope): TargetNode[] {
  const { node } = scope;
  if (scope.kind === "typeParameters" || (node.kind !== "FunctionDef" && node.kind !== "Lambda")) return [];
  const signature = qualified(scope);
  const end = node.kind === "Lambda" ? node.start + "lambda".length : node.name.end;
  return [
    ...node.parameters.map((each) => ({ node: each, handle: each, name: `${signature}:${each.name.text}`, signature })),
    { node, handle: { start: node.start, end }, name: `${signature}:return`, signature },
  ];
}

function variableSites({ scope, name, declarations }: NameSymbol): TargetNode[] {
  return declarations
    .filter(({ kind }) => kind === "variable")
    .map(({ node }) => ({ node, handle: node, name: qualified(scope, name) }));
}

/** The class whose instance `owner` is, where that is the first parameter of a method. */
function classOfReceiver(owner: ast.Expression, scope: Scope): Scope | undefined {
  const method = owner.kind === "Name" ? lookUp(scope, owner.id)?.scope : undefined;
  if (owner.kind !== "Name" || method?.node.kind !== "FunctionDef") return undefined;
  const around = ownerOf(method);
  return around?.kind === "class" && method.node.parameters[0]?.name.text === owner.id ? around : undefined;
}

function attributeSites(scope: Scope): TargetNode[] {
  return scope.memberAssignments.map(({ target }) => {
    const owner = classOfReceiver(target.value, scope);
    const written = scope.module.text.slice(target.start, target.end);
    return {
      node: target,
      handle: target,
      name: owner ? qualified(owner, target.name.text) : qualified(scope, written),
    };
  });
}

function sitesOf(module: BoundModule): TargetNode[] {
  const scopes = new Set([module.scope, ...module.scopes.values()]);
  return [...scopes].flatMap((scope) => [
    ...signatureSites(scope),
    ...[...scope.symbols.values()].flatMap(variableSites),
    ...attributeSites(scope),
  ]);
}

function nodesNamed(sites: readonly TargetNode[], name: string): Subject {
  return sites.filter((site) => site.name === name).map(({ node }) => node);
}

function suggesting(written: string, names: readonly string[]): string {
  const nearest = nearestNames(written, names).slice(0, MAX_SUGGESTIONS);
  return nearest.length === 0 ? "" : `; nearest: ${nearest.join(", ")}`;
}

function subjectsNamed(target: string, modules: readonly BoundModule[]): Subject[] {
  const sites = modules.flatMap(sitesOf);
  const wanted = target.replace(/:\*{1,2}/, ":");
  const parts = sites.filter(({ name, signature }) => signature && (signature === wanted || name === wanted));
  if (parts.length > 0) return parts.map(({ node }) => [node]);
  const nodes = nodesNamed(sites, wanted.replace(":", "."));
  if (nodes.length > 0) return [nodes];
  const names = sites.map(({ name, signature }) => (wanted.includes(":") ? name : (signature ?? name)));
  throw new UsageError(`no function, parameter, variable or attribute is called ${target}${suggesting(wanted, names)}`);
}

/** For a place that binds nothing: the variables and attributes that it reads, and the result that it returns. */
function subjectsUsed(module: BoundModule, sites: readonly TargetNode[], isAt: (span: ast.Span) => boolean): Subject[] {
  const subjects: Subject[] = [];
  walkWithScopes(module, (node, scope) => {
    if (node.kind === "Name" && isAt(node)) {
      const declarations = lookUp(scope, node.id)?.declarations ?? [];
      subjects.push(
        declarations.filter(({ kind }) => kind === "parameter" || kind === "variable").map((each) => each.node),
      );
    } else if (node.kind === "Attribute" && isAt(node.name)) {
      const owner = classOfReceiver(node.value, scope);
      if (owner) subjects.push(nodesNamed(sites, qualified(owner, node.name.text)));
    } else if (node.kind === "Return" && isAt({ start: node.start, end: node.start + "return".length })) {
      subjects.push([scope.node]);
    }
  });
  return subjects.filter((nodes) => nodes.length > 0);
}

/** The line of the module's text that a place means, or 0 if its cell has no such line. */
function lineMeant({ notebook, lines, displayPath }: SourceModule, cell: string | undefined, line: number): number {
  if (!notebook && cell === undefined) return line;
  if (!notebook) throw new UsageError(`${displayPath} is no notebook, and has no cells`);
  if (cell === undefined)
    throw new UsageError(`a place in a notebook needs its cell, as in ${displayPath}:cell1:${line}`);
  const found = notebook.cells.find(({ number }) => number === Number(cell));
  if (!found) throw new UsageError(`${displayPath} has no code in cell ${cell}; cells of every kind count, from 1`);
  const meant = found.firstLine + line - 1;
  return lines.lineStart(meant) < found.end ? meant : 0;
}

function subjectsAt(target: string, module: BoundModule, line: number, column: number | undefined): Subject[] {
  const { lines } = module.source;
  const characters = line > 0 ? [...lines.lineText(line)] : [];
  const isOnLine = (span: ast.Span): boolean => lines.position(span.start).line === line;
  const isAt = (span: ast.Span): boolean =>
    column === undefined
      ? isOnLine(span)
      : column >= 1 &&
        column <= characters.length &&
        contains(span, lines.lineStart(line) + characters.slice(0, column - 1).join("").length);
  const sites = sitesOf(module);
  const bound = sites.filter(({ handle }) => isAt(handle)).map(({ node }) => [node]);
  const subjects = bound.length > 0 ? bound : subjectsUsed(module, sites, isAt);
  if (subjects.length > 0) return subjects;
  const nearest = sites
    .map(({ name, handle }) => ({ name, handle, ...lines.position(handle.start) }))
    .sort((a, b) => Math.abs(a.line - line) - Math.abs(b.line - line) || a.column - b.column)
    .slice(0, MAX_SUGGESTIONS)
    .map((site) => `${site.name} (${renderLineAt(module.source, site.handle.start)}:${site.column})`);
  throw new UsageError(
    `nothing at ${target} has a type to explain${nearest.length > 0 ? `; nearest: ${nearest.join(", ")}` : ""}`,
  );
}

/** The class that a target names, or whose first line it points at. */
export function findClass(project: Project, target: string, cwd: string): ast.ClassDef | undefined {
  const resolver = new DefinitionResolver(project);
  const [, file, cell, line] = PLACE.exec(target) ?? [];
  const scopes = project.modules
    .filter(({ role }) => role === "target")
    .flatMap((module) => [...resolver.bound(module).scopes.values()]);
  const isMeant = (scope: Scope): boolean =>
    file === undefined
      ? qualified(scope) === target
      : scope.module.path === resolve(cwd, file) &&
        scope.module.lines.position(scope.node.start).line === lineMeant(scope.module, cell, Number(line));
  return scopes.find((scope) => scope.kind === "class" && isMeant(scope))?.node as ast.ClassDef | undefined;
}

/** Throws `UsageError`, with the nearest names, for a target that stands for nothing. */
export function findSubjects(project: Project, target: string, cwd: string): Subject[] {
  const resolver = new DefinitionResolver(project);
  const modules = project.modules.filter(({ role }) => role === "target");
  const [, file, cell, line, column] = PLACE.exec(target) ?? [];
  if (file === undefined)
    return subjectsNamed(
      target,
      modules.map((module) => resolver.bound(module)),
    );

  const path = resolve(cwd, file);
  const module = modules.find((each) => each.path === path);
  if (module)
    return subjectsAt(
      target,
      resolver.bound(module),
      lineMeant(module, cell, Number(line)),
      column === undefined ? undefined : Number(column),
    );
  const skipped = project.skipped.find(({ displayPath }) => resolve(cwd, displayPath) === path);
  if (skipped) throw new UsageError(`${file} had to be skipped: ${skipped.reason}`);
  const files = modules.map(({ displayPath }) => displayPath);
  throw new UsageError(`${file} is not among the files whose types are inferred${suggesting(file, files)}`);
}
