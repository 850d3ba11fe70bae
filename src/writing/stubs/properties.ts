// Writes properties that the source creates without `@property`: by a call, a descriptor or a base's accessor.

import type { NameSymbol } from "../../python/binding/model.js";
import { type DeclaredClass, SourceClass } from "../../python/declarations/classes.js";
import { calleeOf } from "../../python/declarations/decorators.js";
import type { DeclaredFunction } from "../../python/declarations/functions.js";
import { copiedProperty } from "../../python/declarations/members.js";
import { wrappingOf } from "../../python/declarations/wrappers.js";
import { isNone } from "../../python/syntax/constants.js";
import { lastName } from "../../python/syntax/names.js";
import type * as ast from "../../python/syntax/tree.js";
import { substitute } from "../../python/types/algebra.js";
import type { Type } from "../../python/types/model.js";
import { incomplete, standardName, typeText } from "./expressions.js";
import { isDecorated } from "./functions.js";
import { inferredText } from "./inferred.js";
import type { StubEnv } from "./model.js";

export function propertyLines(env: StubEnv, name: string, read: string, written: string | undefined): string[] {
  const getter = [`@${standardName(env, "builtins.property")}`, `def ${name}(self) -> ${read}: ...`];
  return written ? [...getter, `@${name}.setter`, `def ${name}(self, value: ${written}) -> None: ...`] : getter;
}

/** The type of a getter's result or a setter's parameter. The accessor may belong to a base in another module. */
function slotText(env: StubEnv, info: SourceClass, accessor: DeclaredFunction, parameter?: ast.Parameter): string {
  const { node, owner } = accessor;
  const annotation = parameter ? parameter.annotation : node.kind === "FunctionDef" ? node.returns : undefined;
  if (annotation && owner === info) return typeText(env, annotation);
  const declared = parameter ? accessor.parameterAnnotation(parameter) : accessor.returnAnnotation;
  const type: Type | undefined = declared ?? env.program.types.get(parameter ?? node);
  const base = owner && info.ancestor(owner);
  return inferredText(env, type && base ? substitute(type, base.class.typeParameters, base.args) : type);
}

/** A method whose decorator is a descriptor class without `__call__` is written as an attribute. */
export function descriptorLines(env: StubEnv, owner: SourceClass, node: ast.FunctionDef): string[] | undefined {
  const { declarations, types } = env.program;
  const [outermost] = node.decorators;
  const found = outermost && declarations.resolver.expression(calleeOf(outermost), env.scope);
  const info = found?.kind === "symbol" ? declarations.classOfSymbol(found.symbol) : undefined;
  if (!info?.inProgram || node.parameters.length !== 1 || !info.member("__get__")?.owner.inProgram) return undefined;
  if (info.has("__call__") || info.derivesFrom("builtins.property")) return undefined;
  // The descriptor is trusted to return the method's result only if its name ends in "property".
  const isGetter = /property$/i.test(info.name) && !node.isAsync;
  const result = (): string => (node.returns ? typeText(env, node.returns) : inferredText(env, types.get(node)));
  const read = isGetter ? result() : incomplete(env);
  const name = node.name.text;
  if (isDecorated(env, node, "abc.abstractmethod"))
    return propertyLines(env, name, read, undefined).toSpliced(1, 0, `@${standardName(env, "abc.abstractmethod")}`);
  // In a record, an attribute would become a field.
  return owner.record ? propertyLines(env, name, read, undefined) : [`${name}: ${read}`];
}

function isGiven(accessor: ast.Expression | undefined): boolean {
  return accessor !== undefined && !isNone(accessor);
}

function callsBoundTo({ declarations }: NameSymbol): ast.Call[] {
  return declarations.flatMap((each) =>
    each.kind === "variable" && each.statement?.value?.kind === "Call" ? each.statement.value : [],
  );
}

/** The accessors that are added by assignment, as in `name = name.setter(...)`. */
function addedAccessors(symbol: NameSymbol): string[] {
  return callsBoundTo(symbol).flatMap(({ callee }) =>
    callee.kind === "Attribute" && lastName(callee.value) === symbol.name ? callee.name.text : [],
  );
}

function hasDeleter(info: DeclaredClass, name: string): boolean {
  const symbol = info instanceof SourceClass ? info.scope.symbols.get(name) : undefined;
  if (!symbol) return false;
  const functions = info.declarations.functionsOfSymbol(symbol);
  if (functions.some(({ accessor }) => accessor === "deleter") || addedAccessors(symbol).includes("deleter"))
    return true;
  const copied = functions[0] && copiedProperty(info as SourceClass, functions[0]);
  if (copied) return copied.owner !== info && hasDeleter(copied.owner, name);
  return callsBoundTo(symbol).some(({ args }) =>
    args.some((each, at) => (each.name ? each.name.text === "fdel" : at === 2) && isGiven(each.value)),
  );
}

/** For `name = property(...)` and `@Base.name.setter`; undefined for any other name. */
export function indirectPropertyLines(env: StubEnv, info: SourceClass, name: string): string[] | undefined {
  const symbol = info.scope.symbols.get(name);
  if (!symbol) return undefined;
  const { declarations } = info;
  const wrapping = wrappingOf(declarations, symbol);
  const [first] = declarations.functionsOfSymbol(symbol);
  const isCopy = first?.accessor !== undefined && (first.accessor !== "getter" || copiedProperty(info, first));
  const added = addedAccessors(symbol);
  const isExtended = first?.accessor === "getter" && added.length > 0;
  if (wrapping ? wrapping.wrapper !== "builtins.property" : !isCopy && !isExtended) return undefined;
  const member = info.ownMember(name);
  const { getter, setter } = member?.kind === "property" ? member : {};
  const read = getter ? slotText(env, info, getter) : incomplete(env);
  const value = setter?.node.parameters[1];
  const isSettable = (wrapping ? isGiven(wrapping.setter) : !getter) || added.includes("setter");
  const written = value ? slotText(env, info, setter, value) : isSettable ? read : undefined;
  const lines = propertyLines(env, name, read, written);
  return hasDeleter(info, name) ? [...lines, `@${name}.deleter`, `def ${name}(self) -> None: ...`] : lines;
}
