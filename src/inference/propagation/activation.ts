// Applying a body's constraints: once in general, between its slots, and again for particular calls.

import { isInstanceOf } from "../../python/types/algebra.js";
import { classObject, functionValue, instance, literal, tuple, UNKNOWN } from "../../python/types/factory.js";
import type { CellType, Type } from "../../python/types/model.js";
import type { ConstraintArgument, Body, Constraint, Origin, VariableId } from "../constraints/model.js";
import type { Actual } from "./arguments.js";
import { assign } from "./assign.js";
import { asInstance } from "./assignability.js";
import { invoke } from "./calls.js";
import { decorate } from "./decorators.js";
import { readByName } from "./getattr.js";
import { requireHashable } from "./hashing.js";
import { readMember, writeMember } from "./members.js";
import type { Fact } from "./model.js";
import { narrow } from "./narrowing.js";
import { OperationSite } from "./operation-site.js";
import { applyOperator, resultOfComparison } from "./operators.js";
import type { Propagation } from "./propagation.js";
import { awaitValue, callSpecial, iterate, readEntries, unpack } from "./special-methods.js";

export class Activation {
  readonly id: number;
  readonly depth: number;
  /** The cells of a copy for one call. A general activation keeps its cells in `Propagation.generalCells`. */
  private readonly cells: Map<VariableId, CellType> | undefined;

  constructor(
    private readonly propagation: Propagation,
    readonly body: Body,
    /** The activation that a closure captured, where that is not the general one. */
    readonly parent?: Activation,
    /** The call that it is specialised for. */
    readonly caller?: OperationSite,
  ) {
    this.id = propagation.activations.push(this) - 1;
    this.cells = caller && new Map<VariableId, CellType>();
    this.depth = caller ? caller.activation!.depth + 1 : 0;
  }

  get isSpecialised(): boolean {
    return this.caller !== undefined;
  }

  isInside(body: Body): boolean {
    return this.isSpecialised && (this.body === body || this.caller!.activation!.isInside(body));
  }

  typeOf(variable: VariableId): Type {
    const { owners, constants } = this.propagation.system;
    return (!owners[variable] && constants.get(variable)) || this.cellOf(variable);
  }

  cellOf(variable: VariableId): CellType {
    const owner = this.propagation.system.owners[variable];
    if (!owner) return this.propagation.slotOf({ variable }).variable.cell;
    if (owner !== this.body && this.parent) return this.parent.cellOf(variable);
    if (owner !== this.body || !this.cells)
      return (this.propagation.generalCells[variable] ??= this.propagation.variable().cell);
    let cell = this.cells.get(variable);
    if (!cell) this.cells.set(variable, (cell = this.propagation.variable().cell));
    return cell;
  }
}

export function activateProgram(propagation: Propagation): void {
  for (const body of propagation.system.bodies.values())
    propagation.general.set(body, new Activation(propagation, body));
  for (const activation of propagation.general.values()) {
    propagation.within(activation.body, () => {
      connectInterface(propagation, activation);
      for (const constraint of activation.body.constraints) applyConstraint(propagation, activation, constraint);
    });
  }
}

export function activate(
  propagation: Propagation,
  body: Body,
  parent: Activation | undefined,
  caller: OperationSite,
): Activation {
  const activation = new Activation(propagation, body, parent, caller);
  propagation.within(body, () => {
    for (const constraint of body.constraints) applyConstraint(propagation, activation, constraint);
  });
  return activation;
}

function connectInterface(propagation: Propagation, activation: Activation): void {
  const { scope, interface: signature } = activation.body;
  if (!signature) return;
  const { always } = propagation;
  const site = (node: Origin["node"], role: Origin["role"]): OperationSite =>
    new OperationSite(propagation, { module: scope.module, node, role }, activation);
  for (const { node, accepts, received, default: fallback } of signature.parameters) {
    const cell = activation.cellOf(received);
    const type = accepts ? propagation.typeOfSide(accepts) : cell;
    if (accepts) propagation.flow(type, cell, always, { module: scope.module, node, role: "plumbing" });
    else propagation.results.push(cell);
    // `x: int = None` is an old spelling of `Optional`, not a fault.
    const isImplicitlyOptional =
      node.annotation &&
      fallback !== undefined &&
      node.default?.kind === "Constant" &&
      node.default.value.type === "None";
    if (fallback !== undefined && !isImplicitlyOptional)
      assign(propagation, activation.typeOf(fallback), type, always, site(node.default!, "default"));
  }
  if (signature.returns?.kind === "slot")
    assign(
      propagation,
      activation.typeOf(signature.returned),
      propagation.typeOfSide(signature.returns),
      always,
      site(scope.node, "plumbing"),
    );
}

function actual(
  activation: Activation,
  { form, name, slice, origin, value, literal: constant }: ConstraintArgument,
): Actual {
  const type = activation.typeOf(value);
  return {
    form,
    name,
    slice,
    origin,
    type: constant !== undefined && type.kind === "instance" ? literal(type.class, constant) : type,
  };
}

function applyConstraint(propagation: Propagation, activation: Activation, rule: Constraint): void {
  const { always } = propagation;
  const { origin } = rule;
  const from = "from" in rule ? activation.typeOf(rule.from) : UNKNOWN;
  const give = (type: Type, premise: Fact = always): void => {
    if ("to" in rule) propagation.flow(type, activation.cellOf(rule.to), premise, origin);
  };
  switch (rule.kind) {
    case "flow": {
      const { interface: signature } = activation.body;
      const declared =
        rule.to === signature?.returned && signature.returns?.kind !== "slot" ? signature.returns : undefined;
      if (declared) assign(propagation, from, declared, always, new OperationSite(propagation, origin, activation));
      return activation.isSpecialised && !propagation.system.owners[rule.to] ? undefined : give(from);
    }
    case "build": {
      // A copy for one call builds `*args` and `**kwargs` from that call's arguments instead.
      if (activation.isSpecialised && origin.node.kind === "Parameter") return;
      const parts = rule.parts.map((part) => activation.typeOf(part));
      if (rule.keyedItems)
        propagation.keyedItems.set(
          parts.at(-1)!,
          new Map([...rule.keyedItems].map(([key, value]) => [key, activation.typeOf(value)])),
        );
      return give(rule.class ? instance(rule.class, parts) : tuple(parts));
    }
    case "closure":
      return give(
        functionValue({ function: rule.function, closure: activation.isSpecialised ? activation.id : undefined }),
      );
    case "narrow":
      return propagation.each(from, always, (value, fact) => narrow(propagation, value, rule, fact, give));
    case "classOf":
      return propagation.each(from, always, (value, fact) =>
        give(classObject(value.kind === "instance" ? value : (asInstance(propagation, value) ?? UNKNOWN)), fact),
      );
    case "comparison":
      return propagation.each(from, always, (left, first) =>
        left.kind === "unknown"
          ? give(UNKNOWN, first)
          : propagation.each(activation.typeOf(rule.other), first, (right, fact) =>
              give(resultOfComparison(propagation, left, right), fact),
            ),
      );
    case "receive":
      return give(propagation.ports.valueOf(rule.port, origin));
    case "send":
      return propagation.flow(from, propagation.ports.outlet(rule.port), always, origin);
    case "caught":
      return giveCaught(propagation, from, always, give);
    case "usage":
    case "resemble": {
      if (activation.isSpecialised) return;
      if (rule.kind === "resemble" && rule.resemblance === "reassigned")
        keepParameterType(propagation, activation, rule);
      const demand =
        rule.kind === "usage"
          ? ({ kind: "usage", usage: rule.usage } as const)
          : ({ kind: "resembles", type: activation.typeOf(rule.other), resemblance: rule.resemblance } as const);
      return propagation.each(from, always, (value, fact) => propagation.demand(value, demand, fact, origin));
    }
    default:
      if ("to" in rule) propagation.results.push(activation.cellOf(rule.to));
      applyOperation(propagation, activation, rule, from, new OperationSite(propagation, origin, activation));
  }
}

/** The rules that can fail. */
function applyOperation(
  propagation: Propagation,
  activation: Activation,
  rule: Constraint,
  from: Type,
  site: OperationSite,
): void {
  const { always } = propagation;
  const result = "to" in rule ? activation.cellOf(rule.to) : UNKNOWN;
  const args = "args" in rule ? rule.args.map((arg) => actual(activation, arg)) : [];
  const each = (visit: (value: Type, premise: Fact) => void): void => propagation.each(from, always, visit);
  switch (rule.kind) {
    case "member":
      return each((value, premise) =>
        readMember(
          propagation,
          value,
          rule.name,
          premise,
          site,
          (type, fact) => propagation.flow(type, result as CellType, fact, site.origin),
          rule.after,
        ),
      );
    case "memberByName":
      return each((value, premise) =>
        readByName(propagation, value, rule.pattern, premise, site, (type, fact) =>
          propagation.flow(type, result as CellType, fact, site.origin),
        ),
      );
    case "setMember":
      return each((value, premise) =>
        writeMember(propagation, value, rule.name, activation.typeOf(rule.value), premise, site),
      );
    case "call":
      return invoke(propagation, from, { args, result, premise: always, site });
    case "decorate":
      return decorate(propagation, from, activation.typeOf(rule.subject), result, site);
    case "special":
      return each((value, premise) => callSpecial(propagation, value, rule.method, { args, result, premise, site }));
    case "binary":
      return applyOperator(propagation, rule, from, {
        args: [actual(activation, rule.right)],
        result,
        premise: always,
        site,
      });
    case "iterate":
    case "asyncIterate":
      return each((value, premise) =>
        iterate(propagation, value, { args, result, premise, site }, rule.kind === "asyncIterate"),
      );
    case "delegate":
      return each((value, premise) => {
        const returned =
          value.kind === "instance" && value.class.fullName === "typing.Generator" ? value.args[2]! : UNKNOWN;
        propagation.flow(returned, result as CellType, premise, site.origin);
      });
    case "await":
      return each((value, premise) => awaitValue(propagation, value, { args, result, premise, site }));
    case "unpack": {
      const targets = rule.targets.map((target) => activation.cellOf(target));
      propagation.results.push(...targets.filter((_, index) => index !== rule.star));
      return each((value, premise) => unpack(propagation, value, targets, rule.star, premise, site));
    }
    case "entries":
      return readEntries(propagation, from, activation.typeOf(rule.keys), activation.typeOf(rule.values), site);
    case "expect":
      return assign(propagation, from, rule.type, always, site);
    case "discarded":
      return each((given, premise) => {
        if (given.kind === "none" && isCallStatement(site.origin.node))
          propagation.procedureCalls.add(site.origin.node);
        if (isInstanceOf(given, "typing.Coroutine")) site.fail(premise, { kind: "unawaited", given });
        else site.pass(premise);
      });
    case "hashable":
      return each((value, premise) => requireHashable(propagation, value, premise, site));
    default:
  }
}

function giveCaught(
  propagation: Propagation,
  classes: Type,
  premise: Fact,
  give: (type: Type, premise: Fact) => void,
  isNested = false,
): void {
  propagation.each(classes, premise, (value, fact) => {
    const items = isNested
      ? undefined
      : (propagation.itemsOf(value) ?? (value.kind === "instance" ? value.args : undefined));
    if (items) for (const item of items) giveCaught(propagation, item, fact, give, true);
    else give(value.kind === "class" ? value.instance : UNKNOWN, fact);
  });
}

/** To a checker a parameter has one type throughout, so what is assigned to it must fit its annotation too. */
function keepParameterType(
  propagation: Propagation,
  activation: Activation,
  { from, other, origin }: Extract<Constraint, { kind: "resemble" }>,
): void {
  const accepts = propagation.system.owners[from]!.interface!.parameters.find(
    ({ received }) => received === from,
  )!.accepts;
  if (accepts?.kind === "slot")
    propagation.whenGuessing(() =>
      propagation.flow(activation.typeOf(other), propagation.slotOf(accepts).variable.cell, propagation.always, origin),
    );
}

function isCallStatement(node: Origin["node"]): boolean {
  return node.kind === "Expr" && (node.value.kind === "Call" || node.value.kind === "Await");
}
