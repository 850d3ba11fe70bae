// The option that stands for a value in a slot: what a person could write for it, with slots for its parts.

import { remember } from "../../common/maps.js";
import { ownerOf } from "../../python/binding/scopes.js";
import { isBareClass } from "../../python/declarations/frameworks/frameworks.js";
import type { DeclaredFunction } from "../../python/declarations/functions.js";
import { takesPosition } from "../../python/syntax/argument-binding.js";
import { asAncestor, typeVariablesIn } from "../../python/types/algebra.js";
import {
  callable,
  classObject,
  instance,
  selfInstance,
  simpleCallable,
  tuple,
  UNKNOWN,
} from "../../python/types/factory.js";
import type { ClassInfo, Signature, Type, TypeVariable } from "../../python/types/model.js";
import type { Origin } from "../constraints/model.js";
import { CAPS } from "./caps.js";
import type { Propagation } from "./propagation.js";
import { type Slot } from "./slots.js";

/** Implementation classes, which people spell by the interface that they offer. */
const INTERFACES = [
  "typing.TextIO",
  "typing.BinaryIO",
  "typing.Generator",
  "typing.Iterator",
  "typing.ItemsView",
  "typing.KeysView",
  "typing.ValuesView",
];
const ITERATOR_MODULES = new Set(["builtins", "itertools"]);

export function functionOfSlot({ declaration }: Slot): DeclaredFunction | undefined {
  return declaration.place === "attribute" ? undefined : declaration.function;
}

/** Undefined where the value cannot be spelled in this slot. */
export function shapeOf(propagation: Propagation, slot: Slot, type: Type): Type | undefined {
  const part = (role: string, parameter?: TypeVariable): Type => {
    if (slot.depth >= CAPS.slotDepth) return UNKNOWN;
    if (parameter && (parameter.bound ?? parameter.constraints.length > 0)) slot.child(role).boundedBy = parameter;
    return slot.child(role).variable.cell;
  };
  switch (type.kind) {
    case "none":
      return type;
    case "instance": {
      const owner = functionOfSlot(slot)?.owner;
      if (type.isSelf && owner?.ancestor(type.class) && isResult(slot) && functionOfSlot(slot)!.hasReceiver)
        return selfInstance(owner);
      const info = publicClass(propagation, type.class);
      // People write `slice` and `memoryview` bare.
      if (info && ((info.moduleName === "builtins" && info.typeParameters[0]?.default) || isBareClass(info)))
        return instance(info);
      return (
        info &&
        instance(
          info,
          info.typeParameters.map((parameter, index) =>
            parameter.form === "TypeVar" ? part(roleOfArgument(info, index), parameter) : UNKNOWN,
          ),
        )
      );
    }
    case "tuple":
      return type.items.length === 0
        ? propagation.standard("tuple", part("item"))
        : tuple(type.items.map((_, index) => part(`${index}/${type.items.length}`)));
    case "class": {
      const made = type.instance.kind === "instance" ? type.instance.class : undefined;
      // A private class is written as its interface, whose constructor differs, so its class object is `type[Any]`.
      return classObject(made && publicClass(propagation, made) === made ? instance(made) : UNKNOWN);
    }
    case "callable":
      return callableShape(type, 0, part);
    case "function": {
      const [signature, overload] = type.function.signatures;
      return callableShape(
        overload ? { parameters: undefined, returns: UNKNOWN } : signature!,
        type.receiver ? 1 : 0,
        part,
      );
    }
    case "module":
      return propagation.standard("types.ModuleType");
    case "typeVariable":
      return isInScope(slot, type)
        ? type
        : type.bound && type.bound.kind !== "union"
          ? shapeOf(propagation, slot, type.bound)
          : undefined;
    default:
      return undefined;
  }
}

function isResult(slot: Slot): boolean {
  return slot.depth === 0 && slot.declaration.place === "return";
}

function callableShape({ parameters }: Signature, bound: number, part: (role: string) => Type): Type {
  const rest = parameters?.slice(bound);
  const isPlain = rest?.every((each) => !each.optional && takesPosition(each));
  if (!rest || !isPlain || rest.length > CAPS.spelledParameters)
    return callable({ parameters: undefined, returns: part("result") });
  return simpleCallable(
    rest.map((_, index) => part(`argument ${index}/${rest.length}`)),
    part("result"),
  );
}

/** Collections share the slot of their items, so that `list` and `Iterable` differ in one choice rather than in two. */
function roleOfArgument(info: ClassInfo, index: number): string {
  const isMapping = info.typeParameters.length === 2 && info.has("keys") && info.has("__getitem__");
  if (isMapping) return index === 0 ? "key" : "value";
  const yieldsFirst = info.typeParameters.length === 1 || info.name.endsWith("Generator");
  return index === 0 && yieldsFirst && (info.has("__iter__") || info.has("__aiter__")) && !info.has("read")
    ? "item"
    : `${info.name} ${index}`;
}

export function publicType(propagation: Propagation, type: Type): Type {
  if (type.kind !== "instance") return type;
  const info = publicClass(propagation, type.class);
  if (info && isBareClass(info)) return instance(info);
  return info ? (asAncestor(type, info) ?? instance(info, type.args)) : type;
}

const publicClasses = new WeakMap<ClassInfo, ClassInfo | undefined>();

function publicClass(propagation: Propagation, info: ClassInfo): ClassInfo | undefined {
  return info.inProgram ? info : remember(publicClasses, info, () => findPublicClass(propagation, info));
}

function findPublicClass(propagation: Propagation, info: ClassInfo): ClassInfo | undefined {
  const isPrivate = (each: ClassInfo): boolean =>
    each.name.startsWith("_") || /^dict_/.test(each.name) || each.moduleName.startsWith("_typeshed");
  const isMachinery =
    info.name === "TextIOWrapper" ||
    /^Buffered(Reader|Writer|Random)$/.test(info.name) ||
    (ITERATOR_MODULES.has(info.moduleName) && info.has("__next__"));
  if (!isMachinery && !isPrivate(info)) return info;
  const lineage = info.mro.map((ancestor) => ancestor.class);
  const spelled = INTERFACES.map((name) => lineage.find((each) => each.fullName === name)).find(Boolean);
  if (spelled) return spelled;
  if (info.has("__next__")) return propagation.declarations.standardClass("typing.Iterator");
  const base = lineage.find((each) => !isPrivate(each) && each.fullName !== "builtins.object");
  // A class that exists to be entered or called is not described by a base that cannot be.
  return ["__enter__", "__call__"].every((name) => base?.has(name) === info.has(name)) ? base : undefined;
}

/** The function that each inferred type variable belongs to. */
export const inferredOwners = new WeakMap<TypeVariable, DeclaredFunction>();

/** Whether an inferred type variable is met outside its function, where each call's own types have replaced it. */
export function isOutOfScope(type: Type, { module, node }: Origin): boolean {
  const owner = type.kind === "typeVariable" ? inferredOwners.get(type) : undefined;
  if (!owner) return false;
  const around = ownerOf(owner.scope)!;
  const { start, end } = around.kind === "function" ? around.node : owner.node;
  return module !== owner.scope.module || node.start < start || node.end > end;
}

function isInScope(slot: Slot, variable: TypeVariable): boolean {
  const definition = functionOfSlot(slot);
  if (inferredOwners.has(variable)) {
    const { scope } = inferredOwners.get(variable)!;
    // A decorator factory returns a `Callable` that uses the type variable of the decorator inside it.
    const isFactory =
      definition?.scope === ownerOf(scope) &&
      slot.declaration.place === "return" &&
      slot.parent !== undefined &&
      /^(argument|result)/.test(slot.role);
    return definition !== undefined && (definition.scope === scope || ownerOf(definition.scope) === scope || isFactory);
  }
  const owner = slot.declaration.place === "attribute" ? slot.declaration.member.owner : definition?.owner;
  if (owner?.typeParameters.includes(variable)) return true;
  return definition?.signatures[0]!.parameters?.some(({ type }) => typeVariablesIn(type).includes(variable)) ?? false;
}
