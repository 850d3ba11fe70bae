// Writes variables, attributes and aliases.

import { soleAssignment } from "../../python/binding/lookup.js";
import type { NameSymbol } from "../../python/binding/model.js";
import type * as ast from "../../python/syntax/tree.js";
import { NONE } from "../../python/types/factory.js";
import { callDefinedTypeLines } from "./call-defined-types.js";
import { incomplete, referenceText, standardName, typeParametersText, typeText } from "./expressions.js";
import { inferredText } from "./inferred.js";
import { fullNameAt, type StubEnv } from "./model.js";
import type { EntryOf } from "./outline.js";
import { simpleValue } from "./values.js";

export function typeOfVariable(env: StubEnv, { node, annotation }: EntryOf<"variable">): string {
  const qualifier = annotation && fullNameAt(env, annotation);
  const isBare = qualifier === "typing.Final" || qualifier === "typing.ClassVar";
  if (annotation && !isBare) return typeText(env, annotation);
  const type = env.program.types.get(node);
  // A variable that is only ever `None` here is a placeholder that other code fills.
  const text = type === NONE ? `${incomplete(env)} | None` : inferredText(env, type);
  return isBare ? `${standardName(env, qualifier)}[${text}]` : text;
}

/** Whether `value` permanently refers to a class, a function, a module or a type. */
function isAliasOf(env: StubEnv, value: ast.Expression, depth = 0): boolean {
  const { imports, declarations } = env.program;
  const target = imports.expression(value, env.scope);
  if (target?.kind !== "symbol") return target?.kind === "module";
  const { symbol } = target;
  const [first] = symbol.declarations;
  if (first?.kind === "function") return env.scope.kind === "module" && symbol.scope.kind === "module";
  const isClass = first?.kind === "class" || declarations.classOfSymbol(symbol) !== undefined;
  if (isClass || declarations.annotations.isTypeExpression(symbol)) return true;
  const next = soleAssignment(symbol)?.value;
  // Follow one assignment only. That excludes a library's `List = _Alias()`, and ends any cycle.
  return next !== undefined && depth === 0 && isAliasOf({ ...env, scope: symbol.scope }, next, 1);
}

function isTypeAlias(env: StubEnv, symbol: NameSymbol | undefined, value: ast.Expression): boolean {
  const isCompound = value.kind === "Subscript" || value.kind === "BinOp";
  return isCompound && symbol !== undefined && env.program.declarations.annotations.isTypeExpression(symbol);
}

/** The lines of a name that stands for a type or another definition; `undefined` for an ordinary variable. */
export function aliasLines(env: StubEnv, entry: EntryOf<"variable">): string[] | undefined {
  const { name, annotation, value, branches } = entry;
  if (!value) return undefined;
  const symbol = env.scope.symbols.get(name);
  if (annotation ? fullNameAt(env, annotation) === "typing.TypeAlias" : isTypeAlias(env, symbol, value))
    return [`${name}: ${standardName(env, "typing.TypeAlias")} = ${typeText(env, value)}`];
  if (annotation) return undefined;
  if (value.kind === "Call") return callDefinedTypeLines(env, name, value);
  // At the top level, `X = X` re-exports a built-in.
  const isPassedOn = env.scope.kind === "module" && value.kind === "Name" && value.id === name;
  if (isPassedOn && !env.program.imports.throughStars(env.scope.module, name).referent)
    return [`from builtins import ${name} as ${name}`];
  // A class attribute that holds a class is a setting, which subclasses change.
  const isFixed = env.scope.kind === "module" && (symbol?.declarations.length === 1 || branches.length > 0);
  const target = isFixed && isAliasOf(env, value) ? referenceText(env, value) : undefined;
  return target === undefined || target === name ? undefined : [`${name} = ${target}`];
}

export function variableLines(env: StubEnv, entry: EntryOf<"variable">): string[] {
  const { name, annotation, value } = entry;
  const isFinal = annotation && fullNameAt(env, annotation) === "typing.Final";
  const constant = isFinal && value?.kind === "Constant" ? simpleValue(value, env.scope.module) : undefined;
  if (constant) return [`${name}: ${standardName(env, "typing.Final")} = ${constant}`];
  return aliasLines(env, entry) ?? [`${name}: ${typeOfVariable(env, entry)}`];
}

export function typeStatementLines(outer: StubEnv, node: ast.TypeAlias): string[] {
  const env = { ...outer, scope: outer.program.imports.bound(outer.scope.module).scopes.get(node) ?? outer.scope };
  return [`type ${node.name.id}${typeParametersText(env, node.typeParameters)} = ${typeText(env, node.value)}`];
}
