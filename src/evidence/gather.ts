// The later rounds of propagation: hints propose options, and their consequences spread like any other value.

import type { Fact } from "../candidates/facts.js";
import type { Propagation } from "../candidates/propagation.js";
import type { Slot } from "../candidates/slots.js";
import { suggestCommonBases } from "./bases.js";
import { suggestByConvention, suggestByOverrides } from "./conventions.js";
import { suggestByDocumentation } from "./documentation.js";
import { Hints } from "./hints.js";
import { MemberDemands } from "./members.js";
import { ClassNames } from "./names.js";
import { suggestByNamesakes } from "./namesakes.js";
import { suggestTypeVariables } from "./polymorphism.js";
import { hintFromUse } from "./uses.js";
import type { EvidenceSource } from "./weights.js";

/** Each round follows demands one step further into containers and along calls on guessed receivers. */
const ROUNDS = 5;
const NAMESAKE_ROUND = 1;
const TYPE_VARIABLE_ROUND = 2;

export function gatherEvidence(
  propagation: Propagation,
  observed: ReadonlySet<Fact>,
  without: ReadonlySet<EvidenceSource>,
): Hints {
  propagation.isGuessing = true;
  const hints = new Hints(propagation, observed, without);
  const names = new ClassNames(hints);
  const members = new MemberDemands(hints);
  const roots = propagation.slots.filter((slot) => slot.depth === 0);
  // The firmest hints spread first, as room in the slots is limited.
  suggestByDocumentation(hints, names);
  for (const slot of roots) suggestByConvention(hints, names, slot);
  propagation.run();
  for (const slot of roots) names.suggest(slot);
  suggestByOverrides(hints);

  const arrivalsSeen = new Map<Slot, number>();
  let handled = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const demands = propagation.demands.slice(handled);
    handled += demands.length;
    for (const demand of demands) hintFromUse(hints, members, demand);
    members.flush();
    for (const slot of propagation.slots) {
      if (slot.arrivals.size > (arrivalsSeen.get(slot) ?? 1)) suggestCommonBases(hints, slot);
      arrivalsSeen.set(slot, Math.max(1, slot.arrivals.size));
    }
    if (round === NAMESAKE_ROUND) suggestByNamesakes(hints, observed);
    if (round === TYPE_VARIABLE_ROUND) suggestTypeVariables(hints, members, observed);
    hints.spread();
    propagation.run();
  }
  return hints;
}
