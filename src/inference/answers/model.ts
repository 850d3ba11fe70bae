// What inference says about each slot.

import type { Scope } from "../../python/binding/model.js";
import type { SourceSpan } from "../../python/project/locations.js";
import type { SourceModule } from "../../python/project/model.js";
import type * as ast from "../../python/syntax/tree.js";
import type { Type } from "../../python/types/model.js";
import type { TrainingSample } from "./training-samples.js";

export interface AnswerOptions {
  /**
   * Which variables get an answer: `bindings` is every place that binds one, for `types`;
   * `interface` is those of modules and classes, each with the type that it has throughout, for `stubs`.
   */
  readonly variables: "none" | "minimal" | "needed" | "all" | "bindings" | "interface";
  /** @internal Also answers for the names that a checker finds no definition of. */
  readonly declares?: boolean;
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
  /** For a name that is declared on a new line. `scope` is then its class or module, and `node` is a read of it. */
  readonly isDeclaration?: boolean;
  /** From 0 to 1. */
  readonly confidence: number;
  /** Fallbacks for a withheld type, each with one more of its doubtful arguments left as `Any`. */
  readonly plainer?: readonly Pick<Answer, "type" | "confidence">[];
  /** The inferred type, where `type` is one of its plainer forms. The jobs set this. */
  readonly fuller?: Type;
  /** At how many places a checker would reject what the code does with a value of this type. */
  readonly objections?: number;
  /** The code tries a member that no part of the type has, so it expects values of another type too. */
  readonly isIncomplete?: boolean;
  /** Why the slot is empty. By default, because its value is unknown. */
  readonly gap?: Gap;
  /** Why the type is not to be written, as a clause about it. The jobs set this. */
  readonly withheld?: string;
  explain(): Explanation;
  /** Training data for the fitting scripts. Only a slot that Z3 could choose has any. */
  sample?(): TrainingSample;
}

export interface Explanation {
  /** The evidence for the type, the strongest first. Some of it, such as a name, has no place in the source. */
  readonly evidence: readonly {
    readonly message: string;
    readonly weight?: number;
    readonly place?: SourceSpan;
  }[];
  /** The next best type, and the constraint that it lost on. */
  readonly runnerUp?: { readonly type: Type; readonly message: string; readonly place?: SourceSpan };
  /** For an empty slot: what would settle it. */
  readonly missing?: string;
  /** For an empty slot: the empty slots that its value comes from, as nodes, so that propagation can be freed. */
  readonly waitsFor?: readonly ast.Node[];
}

/** A link between two places in the source, along which a checker carries or compares types. */
export interface Dependency {
  /**
   * What `on` is to `node`: the `definition` of an attribute or an imported name, the `value` of a target,
   * the `parameter` of an argument, or a member of a base that is `overridden`.
   */
  readonly kind: "definition" | "value" | "parameter" | "overridden";
  readonly node: ast.Node;
  /** `scope` is where the node stands. */
  readonly on: { readonly node: ast.Node; readonly scope: Scope };
}

/** An answer as the user is told it: at its place in the user's own text, with what `annotate` does with it. */
export interface ReportedAnswer extends Answer {
  /** The pass of `annotate` that it comes from, counted from 1. */
  readonly pass: number;
  /** As `annotate` writes it, if it does. */
  readonly annotation?: string;
}
