// The later rounds of propagation: hints propose options, and their consequences spread like any other value.

import type { FactSet } from "../candidates/model.js";
import type { Propagation, RecordedDemand } from "../candidates/propagation.js";
import type { Slot } from "../candidates/slots.js";
import { suggestCommonBases, suggestObserved } from "./bases.js";
import { suggestByAccessors, suggestByConvention, suggestByOverrides, suggestWiderType } from "./conventions.js";
import { suggestParameterSpecs } from "./decorators.js";
import { suggestByDocumentation } from "./documentation.js";
import { Hints } from "./hints.js";
import { MemberDemands } from "./members.js";
import { ClassNames, suggestLastResort } from "./names.js";
import { suggestByNamesakes } from "./namesakes.js";
import { Plausibility } from "./plausibility.js";
import { suggestTypeVariables } from "./polymorphism.js";
import { hintFromUse } from "./uses.js";
import type { EvidenceSource } from "./weights.js";

/** Each round follows demands one step further into containers and along calls on guessed receivers. */
const ROUNDS = 6;
const PRUNING_ROUNDS = 3;
const NAMESAKE_ROUND = 1;
const WIDENING_ROUND = 2;
const TYPE_VARIABLE_ROUND = 3;

export function gatherEvidence(
  propagation: Propagation,
  observed: FactSet,
  without: ReadonlySet<EvidenceSource>,
): Hints {
  propagation.startGuessing();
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
  suggestByAccessors(hints);
  suggestParameterSpecs(hints);

  const arrivalsSeen = new Map<Slot, number>();
  let handled = 0;
  let waiting: RecordedDemand[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    let plausibility = new Plausibility(hints);
    const demands = [...waiting, ...propagation.demands.slice(handled)];
    handled = propagation.demands.length;
    waiting = demands.filter(({ premise }) => !plausibility.of(premise));
    for (const demand of demands.filter(({ premise }) => plausibility.of(premise))) hintFromUse(hints, members, demand);
    members.flush();
    plausibility = new Plausibility(hints);
    for (const slot of propagation.slots) {
      if (slot.arrivals.size > (arrivalsSeen.get(slot) ?? 1)) suggestCommonBases(hints, slot, plausibility);
      arrivalsSeen.set(slot, Math.max(1, slot.arrivals.size));
    }
    if (round === NAMESAKE_ROUND) suggestByNamesakes(hints, observed);
    if (round === WIDENING_ROUND) for (const slot of roots) suggestWiderType(hints, slot);
    if (round === TYPE_VARIABLE_ROUND) suggestTypeVariables(hints, members, plausibility);
    hints.spread(plausibility);
    if (round === ROUNDS - 1) for (const slot of propagation.slots) suggestLastResort(hints, slot);
    propagation.run();
  }
  for (let round = 0; round < PRUNING_ROUNDS; round++) hints.prune(new Plausibility(hints));
  for (const slot of propagation.slots) suggestObserved(hints, slot);
  return hints;
}
