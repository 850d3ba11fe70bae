// Writes the properties that the source makes otherwise than by `@property`.

import type { SourceClass } from "../declarations/classes.js";
import type { DeclaredFunction } from "../declarations/functions.js";
import { copiedProperty } from "../declarations/members.js";
import { wrappingOf } from "../declarations/wrappers.js";
import type * as ast from "../syntax/tree.js";
import { substitute } from "../types/algebra.js";
import type { Type } from "../types/model.js";
import { incomplete, standardName, typeText } from "./expressions.js";
import { inferredText } from "./inferred.js";
import type { Place } from "./model.js";

export function propertyLines(place: Place, name: string, read: string, written: string | undefined): string[] {
  const getter = [`@${standardName(place, "builtins.property")}`, `def ${name}(self) -> ${read}: ...`];
  return written ? [...getter, `@${name}.setter`, `def ${name}(self, value: ${written}) -> None: ...`] : getter;
}

/** A getter's result or a setter's parameter. The accessor may be that of a base, in another module. */
function slotText(place: Place, info: SourceClass, accessor: DeclaredFunction, parameter?: ast.Parameter): string {
  const { node, owner } = accessor;
  const annotation = parameter ? parameter.annotation : node.kind === "FunctionDef" ? node.returns : undefined;
  if (annotation && owner === info) return typeText(place, annotation);
  const declared = parameter ? accessor.parameterAnnotation(parameter) : accessor.returnAnnotation;
  const type: Type | undefined = declared ?? place.program.types.get(parameter ?? node);
  const base = owner && info.ancestor(owner);
  return inferredText(place, type && base ? substitute(type, base.class.typeParameters, base.args) : type);
}

/** For `name = property(...)` and `@Base.name.setter`; undefined for any other name. */
export function madePropertyLines(place: Place, info: SourceClass, name: string): string[] | undefined {
  const symbol = info.scope.symbols.get(name);
  if (!symbol) return undefined;
  const { declarations } = info;
  const wrapping = wrappingOf(declarations, symbol);
  const [first] = declarations.functionsOfSymbol(symbol);
  const isCopy = first?.accessor !== undefined && (first.accessor !== "getter" || copiedProperty(info, first));
  if (wrapping ? wrapping.wrapper !== "builtins.property" : !isCopy) return undefined;
  const member = info.ownMember(name);
  const { getter, setter } = member?.kind === "property" ? member : {};
  const read = getter ? slotText(place, info, getter) : incomplete(place);
  const value = setter?.node.parameters[1];
  const isSettable = wrapping ? wrapping.setter !== undefined : !getter;
  return propertyLines(place, name, read, value ? slotText(place, info, setter, value) : isSettable ? read : undefined);
}
