// Reads a variable's type off the facts that hold, such as those that Z3's choices make true.

import { takesPosition } from "../../python/syntax/argument-binding.js";
import { isInstanceOf, isPromoted, mapParts, partsOf, widen, withoutParts } from "../../python/types/algebra.js";
import { callable, membersOf, NONE, simpleCallable, union, UNKNOWN } from "../../python/types/factory.js";
import type { FunctionType, Type } from "../../python/types/model.js";
import { CAPS } from "./caps.js";
import type { Fact, FactSet } from "./model.js";
import type { Propagation } from "./propagation.js";
import { publicType } from "./shapes.js";
import { bodyOfFunction } from "./signatures.js";

export class TypeReader {
  constructor(
    private readonly propagation: Propagation,
    private readonly holding: FactSet,
  ) {}

  /** Whether an unknown value is among those that a variable holds. */
  isPartlyUnknown(type: Type): boolean {
    return this.alternatives(type).some(({ kind }) => kind === "unknown");
  }

  private alternatives(type: Type): Type[] {
    if (type.kind !== "cell")
      return type.kind === "union" ? type.members.flatMap((member) => this.alternatives(member)) : [...membersOf(type)];
    return this.propagation.typesIn(type, this.holding);
  }

  /** The facts behind what is read for a type, down to that depth of type arguments. */
  factsOf(type: Type, depth: number): Fact[] {
    if (type.kind === "union") return type.members.flatMap((member) => this.factsOf(member, depth));
    if (type.kind !== "cell") return depth > 0 ? partsOf(type).flatMap((part) => this.factsOf(part, depth - 1)) : [];
    const { propagation } = this;
    const held = propagation.heldBy(propagation.variableOf(type)).filter((fact) => this.holding.has(fact));
    return held.flatMap((fact) => [fact, ...this.factsOf(propagation.valueIn(fact)!, depth)]);
  }

  /** `role` marks a type argument. Lists and tuples may have two types of `contents`, and others one of `values`. */
  read(type: Type, depth = 0, role?: "contents" | "values"): Type {
    const all = depth >= CAPS.readDepth ? [] : this.alternatives(type);
    const known = all.filter(({ kind }) => kind !== "unknown");
    if (known.length === 0 || (known.length < all.length && known.every((each) => each === NONE))) return UNKNOWN;
    const isSlot = type.kind === "cell" && this.propagation.variableOf(type).slot !== undefined;
    if (role && !isSlot && known.length < all.length) return UNKNOWN;
    if (isSlot)
      return union(known.map((member) => cutRecursion(mapParts(member, (part) => this.read(part, depth + 1)))));
    // Values of one shape share their parts: `list[int]` and an empty list are a `list[int]`.
    const shapes = new Map<Type, Type[]>();
    for (const value of known.map((each) => this.spelled(each))) {
      const shape = value.kind === "class" ? value : withoutParts(value);
      shapes.set(shape, [...(shapes.get(shape) ?? []), value]);
    }
    const members = [...shapes.values()].map((values) => {
      let index = 0;
      return mapParts(values[0]!, () => {
        const position = index++;
        // Functions that want different arguments have no common parameter type that is worth writing.
        const isParameter = values[0]!.kind === "callable" && position < partsOf(values[0]!).length - 1;
        if (isParameter && new Set(values.map((value) => this.read(partsOf(value)[position]!, depth + 1))).size > 1)
          return UNKNOWN;
        return this.read(
          union(values.map((value) => partsOf(value)[position]!)),
          depth + 1,
          isInstanceOf(values[0]!, "builtins.list") || values[0]!.kind === "tuple" ? "contents" : "values",
        );
      });
    });
    return joined(members, role === "values" ? 1 : role ? 2 : CAPS.readWidth);
  }

  private spelled(value: Type): Type {
    if (value.kind === "function") return this.shapeOfFunction(value);
    return value.kind === "module"
      ? this.propagation.standard("types.ModuleType")
      : publicType(this.propagation, widen(value));
  }

  private shapeOfFunction(value: FunctionType): Type {
    const body = bodyOfFunction(this.propagation, value);
    if (!body) return callable({ parameters: undefined, returns: UNKNOWN });
    const { parameters, returns, returned, function: definition } = body.interface!;
    const general = this.propagation.general.get(body)!;
    const result =
      value.returns ??
      definition.resultOfCall(returns ? this.propagation.typeOfSide(returns) : general.typeOf(returned));
    const rest = parameters.slice(value.receiver ? 1 : 0);
    if (rest.some(({ node }) => node.default ?? !takesPosition(node)))
      return callable({ parameters: undefined, returns: result });
    return simpleCallable(
      rest.map(({ received }) => general.typeOf(received)),
      result,
    );
  }
}

/** A base with type arguments would need them to be matched, so it does not count. */
function isPlainBaseOf(wide: Type, narrow: Type): boolean {
  if (wide.kind !== "instance" || narrow.kind !== "instance" || wide.class === narrow.class || wide.args.length > 0)
    return false;
  return narrow.class.ancestor(wide.class) !== undefined || isPromoted(narrow.class, wide.class);
}

/** The union of the members. With more than `width` of them, `None` aside, their common base or else Unknown. */
function joined(members: readonly Type[], width: number): Type {
  const kept = members.filter((member) => !members.some((other) => isPlainBaseOf(other, member)));
  const values = kept.filter((member) => member !== NONE);
  if (values.length <= width) return union(kept);
  const bases = values[0]!.kind === "instance" ? values[0]!.class.mro.slice(0, -1) : [];
  const base = bases.find((each) => values.every((member) => isPlainBaseOf(each, member)));
  return base ? union([base, ...kept.filter((member) => member === NONE)]) : UNKNOWN;
}

/** Data that holds itself unrolls to the depth limit; `list[Any]` says the same, and can be read. */
function cutRecursion(type: Type): Type {
  const sameInside = (outer: Type): Type[] =>
    partsOf(outer)
      .flatMap(membersOf)
      .filter((part) => part.kind === "instance" && outer.kind === "instance" && part.class === outer.class);
  const isUnrolled = sameInside(type)
    .flatMap(sameInside)
    .some((part) => partsOf(part).every((arg) => arg === UNKNOWN));
  return isUnrolled
    ? mapParts(type, (part) => (membersOf(part).some((member) => sameInside(type).includes(member)) ? UNKNOWN : part))
    : type;
}
