// Whether a value could be accepted for a type, judged without side effects.

import type { DeclaredClass } from "../../python/declarations/classes.js";
import { asAncestor, isPromoted, isSubclass } from "../../python/types/algebra.js";
import { union } from "../../python/types/factory.js";
import type { CallableType, InstanceType, Type } from "../../python/types/model.js";
import { bindToSignature, positional } from "./arguments.js";
import { CAPS } from "./caps.js";
import type { Propagation } from "./propagation.js";

export enum Fit {
  No,
  Maybe,
  Yes,
}

/** The instance whose class supplies a value's members. */
export function asInstance(propagation: Propagation, type: Type): InstanceType | undefined {
  switch (type.kind) {
    case "instance":
      return type;
    case "none":
      return propagation.standard("types.NoneType");
    case "tuple":
      return propagation.standard("tuple", union(type.items));
    case "function":
    case "callable":
      return propagation.standard("types.FunctionType");
    case "module":
      return propagation.standard("types.ModuleType");
    case "class": {
      const info = type.instance.kind === "instance" ? classOf(type.instance) : undefined;
      return info?.findInMro(({ metaclass }) => metaclass) ?? propagation.standard("type");
    }
    case "typeVariable":
      return type.bound
        ? asInstance(propagation, type.bound)
        : type.constraints.length > 0
          ? undefined
          : propagation.standard("object");
    default:
      return undefined;
  }
}

export function classOf(type: InstanceType): DeclaredClass {
  return type.class as DeclaredClass;
}

/** With `isStrict`, a class with an unknown base fits only what it is known to derive from. */
export function fits(propagation: Propagation, source: Type, target: Type, isStrict = false, depth = 0): Fit {
  const inner = (a: Type, b: Type): Fit =>
    depth >= CAPS.fitDepth ? Fit.Maybe : fits(propagation, a, b, isStrict, depth + 1);
  const best = (sources: readonly Type[], targets: readonly Type[]): Fit => {
    let found = Fit.No;
    for (const a of sources)
      for (const b of targets)
        if ((found = Math.max(found, fits(propagation, a, b, isStrict, depth))) === Fit.Yes) return found;
    return found;
  };
  if (source === target || target.kind === "unknown" || source.kind === "never") return Fit.Yes;
  if (target.kind === "typeVariable")
    return target.bound
      ? best([source], [target.bound])
      : target.constraints.length > 0
        ? best([source], target.constraints)
        : Fit.Yes;
  if (target.kind === "instance" && target.class.fullName === "builtins.object") return Fit.Yes;
  if (target.kind === "cell") return Fit.Maybe;
  if (source.kind === "cell") {
    const held = propagation.typesIn(source).filter((type) => type.kind !== "unknown");
    return held.length === 0 ? Fit.Maybe : best(held, [target]);
  }
  if (source.kind === "union") return best(source.members, [target]);
  if (target.kind === "union") return best([source], target.members);
  if (source.kind === "unknown") return Fit.Maybe;
  if (source.kind === "typeVariable")
    return source.bound
      ? best([source.bound], [target])
      : source.constraints.length > 0
        ? best(source.constraints, [target])
        : Fit.No;
  const isDynamic = !isStrict && source.kind === "instance" && source.class.hasUnknownBase;
  return Math.max(
    fitsShape(propagation, source, target, inner),
    isDynamic && target.kind !== "none" ? Fit.Maybe : Fit.No,
  );
}

function fitsShape(propagation: Propagation, source: Type, target: Type, inner: (a: Type, b: Type) => Fit): Fit {
  const all = (sources: readonly Type[], targets: readonly Type[]): Fit =>
    Math.min(Fit.Yes, ...sources.map((each, index) => inner(each, targets[index]!)));
  switch (target.kind) {
    case "instance": {
      const value = asInstance(propagation, source)!;
      if (target.literal !== undefined)
        return value.class !== target.class
          ? Fit.No
          : value.literal === undefined
            ? Fit.Maybe
            : value.literal === target.literal
              ? Fit.Yes
              : Fit.No;
      const inherited = asAncestor(value, target.class);
      if (inherited) return all(inherited.args, target.args);
      if (isPromoted(value.class, target.class)) return Fit.Yes;
      if (target.class.isProtocol)
        return isSubclass(value.class, target.class)
          ? Fit.Yes
          : source.kind === "module" || source.kind === "class"
            ? fitsAsNamespace(target)
            : Fit.No;
      return classOf(target).recordKind === "typedDict" && classOf(value).derivesFrom("builtins.dict")
        ? Fit.Maybe
        : Fit.No;
    }
    case "tuple": {
      const items = propagation.itemsOf(source);
      if (items) return items.length === target.items.length ? all(items, target.items) : Fit.No;
      return source.kind === "instance" &&
        source.class.fullName === "builtins.tuple" &&
        source.args[0]!.kind === "unknown"
        ? Fit.Maybe
        : Fit.No;
    }
    case "class":
      if (source.kind === "class") return inner(source.instance, target.instance);
      return source.kind === "instance" && classOf(source).derivesFrom("builtins.type") ? Fit.Maybe : Fit.No;
    case "callable":
      return fitsCallable(propagation, source, target);
    default:
      return Fit.No;
  }
}

/** A module or class can satisfy a protocol with its own members, though not with special methods. */
function fitsAsNamespace(protocol: InstanceType): Fit {
  return protocol.class.protocolMembers.some((name) => name.startsWith("__")) ? Fit.No : Fit.Maybe;
}

function fitsCallable(propagation: Propagation, source: Type, target: CallableType): Fit {
  if (source.kind !== "function" && source.kind !== "callable")
    return source.kind === "class" || asInstance(propagation, source)!.class.has("__call__") ? Fit.Yes : Fit.No;
  if (!target.parameters) return Fit.Yes;
  const receiver = source.kind === "function" && source.receiver ? [source.receiver] : [];
  const args = [...receiver, ...target.parameters.map(({ type }) => type)].map((type) => positional(type));
  const signatures = source.kind === "function" ? source.function.signatures : [source];
  return signatures.some((signature) => typeof bindToSignature(signature, args) !== "string") ? Fit.Yes : Fit.No;
}

/** Whether the class only describes an interface, so that a value's real class is another, which we do not know. */
export function isAbstract(info: DeclaredClass): boolean {
  if (/^typing\.(Coroutine|Generator)$/.test(info.fullName)) return false;
  return info.isProtocol || info.fullName === "builtins.object" || /^(typing|numbers)$/.test(info.moduleName);
}
