// Writes variables, attributes and aliases.

import { soleAssignment } from "../../python/binding/lookup.js";
import type { NameSymbol } from "../../python/binding/model.js";
import type * as ast from "../../python/syntax/tree.js";
import { NONE } from "../../python/types/factory.js";
import { incomplete, referenceText, standardName, typeParametersText, typeText } from "./expressions.js";
import { inferredText } from "./inferred.js";
import { madeTypeLines } from "./made-classes.js";
import { fullNameAt, type StubScope } from "./model.js";
import type { EntryOf } from "./outline.js";
import { simpleValue } from "./values.js";

export function typeOfVariable(place: StubScope, { node, annotation }: EntryOf<"variable">): string {
  const qualifier = annotation && fullNameAt(place, annotation);
  const isBare = qualifier === "typing.Final" || qualifier === "typing.ClassVar";
  if (annotation && !isBare) return typeText(place, annotation);
  const type = place.program.types.get(node);
  // What is only ever `None` here is a place for others to fill.
  const text = type === NONE ? `${incomplete(place)} | None` : inferredText(place, type);
  return isBare ? `${standardName(place, qualifier)}[${text}]` : text;
}

/** Whether the name is bound to a class, a function, a module or a type, for good. */
function isAliasOf(place: StubScope, value: ast.Expression, depth = 0): boolean {
  const { imports, declarations } = place.program;
  const target = imports.expression(value, place.scope);
  if (target?.kind !== "symbol") return target?.kind === "module";
  const { symbol } = target;
  const [first] = symbol.declarations;
  if (first?.kind === "function") return place.scope.kind === "module" && symbol.scope.kind === "module";
  if (
    first?.kind === "class" ||
    declarations.classOfSymbol(symbol) ||
    declarations.annotations.isTypeExpression(symbol)
  )
    return true;
  const next = soleAssignment(symbol)?.value;
  // One step is enough for a library's `List = _Alias()` to stay out, and for a circle to end.
  return next !== undefined && depth === 0 && isAliasOf({ ...place, scope: symbol.scope }, next, 1);
}

function isTypeAlias(place: StubScope, symbol: NameSymbol | undefined, value: ast.Expression): boolean {
  const isCompound = value.kind === "Subscript" || value.kind === "BinOp";
  return isCompound && symbol !== undefined && place.program.declarations.annotations.isTypeExpression(symbol);
}

/** The lines of a name that stands for a type or another definition; `undefined` for an ordinary variable. */
export function aliasLines(
  place: StubScope,
  { name, annotation, value, branches }: EntryOf<"variable">,
): string[] | undefined {
  if (!value) return undefined;
  const symbol = place.scope.symbols.get(name);
  if (annotation ? fullNameAt(place, annotation) === "typing.TypeAlias" : isTypeAlias(place, symbol, value))
    return [`${name}: ${standardName(place, "typing.TypeAlias")} = ${typeText(place, value)}`];
  if (annotation) return undefined;
  if (value.kind === "Call") return madeTypeLines(place, name, value);
  // As its first binding, `X = X` passes a built-in on.
  const isPassedOn = place.scope.kind === "module" && value.kind === "Name" && value.id === name;
  if (isPassedOn && !place.program.imports.throughStars(place.scope.module, name).referent)
    return [`from builtins import ${name} as ${name}`];
  // A class attribute that holds a class is a setting, which subclasses change.
  const isFixed = place.scope.kind === "module" && (symbol?.declarations.length === 1 || branches.length > 0);
  const target = isFixed && isAliasOf(place, value) ? referenceText(place, value) : undefined;
  return target === undefined || target === name ? undefined : [`${name} = ${target}`];
}

export function variableLines(place: StubScope, entry: EntryOf<"variable">): string[] {
  const { name, annotation, value } = entry;
  const isFinal = annotation && fullNameAt(place, annotation) === "typing.Final";
  const constant = isFinal && value?.kind === "Constant" ? simpleValue(value, place.scope.module) : undefined;
  if (constant) return [`${name}: ${standardName(place, "typing.Final")} = ${constant}`];
  return aliasLines(place, entry) ?? [`${name}: ${typeOfVariable(place, entry)}`];
}

export function typeStatementLines(outer: StubScope, node: ast.TypeAlias): string[] {
  const place = { ...outer, scope: outer.program.imports.bound(outer.scope.module).scopes.get(node) ?? outer.scope };
  return [`type ${node.name.id}${typeParametersText(place, node.typeParameters)} = ${typeText(place, node.value)}`];
}
