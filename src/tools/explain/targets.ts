// Finds what the target of `explain` stands for. It needs no types, so a wrong target is refused before inference.

import { resolve } from "node:path";
import { nearestNames } from "../../common/suggestions.js";
import { lookUp } from "../../python/binding/lookup.js";
import type { BoundModule, NameSymbol, Scope } from "../../python/binding/model.js";
import { contains, ownerOf, pathOf, walkWithScopes } from "../../python/binding/scopes.js";
import { DefinitionResolver } from "../../python/declarations/resolver.js";
import { UsageError } from "../../python/project/errors.js";
import { renderLineAt } from "../../python/project/locations.js";
import type { Project, SourceModule } from "../../python/project/model.js";
import type * as ast from "../../python/syntax/tree.js";

const FILE_POSITION = /^(.+?):(?:cell ?(\d+):)?(\d+)(?::(\d+))?$/;
const MAX_SUGGESTIONS = 3;

/** The nodes that can carry the answer for one parameter, return, variable or attribute. */
export type SlotNodes = readonly ast.Node[];

/** One node that can carry an answer. */
interface TargetNode {
  readonly node: ast.Node;
  /** The text that a `FILE:LINE:COL` target has to point at. */
  readonly span: ast.Span;
  /** Such as `pkg.mod.func:param`. All nodes of one variable or attribute have the same name. */
  readonly name: string;
  /** The name of the function, for a part of its signature. */
  readonly signature?: string;
}

function qualified(scope: Scope, ...members: string[]): string {
  return [scope.module.importName, pathOf(scope), ...members].filter(Boolean).join(".");
}

function signatureNodes(scope: Scope): TargetNode[] {
  const { node } = scope;
  if (scope.kind === "typeParameters" || (node.kind !== "FunctionDef" && node.kind !== "Lambda")) return [];
  const signature = qualified(scope);
  const end = node.kind === "Lambda" ? node.start + "lambda".length : node.name.end;
  return [
    ...node.parameters.map((each) => ({ node: each, span: each, name: `${signature}:${each.name.text}`, signature })),
    { node, span: { start: node.start, end }, name: `${signature}:return`, signature },
  ];
}

function variableNodes({ scope, name, declarations }: NameSymbol): TargetNode[] {
  return declarations
    .filter(({ kind }) => kind === "variable")
    .map(({ node }) => ({ node, span: node, name: qualified(scope, name) }));
}

/** The class whose instance `owner` is, where that is the first parameter of a method. */
function classOfReceiver(owner: ast.Expression, scope: Scope): Scope | undefined {
  const method = owner.kind === "Name" ? lookUp(scope, owner.id)?.scope : undefined;
  if (owner.kind !== "Name" || method?.node.kind !== "FunctionDef") return undefined;
  const around = ownerOf(method);
  return around?.kind === "class" && method.node.parameters[0]?.name.text === owner.id ? around : undefined;
}

function attributeNodes(scope: Scope): TargetNode[] {
  return scope.memberAssignments.map(({ target }) => {
    const owner = classOfReceiver(target.value, scope);
    const written = scope.module.text.slice(target.start, target.end);
    return {
      node: target,
      span: target,
      name: owner ? qualified(owner, target.name.text) : qualified(scope, written),
    };
  });
}

function targetNodesOf(module: BoundModule): TargetNode[] {
  const scopes = new Set([module.scope, ...module.scopes.values()]);
  return [...scopes].flatMap((scope) => [
    ...signatureNodes(scope),
    ...[...scope.symbols.values()].flatMap(variableNodes),
    ...attributeNodes(scope),
  ]);
}

function nodesNamed(known: readonly TargetNode[], name: string): SlotNodes {
  return known.filter((each) => each.name === name).map(({ node }) => node);
}

function suggesting(written: string, names: readonly string[]): string {
  const nearest = nearestNames(written, names).slice(0, MAX_SUGGESTIONS);
  return nearest.length === 0 ? "" : `; nearest: ${nearest.join(", ")}`;
}

function slotsNamed(target: string, modules: readonly BoundModule[]): SlotNodes[] {
  const known = modules.flatMap(targetNodesOf);
  const wanted = target.replace(/:\*{1,2}/, ":");
  const parts = known.filter(({ name, signature }) => signature && (signature === wanted || name === wanted));
  if (parts.length > 0) return parts.map(({ node }) => [node]);
  const nodes = nodesNamed(known, wanted.replace(":", "."));
  if (nodes.length > 0) return [nodes];
  const names = known.map(({ name, signature }) => (wanted.includes(":") ? name : (signature ?? name)));
  throw new UsageError(`no function, parameter, variable or attribute is called ${target}${suggesting(wanted, names)}`);
}

/** For a place that binds nothing: the variables and attributes that it reads, and the result that it returns. */
function slotsUsed(module: BoundModule, known: readonly TargetNode[], isAt: (span: ast.Span) => boolean): SlotNodes[] {
  const slots: SlotNodes[] = [];
  walkWithScopes(module, (node, scope) => {
    if (node.kind === "Name" && isAt(node)) {
      const declarations = lookUp(scope, node.id)?.declarations ?? [];
      slots.push(
        declarations.filter(({ kind }) => kind === "parameter" || kind === "variable").map((each) => each.node),
      );
    } else if (node.kind === "Attribute" && isAt(node.name)) {
      const owner = classOfReceiver(node.value, scope);
      if (owner) slots.push(nodesNamed(known, qualified(owner, node.name.text)));
    } else if (node.kind === "Return" && isAt({ start: node.start, end: node.start + "return".length })) {
      slots.push([scope.node]);
    }
  });
  return slots.filter((nodes) => nodes.length > 0);
}

/** Turns a line of a notebook's cell into a line of the module's text, or 0 if the cell has no such line. */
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

function slotsAt(target: string, module: BoundModule, line: number, column: number | undefined): SlotNodes[] {
  const { lines } = module.source;
  const characters = line > 0 ? [...lines.lineText(line)] : [];
  const isOnLine = (span: ast.Span): boolean => lines.position(span.start).line === line;
  const isAt = (span: ast.Span): boolean =>
    column === undefined
      ? isOnLine(span)
      : column >= 1 &&
        column <= characters.length &&
        contains(span, lines.lineStart(line) + characters.slice(0, column - 1).join("").length);
  const known = targetNodesOf(module);
  const bound = known.filter(({ span }) => isAt(span)).map(({ node }) => [node]);
  const slots = bound.length > 0 ? bound : slotsUsed(module, known, isAt);
  if (slots.length > 0) return slots;
  const nearest = known
    .map(({ name, span }) => ({ name, span, ...lines.position(span.start) }))
    .sort((a, b) => Math.abs(a.line - line) - Math.abs(b.line - line) || a.column - b.column)
    .slice(0, MAX_SUGGESTIONS)
    .map((each) => `${each.name} (${renderLineAt(module.source, each.span.start)}:${each.column})`);
  throw new UsageError(
    `nothing at ${target} has a type to explain${nearest.length > 0 ? `; nearest: ${nearest.join(", ")}` : ""}`,
  );
}

/** The class that a target names, or whose first line it points at. */
export function findClass(project: Project, target: string, cwd: string): ast.ClassDef | undefined {
  const resolver = new DefinitionResolver(project);
  const [, file, cell, line] = FILE_POSITION.exec(target) ?? [];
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
export function findTargetSlots(project: Project, target: string, cwd: string): SlotNodes[] {
  const resolver = new DefinitionResolver(project);
  const modules = project.modules.filter(({ role }) => role === "target");
  const [, file, cell, line, column] = FILE_POSITION.exec(target) ?? [];
  if (file === undefined)
    return slotsNamed(
      target,
      modules.map((module) => resolver.bound(module)),
    );

  const path = resolve(cwd, file);
  const module = modules.find((each) => each.path === path);
  if (module)
    return slotsAt(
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
