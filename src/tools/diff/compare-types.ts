// Decides whether a type widened, narrowed or became unknown, and whether that breaks code that reads or supplies it.

import { partsOf } from "../../python/types/algebra.js";
import type { Type } from "../../python/types/model.js";
import { printType } from "../../python/types/print.js";
import type { Subtyping } from "../../python/types/subtype.js";
import { breaking, code, type Difference, safe } from "./model.js";
import { typeCode } from "./print.js";

/** What the user's code does with a value: `supplies` an argument, `reads` a result, or `both`. */
export type Direction = "supplies" | "reads" | "both";

export interface TypeRelation {
  readonly old: Type;
  readonly new: Type;
  /** Whether every old value fits the new type. */
  readonly coversOld: boolean;
  /** Whether every new value fits the old type. */
  readonly withinOld: boolean;
}

export function relationOf(subtyping: Subtyping, old: Type, now: Type): TypeRelation {
  return { old, new: now, coversOld: subtyping.isSubtype(old, now), withinOld: subtyping.isSubtype(now, old) };
}

/** The nesting depth of each unknown part, in ascending order: `[1, 2]` for `dict[Any, list[Any]]`. */
function unknownDepths(type: Type, depth = 0): number[] {
  const isUnknown = type.kind === "unknown" || (type.kind === "callable" && !type.parameters && !type.parameterSpec);
  const own = isUnknown ? [type.kind === "unknown" ? depth : depth + 1] : [];
  return [...own, ...partsOf(type).flatMap((part) => unknownDepths(part, depth + 1))].sort((a, b) => a - b);
}

/** Positive where `now` is better known than `old`. The outermost unknown part decides. */
function gainInKnowledge(old: Type, now: Type): number {
  const [before, after] = [unknownDepths(old), unknownDepths(now)];
  for (let index = 0; index < Math.max(before.length, after.length); index++) {
    if (before[index] !== after[index]) return (after[index] ?? Infinity) - (before[index] ?? Infinity);
  }
  return 0;
}

/** Whether two compatible types are unknown in the same places, which `dict[str, Any]` and `dict[Any, str]` are not. */
function isUnknownAlike(old: Type, now: Type): boolean {
  if (old === now || (unknownDepths(old).length === 0 && unknownDepths(now).length === 0)) return true;
  const [before, after] = [partsOf(old), partsOf(now)];
  if (old.kind !== now.kind) return false;
  if (old.kind === "union") return before.every((part) => after.some((other) => isUnknownAlike(part, other)));
  return before.length === after.length && before.every((part, index) => isUnknownAlike(part, after[index]!));
}

function fromTo(old: Type, now: Type): string {
  const isAmbiguous = printType(old) === printType(now) && old.kind === "instance" && now.kind === "instance";
  if (isAmbiguous && old.class.fullName !== now.class.fullName)
    return `from ${code(old.class.fullName)} to ${code(now.class.fullName)}`;
  return `from ${typeCode(old)} to ${typeCode(now)}`;
}

function compareUnknownParts(subject: string, old: Type, now: Type): Difference[] {
  const gain = gainInKnowledge(old, now);
  if (gain === 0 && isUnknownAlike(old, now)) return [];
  if (old.kind === "unknown") return [{ impact: "known", text: `${subject} became known: ${typeCode(now)}` }];
  if (now.kind === "unknown")
    return [{ impact: "unknown", text: `${subject} became unknown, and was ${typeCode(old)}` }];
  return gain > 0
    ? [{ impact: "known", text: `${subject} became better known, ${fromTo(old, now)}` }]
    : [{ impact: "unknown", text: `${subject} became less known, ${fromTo(old, now)}` }];
}

export function compareTypes(subject: string, use: Direction, relation: TypeRelation): Difference[] {
  const { old, new: now, coversOld, withinOld } = relation;
  if (coversOld && withinOld) return compareUnknownParts(subject, old, now);
  const verb = coversOld ? "widened" : withinOld ? "narrowed" : "changed";
  const text = `${subject} ${verb} ${fromTo(old, now)}`;
  if (use === "supplies" ? coversOld : use === "reads" && withinOld) return [safe(text)];
  return [breaking(use === "both" && withinOld ? `${text}, which rejects assignments` : text)];
}
