// Likely fixes, for the mistakes that have a usual one.

import { nearestName } from "../../common/nearest-name.js";
import { memberNamesOf } from "../../inference/propagation/missing-members.js";
import { type Failure, givenIn, typesIn } from "../../inference/propagation/operation-site.js";
import type { Propagation } from "../../inference/propagation/propagation.js";
import { isInstanceOf } from "../../python/types/algebra.js";
import { membersOf } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";

function derivesFrom(type: Type, base: RegExp): boolean {
  return type.kind === "instance" && type.class.mro.some((each) => base.test(each.class.fullName));
}

function isLazy(type: Type): boolean {
  return (
    derivesFrom(type, /^typing\.(Iterator|MappingView)$/) ||
    (type.kind === "instance" && !type.class.inProgram && type.class.has("__next__"))
  );
}

function isProperty({ survey }: Propagation, name: string, method: string): boolean {
  return (
    method === "__call__" &&
    (survey.definers.get(name)?.some((info) => info.ownMember(name)?.kind === "property") ?? false)
  );
}

export function fixFor(
  propagation: Propagation,
  { fault, site }: Failure,
): { text: string; isTypo?: boolean } | undefined {
  const types = typesIn(fault);
  const has = (name: string): boolean => types.some((type) => isInstanceOf(type, `builtins.${name}`));
  const wanted = fault.kind === "mismatch" ? membersOf(fault.wanted) : [];
  const wants = (...names: string[]): boolean =>
    wanted.some((type) => type.kind === "instance" && names.includes(type.class.name));
  if (types.some((type) => isInstanceOf(type, "typing.Coroutine")))
    return { text: "calling an `async def` gives a coroutine; `await` it to get its result" };
  const called = site.origin.node.kind === "Call" ? site.origin.node.callee : undefined;
  if (
    fault.kind === "unsupported" &&
    called?.kind === "Attribute" &&
    isProperty(propagation, called.name.text, fault.method)
  )
    return { text: `\`${called.name.text}\` is a property; read it without the parentheses` };
  const needsList =
    fault.kind === "unsupported"
      ? fault.method === "__getitem__"
      : fault.kind === "member"
        ? /^(append|extend|sort|reverse|index|count|remove|pop)$/.test(fault.name)
        : fault.kind === "operands"
          ? fault.operator === "+"
          : wants("Sized", "list", "Sequence", "Reversible");
  if (needsList && givenIn(fault).some(isLazy))
    return { text: "this is an iterator or a view, not a list; wrap it in `list(...)`" };
  const near =
    fault.kind === "member" && fault.receiver.kind !== "none"
      ? nearestName(fault.name, memberNamesOf(propagation, fault.receiver))
      : undefined;
  if (near) return { text: `did you mean \`${near}\`?`, isTypo: true };
  if (fault.kind === "arguments" && fault.near) return { text: `did you mean \`${fault.near}\`?` };
  if (
    has("float") &&
    (wants("int", "SupportsIndex") || (fault.kind === "overload" && fault.callee.endsWith("item__")))
  ) {
    return { text: "`/` always gives a `float`; `//` or `int(...)` gives an `int`" };
  }
  if ((has("bytes") && (has("str") || fault.kind === "member")) || (has("str") && wants("Buffer", "bytes"))) {
    return { text: "`bytes` and `str` do not mix; `.decode()` turns bytes into text, and `.encode()` the other way" };
  }
  if (
    fault.kind === "operands" &&
    has("str") &&
    types.some((type) => derivesFrom(type, /^(builtins\.BaseException|pathlib\.PurePath)$/))
  )
    return { text: "turn it into text with `str(...)`, or use an f-string" };
  if (fault.kind === "operands" && has("str") && (has("int") || has("float")))
    return { text: "convert one side with `str(...)` or `int(...)`, or use an f-string" };
  if (fault.kind === "unsupported" && fault.method === "__hash__" && has("list"))
    return { text: "a `tuple` can stand where a `list` cannot" };
  return types.some((type) => type.kind === "function") && fault.kind !== "arguments"
    ? { text: "this is the function itself; did you mean to call it?" }
    : undefined;
}
