// Finds the conflicts of one piece: those that are certain, those with a witness, and on request the rest.

import { findMisusedBuiltins } from "../../checking/conflicts/builtin-uses.js";
import { type Conflicts, explainSuspects } from "../../checking/conflicts/detect.js";
import { findBadFormats } from "../../checking/conflicts/formats.js";
import { findLostResults } from "../../checking/conflicts/lost-results.js";
import { findMixtures } from "../../checking/conflicts/mixtures.js";
import type { Conflict } from "../../checking/conflicts/model.js";
import { findSuspects, isCertain, type Suspect } from "../../checking/conflicts/suspects.js";
import { findUndefinedNames } from "../../checking/conflicts/undefined-names.js";
import type { TypedProgram } from "../../checking/symbolic/program.js";
import { Prover } from "../../checking/symbolic/verdicts.js";
import { Witnesses } from "../../checking/witnesses/find.js";
import { conflictsOfWitnesses, leadingSuspects } from "../../checking/witnesses/findings.js";
import { findUnboundNames } from "../../checking/witnesses/unbound.js";
import type { FactSet } from "../../inference/propagation/model.js";
import type { Propagation } from "../../inference/propagation/propagation.js";
import { Breakdowns } from "./breakdowns.js";
import type { ConflictSearchOptions } from "./model.js";

/** The first conflict at each place, where our own work did not break down. */
function sound(propagation: Propagation, conflicts: readonly Conflict[]): Conflict[] {
  const breakdowns = new Breakdowns(propagation.breakdowns);
  const blamed = new Set<Conflict["span"]>();
  return conflicts.filter(
    ({ module, span }) => !blamed.has(span) && blamed.add(span) && !breakdowns.covers(module, span),
  );
}

/** These are all that keeps a slot empty. */
export async function findCertainConflicts(
  propagation: Propagation,
  holding: FactSet,
  options: ConflictSearchOptions,
): Promise<Conflicts> {
  const suspects = findSuspects(propagation, holding, false).filter(isCertain);
  const found = await explainSuspects(propagation, holding, suspects, options);
  return { ...found, conflicts: sound(propagation, [...found.conflicts, ...findLostResults(propagation, holding)]) };
}

export async function findAllConflicts(
  program: TypedProgram,
  holding: FactSet,
  options: ConflictSearchOptions,
): Promise<Conflict[]> {
  const { propagation } = program;
  const judge = new Prover();
  const search = new Witnesses(program, judge);
  const feasible = async (suspects: readonly Suspect[]): Promise<Suspect[]> => {
    const kept: Suspect[] = [];
    for (const suspect of suspects) if (!(await search.rulesOut(suspect))) kept.push(suspect);
    return kept;
  };
  const explain = (suspects: readonly Suspect[]): Promise<Conflicts> =>
    explainSuspects(propagation, holding, suspects, options);
  const suspects = findSuspects(propagation, holding, options.strict ?? false);
  const certain = await explain(await feasible(suspects.filter(isCertain)));
  // One call's own copy of a helper may have shown the same fault to be certain.
  const shown = new Set(
    certain.conflicts.flatMap((conflict) => [conflict, ...conflict.related].map(({ span }) => span)),
  );
  const open = [
    ...suspects.filter((suspect) => !isCertain(suspect)),
    ...certain.doubted.map((suspect): Suspect => ({ ...suspect, fails: "possibly" })),
  ].filter(({ site }) => !shown.has(site.origin.node));
  const witnesses = await search.of(
    open.filter(({ fails, site }) => fails === "possibly" && site.origin.role !== "override"),
  );
  const possible = options.strict
    ? [
        ...(await explain(leadingSuspects(await feasible(open), witnesses))).conflicts,
        ...findMixtures(propagation, holding),
      ]
    : [];
  return sound(propagation, [
    ...certain.conflicts,
    ...findLostResults(propagation, holding),
    ...findBadFormats(propagation, holding),
    ...findMisusedBuiltins(propagation, holding),
    ...findUndefinedNames(propagation),
    ...(await findUnboundNames(program, judge)).filter(({ certainty }) => options.strict || certainty !== "possible"),
    ...conflictsOfWitnesses(
      propagation,
      witnesses.filter(({ trail }) => !trail.some(({ origin }) => shown.has(origin.node))),
    ),
    ...possible,
  ]);
}
