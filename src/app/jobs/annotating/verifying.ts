// Runs `annotate --verify`. The checker is slow, so it sees only the combined result of all passes.

import { describeSlot, toSlot } from "../../../inference/answers/slot-list.js";
import { renderLocation } from "../../../python/project/locations.js";
import type { Edits } from "../../../python/project/overlay.js";
import type * as ast from "../../../python/syntax/tree.js";
import type { Verification, Verified } from "../../../writing/verify/verification.js";
import { type AnnotatedProgram, combine, editsOf, toAnnotatedModule } from "./annotated-program.js";
import type { Draft } from "./draft.js";

export type DraftedProgram = AnnotatedProgram & { readonly draft: Draft };

interface VerifyingOptions {
  /** Whether a second run is meant to change nothing. */
  readonly reachesFixedPoint: boolean;
  /** The slots that the user gave a type in a review. */
  readonly taken?: ReadonlySet<ast.Node>;
}

/** One run finds the errors, and one confirms that they are gone. */
const CHECKER_RUNS_PER_ROUND = 2;

async function withdrawRejected(
  { draft, summary }: DraftedProgram,
  verification: Verification,
  { taken }: VerifyingOptions,
): Promise<AnnotatedProgram & Pick<Verified, "withdrawn" | "declared" | "likelyBugs">> {
  const { kept, withdrawn, likelyBugs } = await verification.judge(draft);
  const modules = kept.modules.map(toAnnotatedModule);
  const { added, genericClasses } = kept.tally;
  const overruled = [...withdrawn].filter(({ node }) => taken?.has(node)).map(toSlot);
  const cause = `to spare ${verification.name} a new error`;
  const after = modules.reduce((sum, { covered }) => sum + covered, summary.coverage.before);
  return {
    modules,
    summary: {
      ...summary,
      added,
      coverage: { ...summary.coverage, after },
      genericClasses: { ...summary.genericClasses, baseAdded: genericClasses.baseAdded },
      warnings: [
        ...summary.warnings,
        ...overruled.map((slot) => `${renderLocation(slot)}: your answer ${describeSlot(slot)} is withdrawn ${cause}`),
      ],
    },
    withdrawn: summary.added - added,
    declared: kept.modules.flatMap(({ annotations }) => annotations).filter(({ answer }) => answer.isDeclaration)
      .length,
    likelyBugs,
  };
}

/** `propose` applies the given edits, and annotates the program until nothing more is added. */
export async function annotateVerified(
  propose: (start: Edits) => Promise<DraftedProgram>,
  verification: Verification,
  options: VerifyingOptions,
): Promise<AnnotatedProgram> {
  const first = await withdrawRejected(await propose(new Map()), verification, options);
  let result: AnnotatedProgram = first;
  let { declared } = first;
  // After withdrawals a second run could find other answers. Doing that run now leaves it nothing to change.
  for (let last = first; options.reachesFixedPoint && last.summary.added > 0 && last.withdrawn > 0;) {
    if (verification.runsLeft < CHECKER_RUNS_PER_ROUND) break;
    last = await withdrawRejected(await propose(editsOf(result)), verification, options);
    if (last.summary.added > 0) result = combine(result, last);
    declared += last.declared;
  }
  const { modules, summary } = result;
  const withdrawn = Math.max(0, first.withdrawn - (summary.added - first.summary.added));
  const { name, runs } = verification;
  const verified = { checker: name, withdrawn, declared, runs, likelyBugs: first.likelyBugs };
  return { modules, summary: { ...summary, verified } };
}
