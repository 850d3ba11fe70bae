// Applying a function's signatures to a call: overloads, type variables, and the flow of arguments and results.

import { remember } from "../common/maps.js";
import type { Body } from "../constraints/model.js";
import { frameworkOf } from "../declarations/frameworks/frameworks.js";
import { DeclaredFunction } from "../declarations/functions.js";
import { nearestName } from "../syntax/nearest.js";
import { asAncestor, contains, mapSignature, partsOf, rewrite, widen } from "../types/algebra.js";
import { classObject, NEVER, NONE, union, UNKNOWN } from "../types/factory.js";
import type { ClassInfo, FunctionInfo, FunctionType, Signature, Type } from "../types/model.js";
import { type Actual, type ArgumentBinding, bindArguments, positional } from "./arguments.js";
import { severityOfMisfit, assign, mayPassAsDuck } from "./assign.js";
import { type Call, giveResult, noteEscapes } from "./calls.js";
import { CAPS } from "./caps.js";
import { requireHashableKey } from "./hashing.js";
import type { Fact } from "./model.js";
import { asInstance, classOf, Fit, fits } from "./fit.js";
import { layoutOf } from "./layouts.js";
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

interface Candidate {
  readonly signature: Signature;
  readonly index: number;
  readonly binding: ArgumentBinding;
}

export function bodyOfFunction(propagation: Propagation, { function: info }: FunctionType): Body | undefined {
  return info instanceof DeclaredFunction && !info.isOverload ? propagation.system.bodies.get(info.scope) : undefined;
}

export function callFunction(
  propagation: Propagation,
  value: FunctionType,
  call: Call,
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
    // Its signature is no promise, and its body may need anything of a value.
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
  call: Call,
): void {
  const { crossings } = propagation;
  const { site } = call;
  const signature = crossings.signatureOf(definition, site.origin);
  noteEscapes(propagation, call);
  // Which values go to which handler is not known, and what is sent counts as seen.
  if (dispatch) {
    site.excuse(call.premise);
    const handler = { ...callee, signatures: [{ parameters: undefined, returns: signature.returns }] };
    return callSignatures(propagation, handler, call);
  }
  callSignatures(propagation, { ...callee, signatures: [signature] }, call);
  const expecting = { ...callee, signatures: [crossings.expectationsOf(definition)] };
  propagation.whenGuessing(() =>
    callSignatures(propagation, expecting, { ...call, result: UNKNOWN, site: site.part("far", site.origin, "avoid") }),
  );
}

/** It is of an untyped package, or of a class for which a framework puts in subclasses. */
function isLooselyDeclared({ function: info }: FunctionType): boolean {
  if (!(info instanceof DeclaredFunction)) return false;
  const { module } = info.owner?.around ?? info.scope;
  return module.isUntyped ?? frameworkOf(module.name)?.openClasses?.includes(info.owner?.fullName ?? "") === true;
}

export function withReceiver({ receiver }: Callee, { args, hasUnknownArguments }: Call): readonly Actual[] {
  const rest: readonly Actual[] = hasUnknownArguments
    ? [
        { form: "*", type: UNKNOWN },
        { form: "**", type: UNKNOWN },
      ]
    : args;
  return receiver ? [positional(receiver), ...rest] : rest;
}

/** The receiver may be of a subclass, whose method takes more. */
function suitsOverride({ survey }: Propagation, callee: Callee, call: Call): boolean {
  const { definition, receiver } = callee;
  if (!definition || receiver?.kind !== "instance" || !survey.overriddenFunctions.has(definition)) return false;
  return (survey.subclasses.get(classOf(receiver)) ?? []).some((subclass) => {
    const member = subclass.ownMember(definition.name);
    const signature = member && "function" in member ? member.function.signatures[0] : undefined;
    return signature !== undefined && typeof bindArguments(signature, withReceiver(callee, call), 1) !== "string";
  });
}

export function failCall(propagation: Propagation, call: Call, callee: Callee, problem: string): void {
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

export function callSignatures(propagation: Propagation, callee: Callee, call: Call): void {
  const args = withReceiver(callee, call);
  const bindings = callee.signatures.map((signature) => bindArguments(signature, args, callee.receiver ? 1 : 0));
  const matching = bindings.flatMap((binding, index) =>
    typeof binding === "string" ? [] : [{ binding, index, signature: callee.signatures[index]! }],
  );
  // Any number of arguments may be spread, so `zip(*rows)` is not the overload for one iterable.
  const spread = args.findIndex(({ form }) => form === "*");
  const variadic = matching.filter(({ binding }) => spread >= 0 && binding.parameterOf[spread]! >= 0);
  const candidates = variadic.length > 0 ? variadic : matching;
  if (candidates.length === 0) return failCall(propagation, call, callee, bindings.at(-1) as string);
  if (candidates.length === 1) return apply(propagation, callee, candidates[0]!, args, call);
  const telling = args.flatMap((arg, index) => {
    const differs = candidates.some((candidate) => wantedAt(candidate, index) !== wantedAt(candidates[0]!, index));
    return differs && !arg.form.startsWith("*") ? [index] : [];
  });
  const tryValues = (known: readonly Actual[], position: number, premise: Fact): void => {
    const index = telling[position];
    if (index === undefined) {
      const choose = (): void => chooseOverload(propagation, callee, candidates, telling, known, { ...call, premise });
      return telling.some((each) => holdsCells(known[each]!.type)) ? propagation.postpone(choose) : choose();
    }
    if (args[index]!.type === NEVER) return tryValues(known, position + 1, premise);
    propagation.each(args[index]!.type, premise, (type, fact) => {
      if (call.site.count(["overloads", callee.id]) <= CAPS.overloadCombinations)
        return tryValues(known.with(index, { ...args[index]!, type }), position + 1, fact);
      call.site.pass(fact);
      giveResult(propagation, call, UNKNOWN, fact);
    });
  };
  tryValues(args, 0, call.premise);
}

function holdsCells(type: Type): boolean {
  return type.kind === "tuple" || (type.kind === "instance" && type.args.some((arg) => arg.kind === "cell"));
}

function wantedAt({ signature, binding }: Candidate, argument: number): Type {
  return signature.parameters?.[binding.parameterOf[argument]!]?.type ?? UNKNOWN;
}

function fitOfCandidate(
  propagation: Propagation,
  callee: Callee,
  candidate: Candidate,
  args: readonly Actual[],
  indexes: readonly number[],
): Fit {
  const seen = seenFromReceiver(propagation, callee, (variable) => variable);
  return Math.min(
    Fit.Yes,
    ...indexes.map((index) => fits(propagation, args[index]!.type, rewrite(wantedAt(candidate, index), seen))),
  );
}

/** Whether some signature could take these arguments, each of which is one alternative. */
export function acceptsArguments(propagation: Propagation, value: FunctionType, given: readonly Actual[]): boolean {
  const callee: Callee = {
    id: value.function.id,
    name: value.function.name,
    signatures: value.function.signatures,
    receiver: value.receiver,
  };
  const args = value.receiver ? [positional(value.receiver), ...given] : given;
  return callee.signatures.some((signature, index) => {
    const binding = bindArguments(signature, args);
    return (
      typeof binding !== "string" &&
      fitOfCandidate(propagation, callee, { signature, binding, index }, args, [...args.keys()]) !== Fit.No
    );
  });
}

function mayFitAsSubclass(
  propagation: Propagation,
  candidates: readonly Candidate[],
  telling: readonly number[],
  args: readonly Actual[],
): boolean {
  return candidates.some((candidate) =>
    telling.every((index) => {
      const [given, wanted] = [args[index]!.type, wantedAt(candidate, index)];
      return (
        fits(propagation, given, wanted, false, Infinity) !== Fit.No ||
        severityOfMisfit(propagation, given, wanted) === "doubt"
      );
    }),
  );
}

function chooseOverload(
  propagation: Propagation,
  callee: Callee,
  candidates: readonly Candidate[],
  telling: readonly number[],
  args: readonly Actual[],
  call: Call,
): void {
  const fitOf = candidates.map((candidate) => fitOfCandidate(propagation, callee, candidate, args, telling));
  const best = Math.max(...fitOf);
  if (best === Fit.No) {
    const given = telling.filter((index) => args[index]!.origin).map((index) => args[index]!.type);
    const fitsOutside = candidates.some((candidate) =>
      telling.every(
        (index) => fits(propagation, args[index]!.type, wantedAt(candidate, index), false, Infinity) !== Fit.No,
      ),
    );
    call.site.fail(
      call.premise,
      { kind: "overload", callee: callee.name, given },
      fitsOutside || given.some((type) => mayPassAsDuck(type, wantedAt(candidates[0]!, telling[0]!)))
        ? "avoid"
        : mayFitAsSubclass(propagation, candidates, telling, args)
          ? "doubt"
          : "report",
    );
    return giveResult(propagation, call, UNKNOWN);
  }
  // A sentinel fits anywhere, but is meant for the most general overload.
  const hasSentinel = telling.some((index) => args[index]!.type === NEVER);
  const fitting = candidates.filter((_, index) => fitOf[index] === best);
  // Contents that are not known are hardly all `None`.
  const isForNones = (candidate: Candidate): boolean =>
    best === Fit.Maybe &&
    telling.some(
      (index) => partsOf(wantedAt(candidate, index))[0] === NONE && wantedAt(candidate, index).kind === "instance",
    );
  const chosen = hasSentinel ? fitting.at(-1)! : (fitting.find((each) => !isForNones(each)) ?? fitting[0]!);
  const isUndecided =
    best === Fit.Maybe &&
    telling.some((index) => args[index]!.type.kind === "unknown") &&
    candidates.some((other, index) => fitOf[index] === best && other.signature.returns !== chosen.signature.returns);
  for (const index of telling) {
    const { type, origin } = args[index]!;
    const differs = (other: Candidate, at: number): boolean =>
      fitOf[at] === best && wantedAt(other, index) !== wantedAt(chosen, index);
    if (type.kind === "unknown" && origin && candidates.some(differs))
      propagation.demand(type, { kind: "overloaded" }, call.premise, origin);
  }
  apply(propagation, callee, chosen, args, isUndecided ? { ...call, result: UNKNOWN } : call);
  if (isUndecided) giveResult(propagation, call, UNKNOWN);
}

/** Replaces the class's type parameters and `Self` by what the receiver says, and the rest through `other`. */
function seenFromReceiver(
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
    if (part.kind === "instance" && part.isSelf)
      return self ? (self.kind === "instance" && self.literal !== undefined ? widen(self) : self) : other(part);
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
  { site }: Call,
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

function apply(
  propagation: Propagation,
  callee: Callee,
  { signature, binding, index }: Candidate,
  args: readonly Actual[],
  call: Call,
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
  if (callee.isGeneric) checkLimits(propagation, callee, signature, binding, args, call);
  giveResult(propagation, call, fresh.returns);
}

/** An argument for a bare type variable must respect its bound or constraints. */
export function checkLimits(
  propagation: Propagation,
  callee: Callee,
  signature: Signature,
  binding: ArgumentBinding,
  args: readonly Actual[],
  call: Call,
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
  binding: ArgumentBinding,
  args: readonly Actual[],
  call: Call,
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
    binding.maybeFilled.map((index) => binding.names[index]!),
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
  call: Call,
): void {
  const spreads = args.filter(({ form }) => form.startsWith("*"));
  const site = call.site.part("spread", call.site.origin, "avoid");
  for (const [position, arg] of spreads.entries()) {
    const part = site.part(["spread", position], arg.origin);
    const spreadItems = (value: Type, premise: Fact): void => {
      const items = arg.form === "*" && position === 0 ? propagation.itemsOf(value) : undefined;
      const layout = arg.form === "**" ? layoutOf(propagation, value) : undefined;
      if (!items && !layout)
        for (const target of wanted) if (target !== UNKNOWN) assign(propagation, UNKNOWN, target, premise, part);
      const item = (): Type => itemsOfSpread(propagation, { ...arg, type: value }, part);
      if (items)
        for (const [index, target] of wanted.slice(0, items.length).entries())
          assign(propagation, items[index]!, target, premise, part);
      else if (layout)
        for (const [key, type] of layout)
          assign(propagation, type, wanted[names.indexOf(String(key))] ?? UNKNOWN, premise, part);
      else if (arg.form === "*" && wanted.length === 1 && callee.isGeneric && !isSharedWrapper(call))
        assign(propagation, item(), wanted[0]!, premise, part);
      // A checker holds the items against every parameter that they might fill, so only untyped ones are safe.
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
    part.once(["spread to", callee.id], call.premise, (premise) => propagation.each(arg.type, premise, spreadItems));
  }
}

/** A decorator's wrapper holds the arguments of every function that it wraps, which must not reach each other. */
function isSharedWrapper({ site: { activation } }: Call): boolean {
  const starred = activation?.body.interface?.parameters.some(({ node }) => node.form.startsWith("*"));
  return starred === true && !activation!.isSpecialised && activation!.body.parent?.interface !== undefined;
}

/** A constrained variable stands for the constraint that its value meets, not for the value's own class. */
function promoteToConstraint(propagation: Propagation, declared: Type, solved: Type, site: Call["site"]): Type {
  if (declared.kind !== "typeVariable" || declared.constraints.length === 0 || solved.kind !== "cell") return solved;
  const promoted = site.cell(["constraint", declared.id, solved.id]);
  site.once(["constraint", declared.id, solved.id], propagation.always, (always) =>
    propagation.each(solved, always, (value, fact) => {
      const met =
        value.kind === "instance"
          ? declared.constraints.find((constraint) => fits(propagation, value, constraint) === Fit.Yes)
          : undefined;
      propagation.pour(met ?? value, promoted, fact, site.origin);
    }),
  );
  return promoted;
}
