// What inference hands to the output stages.

import type { BoundModule, Scope } from "../binding/model.js";
import type { Project, SourceModule } from "../project/model.js";
import type * as ast from "../syntax/tree.js";
import type { Type } from "../types/model.js";

export interface InferenceOptions {
  readonly solve: "components" | "whole";
  /** Which variables get an answer: `bindings` is every place that binds one, for `types`. */
  readonly variables: "none" | "needed" | "all" | "bindings";
  /** Receives each instance as SMT-LIB text before it is solved. */
  readonly onInstance?: (name: string, text: string) => void;
}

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
  /** From 0 to 1. */
  readonly confidence: number;
}

export interface Place {
  readonly module: SourceModule;
  readonly span: ast.Span;
  readonly message: string;
}

export interface Conflict extends Place {
  readonly rule: string;
  /** The rest of the minimal core, in the order that the value travels. */
  readonly related: readonly Place[];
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
  /** Things a user should know, such as an exhausted budget. */
  readonly warnings: readonly string[];
  readonly statistics: Statistics;
}

export interface Inference extends Analysis {
  /** In target modules only, sorted by file and place. */
  readonly answers: readonly Answer[];
}
