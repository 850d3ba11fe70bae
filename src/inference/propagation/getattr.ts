// `getattr`: every member whose name fits what is constant about it.

import { classObject, functionValue, instance, UNKNOWN } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import type { NamePattern } from "../constraints/model.js";
import { classOf } from "./assignability.js";
import { CAPS } from "./caps.js";
import { readMember } from "./members.js";
import { memberNamesOf } from "./missing-members.js";
import type { Fact, Listener } from "./model.js";
import type { OperationSite } from "./operation-site.js";
import type { Propagation } from "./propagation.js";

export function readByName(
  propagation: Propagation,
  receiver: Type,
  { prefix, suffix, followsClass }: NamePattern,
  premise: Fact,
  outer: OperationSite,
  found: Listener,
): void {
  const site = outer.part("by name", outer.origin, "ignore");
  const matches = (name: string): boolean =>
    suffix === undefined
      ? name === prefix
      : name.length > prefix.length + suffix.length && name.startsWith(prefix) && name.endsWith(suffix);
  const self = receiver.kind === "class" ? receiver.instance : receiver;
  const subclasses =
    self.kind === "instance" && self.class.inProgram ? (propagation.survey.subclasses.get(classOf(self)) ?? []) : [];
  const own = [...new Set(memberNamesOf(propagation, receiver))].filter(matches);
  const members = [
    ...own.map((name) => [receiver, name] as const),
    ...subclasses.flatMap((info) =>
      info.ownMemberNames
        .filter((name) => matches(name) && !own.includes(name))
        .map((name) => [receiver.kind === "class" ? classObject(instance(info)) : instance(info), name] as const),
    ),
  ];
  const isOpen = self.kind === "instance" && self.class.hasUnknownBase;
  const isTooMany = members.length > CAPS.handlers;
  if (members.length === 0 || isOpen || isTooMany) found(UNKNOWN, premise);
  const dispatch = followsClass ? "byClass" : "byName";
  for (const [owner, name] of isTooMany ? [] : members)
    readMember(propagation, owner, name, premise, site, (type, fact) =>
      found(type.kind === "function" && suffix !== undefined ? functionValue({ ...type, dispatch }) : type, fact),
    );
}
