// Features that compare the values which arrive in a slot with the type that it was given.

import { NONE } from "../../../python/types/factory.js";
import { functionOfSlot } from "../../propagation/shapes.js";
import { isUnknown, type Slot } from "../../propagation/slots.js";
import type { Outcome } from "../outcome.js";
import { band, named } from "./naming.js";
import type { Strengths } from "./strength.js";

export function featuresOfArrivals(outcome: Outcome, strengths: Strengths, slot: Slot): string[] {
  const { hints, isTrue, choices } = outcome;
  const { observed } = hints;
  const members = outcome.members(slot);
  const all = [...slot.arrivals.values()];
  const arriving = all.filter(({ fact }) => isTrue(fact));
  const known = arriving.filter((arrival) => !isUnknown(arrival) && arrival.type !== NONE);
  const firm = known.filter(({ fact }) => strengths.needsNoGuess(fact));
  const origins = known.flatMap(({ fact }) => hints.propagation.originsOf(fact, { has: isTrue }));
  const unknown = all.find(isUnknown);
  const none = slot.options.get(NONE);
  const isCovered = ({ covers }: (typeof all)[number]): boolean => covers.some((option) => choices.of(option));
  return [
    band("places", new Set(origins.map(({ node }) => node)).size, [1, 2, 4]),
    band("types", all.filter(({ type }) => type !== NONE && type.kind !== "unknown").length, [1, 2, 4, 8]),
    `footing:${strengths.ofSlot(slot)}`,
    ...unknownsAverted(outcome, strengths, slot),
    ...named({
      unknownArrives: arriving.some(isUnknown),
      unknownObserved: unknown && observed.has(unknown.fact),
      unknownForeign: unknown && hints.foreign.has(unknown.fact),
      unknownPossible: unknown,
      openToWorld: observed.has(slot.open.fact),
      rootOpenToWorld: slot.depth > 0 && observed.has(slot.root.open.fact),
      seen: hints.observedIn(slot).length > 0 || firm.length > 0,
      allSeen:
        members.length > 0 &&
        members.every((option) => observed.has(option.fact) || firm.some(({ exact }) => exact === option)),
      allFirm: arriving.length > 0 && arriving.every((each) => strengths.needsNoGuess(each.fact) && isCovered(each)),
      onlyExamples: hints.hasOnlyExamples(slot),
      onlyAssigned:
        slot.declaration.place === "parameter" &&
        origins.length > 0 &&
        origins.every(({ role }) => role !== "argument" && role !== "default"),
      guessed: members.some((option) => !known.some(({ covers }) => covers.includes(option))),
      widened: members.some((option) => known.some(({ covers, exact }) => exact !== option && covers.includes(option))),
      seenLeftOut: !hints.observedIn(slot).every(isCovered),
      possibleLeftOut: all.some((each) => !isUnknown(each) && each.type !== NONE && !isCovered(each)),
      noneLeftOut: none && !choices.of(none),
      noneUnseen: none && choices.of(none) && !observed.has(none.fact),
      crowded: slot.isCrowded,
      uncovered: arriving.some((arrival) => !isUnknown(arrival) && !isCovered(arrival)),
    }),
  ];
}

/** Describes each other slot that would send this one an unknown value, if it had been left empty. */
function unknownsAverted(outcome: Outcome, strengths: Strengths, slot: Slot): string[] {
  const unknown = [...slot.arrivals.values()].find(isUnknown);
  if (!unknown || outcome.isTrue(unknown.fact)) return [];
  return unknown.guards.flatMap((guard) => {
    const [missing, second] = guard.filter((option) => !outcome.choices.of(option));
    if (!missing || second || missing.slot === slot || missing !== missing.slot.open) return [];
    const isOwn = functionOfSlot(missing.slot) === functionOfSlot(slot);
    return [
      `restsOn:${strengths.ofSlot(missing.slot)}`,
      ...named({
        restsOnOwn: isOwn,
        restsOnBranching: outcome.hints.nonExhaustiveTests.has(missing.slot),
        restsOnSample: [...missing.slot.arrivals.values()].some((each) => isUnknown(each) && outcome.isTrue(each.fact)),
      }),
    ];
  });
}
