// Chooses the rule and the message for a failure, and words the steps that lead to it.

import { ARRIVAL_PHRASES } from "../../inference/constraints/role-words.js";
import type { Fact } from "../../inference/propagation/model.js";
import { type Failure, involvesNone, typesIn } from "../../inference/propagation/operation-site.js";
import type { Propagation } from "../../inference/propagation/propagation.js";
import { TypeReader } from "../../inference/propagation/type-reader.js";
import { isInstanceOf, isLiteral } from "../../python/types/algebra.js";
import { membersOf, NONE } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import { printType } from "../../python/types/print.js";
import type { Conflict } from "./model.js";
import type { SliceStep } from "./slices.js";
import type { SuspectOperation } from "./suspect-operations.js";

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

/** Plain words for the protocols whose names would tell a user little. */
const PLAIN_WORDS: Readonly<Record<string, string>> = {
  SupportsIndex: "`int`",
  Buffer: "`bytes`",
  Sized: "something with a length",
};

export class Wording {
  private readonly reader: TypeReader;

  constructor(propagation: Propagation, holds: (fact: Fact) => boolean) {
    this.reader = new TypeReader(propagation, { has: holds });
  }

  spell(type: Type): string {
    if (type.kind === "module") return `module \`${type.name}\``;
    if (type.kind === "function") return `function \`${type.function.name}\``;
    if (type.kind === "union") return [...new Set(type.members.map((member) => this.spell(member)))].join(" or ");
    return (type.kind === "instance" && PLAIN_WORDS[type.class.name]) || `\`${printType(this.reader.read(type))}\``;
  }

  fault(
    failure: Failure,
    fails: SuspectOperation["fails"] | "onOnePath",
  ): Pick<Conflict, "rule" | "message" | "certainty"> {
    const { rule, message } = this.certainFault(failure);
    const certainty = fails === "onOnePath" ? "witnessed" : "possible";
    if (failure.site.origin.role === "override")
      return {
        rule: "incompatible-override",
        certainty,
        message: message.replace("the declaration", "the overridden method"),
      };
    if (fails === "unlessSubclass")
      return failure.site.severity === "doubt"
        ? { rule: "mixed-container", certainty, message: `for some of the contents, ${message}` }
        : { rule: "needs-subclass", certainty, message: `unless the value is of a subclass, ${message}` };
    if (fails === "possibly" || fails === "onOnePath")
      return {
        rule: involvesNone(failure) ? "possible-none" : "partial-union",
        certainty,
        message: `${fails === "possibly" ? "for some values that arrive" : "on a path that can be taken"}, ${message}`,
      };
    return {
      rule: typesIn(failure.fault).some((type) => isInstanceOf(type, "typing.Coroutine")) ? "missing-await" : rule,
      message,
    };
  }

  /** Where literals are wanted they are spelled out, as "needs `str`, but gets `str`" would say nothing. */
  private mismatch(callee: string | undefined, wanted: Type, given: Type): string {
    const isExact = membersOf(wanted).some(isLiteral);
    const spellOne = (type: Type): string => (isExact && isLiteral(type) ? `\`${printType(type)}\`` : this.spell(type));
    const spell = (type: Type): string => (isExact ? membersOf(type).map(spellOne).join(" or ") : this.spell(type));
    return `${callee ? `\`${callee}\`` : "the declaration"} needs ${spell(wanted)}, but gets ${spell(given)}`;
  }

  private certainFault({ fault, site }: Failure): { rule: string; message: string } {
    const spell = (type: Type): string => this.spell(type);
    const isSubscript = (callee: string | undefined): boolean =>
      /^__(get|set|del)item__$/.test(callee ?? "") && site.origin.role !== "assignment";
    switch (fault.kind) {
      case "operands":
        return {
          rule: "unsupported-operands",
          message: `\`${fault.operator}\` cannot combine ${spell(fault.left)} and ${spell(fault.right)}`,
        };
      case "member":
        return { rule: "missing-member", message: `${spell(fault.receiver)} has no attribute \`${fault.name}\`` };
      case "unsupported": {
        const [rule, predicate] = UNSUPPORTED[fault.method] ?? [
          "unsupported-operands",
          "does not support this operator",
        ];
        return { rule, message: `${spell(fault.receiver)} ${predicate}` };
      }
      case "arguments":
        return { rule: "wrong-arguments", message: `\`${fault.callee}\` ${fault.problem}` };
      case "overload":
        if (isSubscript(fault.callee) && fault.given[0])
          return { rule: "bad-index", message: `${spell(fault.given[0])} cannot be an index here` };
        return {
          rule: "type-mismatch",
          message: `\`${fault.callee}\` does not accept ${fault.given.map(spell).join(" with ")}`,
        };
      case "mismatch":
        if (isSubscript(site.callee))
          return { rule: "bad-index", message: `${spell(fault.given)} cannot be an index here` };
        return { rule: "type-mismatch", message: this.mismatch(site.callee, fault.wanted, fault.given) };
      case "unpack":
        return {
          rule: "bad-unpacking",
          message: `${spell(fault.given)} cannot be unpacked into ${fault.isStarred ? "at least " : ""}${fault.count} names`,
        };
      case "range":
        return { rule: "bad-index", message: `${spell(fault.given)} has no item ${fault.index}` };
      case "unawaited":
        return {
          rule: "missing-await",
          message: "this call makes a coroutine that is never awaited, so its body does not run",
        };
    }
  }

  step({ origin, type }: Pick<SliceStep, "origin" | "type">): string {
    if (origin.role === "return" && origin.node.kind !== "Return" && type === NONE)
      return "the function ends here without returning a value";
    return `${type && type.kind !== "unknown" ? this.spell(type) : "the value"} ${ARRIVAL_PHRASES[origin.role]}`;
  }
}
