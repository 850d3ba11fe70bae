// What inference hands to the output stages.

import type { BoundModule, Scope } from "../binding/model.js";
import type { Conflict, Place } from "../conflicts/model.js";
import type { EvidenceSource } from "../evidence/weights.js";
import type { Project, SourceModule } from "../project/model.js";
import type { ProofCounts } from "../proofs/verdicts.js";
import type { Replies } from "../solver/replies.js";
import type { SolveMode } from "../solver/round.js";
import type * as ast from "../syntax/tree.js";
import type { ClassInfo, Type } from "../types/model.js";
import type { Sample } from "./samples.js";

/** `all` is every soft constraint, the costs included. */
export type IgnorableEvidence = EvidenceSource | "all";

export interface Progress {
  readonly stage: string;
  /** How much of the stage is done, from 0 to 1, where that is known. */
  readonly share?: number;
  /** Which piece of a very large program is under way. */
  readonly portion?: readonly [number: number, of: number];
  /** Of `annotate`, from the second on. */
  readonly pass?: number;
}

export interface AnalysisOptions {
  /** @deprecated Has no effect. */
  readonly portion?: number;
  /** Receives each Z3 instance as SMT-LIB text before it is solved. */
  readonly onInstance?: (name: string, text: string) => void;
  readonly onProgress?: (progress: Progress) => void;
}

export interface EngineOptions extends AnalysisOptions {
  /** @internal */
  readonly replies?: Replies;
  /** @internal In nodes of the tree. Tests and benchmarks cut small programs with it. */
  readonly pieceSize?: number;
}

export interface CheckOptions extends EngineOptions {
  /** Also reports what may fail. */
  readonly strict?: boolean;
  /** Also decides casts, assertions, value ranges and tag guards. */
  readonly prove?: boolean;
}

export interface InferenceOptions extends EngineOptions {
  /** `components` by default. `leading` leaves Z3 out, to show what it adds. */
  readonly solve?: SolveMode;
  /**
   * Which variables get an answer: `bindings` is every place that binds one, for `types`;
   * `interface` is those of modules and classes, each with the type that it has throughout, for `stubs`.
   */
  readonly variables: "none" | "minimal" | "needed" | "all" | "bindings" | "interface";
  /** @internal Also answers for the names that a checker finds no definition of. */
  readonly declares?: boolean;
  /** Sources of soft constraints to leave out. */
  readonly without?: readonly IgnorableEvidence[];
  /** Threads for Z3; by default one for each core. The answers do not depend on it. */
  readonly jobs?: number;
  /** The answers that will be asked to explain themselves. In pieces, the others lose the means to. */
  readonly explains?: (answer: Answer) => boolean;
  /** Further values of `variables`, under which what `explains` asks for is answered too. */
  readonly asides?: readonly InferenceOptions["variables"][];
  /** Makes `conflicts` those that `check` finds with these options. */
  readonly checks?: Pick<CheckOptions, "strict" | "prove">;
}

/** Why a slot has no type. */
export type Gap =
  | "no caller or use shows a type"
  | "its value is unknown"
  | "no one type fits"
  | "part of a conflict"
  | "a checker would reject its uses"
  | "below the minimum confidence"
  | "skipped in the review";

export interface Answer {
  readonly module: SourceModule;
  /** The function's own scope for a parameter or return; otherwise the scope where the statement stands. */
  readonly scope: Scope;
  readonly kind: "parameter" | "return" | "variable" | "attribute";
  readonly node: ast.Parameter | ast.FunctionDef | ast.Lambda | ast.Name | ast.Attribute;
  /** Unknown where there is no answer. For a starred parameter, the type of one argument. */
  readonly type: Type;
  /** `declared` by the source already, `implicit` as `self` and `cls` are, or `inferred`. */
  readonly basis: "declared" | "implicit" | "inferred";
  /**
   * For a variable or attribute, the assignment that should carry its annotation. Absent for one that
   * `variables` does not select; with `bindings`, `type` is what is bound at that place and this is absent.
   */
  readonly statement?: ast.Assign;
  /** For a name that needs a line of its own. `scope` is then its class or module, and `node` reads it. */
  readonly isDeclaration?: boolean;
  /** From 0 to 1. */
  readonly confidence: number;
  /** The type with ever more of its doubtful arguments left as `Any`. */
  readonly plainer?: readonly Pick<Answer, "type" | "confidence">[];
  /** The inferred type, where `type` is one of its plainer forms. The jobs set this. */
  readonly fuller?: Type;
  /** At how many places a checker would reject what the code does with a value of this type. */
  readonly objections?: number;
  /** The code tries a member that no part of the type has, so it expects values of another type too. */
  readonly isIncomplete?: boolean;
  /** For an empty slot. Without it, the value is unknown. */
  readonly gap?: Gap;
  /** Why the type is not to be written, as a clause about it. The jobs set this. */
  readonly withheld?: string;
  explain(): Explanation;
  /** For a slot that Z3 could choose. */
  sample?(): Sample;
}

export interface Explanation {
  /** What speaks for the type, the weightiest first. Some of it, such as a name, has no place of its own. */
  readonly evidence: readonly {
    readonly message: string;
    readonly weight?: number;
    readonly place?: Omit<Place, "message">;
  }[];
  /** The next best type, and the constraint that it lost on. */
  readonly runnerUp?: { readonly type: Type; readonly message: string; readonly place?: Omit<Place, "message"> };
  /** For an empty slot: what would settle it. */
  readonly missing?: string;
  /** For an empty slot: the `node` of each empty slot that its value comes from. Nodes keep no propagation alive. */
  readonly waitsFor?: readonly ast.Node[];
}

export type { Conflict, Place, ProofCounts };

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
  /** For each node, in the order of the option `asides`. */
  readonly asides: readonly Answer[];
  /** The classes whose `typeParameters` are inferred, as their source declares none. */
  readonly genericClasses: readonly ClassInfo[];
}
