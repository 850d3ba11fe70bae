// Folds findings that share a root cause into the first of them.

import { append } from "../../common/maps.js";
import type { Origin } from "../../inference/constraints/model.js";
import { givenIn } from "../../inference/propagation/operation-site.js";
import type { Propagation } from "../../inference/propagation/propagation.js";
import { DeclaredFunction } from "../../python/declarations/functions.js";
import { lastName } from "../../python/syntax/names.js";
import { withoutParts } from "../../python/types/algebra.js";
import { UNKNOWN } from "../../python/types/factory.js";
import { printType } from "../../python/types/print.js";
import type { Cause, Conflict, LabelledSpan } from "./model.js";
import { Provenance } from "./provenance.js";
import type { SliceStep } from "./slices.js";
import type { SuspectOperation } from "./suspect-operations.js";

const MAX_OTHER_PLACES = 3;

function keyOf({ module, node }: Origin): string {
  return `${module.path}:${node.start}:${node.end}`;
}

/** `source` is where the value comes from, if the value is the mistake rather than what is done with it. */
export function causesOf(
  propagation: Propagation,
  suspect: SuspectOperation,
  blamed: SliceStep,
  source: SliceStep | undefined,
): Cause[] {
  const { origin, activation } = suspect.site;
  if (blamed.distance > 0)
    return [{ key: `operation ${keyOf(origin)} ${printType(withoutParts(blamed.type ?? UNKNOWN))}`, tolerated: 2 }];
  const causes: Cause[] = [];
  if (source) {
    const key = `value ${keyOf(source.origin)}`;
    const body = `${origin.module.path}:${activation?.body.scope.node.start}`;
    causes.push({ key: `${key} in ${body}`, tolerated: 1 }, { key, tolerated: 2 });
  }
  const callee = calleeBehind(propagation, suspect);
  if (callee) causes.push({ key: `result ${callee}`, tolerated: 2 });
  const { fault } = suspect.failures[0]!;
  if (fault.kind === "member" && fault.receiver.kind === "instance" && fault.receiver.class.inProgram)
    causes.push({ key: `member ${fault.receiver.class.fullName}.${fault.name}`, tolerated: 2 });
  return causes;
}

/** The annotated function that returned the value. If its results keep failing, its annotation is the one mistake. */
function calleeBehind(propagation: Propagation, { failures, holds }: SuspectOperation): string | undefined {
  const { fault, premise } = failures[0]!;
  const call = givenIn(fault)
    .map((type) => new Provenance(propagation, holds, type).callBehind(premise))
    .find(Boolean);
  const name = call && lastName(call.callee);
  const { functions, definers } = propagation.survey;
  const methods = (definers.get(name ?? "") ?? []).flatMap((info) => {
    const member = info.ownMember(name!);
    return member?.kind === "method" && member.function instanceof DeclaredFunction ? member.function : [];
  });
  return [...methods, ...functions].some((each) => each.name === name && each.returnAnnotation) ? name : undefined;
}

export function otherPlaces(places: readonly Omit<LabelledSpan, "message">[]): LabelledSpan[] {
  return places.slice(0, MAX_OTHER_PLACES).map(({ module, span }) => ({ module, span, message: "it fails here too" }));
}

/** `conflicts` must be in the order in which they are reported. */
export function withoutRepeats(conflicts: readonly Conflict[]): Conflict[] {
  const groups = new Map<string, Conflict[]>();
  for (const conflict of conflicts) for (const { key } of conflict.causes ?? []) append(groups, key, conflict);
  const leaders = new Map<Conflict, Conflict>();
  const repeats = new Map<Conflict, Conflict[]>();
  for (const conflict of conflicts) {
    const first = (conflict.causes ?? [])
      .flatMap(({ key, tolerated }) => (groups.get(key)!.length > tolerated ? groups.get(key)![0]! : []))
      .find((each) => each !== conflict);
    if (!first) continue;
    const leader = leaders.get(first) ?? first;
    leaders.set(conflict, leader);
    append(repeats, leader, conflict);
  }
  return conflicts
    .filter((conflict) => !leaders.has(conflict))
    .map((conflict) => {
      const others = repeats.get(conflict) ?? [];
      const slots = [conflict, ...others].flatMap((each) => each.slots ?? []);
      return others.length > 0
        ? { ...conflict, slots, related: [...conflict.related, ...otherPlaces(others)] }
        : conflict;
    });
}
