// Calling a value: a function, a class, a `Callable` or an instance with `__call__`.

import { unknownClassDecorators } from "../../python/declarations/decorators.js";
import { frameworkOf } from "../../python/declarations/frameworks/frameworks.js";
import { argumentsFor } from "../../python/syntax/argument-binding.js";
import { lastName } from "../../python/syntax/names.js";
import { classObject, functionValue, instance, NEVER, UNKNOWN } from "../../python/types/factory.js";
import type { ClassObjectType, InstanceType, Type } from "../../python/types/model.js";
import { type Actual } from "./arguments.js";
import { assign } from "./assign.js";
import { classOf } from "./assignability.js";
import type { Fact } from "./model.js";
import type { OperationSite } from "./operation-site.js";
import { callSignatures } from "./overloads.js";
import type { Propagation } from "./propagation.js";
import { callFunction } from "./signatures.js";
import { callSpecial } from "./special-methods.js";

export interface PendingCall {
  readonly args: readonly Actual[];
  /** Where the result goes; Unknown discards it. */
  readonly result: Type;
  readonly premise: Fact;
  readonly site: OperationSite;
  /** For a function passed as `Callable[..., T]`. */
  readonly hasUnknownArguments?: boolean;
}

export function giveResult(propagation: Propagation, call: PendingCall, type: Type, premise = call.premise): void {
  if (call.result.kind === "cell") propagation.flow(type, call.result, premise, call.site.origin);
  else if (call.result.kind !== "unknown") assign(propagation, type, call.result, premise, call.site.part("result"));
}

export function invoke(propagation: Propagation, callee: Type, call: PendingCall): void {
  const { args, premise, site } = call;
  switch (callee.kind) {
    case "cell":
    case "union":
      return propagation.each(callee, premise, (value, fact) => invoke(propagation, value, { ...call, premise: fact }));
    case "unknown": {
      const arity =
        !call.hasUnknownArguments && args.every(({ form }) => form === "positional") ? args.length : undefined;
      propagation.demand(callee, { kind: "called", arity }, premise, site.origin);
      noteEscapes(propagation, call);
      site.passUnknown(premise);
      return giveResult(propagation, call, UNKNOWN);
    }
    case "function":
      return callFunction(propagation, callee, call);
    case "callable":
      // A `Callable` type forgets defaults, keywords and whether it is bound, so a mismatch with it proves nothing.
      site.excuse(premise);
      return callSignatures(
        propagation,
        { name: "the callable", id: callee.id, signatures: [callee] },
        { ...call, site: site.part("shape", site.origin, "avoid") },
      );
    case "class":
      return construct(propagation, callee, call);
    case "never":
      return;
    default:
      return site.once(["call", callee.id, call.result.id], premise, (fact) => {
        const partial = propagation.partials.get(callee);
        const [early, named] = [true, false].map(
          (byPosition) => partial?.bound.filter(({ name }) => (name === undefined) === byPosition) ?? [],
        );
        const all = [...early!, ...args, ...named!.filter(({ name }) => !args.some((arg) => arg.name === name))];
        if (partial)
          invoke(propagation, partial.callee, {
            ...call,
            args: all,
            premise: fact,
            site: site.part("partial", site.origin, "avoid"),
          });
        else if (callee.kind === "instance" && callee.class.isProtocol && !callee.class.inProgram) {
          // A library's protocol for callbacks stands for many functions, each of which may take more.
          site.excuse(fact);
          callSpecial(propagation, callee, "__call__", {
            ...call,
            premise: fact,
            site: site.part("shape", site.origin, "avoid"),
          });
        } else callSpecial(propagation, callee, "__call__", { ...call, premise: fact });
      });
  }
}

/** Notes that the arguments go to code that we cannot see, which may need anything of them. */
export function noteEscapes(propagation: Propagation, { args, premise, site }: PendingCall): void {
  if (propagation.isGuessing) return;
  site.once("escape", premise, (called) => {
    for (const { type } of args)
      propagation.each(type, called, (value, fact) =>
        propagation.demand(value, { kind: "escapes" }, fact, site.origin),
      );
  });
}

function construct(propagation: Propagation, { instance: made }: ClassObjectType, call: PendingCall): void {
  const { site, premise } = call;
  if (made.kind !== "instance" || classOf(made).isEnum || made.class.fullName === "builtins.type") {
    site.pass(premise);
    // With more arguments, calling an enum makes a new one.
    return giveResult(
      propagation,
      call,
      made.kind === "instance" && (!classOf(made).isEnum || call.args.length > 1) ? UNKNOWN : made,
    );
  }
  const info = classOf(made);
  const isFresh = !made.isSelf && made.args.length > 0 && made.args.every((arg) => arg.kind === "unknown");
  const self: InstanceType = isFresh
    ? instance(
        info,
        made.args.map((_, index) => site.cell(["argument of", info.id, index])),
      )
    : made;
  if (info.fullName === "functools.partial" && call.args[0]?.form === "positional")
    return bindPartially(propagation, self, call);
  const [allocator, initializer] = [info.member("__new__"), info.member("__init__")];
  const isCustom = (owner: unknown): boolean => owner !== info.lineage.at(-1);
  const allocates = allocator?.kind === "method" && isCustom(allocator.owner);
  const { node } = site.origin;
  const isNamed = node.kind === "Call" && lastName(node.callee) === info.name;
  const mayBeSubclass = made.isSelf || (!isNamed && info.inProgram && propagation.survey.subclasses.has(info));
  // A subclass, decorator, metaclass or unknown base may bring another constructor.
  const isUncertain =
    info.hasUnknownBase ||
    (mayBeSubclass && !isCustom(initializer?.owner)) ||
    info.lineage.some(
      (each) =>
        each.inProgram &&
        ((each.metaclass?.class.inProgram && !info.record) || unknownClassDecorators(each).length > 0),
    );
  const inner: PendingCall = {
    ...call,
    result: UNKNOWN,
    site: isUncertain ? site.part("constructor", site.origin, "ignore") : site,
  };
  if (isUncertain) site.pass(premise);
  const makesResult =
    allocates &&
    !info.inProgram &&
    allocator.function.signatures.some(({ returns }) => returns.kind === "instance" && !returns.isSelf);
  if (
    allocates &&
    (!initializer ||
      info.lineage.indexOf(allocator.owner) <= info.lineage.indexOf(initializer.owner) ||
      allocator.owner.inProgram)
  ) {
    const callee = functionValue({ function: allocator.function, receiver: classObject(self) });
    callFunction(propagation, callee, makesResult ? { ...inner, result: call.result } : inner, info.name);
    if (makesResult) return;
  }
  if (initializer?.kind === "method" && (isCustom(initializer.owner) || !allocates)) {
    const isReplaced =
      initializer.owner.recordKind === "namedTuple" ||
      (allocates &&
        info.lineage.indexOf(allocator.owner) < info.lineage.indexOf(initializer.owner) &&
        !initializer.owner.inProgram);
    if (!isReplaced)
      callFunction(propagation, functionValue({ function: initializer.function, receiver: self }), inner, info.name);
  } else if (initializer?.kind === "decorated") {
    callFunction(propagation, functionValue({ function: initializer.function, receiver: self }), {
      ...inner,
      site: site.part("constructor", site.origin, "ignore"),
    });
  }
  fillFields(propagation, self, call);
  const replacing = allocates ? frameworkOf(allocator.owner.moduleName)?.replacingKeyword : undefined;
  giveResult(propagation, call, replacing && call.args.some(({ name }) => name === replacing) ? UNKNOWN : self);
}

function fillFields(propagation: Propagation, self: InstanceType, { args, premise, site }: PendingCall): void {
  const { fields, recordKind } = classOf(self);
  // The argument of a `NewType` is the whole tuple, and none of its items.
  const names = recordKind === "newType" ? [] : fields.map(({ name }) => name);
  for (const [index, item] of propagation.itemsOf(self)?.entries() ?? []) {
    if (item.kind !== "cell") continue;
    const arg = argumentsFor(args, names)[index];
    propagation.flow(
      arg && !args.some(({ form }) => form === "*") ? arg.type : UNKNOWN,
      item,
      premise,
      arg?.origin ?? site.origin,
    );
  }
}

/** The arguments of `partial(f, ...)` reach `f`, whatever its later callers add. */
function bindPartially(propagation: Propagation, made: InstanceType, call: PendingCall): void {
  const { premise, site } = call;
  const [callee, ...bound] = call.args;
  propagation.partials.set(made, { callee: callee!.type, bound });
  const args: Actual[] = [...bound, { form: "*", type: NEVER }, { form: "**", type: NEVER }];
  site.pass(premise);
  site.once("partial", premise, (fact) =>
    invoke(propagation, callee!.type, {
      args,
      result: made.args[0]!,
      premise: fact,
      site: site.part("partial", site.origin, "avoid"),
    }),
  );
  giveResult(propagation, call, made);
}
