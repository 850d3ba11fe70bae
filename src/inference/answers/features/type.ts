// What kind of type a slot was given, and how usual that is for its name.

import type { DeclaredClass } from "../../../python/declarations/classes.js";
import { frameworkOf } from "../../../python/declarations/frameworks/frameworks.js";
import type { Type } from "../../../python/types/model.js";
import { anyShareOf, countedNameOf, topShareOf, usualTypes } from "../../evidence/name-statistics.js";
import type { Slot } from "../../propagation/slots.js";
import type { Outcome } from "../outcome.js";
import { band, named } from "./naming.js";
import { roleOf } from "./place.js";

const COMMON = /^(str|int|bool|float|bytes|list|dict|set|tuple|object|Iterable|Iterator|Generator|Sequence|Mapping)$/;

function sortOf(type: Type): string {
  if (type.kind !== "instance") return type.kind === "tuple" ? "fixedTuple" : type.kind;
  if (type.isSelf) return "Self";
  const { inProgram, moduleName, name } = type.class;
  if (inProgram) return "own";
  if (frameworkOf(moduleName)?.usualClasses) return "framework";
  if (/^(builtins|typing)$/.test(moduleName) && COMMON.test(name)) return name;
  return moduleName === "typing" ? "abstract" : "library";
}

export function featuresOfType(outcome: Outcome, slot: Slot): string[] {
  const { subclasses } = outcome.hints.propagation.survey;
  const members = outcome.members(slot);
  const classes = members.flatMap(({ type }) =>
    type.kind === "instance" && type.class.inProgram && !type.isSelf ? (type.class as DeclaredClass) : [],
  );
  return [
    ...members.map(({ type }) => `is:${sortOf(type)}`),
    band("members", members.length, [1, 2, 3]),
    ...outcome.parts(slot).flatMap((part) => (outcome.chosen(part).length === 0 ? `empty:${roleOf(part)}` : [])),
    ...named({
      optional: members.length < outcome.chosen(slot).length,
      hasBase: classes.some(({ lineage }) => lineage[1]?.inProgram),
      hasSubclass: classes.some((info) => subclasses.has(info)),
      privateClass: classes.some(({ name }) => name.startsWith("_")),
      errorClass: classes.some((info) => info.derivesFrom("builtins.BaseException")),
    }),
  ];
}

export function featuresOfName(outcome: Outcome, slot: Slot): string[] {
  const usage = usualTypes(slot);
  const [only, second] = outcome.members(slot);
  if (!usage || !only) return [];
  const counted = second ? undefined : countedNameOf(only.type);
  const others = new Map([...usage].filter(([name]) => name !== counted));
  const standard = [...usage.values()].reduce((sum, share) => sum + share, 0);
  const share = counted
    ? band("usual", usage.get(counted) ?? 0, [1, 25, 45, 70, 85])
    : band("standard", standard, [25, 50, 70]);
  return [share, band("otherUsual", topShareOf(others), [25, 45, 70]), band("loose", anyShareOf(slot), [12, 25, 40])];
}
