// Chooses among a function's signatures, for each combination of the values that tell them apart.

import { partsOf, rewrite } from "../../python/types/algebra.js";
import { NEVER, NONE, UNKNOWN } from "../../python/types/factory.js";
import type { FunctionType, Type } from "../../python/types/model.js";
import { type Actual, bindToSignature, positional } from "./arguments.js";
import { mayPassAsDuck, severityOfMisfit } from "./assign.js";
import { Fit, fits } from "./assignability.js";
import { type PendingCall, giveResult } from "./calls.js";
import { CAPS } from "./caps.js";
import type { Fact } from "./model.js";
import type { Propagation } from "./propagation.js";
import {
  apply,
  type Callee,
  type MatchingOverload,
  failCall,
  seenFromReceiver,
  wantedAt,
  withReceiver,
} from "./signatures.js";

export function callSignatures(propagation: Propagation, callee: Callee, call: PendingCall): void {
  const args = withReceiver(callee, call);
  const bindings = callee.signatures.map((signature) =>
    bindToSignature(signature, args, callee.receiver !== undefined),
  );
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

function fitOfCandidate(
  propagation: Propagation,
  callee: Callee,
  candidate: MatchingOverload,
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
    const binding = bindToSignature(signature, args);
    return (
      typeof binding !== "string" &&
      fitOfCandidate(propagation, callee, { signature, binding, index }, args, [...args.keys()]) !== Fit.No
    );
  });
}

function chooseOverload(
  propagation: Propagation,
  callee: Callee,
  candidates: readonly MatchingOverload[],
  telling: readonly number[],
  args: readonly Actual[],
  call: PendingCall,
): void {
  const fitOf = candidates.map((candidate) => fitOfCandidate(propagation, callee, candidate, args, telling));
  const best = Math.max(...fitOf);
  if (best === Fit.No) {
    const given = telling.filter((index) => args[index]!.origin).map((index) => args[index]!.type);
    const fitsOutside = (type: Type, wanted: Type): boolean =>
      fits(propagation, type, wanted, false, Infinity) !== Fit.No;
    const mayFitAsSubclass = (type: Type, wanted: Type): boolean =>
      fitsOutside(type, wanted) || severityOfMisfit(propagation, type, wanted) === "doubt";
    const someCandidate = (test: typeof fitsOutside): boolean =>
      candidates.some((candidate) => telling.every((index) => test(args[index]!.type, wantedAt(candidate, index))));
    call.site.fail(
      call.premise,
      { kind: "overload", callee: callee.name, given },
      someCandidate(fitsOutside) || given.some((type) => mayPassAsDuck(type, wantedAt(candidates[0]!, telling[0]!)))
        ? "avoid"
        : someCandidate(mayFitAsSubclass)
          ? "doubt"
          : "report",
    );
    return giveResult(propagation, call, UNKNOWN);
  }
  // A sentinel fits anywhere, but is meant for the most general overload.
  const hasSentinel = telling.some((index) => args[index]!.type === NEVER);
  const fitting = candidates.filter((_, index) => fitOf[index] === best);
  // Avoid an overload such as that for `Iterable[None]`: one item may be `None`, but hardly all of them.
  const isForNones = (candidate: MatchingOverload): boolean =>
    telling.some(
      (index) => partsOf(wantedAt(candidate, index))[0] === NONE && wantedAt(candidate, index).kind === "instance",
    );
  // An unknown argument does not say whether a stream is for text or bytes, so the most general overload is taken.
  const isReceiverOpen =
    callee.owner?.fullName === "typing.IO" &&
    best === Fit.Maybe &&
    telling.some((index) => args[index]!.type.kind === "unknown");
  const chosen =
    hasSentinel || isReceiverOpen ? fitting.at(-1)! : (fitting.find((each) => !isForNones(each)) ?? fitting[0]!);
  const isUndecided =
    best === Fit.Maybe &&
    telling.some((index) => args[index]!.type.kind === "unknown") &&
    candidates.some((other, index) => fitOf[index] === best && other.signature.returns !== chosen.signature.returns);
  for (const index of telling) {
    const { type, origin } = args[index]!;
    const differs = (other: MatchingOverload, at: number): boolean =>
      fitOf[at] === best && wantedAt(other, index) !== wantedAt(chosen, index);
    if (type.kind === "unknown" && origin && candidates.some(differs))
      propagation.demand(type, { kind: "overloaded" }, call.premise, origin);
  }
  apply(propagation, callee, chosen, args, isUndecided ? { ...call, result: UNKNOWN } : call);
  if (isUndecided) giveResult(propagation, call, UNKNOWN);
}
