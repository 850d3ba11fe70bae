// Keeps the instances of an inferred generic class apart: each has type arguments of its own.

import { append } from "../../common/maps.js";
import type { SourceClass } from "../../python/declarations/classes.js";
import type { DeclaredFunction } from "../../python/declarations/functions.js";
import { isInferredGeneric, type SlotPath } from "../../python/declarations/inferred-parameters.js";
import { mapParts, partsOf } from "../../python/types/algebra.js";
import { tuple, UNKNOWN } from "../../python/types/factory.js";
import type { CellType, InstanceType, Type, TypeVariable } from "../../python/types/model.js";
import type { Actual, SignatureBinding } from "./arguments.js";
import type { PendingCall } from "./calls.js";
import type { Fact } from "./model.js";
import type { OperationSite } from "./operation-site.js";
import type { Propagation } from "./propagation.js";
import { publicType, shapeOf } from "./shapes.js";
import type { Slot } from "./slots.js";

/** For each inferred type parameter, the type argument at each place that constructs an instance. */
const constructed = new WeakMap<Propagation, Map<TypeVariable, CellType[]>>();

export function argumentsOfInstances(propagation: Propagation, variable: TypeVariable): readonly CellType[] {
  return [...new Set(constructed.get(propagation)?.get(variable))];
}

/** The receiver, where it is an instance of an inferred generic class other than the method's own `self`. */
export function particularInstance(receiver: Type | undefined): InstanceType | undefined {
  return receiver?.kind === "instance" && !receiver.isSelf && isInferredGeneric(receiver.class) ? receiver : undefined;
}

/** A type argument of the receiver, which gets the values nested at `roles` within one parameter. */
interface Inlet {
  readonly roles: readonly string[];
  readonly argument: Type;
}

/** Sends what a call stores to the receiver's type arguments, and gives the arguments that the method's slots see. */
export function storeInReceiver(
  propagation: Propagation,
  definition: DeclaredFunction,
  args: readonly Actual[],
  binding: SignatureBinding,
  call: PendingCall,
): readonly Actual[] {
  const self = particularInstance(args[0]?.type);
  if (!self || self.class !== definition.owner) return args;
  const parameters = propagation.declarations.inferredParameters.filter(({ owner }) => owner === self.class.node);
  noteInstance(propagation, self);
  const declared = propagation.system.bodies.get(definition.scope)!.interface!.parameters;
  return args.map((arg, position) => {
    const { node, accepts } = declared[binding.parameterOf[position]!] ?? {};
    const inlets = parameters.flatMap(({ inputs }, index) =>
      inputs.filter((input) => input.node === node).map(({ roles }) => ({ roles, argument: self.args[index]! })),
    );
    if (inlets.length === 0 || accepts?.kind !== "slot" || arg.form.startsWith("*")) return arg;
    const site = call.site.part(["stored", position], arg.origin);
    return { ...arg, type: divert(propagation, arg.type, propagation.slotOf(accepts), inlets, call.premise, site) };
  });
}

function noteInstance(propagation: Propagation, self: InstanceType): void {
  const table = constructed.get(propagation) ?? new Map<TypeVariable, CellType[]>();
  constructed.set(propagation, table);
  for (const [index, argument] of self.args.entries())
    if (argument.kind === "cell" && !propagation.variableOf(argument).slot)
      append(table, self.class.typeParameters[index]!, argument);
}

function divert(
  propagation: Propagation,
  given: Type,
  slot: Slot,
  inlets: readonly Inlet[],
  premise: Fact,
  site: OperationSite,
): Type {
  if (inlets.length === 0) return given;
  const remainder = site.cell(["remainder", given.id, slot.id]);
  const inlet = inlets.find(({ roles }) => roles.length === slot.depth);
  const withoutContents = (value: Type, fact: Fact): Type => {
    const isContainer = value.kind === "tuple" || (value.kind === "instance" && !value.isSelf);
    const spelled = publicType(propagation, value);
    const parts = isContainer ? partsOf(shapeOf(propagation, slot, spelled) ?? UNKNOWN) : [];
    if (parts.length === 0 || parts.length !== partsOf(spelled).length) return value;
    let index = 0;
    return mapParts(spelled, (part) => {
      const cell = parts[index++]!;
      const child = cell.kind === "cell" ? propagation.variableOf(cell).slot : undefined;
      const inner = inlets.filter(({ roles }) => roles[slot.depth] === child?.role);
      return child ? divert(propagation, part, child, inner, fact, site) : part;
    });
  };
  site.once(["divert", remainder.id, tuple(inlets.map(({ argument }) => argument)).id], premise, (called) => {
    if (!inlet)
      return propagation.each(given, called, (value, fact) =>
        propagation.flow(withoutContents(value, fact), remainder, fact, site.origin),
      );
    if (inlet.argument.kind === "cell") propagation.flow(given, inlet.argument, called, site.origin);
    // The union of all that is stored stays an option, for Z3 to weigh against the variable.
    propagation.whenGuessing(() => propagation.flow(given, remainder, called, site.origin));
  });
  return remainder;
}

/** A value of one of the class's slots, with the type arguments of `self` in place of the class's type variables. */
export function seenFromInstance(
  propagation: Propagation,
  value: Type,
  self: InstanceType,
  premise: Fact,
  site: OperationSite,
): Type {
  if (value.kind === "typeVariable") return self.args[self.class.typeParameters.indexOf(value)] ?? value;
  if (value.kind === "instance" && value.isSelf) return value;
  return mapParts(value, (part) => {
    if (part.kind !== "cell" || !mayHoldVariable(propagation, propagation.variableOf(part).slot)) return part;
    const key = ["seen from", part.id, self.id] as const;
    const copy = site.cell(key);
    site.eachOnce(key, part, premise, (item, fact) =>
      propagation.flow(seenFromInstance(propagation, item, self, fact, site), copy, fact, site.origin),
    );
    return copy;
  });
}

/** Attributes without a type variable are not copied, so that what a caller puts into them is seen. */
function mayHoldVariable({ declarations }: Propagation, slot: Slot | undefined): boolean {
  if (slot?.declaration.place !== "attribute") return slot !== undefined;
  const { node, roles } = pathOf(slot);
  return declarations.inferredParameters.some(({ stores }) =>
    stores.some((store) => store.node === node && roles.every((role, depth) => store.roles[depth] === role)),
  );
}

/** Identifies a slot by its node, which stays the same when the stages run again. */
export function pathOf({ parent, role, declaration }: Slot): SlotPath {
  if (parent) return { ...pathOf(parent), roles: [...pathOf(parent).roles, role] };
  if (declaration.place !== "attribute")
    return { node: declaration.place === "parameter" ? declaration.node : declaration.function.node, roles: [] };
  const owner = declaration.member.owner as SourceClass;
  return { node: owner.attributes.get(declaration.name)?.[0]?.target ?? owner.node, roles: [] };
}
