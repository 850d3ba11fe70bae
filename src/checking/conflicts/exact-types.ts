// Decides whether a value has exactly its type, so that no subclass could support the operation that the type lacks.

import type { Origin } from "../../inference/constraints/model.js";
import { classOf, isAbstract } from "../../inference/propagation/assignability.js";
import { choosesItsClass, mayGainMembers, mayHaveMember } from "../../inference/propagation/missing-members.js";
import type { Fact } from "../../inference/propagation/model.js";
import { type Failure, type Fault, givenIn } from "../../inference/propagation/operation-site.js";
import type { Propagation } from "../../inference/propagation/propagation.js";
import { lastName } from "../../python/syntax/names.js";
import { isInstanceOf } from "../../python/types/algebra.js";
import { membersOf } from "../../python/types/factory.js";
import type { InstanceType } from "../../python/types/model.js";
import { isOfClass } from "./body-values.js";
import { Provenance } from "./provenance.js";

const PLAIN_VALUE = /^builtins\.(int|bool|float|str|bytes|list|dict|set)$/;
const TEXT = /^(builtins\.(str|bytes)|typing_extensions\.Buffer|collections\.abc\.Buffer)$/;

/** Whether a failure of the severity `doubt`, which a subclass would excuse, is real nonetheless. */
export function failsForExactType(propagation: Propagation, failure: Failure, holds: (fact: Fact) => boolean): boolean {
  const { fault, site, premise } = failure;
  if (fault.kind === "arguments") return false;
  // Among the contents of a container, only a plain value where text is needed is surely wrong.
  if (site.severity === "doubt")
    return (
      fault.kind === "mismatch" &&
      (isOfClass(fault.given, PLAIN_VALUE) || fault.given.kind === "tuple") &&
      membersOf(fault.wanted).every((each) => isOfClass(each, TEXT))
    );
  return givenIn(fault).every((type) => {
    if (type.kind === "tuple" || type.kind === "none" || isOfClass(type, PLAIN_VALUE)) return true;
    if (type.kind !== "instance" || type.isSelf) return false;
    // A caught exception is often of a subclass, but hardly any subclass defines an operator.
    if (
      fault.kind === "operands" &&
      classOf(type).derivesFrom("builtins.BaseException") &&
      !hasSubclassWith(propagation, type, fault)
    )
      return true;
    const creations = new Provenance(propagation, holds, type).creationsOf(premise) ?? [];
    return creations.length > 0 && creations.every((creation) => isExactAt(propagation, type, creation, fault));
  });
}

function isExactAt(propagation: Propagation, type: InstanceType, { node, role }: Origin, fault: Fault): boolean {
  const info = classOf(type);
  if (role !== "operation" || choosesItsClass(info) || mayGainMembers(propagation, info, false, "")) return false;
  if (node.kind === "Call" && lastName(node.callee) === info.name) return !isAbstract(info);
  // `setLoggerClass` chooses the class of every logger.
  if (info.inProgram || info.fullName === "logging.Logger" || (node.kind !== "Call" && node.kind !== "BinOp"))
    return false;
  // What a library declares as `Iterator` may have more attributes, but supports no further operations.
  if (isInstanceOf(type, "typing.Iterator")) return fault.kind !== "member";
  return !isAbstract(info) && !hasSubclassWith(propagation, type, fault);
}

function hasSubclassWith(propagation: Propagation, type: InstanceType, fault: Fault): boolean {
  const own = propagation.survey.subclasses.get(classOf(type)) ?? [];
  if (fault.kind === "operands")
    return own.some(({ ownMemberNames }) =>
      ownMemberNames.some((name) => /^__r?(add|sub|mul|mod|or|and|truediv|lt|gt)__$/.test(name)),
    );
  const name = fault.kind === "member" ? fault.name : fault.kind === "unsupported" ? fault.method : undefined;
  return (
    name === undefined ||
    own.some((each) => each.has(name) || each.hasUnknownBase) ||
    mayHaveMember(propagation, type, name)
  );
}
