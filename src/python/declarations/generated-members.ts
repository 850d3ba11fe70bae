// The members that a class has without defining them: a record's, `total_ordering`'s, and `__hash__ = None`.

import { instance, nextId, NONE, UNKNOWN } from "../types/factory.js";
import type { SignatureParameter, Type } from "../types/model.js";
import type { DeclaredClass } from "./classes.js";
import { decoratorNames, unknownClassDecorators } from "./decorators.js";
import type { Member } from "./members.js";
import { constructorParameters } from "./records/constructors.js";

const ORDERINGS = ["__lt__", "__le__", "__gt__", "__ge__"];

/** What `generatedMember` may give a class statement, besides a constructor. */
export const GENERATED_NAMES: readonly string[] = [...ORDERINGS, "__hash__"];

function positional(name: string, type: Type): SignatureParameter {
  return { name, form: "positionalOnly", type, optional: false };
}

/** Without `overloads`, the method accepts any arguments. */
function method(
  owner: DeclaredClass,
  name: string,
  overloads: readonly SignatureParameter[][] | undefined,
  returns: Type,
): Member {
  const signatures = overloads?.map((parameters) => ({
    parameters: [positional("", UNKNOWN), ...parameters],
    returns,
  })) ?? [{ parameters: undefined, returns }];
  const converts = owner.record?.validation !== undefined;
  return {
    kind: "method",
    owner,
    name,
    function: { id: nextId(), name, owner, signatures, converts },
    receives: name === "__new__" ? "nothing" : "instance",
  };
}

function constructorOf(owner: DeclaredClass, name: string): Member | undefined {
  const { record } = owner;
  if (!record?.init) return undefined;
  if (name === (record.kind === "namedTuple" ? "__new__" : "__init__"))
    return method(owner, name, constructorParameters(owner, record), UNKNOWN);
  // The other of `__new__` and `__init__` must accept anything, as the built-in base's would reject the arguments.
  return /^(namedTuple|typedDict|newType)$/.test(record.kind) ? method(owner, name, undefined, UNKNOWN) : undefined;
}

function orderingOf(owner: DeclaredClass, name: string): Member | undefined {
  if (owner.record?.order)
    return method(owner, name, [[positional("other", instance(owner))]], owner.declarations.standard("bool"));
  if (!decoratorNames(owner).includes("functools.total_ordering") || owner.memberAfter(owner, name)) return undefined;
  // Each missing comparison calls the one that is written, and so takes what that takes.
  const written = ORDERINGS.map((each) =>
    owner.ownMemberNames.includes(each) ? owner.ownMember(each) : owner.memberAfter(owner, each),
  ).find(Boolean);
  if (written?.kind === "method") return { ...written, owner, name };
  return method(owner, name, undefined, owner.declarations.standard("bool"));
}

/** Python sets `__hash__` to `None` in a class that defines only `__eq__`. In a stub, that proves nothing. */
function hashOf(owner: DeclaredClass, name: string): Member | undefined {
  const style = owner.record?.hash;
  if (style === "made") return method(owner, name, [[]], owner.declarations.standard("int"));
  const definesEquality = owner.inProgram && !owner.around.module.isStub && owner.ownMemberNames.includes("__eq__");
  const isRemoved =
    (style === "removed" || definesEquality) &&
    !owner.record?.unread.length &&
    unknownClassDecorators(owner).length === 0;
  // pydantic takes care to keep a hash that a base defines.
  const isKept = owner.recordKind === "pydantic" && owner.memberAfter(owner, name)?.owner.inProgram;
  return isRemoved && !isKept && !owner.isEnum
    ? { kind: "declared", owner, name, type: NONE, onClass: true }
    : undefined;
}

export function generatedMember(owner: DeclaredClass, name: string): Member | undefined {
  if (name === "__init__" || name === "__new__") return constructorOf(owner, name);
  if (name === "__hash__") return hashOf(owner, name);
  if (ORDERINGS.includes(name)) return orderingOf(owner, name);
  const isBookkeeping =
    name === "__dataclass_fields__"
      ? owner.recordKind === "dataclass" || owner.recordKind === "transform"
      : name === "__attrs_attrs__" || name === "__attrs_init__"
        ? owner.recordKind === "attrs"
        : name === "__match_args__" && owner.record?.matchArgs;
  if (isBookkeeping) return { kind: "declared", owner, name, type: UNKNOWN, onClass: true };
  const isCalled = !owner.node && owner.recordKind === "namedTuple";
  const field = isCalled ? owner.ownFields.find((each) => each.name === name) : undefined;
  return field && { kind: "declared", owner, name, type: field.type, onClass: true };
}
