// Runs every source of hints, in rounds. The options that they propose are propagated like any other value.

import type { FactSet } from "../propagation/model.js";
import type { Propagation, RecordedDemand } from "../propagation/propagation.js";
import type { Slot } from "../propagation/slots.js";
import { suggestForOtherBranches } from "./branches.js";
import { ClassNames } from "./class-names.js";
import { suggestCommonBases, suggestObserved } from "./common-bases.js";
import { suggestByAccessors, suggestByConvention, suggestByOverrides } from "./conventions.js";
import { suggestParameterSpecs } from "./decorators.js";
import { suggestByDocumentation } from "./documentation.js";
import { isTest } from "./examples.js";
import { suggestByFrameworks } from "./frameworks.js";
import type { EvidenceSource } from "./hint-kinds.js";
import { Hints } from "./hints.js";
import { MemberDemands } from "./members.js";
import { suggestStrAsFallback } from "./name-statistics.js";
import { suggestByNamesakes } from "./namesakes.js";
import { suggestObject } from "./object-parameters.js";
import { Plausibility } from "./plausibility.js";
import { suggestTypeVariables } from "./polymorphism.js";
import { moduleOfSlot } from "./slot-locations.js";
import { hintFromUse } from "./uses.js";
import { suggestConverter, suggestFamily, suggestWiderType } from "./widening.js";

/** Each round follows demands one step further into containers and along calls on guessed receivers. */
const ROUNDS = 6;
const PRUNING_ROUNDS = 3;
const NAMESAKE_ROUND = 1;
const WIDENING_ROUND = 2;
const TYPE_VARIABLE_ROUND = 3;

/** Leaves out what a test does with the value of a slot outside the tests, which is only one example of its use. */
function isOwnUse({ slot, origin }: RecordedDemand): boolean {
  return !isTest(origin.module) || isTest(moduleOfSlot(slot));
}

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
  // The most reliable hints come first, as a slot has room for only a few options.
  suggestByDocumentation(hints, names);
  suggestByFrameworks(hints);
  for (const slot of roots) suggestByConvention(hints, names, slot);
  hints.run();
  for (const slot of roots) names.suggest(slot);
  suggestByOverrides(hints);
  suggestByAccessors(hints);
  suggestParameterSpecs(hints);

  const arrivalsSeen = new Map<Slot, number>();
  let handled = 0;
  let waiting: RecordedDemand[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    let plausibility = new Plausibility(hints, true);
    const demands = [...waiting, ...propagation.demands.slice(handled).filter(isOwnUse)];
    handled = propagation.demands.length;
    waiting = demands.filter(({ premise }) => !plausibility.of(premise));
    for (const demand of demands.filter(({ premise }) => plausibility.of(premise))) hintFromUse(hints, members, demand);
    members.flush();
    suggestForOtherBranches(hints);
    plausibility = new Plausibility(hints, true);
    for (const slot of propagation.slots) {
      if (slot.arrivals.size > (arrivalsSeen.get(slot) ?? 1)) suggestCommonBases(hints, slot, plausibility);
      arrivalsSeen.set(slot, Math.max(1, slot.arrivals.size));
    }
    if (round === NAMESAKE_ROUND) suggestByNamesakes(hints, observed);
    if (round === WIDENING_ROUND) for (const slot of roots) suggestWiderType(hints, members, slot);
    if (round >= WIDENING_ROUND) {
      // A base class is no riskier than its subclass, so here a hint from a name is support enough.
      const lenient = new Plausibility(hints);
      for (const slot of propagation.slots) suggestFamily(hints, members, slot, lenient);
    }
    if (round === TYPE_VARIABLE_ROUND) suggestTypeVariables(hints, members, new Plausibility(hints));
    hints.copyAlongLinks(plausibility);
    for (const slot of roots) suggestConverter(hints, slot);
    if (round === ROUNDS - 1) {
      suggestObject(hints);
      for (const slot of propagation.slots) suggestStrAsFallback(hints, slot);
    }
    hints.run();
  }
  for (let round = 0; round < PRUNING_ROUNDS; round++) hints.prune(new Plausibility(hints, true));
  for (const slot of propagation.slots) suggestObserved(hints, slot);
  return hints;
}
