// Runs every kind of check: for certain conflicts, for those with a witness, and with `strict` for possible ones.

import { FailedBodies } from "../../inference/propagation/failed-bodies.js";
import type { FactSet } from "../../inference/propagation/model.js";
import type { Propagation } from "../../inference/propagation/propagation.js";
import type { ReplyCache } from "../../inference/solver/reply-cache.js";
import { findMisusedBuiltins } from "../conflicts/builtin-uses.js";
import { findDroppedResults } from "../conflicts/dropped-results.js";
import { type ExplainedConflicts, explainSuspects } from "../conflicts/explain-suspects.js";
import { findBadFormats } from "../conflicts/formats.js";
import { findMixedContainers } from "../conflicts/mixed-containers.js";
import type { Conflict } from "../conflicts/model.js";
import { findSuspects, isCertain, type SuspectOperation } from "../conflicts/suspect-operations.js";
import { findUndefinedNames } from "../conflicts/undefined-names.js";
import type { TypedProgram } from "../symbolic/program.js";
import { Prover } from "../symbolic/prover.js";
import { findUnboundNames } from "../witnesses/unbound.js";
import { conflictsOfWitnesses, leadingSuspects } from "../witnesses/witness-conflicts.js";
import { WitnessSearch } from "../witnesses/witness-search.js";

interface SearchOptions {
  /** Also reports what may fail. */
  readonly strict?: boolean;
  readonly onInstance?: (name: string, text: string) => void;
  readonly replies?: ReplyCache;
}

/** Keeps the first conflict at each span, and none inside a body on which typesat itself failed. */
function reportable(propagation: Propagation, conflicts: readonly Conflict[]): Conflict[] {
  const failedBodies = new FailedBodies(propagation.internalErrors);
  const blamed = new Set<Conflict["span"]>();
  return conflicts.filter(
    ({ module, span }) => !blamed.has(span) && blamed.add(span) && !failedBodies.covers(module, span),
  );
}

/** The conflicts that inference needs: only a certain conflict leaves its slots without an annotation. */
export async function findCertainConflicts(
  propagation: Propagation,
  facts: FactSet,
  options: SearchOptions,
): Promise<ExplainedConflicts> {
  const suspects = findSuspects(propagation, facts, false).filter(isCertain);
  const found = await explainSuspects(propagation, facts, suspects, options);
  const conflicts = reportable(propagation, [...found.conflicts, ...findDroppedResults(propagation, facts)]);
  return { ...found, conflicts };
}

export async function findAllConflicts(
  program: TypedProgram,
  facts: FactSet,
  options: SearchOptions,
): Promise<Conflict[]> {
  const { propagation } = program;
  const prover = new Prover();
  const search = new WitnessSearch(program, prover);
  const feasible = async (suspects: readonly SuspectOperation[]): Promise<SuspectOperation[]> => {
    const kept: SuspectOperation[] = [];
    for (const suspect of suspects) if (!(await search.rulesOut(suspect))) kept.push(suspect);
    return kept;
  };
  const explain = (suspects: readonly SuspectOperation[]): Promise<ExplainedConflicts> =>
    explainSuspects(propagation, facts, suspects, options);
  const suspects = findSuspects(propagation, facts, options.strict ?? false);
  const certain = await explain(await feasible(suspects.filter(isCertain)));
  // An activation for one call site may already have shown the same bug to be certain.
  const shown = new Set(
    certain.conflicts.flatMap((conflict) => [conflict, ...conflict.related].map(({ span }) => span)),
  );
  const uncertain = [
    ...suspects.filter((suspect) => !isCertain(suspect)),
    ...certain.dismissed.map((suspect): SuspectOperation => ({ ...suspect, fails: "possibly" })),
  ].filter(({ site }) => !shown.has(site.origin.node));
  const witnesses = await search.of(
    uncertain.filter(({ fails, site }) => fails === "possibly" && site.origin.role !== "override"),
  );
  const possible = options.strict
    ? [
        ...(await explain(leadingSuspects(await feasible(uncertain), witnesses))).conflicts,
        ...findMixedContainers(propagation, facts),
      ]
    : [];
  return reportable(propagation, [
    ...certain.conflicts,
    ...findDroppedResults(propagation, facts),
    ...findBadFormats(propagation, facts),
    ...findMisusedBuiltins(propagation, facts),
    ...findUndefinedNames(propagation),
    ...(await findUnboundNames(program, prover)).filter(({ certainty }) => options.strict || certainty !== "possible"),
    ...conflictsOfWitnesses(
      propagation,
      witnesses.filter(({ path }) => !path.some(({ origin }) => shown.has(origin.node))),
    ),
    ...possible,
  ]);
}
