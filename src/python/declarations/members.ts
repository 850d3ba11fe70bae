// Works out what kind of member a name is, whether the class body binds it or a method sets it through `self`.

import { append } from "../../common/maps.js";
import { firstAssignment, lookUp, soleAssignment } from "../binding/lookup.js";
import type { MemberAssignment, NameSymbol, Scope } from "../binding/model.js";
import { stringOf } from "../syntax/constants.js";
import { classObject, instance, UNKNOWN } from "../types/factory.js";
import type { FunctionInfo, Type } from "../types/model.js";
import type { DeclaredClass, SourceClass } from "./classes.js";
import { isEnumMember } from "./enums.js";
import type { DeclaredFunction } from "./functions.js";
import { wrappedFunction, wrappingOf } from "./wrappers.js";

export type Member = { readonly owner: DeclaredClass; readonly name: string } & (
  | { readonly kind: "method"; readonly function: FunctionInfo; readonly receives: DeclaredFunction["receives"] }
  | { readonly kind: "property"; readonly getter: DeclaredFunction; readonly setter: DeclaredFunction | undefined }
  /** A method of the program that a decorator may have replaced. */
  | { readonly kind: "decorated"; readonly function: DeclaredFunction }
  | {
      readonly kind: "declared";
      readonly type: Type;
      readonly onClass: boolean;
      /** A framework converts what is assigned, so other types than `type` may be assigned too. */
      readonly acceptsOtherTypes?: boolean;
      /** Whether `type` is only what an instance gives. Read from the class, the member is the field object. */
      readonly isField?: boolean;
    }
  /** An attribute of the program that has no annotation. */
  | { readonly kind: "inferred"; readonly onClass: boolean; readonly descriptor: DeclaredClass | undefined }
);

export type InstanceAttribute = readonly (MemberAssignment & { readonly scope: Scope })[];

/** The attributes that the methods set through their first parameter, or that `__slots__` lists. */
export function instanceAttributes(info: SourceClass): Map<string, InstanceAttribute> {
  const attributes = new Map<string, (MemberAssignment & { scope: Scope })[]>();
  if (info.scope.module.isStub) return attributes;
  const collect = (scope: Scope, receiver: NameSymbol): void => {
    for (const assignment of scope.memberAssignments) {
      const { value, name } = assignment.target;
      if (value.kind !== "Name" || !(lookUp(scope, value.id) === receiver || isNewInstance(lookUp(scope, value.id))))
        continue;
      append(attributes, name.text, { ...assignment, scope });
    }
    for (const child of scope.children) collect(child, receiver);
  };
  for (const child of info.scope.children) {
    const scope = child.kind === "typeParameters" ? child.children[0] : child;
    const method = scope?.kind === "function" ? info.declarations.functionOf(scope) : undefined;
    const receiver = method?.hasReceiver ? method.scope.symbols.get(method.node.parameters[0]!.name.text) : undefined;
    if (receiver) collect(method!.scope, receiver);
  }
  for (const name of slotNames(info)) if (!attributes.has(name)) attributes.set(name, []);
  return attributes;
}

/** `self = super().__new__(cls)` stands for the instance as much as a first parameter does. */
function isNewInstance(symbol: NameSymbol | undefined): boolean {
  const value = firstAssignment(symbol)?.value;
  return value?.kind === "Call" && value.callee.kind === "Attribute" && value.callee.name.text === "__new__";
}

function slotNames(info: SourceClass): string[] {
  const value = firstAssignment(info.scope.symbols.get("__slots__"))?.value;
  const items = value?.kind === "Tuple" || value?.kind === "List" ? value.items : [];
  return items.flatMap((item) => stringOf(item) ?? []);
}

export function ownMember(owner: SourceClass, name: string): Member | undefined {
  const symbol = owner.refinement?.symbols.get(name) ?? owner.scope.symbols.get(name);
  const attribute = owner.attributes.get(name);
  const onClass = symbol !== undefined && symbol.declarations.length > 0;
  if (!onClass && !attribute) return undefined;
  const defined = onClass ? definedMember(owner, symbol) : undefined;
  if (defined) return defined;
  const field = owner.inProgram && symbol ? fieldOf(owner, symbol) : undefined;
  if (field) return { kind: "declared", owner, name, type: field, onClass, acceptsOtherTypes: true, isField: true };
  // As in `size = attr.ib(type=int)`.
  const specified = onClass ? owner.ownFields.find((each) => each.name === name)?.type : undefined;
  if (specified && specified !== UNKNOWN)
    return { kind: "declared", owner, name, type: specified, onClass, acceptsOtherTypes: true, isField: true };
  for (const { statement, scope } of attribute ?? []) {
    const type = statement && owner.declarations.annotations.ofVariable(statement, scope);
    if (type) return { kind: "declared", owner, name, type, onClass };
  }
  // Assigning to an inherited attribute does not make a new one.
  const inherited = owner.memberAfter(owner, name);
  const inheritsAnnotation = inherited?.kind === "declared" && !inherited.owner.around.module.isUntyped;
  if (inherited && name !== "__hash__" && (!onClass || inheritsAnnotation)) return undefined;
  if (owner.inProgram) return { kind: "inferred", owner, name, onClass, descriptor: descriptorOf(owner, symbol) };
  const type = (onClass ? owner.declarations.valueOf({ kind: "symbol", symbol }) : undefined) ?? UNKNOWN;
  return { kind: "declared", owner, name, type, onClass };
}

function fieldOf(owner: SourceClass, symbol: NameSymbol): Type | undefined {
  const value = soleAssignment(symbol)?.value;
  return value?.kind === "Call" ? owner.declarations.frameworks.field(owner, value) : undefined;
}

function definedMember(owner: SourceClass, symbol: NameSymbol): Member | undefined {
  const { declarations } = owner;
  const { name } = symbol;
  const definition = declarations.resolver.follow(symbol);
  const defining = definition?.kind === "symbol" ? definition.symbol : symbol;
  const wrapped = owner.inProgram ? wrappedMember(owner, symbol) : undefined;
  if (wrapped) return wrapped;
  const functions = declarations.functionsOfSymbol(defining);
  const accessor = (kind: DeclaredFunction["accessor"]): DeclaredFunction | undefined =>
    functions.findLast((each) => each.accessor === kind);
  const copied = functions[0]?.accessor && copiedProperty(owner, functions[0]);
  const getter = accessor("getter") ?? copied?.getter;
  if (getter) return { kind: "property", owner, name, getter, setter: accessor("setter") ?? copied?.setter };
  // A setter or deleter of a property that cannot be found.
  if (functions[0]?.accessor) return { kind: "declared", owner, name, type: UNKNOWN, onClass: true };
  const method = declarations.functionOfSymbol(defining);
  if (method && (method.isOverload || method.opaqueDecorators.length === 0)) {
    // A function that is written in Python binds like a method wherever it was defined.
    const isBorrowed = !method.owner && (symbol.declarations[0]!.kind === "import" || !method.scope.module.isStub);
    const receives = isBorrowed && owner.inProgram ? "instance" : method.receives;
    return { kind: "method", owner, name, function: method, receives };
  }
  if (method) {
    return owner.inProgram
      ? { kind: "decorated", owner, name, function: method }
      : { kind: "declared", owner, name, type: UNKNOWN, onClass: true };
  }
  const nested = symbol.declarations[0]!.kind === "class" ? declarations.classOfSymbol(symbol) : undefined;
  if (nested) return { kind: "declared", owner, name, type: classObject(instance(nested)), onClass: true };
  const type = isEnumMember(owner, symbol) ? instance(owner) : declarations.annotatedType(symbol);
  return type && { kind: "declared", owner, name, type, onClass: true };
}

/** The property that `@Base.name.setter` makes a copy of. */
export function copiedProperty(
  { declarations, scope }: SourceClass,
  { node }: DeclaredFunction,
): Extract<Member, { kind: "property" }> | undefined {
  for (const decorator of node.kind === "Lambda" ? [] : node.decorators) {
    if (decorator.kind !== "Attribute" || decorator.value.kind !== "Attribute") continue;
    const base = declarations.annotations.of(decorator.value.value, scope);
    const member =
      base.kind === "instance" ? (base.class as DeclaredClass).member(decorator.value.name.text) : undefined;
    if (member?.kind === "property") return member;
  }
  return undefined;
}

function wrappedMember(owner: SourceClass, symbol: NameSymbol): Member | undefined {
  const { declarations, scope } = owner;
  const { name } = symbol;
  const wrapping = wrappingOf(declarations, symbol);
  if (!wrapping) return undefined;
  const inner = wrappedFunction(declarations, wrapping.wrapped, scope);
  if (!inner) return { kind: "declared", owner, name, type: UNKNOWN, onClass: true };
  if (wrapping.wrapper === "builtins.property") {
    const setter = wrappedFunction(declarations, wrapping.setter, scope);
    return { kind: "property", owner, name, getter: inner, setter };
  }
  const receives = wrapping.wrapper === "builtins.classmethod" ? "class" : "nothing";
  return { kind: "method", owner, name, function: inner, receives };
}

/** The class of `name = Descriptor(...)`, where assigning to the attribute goes through its `__set__`. */
function descriptorOf({ declarations, scope }: SourceClass, symbol: NameSymbol | undefined): DeclaredClass | undefined {
  const value = firstAssignment(symbol)?.value;
  const made = value?.kind === "Call" ? declarations.resolver.expression(value.callee, scope) : undefined;
  const info = made?.kind === "symbol" ? declarations.classOfSymbol(made.symbol) : undefined;
  return info?.has("__set__") ? info : undefined;
}
