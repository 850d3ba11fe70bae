// Applying a function's signatures to a call: type variables, and the flow of arguments and results.

import { remember } from "../../common/maps.js";
import { nearestName } from "../../common/nearest-name.js";
import { frameworkOf } from "../../python/declarations/frameworks/frameworks.js";
import { DeclaredFunction } from "../../python/declarations/functions.js";
import { asAncestor, contains, isLiteral, mapSignature, rewrite, widen } from "../../python/types/algebra.js";
import { classObject, NEVER, union, UNKNOWN } from "../../python/types/factory.js";
import type { ClassInfo, FunctionInfo, FunctionType, Signature, Type } from "../../python/types/model.js";
import type { Body } from "../constraints/model.js";
import { type Actual, bindToSignature, positional, type SignatureBinding } from "./arguments.js";
import { assign } from "./assign.js";
import { asInstance, classOf, Fit, fits } from "./assignability.js";
import { type PendingCall, giveResult, noteEscapes } from "./calls.js";
import { requireHashableKey } from "./hashing.js";
import { keyedItemsOf } from "./keyed-items.js";
import type { Fact } from "./model.js";
import { callSignatures } from "./overloads.js";
import { callProgramFunction } from "./program-calls.js";
import type { Propagation } from "./propagation.js";
import { noteKey } from "./slots.js";
import { itemsOfSpread } from "./special-methods.js";

export interface Callee {
  readonly id: number;
  readonly name: string;
  readonly signatures: readonly Signature[];
  readonly owner?: ClassInfo;
  readonly receiver?: Type;
  /** Whether the signatures have type variables of their own, to be solved at this call. */
  readonly isGeneric?: boolean;
  /** The program's own function, for messages. */
  readonly definition?: DeclaredFunction;
  readonly converts?: boolean;
}

export interface MatchingOverload {
  readonly signature: Signature;
  readonly index: number;
  readonly binding: SignatureBinding;
}

export function wantedAt({ signature, binding }: MatchingOverload, argument: number): Type {
  return signature.parameters?.[binding.parameterOf[argument]!]?.type ?? UNKNOWN;
}

export function bodyOfFunction(propagation: Propagation, { function: info }: FunctionType): Body | undefined {
  return info instanceof DeclaredFunction && !info.isOverload ? propagation.system.bodies.get(info.scope) : undefined;
}

export function callFunction(
  propagation: Propagation,
  value: FunctionType,
  call: PendingCall,
  name = value.function.name,
): void {
  if (value.returns) {
    giveResult(propagation, call, value.returns);
    call = { ...call, result: UNKNOWN };
  }
  if (/^(get|pop|setdefault)$/.test(name)) noteKey(propagation, value.receiver, call.args[0]?.type);
  const { id, owner, signatures, converts } = value.function;
  const definition = isOfProgram(value.function) ? value.function : undefined;
  const callee: Callee = {
    id,
    name,
    signatures,
    owner,
    receiver: value.receiver,
    isGeneric: true,
    definition,
    converts,
  };
  const body = bodyOfFunction(propagation, value);
  if (!definition) requireHashableKey(propagation, callee, call);
  if (body) callProgramFunction(propagation, value, body, callee, call);
  else if (definition) callOtherPiece(propagation, definition, callee, value, call);
  else if (!isLooselyDeclared(value)) callSignatures(propagation, callee, call);
  else {
    // Its signature cannot be relied on, and its body may need anything of an argument.
    call.site.excuse(call.premise);
    noteEscapes(propagation, call);
    callSignatures(propagation, callee, { ...call, site: call.site.part("untyped", call.site.origin, "ignore") });
  }
}

function isOfProgram(info: FunctionInfo): info is DeclaredFunction {
  return info instanceof DeclaredFunction && !info.isOverload && info.scope.module.role !== "library";
}

function callOtherPiece(
  propagation: Propagation,
  definition: DeclaredFunction,
  callee: Callee,
  { dispatch }: FunctionType,
  call: PendingCall,
): void {
  const { ports } = propagation;
  const { site } = call;
  const signature = ports.signatureOf(definition, site.origin);
  noteEscapes(propagation, call);
  // Which values go to which dispatched method is not known, so none is sent: it would count as observed there.
  if (dispatch) {
    site.excuse(call.premise);
    const handler = { ...callee, signatures: [{ parameters: undefined, returns: signature.returns }] };
    return callSignatures(propagation, handler, call);
  }
  callSignatures(propagation, { ...callee, signatures: [signature] }, call);
  const expecting = { ...callee, signatures: [ports.expectationsOf(definition)] };
  propagation.whenGuessing(() =>
    callSignatures(propagation, expecting, { ...call, result: UNKNOWN, site: site.part("far", site.origin, "avoid") }),
  );
}

/** Whether the function is in an untyped package, or in a class that a framework replaces with subclasses. */
function isLooselyDeclared({ function: info }: FunctionType): boolean {
  if (!(info instanceof DeclaredFunction)) return false;
  const { module } = info.owner?.around ?? info.scope;
  return module.isUntyped ?? frameworkOf(module.name)?.openClasses?.includes(info.owner?.fullName ?? "") === true;
}

export function withReceiver({ receiver }: Callee, { args, hasUnknownArguments }: PendingCall): readonly Actual[] {
  const rest: readonly Actual[] = hasUnknownArguments
    ? [
        { form: "*", type: UNKNOWN },
        { form: "**", type: UNKNOWN },
      ]
    : args;
  return receiver ? [positional(receiver), ...rest] : rest;
}

/** The receiver may be of a subclass, whose method takes more. */
function suitsOverride({ survey }: Propagation, callee: Callee, call: PendingCall): boolean {
  const { definition, receiver } = callee;
  if (!definition || receiver?.kind !== "instance") return false;
  // `cls(...)` makes an instance of whichever subclass it was called on.
  if (definition.name === "__init__" ? !receiver.isSelf : !survey.overriddenFunctions.has(definition)) return false;
  return (survey.subclasses.get(classOf(receiver)) ?? []).some((subclass) => {
    const member = subclass.ownMember(definition.name);
    const signature = member && "function" in member ? member.function.signatures[0] : undefined;
    return signature !== undefined && typeof bindToSignature(signature, withReceiver(callee, call), true) !== "string";
  });
}

export function failCall(propagation: Propagation, call: PendingCall, callee: Callee, problem: string): void {
  const names = callee.signatures.flatMap(({ parameters }) => parameters ?? []).map(({ name }) => name);
  const unknown = call.args.find(({ name }) => name !== undefined && !names.includes(name))?.name;
  const { definition, receiver } = callee;
  const near = unknown && nearestName(unknown, names);
  const isUnbound = definition?.receives === "instance" && definition.hasReceiver && !receiver;
  call.site.fail(
    call.premise,
    { kind: "arguments", callee: callee.name, problem, near, definition, isUnbound },
    suitsOverride(propagation, callee, call) ? "doubt" : "report",
  );
  giveResult(propagation, call, UNKNOWN);
}

/** Replaces the class's type parameters and `Self` by what the receiver says, and the rest through `other`. */
export function seenFromReceiver(
  propagation: Propagation,
  { receiver, owner }: Callee,
  other: (part: Type) => Type,
): (part: Type) => Type | undefined {
  const onClass =
    receiver?.kind === "class" &&
    receiver.instance.kind === "instance" &&
    owner &&
    receiver.instance.class.ancestor(owner);
  const self = onClass ? receiver.instance : receiver;
  const value = self && asInstance(propagation, self);
  const inherited = value && owner && asAncestor(value, owner);
  return (part) => {
    if (part.kind === "instance" && part.isSelf) return self ? (isLiteral(self) ? widen(self) : self) : other(part);
    if (part.kind !== "typeVariable") return undefined;
    const given = inherited?.args[owner!.typeParameters.indexOf(part)];
    return given && !(onClass && given.kind === "unknown") ? given : other(part);
  };
}

const openSignatures = new WeakMap<Signature, boolean>();

function isOpen({ parameters = [], returns }: Signature): boolean {
  const isVariable = (part: Type): boolean =>
    part.kind === "typeVariable" || (part.kind === "instance" && !!part.isSelf);
  return contains(returns, isVariable) || parameters.some(({ type }) => contains(type, isVariable));
}

/** The signature with a scratch variable for each type variable that this call solves. */
export function instantiate(
  propagation: Propagation,
  callee: Callee,
  signature: Signature,
  overload: number,
  { site }: PendingCall,
): Signature {
  if (!callee.isGeneric || !remember(openSignatures, signature, () => isOpen(signature))) return signature;
  const replace = seenFromReceiver(propagation, callee, (part) => site.cell(["solved", callee.id, part.id, overload]));
  const solved = mapSignature(signature, (type) => rewrite(type, replace));
  const fresh = { ...solved, returns: promoteToConstraint(propagation, signature.returns, solved.returns, site) };
  // With no receiver, as in `Base.copy(self)` or `object.__new__(cls)`, the first argument says what `Self` is.
  const [first, ...rest] = fresh.parameters ?? [];
  if (callee.receiver || first?.type !== UNKNOWN || signature.returns.kind !== "instance" || !signature.returns.isSelf)
    return fresh;
  return {
    ...fresh,
    parameters: [{ ...first, type: callee.name === "__new__" ? classObject(fresh.returns) : fresh.returns }, ...rest],
  };
}

export function apply(
  propagation: Propagation,
  callee: Callee,
  { signature, binding, index }: MatchingOverload,
  args: readonly Actual[],
  call: PendingCall,
): void {
  const fresh = instantiate(propagation, callee, signature, index, call);
  call.site.pass(call.premise);
  passArguments(
    propagation,
    callee,
    (fresh.parameters ?? []).map(({ type }) => type),
    binding,
    args,
    call,
  );
  if (callee.isGeneric) requireBounds(propagation, callee, signature, binding, args, call);
  giveResult(propagation, call, fresh.returns);
}

/** An argument for a bare type variable must respect its bound or constraints. */
export function requireBounds(
  propagation: Propagation,
  callee: Callee,
  signature: Signature,
  binding: SignatureBinding,
  args: readonly Actual[],
  call: PendingCall,
): void {
  for (const [position, arg] of args.entries()) {
    const declared = wantedAt({ signature, binding, index: 0 }, position);
    const limit = declared.kind === "typeVariable" ? (declared.bound ?? union(declared.constraints)) : NEVER;
    const isOverloaded = callee.signatures.length > 1;
    if ((limit === NEVER && !isOverloaded) || !arg.origin || arg.form.startsWith("*")) continue;
    const site = call.site.part(["limit", position], arg.origin);
    site.callee = callee.name;
    // A value that suits another overload gets through this place too.
    if (limit === NEVER) site.pass(call.premise);
    else assign(propagation, arg.type, limit, call.premise, site);
  }
}

export function passArguments(
  propagation: Propagation,
  callee: Callee,
  wanted: readonly Type[],
  binding: SignatureBinding,
  args: readonly Actual[],
  call: PendingCall,
): void {
  for (const [position, arg] of args.entries()) {
    const target = wanted[binding.parameterOf[position]!] ?? UNKNOWN;
    const isReceiver = position === 0 && callee.receiver !== undefined;
    const site = call.site.part(
      isReceiver ? "receiver" : ["argument", position - (callee.receiver ? 1 : 0)],
      arg.origin,
      isReceiver ? "ignore" : callee.converts ? "avoid" : undefined,
    );
    site.callee ??= callee.name;
    assign(
      propagation,
      arg.form.startsWith("*") && target !== UNKNOWN ? itemsOfSpread(propagation, arg, site) : arg.type,
      target,
      call.premise,
      site,
    );
  }
  if (binding.maybeFilled.length === 0) return;
  passSpreads(
    propagation,
    callee,
    binding.maybeFilled.map((index) => wanted[index]!),
    binding.maybeFilled.map((index) => binding.parameters[index]!.name),
    args,
    call,
  );
}

/** `wanted` are the parameters that `*items` or `**mapping` may fill. */
function passSpreads(
  propagation: Propagation,
  callee: Callee,
  wanted: readonly Type[],
  names: readonly string[],
  args: readonly Actual[],
  call: PendingCall,
): void {
  const spreads = args.filter(({ form }) => form.startsWith("*"));
  const site = call.site.part("spread", call.site.origin, "avoid");
  for (const [position, arg] of spreads.entries()) {
    const part = site.part(["spread", position], arg.origin);
    const spreadItems = (value: Type, premise: Fact): void => {
      const items = arg.form === "*" && position === 0 ? propagation.itemsOf(value) : undefined;
      const keyed = arg.form === "**" ? keyedItemsOf(propagation, value) : undefined;
      if (!items && !keyed)
        for (const target of wanted) if (target !== UNKNOWN) assign(propagation, UNKNOWN, target, premise, part);
      const item = (): Type => itemsOfSpread(propagation, { ...arg, type: value }, part);
      if (items)
        for (const [index, target] of wanted.slice(0, items.length).entries())
          assign(propagation, items[index]!, target, premise, part);
      else if (keyed)
        for (const [key, type] of keyed)
          assign(propagation, type, wanted[names.indexOf(String(key))] ?? UNKNOWN, premise, part);
      else if (arg.form === "*" && wanted.length === 1 && callee.isGeneric && !isSharedWrapper(call))
        assign(propagation, item(), wanted[0]!, premise, part);
      // A checker compares the items with every parameter that they might fill, so only items of unknown type are safe.
      else
        propagation.each(
          item(),
          premise,
          (given, fact) =>
            given.kind !== "unknown" &&
            given.kind !== "typeVariable" &&
            part.fail(fact, { kind: "overload", callee: callee.name, given: [] }),
        );
    };
    part.eachOnce(["spread to", callee.id], arg.type, call.premise, spreadItems);
  }
}

/** A decorator's wrapper holds the arguments of every function that it wraps, which must not reach each other. */
function isSharedWrapper({ site: { activation } }: PendingCall): boolean {
  const starred = activation?.body.interface?.parameters.some(({ node }) => node.form.startsWith("*"));
  return starred === true && !activation!.isSpecialised && activation!.body.parent?.interface !== undefined;
}

/** A constrained variable stands for the constraint that its value meets, not for the value's own class. */
function promoteToConstraint(propagation: Propagation, declared: Type, solved: Type, site: PendingCall["site"]): Type {
  if (declared.kind !== "typeVariable" || declared.constraints.length === 0 || solved.kind !== "cell") return solved;
  const promoted = site.cell(["constraint", declared.id, solved.id]);
  site.eachOnce(["constraint", declared.id, solved.id], solved, propagation.always, (value, fact) => {
    const met =
      value.kind === "instance"
        ? declared.constraints.find((constraint) => fits(propagation, value, constraint) === Fit.Yes)
        : undefined;
    propagation.flow(met ?? value, promoted, fact, site.origin);
  });
  return promoted;
}
