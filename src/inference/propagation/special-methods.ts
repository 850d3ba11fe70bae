// Syntax that works through special methods: subscripts, iteration, unpacking, `await`, `with` and unary operators.

import { asAncestor, isInstanceOf, widen } from "../../python/types/algebra.js";
import { functionValue, NONE, tuple, union, UNKNOWN } from "../../python/types/factory.js";
import type { CellType, Type } from "../../python/types/model.js";
import { type Actual, positional } from "./arguments.js";
import { assign } from "./assign.js";
import { asInstance, classOf } from "./assignability.js";
import { type PendingCall, giveResult, invoke } from "./calls.js";
import { requireHashable } from "./hashing.js";
import { keyedItemsOf, readWritten } from "./keyed-items.js";
import { readMember } from "./members.js";
import { severityOfMissing } from "./missing-members.js";
import type { Fact } from "./model.js";
import type { OperationSite } from "./operation-site.js";
import type { Propagation } from "./propagation.js";
import { noteKey } from "./slots.js";

const SUBSCRIPTS = new Set(["__getitem__", "__setitem__", "__delitem__"]);

export function callSpecial(propagation: Propagation, receiver: Type, method: string, call: PendingCall): void {
  const { premise, site, args } = call;
  const self = asInstance(propagation, receiver);
  if (!self) {
    propagation.demand(receiver, { kind: "member", name: method }, premise, site.origin);
    if (SUBSCRIPTS.has(method) && !isInstanceOf(args[0]!.type, "builtins.slice"))
      propagation.demand(receiver, { kind: "indexed", type: args[0]!.type }, premise, site.origin);
    if (method === "__neg__")
      propagation.demand(receiver, { kind: "operand", type: propagation.standard("int") }, premise, site.origin);
    site.passUnknown(premise);
    // A slice or a negation is usually of the type it started from.
    const keepsType =
      method === "__neg__" ||
      (method === "__getitem__" && args[0]!.type.kind === "instance" && args[0]!.type.class.name === "slice");
    return giveResult(propagation, call, keepsType ? receiver : UNKNOWN);
  }
  const info = classOf(self);
  if (method === "__getitem__") noteKey(propagation, receiver, args[0]!.type);
  if (method === "__getitem__" && subscriptExactly(propagation, receiver, call)) return;
  if (method === "__contains__") return testMembership(propagation, receiver, call);
  if (!info.has(method)) return unsupported(propagation, receiver, method, call);
  if (SUBSCRIPTS.has(method) && info.derivesFrom("builtins.dict") && !isInstanceOf(args[0]!.type, "builtins.slice")) {
    const key = site.part("key", args[0]!.origin);
    propagation.each(args[0]!.type, premise, (value, fact) => requireHashable(propagation, value, fact, key));
    if (method !== "__setitem__" && !info.member(method)!.owner.inProgram)
      return lookUpKey(propagation, receiver, call);
  }
  callThroughClass(propagation, receiver, method, call);
}

/** Special methods are looked up on the class, so a class object's come from its metaclass. */
export function callThroughClass(propagation: Propagation, receiver: Type, method: string, call: PendingCall): void {
  const member = receiver.kind === "class" ? classOf(asInstance(propagation, receiver)!).member(method) : undefined;
  if (member?.kind === "method")
    return invoke(propagation, functionValue({ function: member.function, receiver }), call);
  readMember(
    propagation,
    receiver,
    method,
    call.premise,
    call.site.part("lookup", call.site.origin, "ignore"),
    (found, premise) => invoke(propagation, found, { ...call, premise }),
  );
}

function unsupported(propagation: Propagation, receiver: Type, method: string, call: PendingCall): void {
  const self = asInstance(propagation, receiver)!;
  const severity = receiver.kind === "function" ? "report" : severityOfMissing(propagation, receiver, self, method);
  call.site.fail(call.premise, { kind: "unsupported", receiver, method }, severity);
  if (receiver !== NONE) giveResult(propagation, call, UNKNOWN);
}

/** Reading a key does not store it, but keys that are read resemble keys that are stored. */
function lookUpKey(propagation: Propagation, receiver: Type, call: PendingCall): void {
  const { args, premise, site } = call;
  const [keys, values] = asAncestor(asInstance(propagation, receiver)!, propagation.standard("dict").class)!.args as [
    Type,
    Type,
  ];
  const key = site.part("looked up", args[0]!.origin, "avoid");
  if (
    keys.kind === "cell" &&
    !propagation.variableOf(keys).slot &&
    classOf(asInstance(propagation, receiver)!).name === "dict"
  ) {
    propagation.each(args[0]!.type, premise, (value, fact) =>
      propagation.demand(value, { kind: "resembles", type: keys, resemblance: "compared" }, fact, key.origin),
    );
  } else assign(propagation, args[0]!.type, keys, premise, key);
  site.part(["argument", 0], args[0]!.origin).pass(premise);
  site.pass(premise);
  giveResult(propagation, call, values);
}

/** A constant subscript of a tuple or typed dict picks one item; a subscripted class is still that class. */
function subscriptExactly(propagation: Propagation, receiver: Type, call: PendingCall): boolean {
  const { type, slice } = call.args[0]!;
  const key = type.kind === "instance" ? type.literal : undefined;
  const items = propagation.itemsOf(receiver);
  const keyed = keyedItemsOf(propagation, receiver);
  const written =
    key === undefined
      ? undefined
      : keyed?.get(
          typeof key === "bigint" && key < 0 && isInstanceOf(receiver, "builtins.list")
            ? key + BigInt(keyed.size)
            : key,
        );
  if (written) {
    call.site.excuse(call.premise);
    readWritten(propagation, receiver, written, call.premise, call.site, (item, premise) =>
      giveResult(propagation, call, item, premise),
    );
    return true;
  }
  let result: Type | undefined;
  if (receiver.kind === "class" && !asInstance(propagation, receiver)!.class.has("__getitem__")) result = receiver;
  else if (items && slice) result = tuple(items.slice(...slice));
  else if (items && typeof key === "bigint") {
    result = items.at(Number(key));
    if (!result) {
      // In a branch, the code may have checked the length first.
      call.site.fail(
        call.premise,
        { kind: "range", given: receiver, index: Number(key) },
        call.site.origin.isConditional ? "avoid" : "report",
      );
      return true;
    }
  } else if (receiver.kind === "instance" && classOf(receiver).recordKind === "typedDict")
    result = classOf(receiver).fields.find(({ name }) => name === key)?.type;
  if (!result) return false;
  call.site.excuse(call.premise);
  giveResult(propagation, call, result);
  return true;
}

function testMembership(propagation: Propagation, receiver: Type, call: PendingCall): void {
  const { args, premise, site } = call;
  const self = asInstance(propagation, receiver)!;
  const items = asAncestor(self, propagation.standard("typing.Iterable").class)?.args[0];
  const resemble = (subject: Type, type: Type): void =>
    propagation.each(subject, premise, (value, fact) =>
      propagation.demand(value, { kind: "resembles", type, resemblance: "compared" }, fact, site.origin),
    );
  if (items) {
    resemble(args[0]!.type, items);
    resemble(items, widen(args[0]!.type));
  }
  if (self.class.has("__contains__")) callThroughClass(propagation, receiver, "__contains__", call);
  else if (self.class.has("__iter__") || self.class.has("__getitem__")) site.pass(premise);
  else unsupported(propagation, receiver, "__contains__", call);
}

/** Runs `first`, then hands what it gives to `second`. */
function chain(
  propagation: Propagation,
  receiver: Type,
  first: string,
  call: PendingCall,
  second: (value: Type, call: PendingCall) => void,
): void {
  const result = call.site.cell([first, call.result.id]);
  const site = call.site.part(first, call.site.origin, "ignore");
  call.site.eachOnce([first, call.result.id], result, propagation.always, (value, premise) =>
    second(value, { ...call, premise, site }),
  );
  callSpecial(propagation, receiver, first, { ...call, args: [], result });
}

export function iterate(propagation: Propagation, value: Type, call: PendingCall, isAsync = false): void {
  const self = asInstance(propagation, value);
  const method = isAsync ? "__aiter__" : "__iter__";
  const isPlain = self && value.kind !== "class" && !classOf(self).member(method)?.owner.inProgram;
  const inherited = isPlain
    ? asAncestor(self, propagation.standard(isAsync ? "typing.AsyncIterable" : "typing.Iterable").class)
    : undefined;
  const items = propagation.itemsOf(value);
  if (inherited) {
    call.site.pass(call.premise);
    giveResult(propagation, call, items ? union(items) : inherited.args[0]!);
  } else if (self && !isAsync && !self.class.has(method) && self.class.has("__getitem__")) {
    callSpecial(propagation, value, "__getitem__", { ...call, args: [positional(propagation.standard("int"))] });
  } else {
    chain(propagation, value, method, call, (iterator, rest) => {
      if (iterator.kind === "unknown") giveResult(propagation, rest, UNKNOWN);
      else if (isAsync)
        chain(propagation, iterator, "__anext__", rest, (next, last) => awaitValue(propagation, next, last));
      else if (iterator.kind === "instance" && iterator.class.moduleName === "typing")
        iterate(propagation, iterator, rest);
      else callSpecial(propagation, iterator, "__next__", rest);
    });
  }
}

export function awaitValue(propagation: Propagation, value: Type, call: PendingCall): void {
  const inherited =
    value.kind === "instance" ? asAncestor(value, propagation.standard("typing.Awaitable").class) : undefined;
  if (inherited) {
    call.site.pass(call.premise);
    return giveResult(propagation, call, inherited.args[0]!);
  }
  chain(propagation, value, "__await__", call, (generator, rest) => {
    giveResult(
      propagation,
      rest,
      generator.kind === "instance" && generator.class.name === "Generator" ? generator.args[2]! : UNKNOWN,
    );
  });
}

export function unpack(
  propagation: Propagation,
  value: Type,
  targets: readonly CellType[],
  star: number,
  premise: Fact,
  site: OperationSite,
): void {
  const items = propagation.itemsOf(value);
  const keyed = isInstanceOf(value, "builtins.list") ? keyedItemsOf(propagation, value) : undefined;
  const count = star < 0 ? targets.length : targets.length - 1;
  if (value.kind === "unknown" && star < 0) {
    propagation.demand(value, { kind: "unpacked", count }, premise, site.origin);
    site.pass(premise);
    for (const target of targets) propagation.flow(UNKNOWN, target, premise, site.origin);
  } else if (keyed?.size === count && star < 0) {
    site.pass(premise);
    for (const [index, target] of targets.entries()) {
      readWritten(propagation, value, keyed.get(BigInt(index))!, premise, site.part(["item", index]), (item, fact) =>
        propagation.flow(item, target, fact, site.origin),
      );
    }
  } else if (!items) {
    const result = site.cell("items");
    site.once("spread", propagation.always, (always) =>
      targets.forEach((target) => propagation.flow(result, target, always, site.origin)),
    );
    iterate(propagation, value, { args: [], result, premise, site });
  } else if (star < 0 ? items.length !== count : items.length < count) {
    site.fail(premise, { kind: "unpack", given: value, count, isStarred: star >= 0 });
  } else {
    site.pass(premise);
    const extra = items.length - count;
    for (const [index, target] of targets.entries()) {
      const item =
        index === star
          ? union(items.slice(star, star + extra))
          : items[star >= 0 && index > star ? index + extra - 1 : index]!;
      propagation.flow(item, target, premise, site.origin);
    }
  }
}

export function readEntries(
  propagation: Propagation,
  mapping: Type,
  keys: Type,
  values: Type,
  site: OperationSite,
): void {
  const copied = site.cell("keys");
  assign(
    propagation,
    mapping,
    propagation.standard("typing.Mapping", copied, values),
    propagation.always,
    site.part("entries", site.origin, "avoid"),
  );
  assign(propagation, copied, keys, propagation.always, site.part("keys", site.origin, "ignore"));
}

/** One argument out of `*items` or `**mapping`. */
export function itemsOfSpread(propagation: Propagation, { form, type }: Actual, site: OperationSite): Type {
  const result = site.cell("spread");
  site.once(["spread", type.id], propagation.always, (always) => {
    const inner = site.part("spread");
    if (form === "**") readEntries(propagation, type, UNKNOWN, result, inner);
    else
      propagation.each(type, always, (value, premise) =>
        iterate(propagation, value, { args: [], result, premise, site: inner }),
      );
  });
  return result;
}
