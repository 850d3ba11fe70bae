// Calls of the program's own functions: arguments reach their slots, and the result comes back.

import { append } from "../../common/maps.js";
import { lastName } from "../../python/syntax/names.js";
import { asAncestor, mapParts, typeVariablesIn, widen } from "../../python/types/algebra.js";
import { NEVER, tuple, UNKNOWN } from "../../python/types/factory.js";
import type { FunctionType, Signature, Type } from "../../python/types/model.js";
import type { Body } from "../constraints/model.js";
import { type Activation, activate } from "./activation.js";
import { type Actual, bindToSignature, type SignatureBinding } from "./arguments.js";
import { type PendingCall, giveResult } from "./calls.js";
import { particularInstance, seenFromInstance, storeInReceiver } from "./instance-arguments.js";
import type { Fact } from "./model.js";
import type { Propagation } from "./propagation.js";
import { isOutOfScope, inferredOwners } from "./shapes.js";
import { type Callee, requireBounds, failCall, instantiate, passArguments, withReceiver } from "./signatures.js";
import { maySpecialise, passesThrough } from "./specialisation.js";

export function callProgramFunction(
  propagation: Propagation,
  value: FunctionType,
  body: Body,
  callee: Callee,
  call: PendingCall,
): void {
  const { function: definition, parameters, returns, returned } = body.interface!;
  const args = withReceiver(callee, call);
  const binding = bindToSignature(callee.signatures[0]!, args, callee.receiver !== undefined);
  if (value.dispatch) call.site.excuse(call.premise);
  if (typeof binding === "string") return value.dispatch ? undefined : failCall(propagation, call, callee, binding);
  call.site.pass(call.premise);
  const { usesResult, node: written } = call.site.origin;
  // A callback or special method shares its origin with another call, whose result is not this function's.
  if (
    usesResult &&
    written.kind === "Call" &&
    lastName(written.callee) === definition.name &&
    !propagation.resultUses.has(definition)
  )
    propagation.resultUses.set(definition, call.site.origin);
  if (!propagation.isGuessing && !value.dispatch && call.site.activation?.isSpecialised === false)
    append(propagation.calls, definition, { origin: call.site.origin, premise: call.premise, args, binding });
  const general = propagation.general.get(body)!;
  const declared: Signature = instantiate(propagation, callee, callee.signatures[0]!, 0, call);
  const wanted = parameters.map(({ accepts, received }, index): Type => {
    if (accepts && accepts.kind !== "slot") return declared.parameters![index]!.type;
    // A copy of the caller passes nothing to the slots, as its general activation has, unless it forwards `*args`.
    return accepts
      ? call.site.activation?.isSpecialised && !args.some(({ form }) => form.startsWith("*"))
        ? UNKNOWN
        : propagation.typeOfSide(accepts)
      : general.typeOf(received);
  });
  const pass = (given: readonly Actual[]): void =>
    passArguments(
      propagation,
      callee,
      wanted,
      binding,
      storeInReceiver(propagation, definition, given, binding, call),
      call,
    );
  // Which values go to which dispatched method is not known, so they are evidence but cause no conflict.
  const picking = value.dispatch === "byClass" ? Number(callee.receiver !== undefined) : -1;
  if (!value.dispatch) pass(args);
  else
    propagation.whenGuessing(() => pass(args.map((arg, index) => (index === picking ? { ...arg, type: NEVER } : arg))));
  requireBounds(propagation, callee, callee.signatures[0]!, binding, args, call);
  if (returns && returns.kind !== "slot") return giveResult(propagation, call, declared.returns);

  const results = definition.isAsync && !definition.isGenerator ? call.site.cell(["awaited", callee.id]) : undefined;
  const inner: PendingCall = results ? { ...call, result: results } : call;
  if (results) giveResult(propagation, call, definition.resultOfCall(results));
  // A result that may turn out generic is copied, so that the callee's type variables do not leak to the caller.
  const copied = (type: Type, premise: Fact): Type =>
    !passesThrough(propagation, body) || type.kind === "callable"
      ? type
      : mapParts(type, (part) => {
          if (part.kind !== "cell" || !propagation.variableOf(part).slot) return part;
          const copy = call.site.cell(["copy", part.id]);
          call.site.eachOnce(["copy", part.id], part, premise, (item, fact) =>
            propagation.flow(
              copied(seenByCaller(item, callee, args, special !== undefined), fact),
              copy,
              fact,
              call.site.origin,
            ),
          );
          return copy;
        });
  // A generic function that its factory returns as a `Callable` is not being called.
  const isKeptGeneric = (type: Type): boolean =>
    type.kind === "typeVariable" &&
    inferredOwners.has(type) &&
    !call.site.activation &&
    !isOutOfScope(type, call.site.origin);
  const particular = particularInstance(definition.hasReceiver ? args[0]?.type : undefined);
  const seen = (type: Type, premise: Fact): Type => {
    const own = particular ? seenFromInstance(propagation, type, particular, premise, call.site) : type;
    return copied(seenByCaller(own, callee, args, special !== undefined), premise);
  };
  const giveGeneral = (premise: Fact): void =>
    call.site.once(["result", value.id, inner.result.id], premise, (fact) => {
      propagation.each(returns ? propagation.typeOfSide(returns) : general.typeOf(returned), fact, (type, read) =>
        giveResult(propagation, inner, isKeptGeneric(type) ? type : seen(type, read), read),
      );
    });
  const special = specialise(propagation, value, body, binding, args, call);
  if (!special) return void (inner.result !== UNKNOWN && giveGeneral(call.premise));
  // Unless the function turns out generic, a checker gives its callers all that the annotation says.
  if (returns && value.closure === undefined && !call.site.activation!.isSpecialised)
    propagation.whenGuessing(() => giveGeneral(call.premise));
  call.site.once(["special", value.id, inner.result.id], call.premise, (premise) => {
    propagation.each(special.typeOf(returned), premise, (type, fact) => {
      // Where the arguments leave the result open, the annotation may still settle it.
      if (type === UNKNOWN && returns) giveGeneral(fact);
      else giveResult(propagation, inner, type, fact);
    });
  });
}

function seenByCaller(
  type: Type,
  { receiver, owner, id }: Callee,
  args: readonly Actual[],
  isSpecialised: boolean,
): Type {
  if (type.kind === "typeVariable" && (inferredOwners.get(type)?.id ?? id) === id) {
    const given =
      owner && receiver?.kind === "instance"
        ? asAncestor(receiver, owner)?.args[owner.typeParameters.indexOf(type)]
        : undefined;
    return given ?? (isSpecialised ? NEVER : (type.bound ?? UNKNOWN));
  }
  if (type.kind !== "instance" || !type.isSelf) return type;
  const self = receiver ?? args[0]?.type;
  return self?.kind === "class" ? self.instance : receiver ? receiver : widen(type);
}

/** Applies the body once more, to this call's arguments alone, so that the types of different callers do not mix. */
function specialise(
  propagation: Propagation,
  value: FunctionType,
  body: Body,
  binding: SignatureBinding,
  args: readonly Actual[],
  call: PendingCall,
): Activation | undefined {
  const { site, premise } = call;
  const special = site.specialised(["call", value.function.id, value.closure ?? -1], () => {
    if (!maySpecialise(propagation, body, value, call)) return undefined;
    return activate(
      propagation,
      body,
      value.closure === undefined ? undefined : propagation.activations[value.closure],
      site,
    );
  });
  if (!special) return undefined;
  const { parameters } = body.interface!;
  const receive = (index: number, type: Type, origin = site.origin): void => {
    const parameter = parameters[index]!;
    const isDeclared = parameter.node.annotation !== undefined;
    propagation.flow(
      isDeclared && typeVariablesIn(parameter.accepts as Type).length === 0 ? (parameter.accepts as Type) : type,
      special.cellOf(parameter.received),
      premise,
      origin,
    );
  };
  for (const [position, arg] of args.entries()) {
    const index = binding.parameterOf[position]!;
    if (index >= 0 && !parameters[index]!.node.form.startsWith("*"))
      receive(index, arg.form.startsWith("*") ? UNKNOWN : arg.type, arg.origin);
  }
  for (const [index, { node, bound }] of parameters.entries()) {
    const packed = node.form.startsWith("*")
      ? args.filter((_, position) => binding.parameterOf[position] === index)
      : undefined;
    if (packed)
      propagation.flow(pack(propagation, node.form, packed, call), special.cellOf(bound), premise, site.origin);
  }
  for (const index of binding.maybeFilled) receive(index, UNKNOWN);
  for (const index of binding.omitted)
    receive(index, special.typeOf(parameters[index]!.default!), {
      ...site.origin,
      module: body.scope.module,
      node: parameters[index]!.node.default!,
      role: "default",
    });
  return special;
}

function pack(propagation: Propagation, form: string, args: readonly Actual[], { site, premise }: PendingCall): Type {
  const isExact = args.every((arg) => !arg.form.startsWith("*"));
  if (form === "*") return isExact ? tuple(args.map(({ type }) => widen(type))) : propagation.standard("tuple");
  const values = site.cell("keyword values");
  for (const arg of args)
    propagation.flow(isExact ? arg.type : NEVER, values, premise, { ...site.origin, role: "item" });
  propagation.flow(UNKNOWN, values, premise, { ...site.origin, role: "item" });
  if (isExact) propagation.keyedItems.set(values, new Map(args.map(({ name, type }) => [name!, widen(type)])));
  return propagation.standard("dict", propagation.standard("str"), values);
}
