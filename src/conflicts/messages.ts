// The words for a fault, chosen last.

import type { Fact } from "../candidates/facts.js";
import type { Propagation } from "../candidates/propagation.js";
import { TypeReader } from "../candidates/reading.js";
import type { Failure } from "../candidates/site.js";
import { printType } from "../types/print.js";
import type { Type } from "../types/model.js";
import type { Step } from "./detect.js";

const UNSUPPORTED: Readonly<Record<string, readonly [rule: string, predicate: string]>> = {
  __call__: ["not-callable", "cannot be called"],
  __getitem__: ["bad-index", "cannot be indexed"],
  __setitem__: ["bad-index", "does not allow item assignment"],
  __delitem__: ["bad-index", "does not allow item deletion"],
  __iter__: ["not-iterable", "cannot be iterated"],
  __aiter__: ["not-iterable", "cannot be iterated with `async for`"],
  __contains__: ["unsupported-operands", "cannot be searched with `in`"],
  __await__: ["not-awaitable", "cannot be awaited"],
  __enter__: ["not-a-context-manager", "cannot be used in `with`"],
  __aenter__: ["not-a-context-manager", "cannot be used in `async with`"],
  __hash__: ["unhashable-key", "cannot be a key or a set member, as it is not hashable"],
};

function speller(propagation: Propagation, observed: ReadonlySet<Fact>): (type: Type) => string {
  const reader = new TypeReader(propagation, (fact) => observed.has(fact));
  return (type) => `\`${printType(reader.read(type))}\``;
}

export function describeFault(
  propagation: Propagation,
  observed: ReadonlySet<Fact>,
  { fault, site }: Failure,
): { rule: string; message: string } {
  const spell = speller(propagation, observed);
  switch (fault.kind) {
    case "operands":
      return {
        rule: "unsupported-operands",
        message: `\`${fault.operator}\` cannot combine ${spell(fault.left)} and ${spell(fault.right)}`,
      };
    case "member":
      return { rule: "missing-member", message: `${spell(fault.receiver)} has no attribute \`${fault.name}\`` };
    case "unsupported": {
      const [rule, predicate] = UNSUPPORTED[fault.method] ?? ["unsupported-operands", "does not support this operator"];
      return { rule, message: `${spell(fault.receiver)} ${predicate}` };
    }
    case "arguments":
      return { rule: "wrong-arguments", message: `\`${fault.callee}\` ${fault.problem}` };
    case "overload":
      return {
        rule: "type-mismatch",
        message: `\`${fault.callee}\` does not accept ${fault.given.map(spell).join(" with ")}`,
      };
    case "mismatch":
      return {
        rule: "type-mismatch",
        message: `${site.callee ? `\`${site.callee}\`` : "the declaration"} needs ${spell(fault.wanted)}, but gets ${spell(fault.given)}`,
      };
    case "unpack":
      return {
        rule: "bad-unpacking",
        message: `${spell(fault.given)} cannot be unpacked into ${fault.isStarred ? "at least " : ""}${fault.count} names`,
      };
    case "range":
      return { rule: "bad-index", message: `${spell(fault.given)} has no item ${fault.index}` };
  }
}

export function describeStep(propagation: Propagation, observed: ReadonlySet<Fact>, { origin, type }: Step): string {
  const value = type ? speller(propagation, observed)(type) : "the value";
  const verbs = {
    argument: "is passed",
    default: "is the default",
    assignment: "is assigned",
    item: "is stored",
    return: "is returned",
    yield: "is yielded",
    override: "comes from an override",
    operation: "is made",
    plumbing: "passes",
  };
  return `${value} ${verbs[origin.role]} here`;
}
