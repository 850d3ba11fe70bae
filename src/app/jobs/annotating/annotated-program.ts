// The result of annotating a program, and how the results of successive passes are combined.

import type { PythonTarget } from "../../../python/project/model.js";
import type { Edits } from "../../../python/project/overlay.js";
import type { RewrittenModule, Tally } from "../../../writing/rewriting/rewrite.js";
import { isInSignature } from "../../../writing/spelling/annotations.js";
import type { Verified } from "../../../writing/verify/verification.js";
import { sumByName, type Summary } from "../shared/model.js";

export interface AnnotateSummary extends Summary, Tally {
  /** Slots that stay empty as their type is below the minimum confidence. `gaps` counts them too. */
  readonly withheld: number;
  /** Present with `verify`. */
  readonly verified?: Verified;
  /** The Python that the annotations are written for. */
  readonly target: PythonTarget;
}

export type AnnotatedModule = Pick<RewrittenModule, "module" | "text" | "added"> & {
  /** How many of the added annotations are on parameters and returns, which are what coverage counts. */
  readonly covered: number;
};

export interface AnnotatedProgram {
  readonly modules: readonly AnnotatedModule[];
  readonly summary: AnnotateSummary;
}

/** Drops the annotations, which keep the whole inference alive when the next pass needs its memory. */
export function toAnnotatedModule({ module, text, added, annotations }: RewrittenModule): AnnotatedModule {
  return { module, text, added, covered: annotations.filter(({ answer }) => isInSignature(answer)).length };
}

export function editsOf({ modules }: AnnotatedProgram): Edits {
  const changed = modules.filter(({ module, text }) => text !== module.text);
  return new Map(changed.map(({ module, text }) => [module.path, module.encode(text)]));
}

/** Conflicts come from the first pass, which reads the user's own text, and empty slots from the last. */
export function combine(earlier: AnnotatedProgram, later: AnnotatedProgram): AnnotatedProgram {
  const byPath = new Map(later.modules.map((each) => [each.module.path, each]));
  const [first, last] = [earlier.summary, later.summary];
  return {
    modules: earlier.modules.map((each) => {
      const { text = each.text, added = 0, covered = 0 } = byPath.get(each.module.path) ?? {};
      return { module: each.module, text, added: each.added + added, covered: each.covered + covered };
    }),
    summary: {
      ...first,
      added: first.added + last.added,
      unknown: last.unknown,
      gaps: last.gaps,
      withheld: last.withheld,
      coverage: { ...first.coverage, after: first.coverage.after + last.coverage.after - last.coverage.before },
      unnameable: last.unnameable,
      statistics: {
        stages: sumByName([first.statistics.stages, last.statistics.stages]),
        counts: { ...first.statistics.counts, passes: (first.statistics.counts.passes ?? 1) + 1 },
      },
    },
  };
}
