// The options of a run of the pipeline, and what it hands to the output stages.

import type { Conflict } from "../../checking/conflicts/model.js";
import type { ProofCounts } from "../../checking/proofs/verdicts.js";
import type { Answer, AnswerOptions, Dependency } from "../../inference/answers/model.js";
import type { EvidenceSource } from "../../inference/evidence/hint-kinds.js";
import type { SolveMode } from "../../inference/solver/part-solver.js";
import type { ReplyCache } from "../../inference/solver/reply-cache.js";
import type { BoundModule, Scope } from "../../python/binding/model.js";
import type { Project, SourceModule } from "../../python/project/model.js";
import type * as ast from "../../python/syntax/tree.js";
import type { ClassInfo } from "../../python/types/model.js";

/** `all` is every soft constraint, the costs included. */
export type IgnorableEvidence = EvidenceSource | "all";

export interface Progress {
  readonly stage: string;
  /** How much of the stage is done, from 0 to 1, where that is known. */
  readonly share?: number;
  /** Which piece of a very large program is under way, and how many there are. */
  readonly portion?: readonly [number: number, of: number];
  /** The pass of `annotate`. Absent for the first. */
  readonly pass?: number;
}

export interface EngineOptions {
  /** @deprecated Has no effect. */
  readonly portion?: number;
  /** Receives each Z3 instance as SMT-LIB text before it is solved. */
  readonly onInstance?: (name: string, text: string) => void;
  readonly onProgress?: (progress: Progress) => void;
  /** @internal */
  readonly replies?: ReplyCache;
  /** @internal The size of a piece, in syntax nodes. Tests and benchmarks use it to cut small programs. */
  readonly pieceSize?: number;
}

export interface ConflictSearchOptions extends EngineOptions {
  /** Also reports what may fail. */
  readonly strict?: boolean;
  /** Also decides casts, assertions, value ranges and tag guards. */
  readonly prove?: boolean;
}

export interface InferenceOptions extends EngineOptions, AnswerOptions {
  /** `components` by default. `leading` leaves Z3 out, to show what it adds. */
  readonly solve?: SolveMode;
  /** Sources of soft constraints to leave out. */
  readonly without?: readonly IgnorableEvidence[];
  /** Threads for Z3; by default one for each core. The answers do not depend on it. */
  readonly jobs?: number;
  /** Selects the answers that will be explained. In a program with several pieces, the rest cannot be. */
  readonly needsExplanation?: (answer: Answer) => boolean;
  /** Further values of `variables`. For each, the answers that `needsExplanation` selects go to `extraAnswers`. */
  readonly extraVariables?: readonly InferenceOptions["variables"][];
  /** Fills `dependencies`, which is otherwise empty. */
  readonly findsDependencies?: boolean;
  /** Makes `conflicts` those that `check` finds with these options. */
  readonly checks?: Pick<ConflictSearchOptions, "strict" | "prove">;
}

export interface Statistics {
  /** Milliseconds, in the order that the stages ran. */
  readonly stages: ReadonlyMap<string, number>;
  /** Named counts, such as `slots decided by Z3`. */
  readonly counts: ReadonlyMap<string, number>;
}

export interface Analysis {
  readonly project: Project;
  bound(module: SourceModule): BoundModule;
  /** The dotted name of the definition that an expression refers to, through imports and aliases. */
  fullNameOf(expression: ast.Expression, scope: Scope): string | undefined;
  /** In target modules only, sorted by file and place. */
  readonly conflicts: readonly Conflict[];
  /** Sorted, each once. */
  readonly unresolvedImports: readonly string[];
  /** The installed packages without types, sorted. */
  readonly untypedImports: readonly string[];
  /** Things a user should know, such as an exhausted budget. */
  readonly warnings: readonly string[];
  readonly statistics: Statistics;
  /** Present with `prove`. */
  readonly proofs?: ProofCounts;
}

export interface Inference extends Analysis {
  /** In target modules only, sorted by file and place. */
  readonly answers: readonly Answer[];
  /** The answers for `extraVariables`, in the order of that option. */
  readonly extraAnswers: readonly Answer[];
  readonly dependencies: readonly Dependency[];
  /** The classes whose `typeParameters` are inferred, as their source declares none. */
  readonly genericClasses: readonly ClassInfo[];
}
