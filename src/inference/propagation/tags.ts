// Attributes that have one constant for each class, so that a test of the attribute tells the classes apart.

import type { DeclaredClass, SourceClass } from "../../python/declarations/classes.js";
import type { Member } from "../../python/declarations/members.js";
import type { Survey } from "../../python/preanalysis/survey.js";
import { isLiteral } from "../../python/types/algebra.js";
import { membersOf } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import { constantOf } from "../constraints/narrowings.js";

/** The `Literal` that an unannotated attribute holds throughout, in its class and in all below it. */
export function constantOfMember(
  { namesSetFromOutside, subclasses, dynamicClasses }: Survey,
  member: Member,
): Type | undefined {
  const { name } = member;
  const owner = member.owner as SourceClass;
  if (member.kind !== "inferred" || namesSetFromOutside.has(name) || dynamicClasses.has(owner)) return undefined;
  const inBody = (owner.scope.symbols.get(name)?.declarations ?? []).map((each) => ({
    statement: each.kind === "variable" ? each.statement : undefined,
    scope: each.scope,
  }));
  const [only, second] = [...inBody, ...(owner.attributes.get(name) ?? [])];
  if (only?.statement?.kind !== "Assign" || second || isRedefined(subclasses.get(owner), name)) return undefined;
  return constantOf(owner.declarations, only.statement.value, only.scope);
}

function isRedefined(subclasses: readonly SourceClass[] | undefined, name: string): boolean {
  return subclasses?.some((each) => each.scope.symbols.has(name) || each.attributes.has(name)) ?? false;
}

function ownTags(survey: Survey, member: Member): readonly Type[] | undefined {
  const type = member.kind === "declared" ? member.type : constantOfMember(survey, member);
  const tags = type && membersOf(type);
  return tags?.every(isLiteral) ? tags : undefined;
}

/** The constants that the attribute of an instance can be, or undefined if it can be anything else. */
export function tagsOf(survey: Survey, info: DeclaredClass, name: string): readonly Type[] | undefined {
  const member = info.member(name);
  if (!member || isRedefined(survey.subclasses.get(info), name)) return undefined;
  // If no other class has such a constant, it is no tag but a default, which users may change.
  const hasRival = (): boolean =>
    survey.definers.get(name)?.some((other) => other !== member.owner && ownTags(survey, other.ownMember(name)!)) ??
    false;
  const tags = ownTags(survey, member);
  return tags && hasRival() ? tags : undefined;
}
