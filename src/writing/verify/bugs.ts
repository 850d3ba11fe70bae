// Picks out the new errors that look like faults of the code. Most new errors are not, so it leans towards silence.

import type { Answer } from "../../inference/answers/model.js";
import { lookUp } from "../../python/binding/lookup.js";
import type { Scope } from "../../python/binding/model.js";
import { nameOfScope, type NodePath, nodePathAt } from "../../python/binding/scopes.js";
import { compareText } from "../../python/project/file-tree.js";
import { type Location, positionIn } from "../../python/project/locations.js";
import { lastName } from "../../python/syntax/names.js";
import type * as ast from "../../python/syntax/tree.js";
import { walk } from "../../python/syntax/walk.js";
import type { MappedError } from "./mapped-errors.js";
import { failedAccess } from "./suspects.js";
import type { TypeSources } from "./type-sources.js";

export interface LikelyBug extends Location {
  readonly kind: "possible-none" | "missing-member" | "wrong-arguments" | "undefined-name";
  /** The checker's own, as is the message. */
  readonly rule: string;
  readonly message: string;
}

const CONFIDENT = 0.9;
const OF_NONE = /^(Item )?"None"( of .*)? has no attribute|is not a known attribute of "None"/;
const OF_MISSING_MEMBER = /^"([\w.]+)[^"]*" has no attribute|^Cannot access attribute "\w+" for class "(\w+)/;
const OF_ARGUMENTS =
  /^(Too (many|few) (positional )?arguments|Missing (positional|named) argument|Unexpected keyword|Arguments? missing for|No parameter named|Expected \d+ (more )?positional)/;
const OF_UNDEFINED_NAME = /^(Name )?"\w+" is not defined/;
const SETS_BY_NAME = /\b(setattr|__dict__|__slots__)\b/;
/** A value of any other library class may well be of a subclass that has the member. */
const PLAIN_CLASSES = new Set(["str", "bytes", "int", "float", "bool", "list", "dict", "set", "tuple"]);

function isOwnObject(expression: ast.Expression): boolean {
  const name = lastName(expression.kind === "Call" ? expression.callee : expression);
  return expression.kind !== "Attribute" && ["self", "cls", "super"].includes(name);
}

/** Whether the program has a class of that name, or any class or module defines a member of that name. */
function isDefined({ program }: TypeSources, name: string): boolean {
  const defines = (scope: Scope): boolean =>
    scope.kind === "class" || scope.kind === "module"
      ? nameOfScope(scope) === name || !!scope.symbols.get(name)?.declarations.some(({ kind }) => kind !== "import")
      : scope.memberAssignments.some(({ target }) => target.name.text === name && isOwnObject(target.value));
  return program.project.modules.some((module) => [...program.bound(module).scopes.values()].some(defines));
}

/** Whether the code catches the failure, or tests first in a way that a checker cannot follow. */
function isHandled({ path }: NodePath, tested: readonly string[]): boolean {
  let isFound = path.some(
    (node, index) =>
      node.kind === "Try" && node.handlers.length > 0 && node.body.some((each) => each === path[index + 1]),
  );
  const around = path.findLast(({ kind }) => kind === "FunctionDef") ?? path[0]!;
  const search = (test: ast.Node): void =>
    walk(test, (node) => {
      if (node.kind === "Name") isFound ||= tested.includes(node.id);
      if (node.kind === "Constant" && node.value.type === "str") isFound ||= tested.includes(node.value.value);
    });
  walk(around, (node) => {
    if ("test" in node && !path.includes(node.test)) search(node.test);
  });
  return isFound;
}

function kindOf(error: MappedError, at: NodePath, sources: TypeSources): LikelyBug["kind"] | undefined {
  const { message } = error;
  const sourceOf = (node: ast.Node): Answer | undefined => sources.of(node, at.scope)[0]?.answers[0];
  const isConfident = (node: ast.Node): boolean => (sourceOf(node)?.confidence ?? 1) >= CONFIDENT;
  if (OF_UNDEFINED_NAME.test(message)) {
    const name = message.split('"')[1]!;
    const isBoundLate = lookUp(at.scope, name) !== undefined || at.path.some(({ kind }) => kind === "ExceptHandler");
    return isBoundLate || isHandled(at, [name]) ? undefined : "undefined-name";
  }
  if (OF_ARGUMENTS.test(message)) {
    const callee = at.path.findLast((node) => node.kind === "Call")?.callee;
    const isSure = callee && (callee.kind !== "Attribute" || isConfident(callee.value));
    return isSure && !isHandled(at, []) ? "wrong-arguments" : undefined;
  }
  const access = failedAccess(at, error);
  if (!access || !isConfident(access.value)) return undefined;
  const { value, name } = access;
  // What an attribute or a global holds depends on the calls before, which a checker does not see.
  const isGlobal =
    value.kind === "Name" && at.scope.kind !== "module" && lookUp(at.scope, value.id)?.scope.kind === "module";
  if (value.kind === "Attribute" || isGlobal || sourceOf(value)?.kind === "attribute") return undefined;
  if (isHandled(at, [name.text, ...(isOwnObject(value) ? [] : [lastName(value)])])) return undefined;
  if (OF_NONE.test(message)) return "possible-none";
  const [, before, after] = OF_MISSING_MEMBER.exec(message) ?? [];
  const owner = before ?? after;
  if (owner === undefined) return undefined;
  if (PLAIN_CLASSES.has(owner)) return "missing-member";
  const isMissing =
    isDefined(sources, owner) && !isDefined(sources, name.text) && !SETS_BY_NAME.test(at.scope.module.text);
  return isMissing ? "missing-member" : undefined;
}

/** The likely bugs, sorted by location. A value that fails several times in one function is reported once. */
export function likelyBugs(errors: readonly MappedError[], sources: TypeSources): LikelyBug[] {
  const bugs = new Map<string, LikelyBug>();
  for (const error of errors.toSorted((a, b) => a.offset - b.offset)) {
    const { module, offset, rule, message, addedText } = error;
    if (!module || addedText !== undefined) continue;
    const at = nodePathAt(sources.program.bound(module), offset);
    const kind = kindOf(error, at, sources);
    if (!kind) continue;
    const value = kind === "possible-none" ? failedAccess(at, error)?.value : undefined;
    const key = JSON.stringify([module.path, at.scope.node.start, value ? lastName(value) : message]);
    const location = { file: module.displayPath, ...positionIn(module, offset) };
    if (!bugs.has(key)) bugs.set(key, { ...location, kind, rule, message: message.split("\n", 1)[0]! });
  }
  return [...bugs.values()].sort((a, b) => compareText(a.file, b.file));
}
