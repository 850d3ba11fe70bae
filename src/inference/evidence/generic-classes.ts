// Finds classes that should be generic: they only store and return what they are given, and get unrelated types.

import { reachableFrom } from "../../common/lists.js";
import { append } from "../../common/maps.js";
import type { DeclaredClass } from "../../python/declarations/classes.js";
import type { InferredParameter } from "../../python/declarations/inferred-parameters.js";
import type * as ast from "../../python/syntax/tree.js";
import { walk } from "../../python/syntax/walk.js";
import { isSubclass } from "../../python/types/algebra.js";
import { newTypeVariable, NONE } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import type { Origin, SlotDeclaration } from "../constraints/model.js";
import { pathOf } from "../propagation/instance-arguments.js";
import type { FactSet } from "../propagation/model.js";
import type { Demand, Propagation, RecordedDemand } from "../propagation/propagation.js";
import { functionOfSlot } from "../propagation/shapes.js";
import type { Slot } from "../propagation/slots.js";

/** These accept any object, but only to find out what it is. */
const INSPECTORS = new Set(["isinstance", "issubclass", "callable", "hasattr", "getattr", "setattr"]);

/** The slots that would share one type parameter: parameters of methods (`inputs`) and attributes (`stores`). */
interface SlotGroup {
  readonly inputs: readonly Slot[];
  readonly stores: readonly Slot[];
  /** Those two, and every slot of the class that their values go on to. */
  readonly reached: ReadonlySet<Slot>;
}

export function classOfSlot({ declaration }: Slot): DeclaredClass | undefined {
  return declaration.place === "attribute" ? declaration.member.owner : declaration.function.owner;
}

/** Whether the two have no common type that is worth writing. */
export function areUnrelated(a: Type, b: Type): boolean {
  if (a.kind !== "instance" || b.kind !== "instance") return kindOf(a) !== kindOf(b);
  const sharesBase = a.class.mro.some((base) => base.class.inProgram && b.class.ancestor(base.class));
  return !sharesBase && !isSubclass(a.class, b.class) && !isSubclass(b.class, a.class);
}

function kindOf({ kind }: Type): Type["kind"] {
  return kind === "function" || kind === "class" ? "callable" : kind;
}

export function isConcreteType(type: Type): boolean {
  return type !== NONE && type.kind !== "unknown" && type.kind !== "typeVariable";
}

/**
 * Only proposals. Whether instances differ in their types shows in a later propagation, with the parameters in place.
 */
export function findContainerParameters(propagation: Propagation, observed: FactSet): InferredParameter[] {
  const mixed = new Map<DeclaredClass, Slot[]>();
  for (const slot of propagation.slots) {
    const owner = slot.declaration.place === "attribute" ? slot.declaration.member.owner : undefined;
    if (owner && getsUnrelatedTypes(slot, observed) && mayBeGeneric(propagation, owner)) append(mixed, owner, slot);
  }
  if (mixed.size === 0) return [];
  const demands = new Map<Slot, RecordedDemand[]>();
  for (const each of propagation.demands) {
    const owner = classOfSlot(each.slot);
    if (owner && mixed.has(owner) && isInside(owner, each.origin)) append(demands, each.slot, each);
  }
  return [...mixed].flatMap(([owner, slots]) => {
    const groups = new ClassFlows(propagation, owner, demands, observed)
      .groupsThrough(slots)
      .filter((group) => hasUnrelatedCallers(propagation, group, observed));
    const isWanted = isContainer(propagation, owner, groups) && countConstructions(propagation, owner) > 1;
    return isWanted ? parametersFor(owner, groups) : [];
  });
}

export function getsUnrelatedTypes({ arrivals }: Slot, observed: FactSet): boolean {
  const types = [...arrivals.values()].flatMap(({ type, fact }) =>
    isConcreteType(type) && observed.has(fact) ? type : [],
  );
  return types.some((a) => types.some((b) => areUnrelated(a, b)));
}

/** A subclass would have to say what it passes for each parameter, and `__new__` may share one instance. */
function mayBeGeneric({ survey }: Propagation, info: DeclaredClass): boolean {
  return (
    info.typeParameters.length === 0 &&
    !info.isProtocol &&
    !info.recordKind &&
    !info.isEnum &&
    !info.derivesFrom("builtins.BaseException") &&
    !info.member("__new__")?.owner.inProgram &&
    !survey.subclasses.has(info) &&
    !survey.dynamicClasses.has(info)
  );
}

function isInside({ node, around }: DeclaredClass, origin: Origin): boolean {
  return origin.module === around.module && node!.start <= origin.node.start && origin.node.end <= node!.end;
}

/** Whether a value of any type meets the demand. */
export function allowsAnyType(demand: Demand): boolean {
  switch (demand.kind) {
    case "usage":
      return demand.usage === "text" || demand.usage === "condition";
    case "tested":
      return demand.type === NONE;
    case "resembles":
      return demand.resemblance !== "reassigned";
    case "expected":
      return (
        demand.type.kind === "instance" && /^(builtins\.object|typing\.Hashable)$/.test(demand.type.class.fullName)
      );
    default:
      return demand.kind === "passed" || demand.kind === "escapes" || demand.kind === "overloaded";
  }
}

/** The expressions that the class passes to one of the `INSPECTORS`. */
function inspectedIn({ node }: DeclaredClass): ast.Node[] {
  const inspected: ast.Node[] = [];
  walk(node!, (each) => {
    if (each.kind === "Call" && each.callee.kind === "Name" && INSPECTORS.has(each.callee.id) && each.args[0])
      inspected.push(each.args[0].value);
  });
  return inspected;
}

/** An `isinstance` that narrows nothing leaves no demand, so it is found by name. */
function refersTo(node: ast.Node, declaration: SlotDeclaration): boolean {
  if (node.kind === "Subscript") return refersTo(node.value, declaration);
  return declaration.place === "attribute"
    ? node.kind === "Attribute" && node.name.text === declaration.name
    : node.kind === "Name" && node.id === declaration.name;
}

function isInCallable(slot: Slot): boolean {
  return slot.parent !== undefined && (/^(argument|result)/.test(slot.role) || isInCallable(slot.parent));
}

/** How values move between the slots of one class, by the code of its own body. */
class ClassFlows {
  private readonly targets = new Map<Slot, Slot[]>();
  private readonly sources = new Map<Slot, Slot[]>();

  constructor(
    private readonly propagation: Propagation,
    private readonly owner: DeclaredClass,
    private readonly demands: ReadonlyMap<Slot, readonly RecordedDemand[]>,
    private readonly observed: FactSet,
  ) {
    for (const { slot, demand } of [...demands.values()].flat()) {
      // What goes to the constructor goes to another instance.
      if (demand.kind !== "passed" || classOfSlot(slot) !== owner || this.isConstructorCall(slot, demand.to)) continue;
      append(this.targets, slot, demand.to);
      append(this.sources, demand.to, slot);
    }
  }

  private isConstructorCall(from: Slot, to: Slot): boolean {
    const isOwn = classOfSlot(to) === this.owner;
    return isOwn && to.depth === 0 && to.root !== from.root && functionOfSlot(to)?.name === "__init__";
  }

  groupsThrough(mixed: readonly Slot[]): SlotGroup[] {
    const taken = new Set<Slot>();
    return mixed.flatMap((slot) => {
      if (taken.has(slot)) return [];
      const group = this.groupThrough(slot);
      for (const store of group.stores) taken.add(store);
      return this.isOpaque(group) ? [group] : [];
    });
  }

  private groupThrough(store: Slot): SlotGroup {
    const after = (slot: Slot): Slot[] => this.targets.get(slot) ?? [];
    const isStore = (slot: Slot): boolean => slot.declaration.place === "attribute";
    const feeding = reachableFrom([store], (slot) => [
      ...(this.sources.get(slot) ?? []),
      ...after(slot).filter(isStore),
    ]);
    return {
      inputs: [...feeding].filter((slot) => slot.declaration.place === "parameter"),
      stores: [...feeding].filter(isStore),
      reached: reachableFrom([...feeding], after),
    };
  }

  /** Whether its values come through methods alone, stay in the class, and are never looked into there. */
  private isOpaque({ inputs, stores, reached }: SlotGroup): boolean {
    const isFedFromOutside = (store: Slot): boolean =>
      [...store.arrivals.values()].some(({ fact }) =>
        this.propagation.originsOf(fact, this.observed).some((origin) => !isInside(this.owner, origin)),
      );
    const isShared = ({ declaration }: Slot): boolean =>
      declaration.place === "attribute" && declaration.member.kind === "inferred" && declaration.member.onClass;
    const inspected = inspectedIn(this.owner);
    return (
      inputs.length > 0 &&
      ![...inputs, ...stores].some(({ declaration }) => inspected.some((node) => refersTo(node, declaration))) &&
      inputs.every((slot) => functionOfSlot(slot)!.receives === "instance") &&
      !stores.some((store) => isShared(store) || isFedFromOutside(store)) &&
      [...reached].every(
        (slot) =>
          classOfSlot(slot) === this.owner &&
          !isInCallable(slot) &&
          (this.demands.get(slot) ?? []).every(
            ({ demand, origin }) => allowsAnyType(demand) && !inspected.includes(origin.node),
          ),
      )
    );
  }
}

/** Trying a class costs a whole propagation, so at least two call sites must pass wholly unrelated types. */
function hasUnrelatedCallers(propagation: Propagation, { inputs }: SlotGroup, observed: FactSet): boolean {
  const passed = new Map<ast.Node, Type[]>();
  for (const { type, fact } of inputs.flatMap((slot) => [...slot.arrivals.values()])) {
    if (isConcreteType(type)) for (const { node } of propagation.originsOf(fact, observed)) append(passed, node, type);
  }
  // The origins of a container's items do not tell the call sites apart, so those get the benefit of the doubt.
  if (inputs.some(({ depth }) => depth > 0)) return true;
  const places = [...passed.values()];
  return places.some((one) => places.some((other) => one.every((a) => other.every((b) => areUnrelated(a, b)))));
}

/** The class returns the values, or holds nothing else. Any other class merely has a field of several types. */
function isContainer({ system }: Propagation, owner: DeclaredClass, groups: readonly SlotGroup[]): boolean {
  const reached = groups.flatMap((group) => [...group.reached]).map(({ declaration }) => declaration);
  return (
    reached.some(({ place }) => place === "return") ||
    [...system.attributes].every(([member, slot]) => member.owner !== owner || reached.includes(slot))
  );
}

function countConstructions(propagation: Propagation, owner: DeclaredClass): number {
  const isOwner = (type: Type): boolean =>
    type.kind === "cell"
      ? propagation.typesIn(type).some(isOwner)
      : type.kind === "class" && type.instance.kind === "instance" && type.instance.class === owner;
  let count = 0;
  for (const [body, activation] of propagation.general)
    for (const rule of body.constraints) if (rule.kind === "call" && isOwner(activation.typeOf(rule.from))) count++;
  return count;
}

/** In the order of the methods' parameters, so that a key comes before its value. */
function parametersFor(owner: DeclaredClass, groups: readonly SlotGroup[]): InferredParameter[] {
  const position = ({ inputs }: SlotGroup): number => Math.min(...inputs.map((slot) => pathOf(slot).node.start));
  return groups
    .toSorted((a, b) => position(a) - position(b))
    .map(({ inputs, stores }, index) => ({
      owner: owner.node!,
      variable: newTypeVariable(index === 0 ? "T" : `T${index + 1}`),
      inputs: inputs.map(pathOf),
      stores: stores.map(pathOf),
    }));
}
