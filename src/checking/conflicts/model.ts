import type { SourceSpan } from "../../python/project/locations.js";
import type * as ast from "../../python/syntax/tree.js";

export interface LabelledSpan extends SourceSpan {
  readonly message: string;
}

/** From the most certain to the least. */
export const CERTAINTIES = ["certain", "witnessed", "possible"] as const;
export type Certainty = (typeof CERTAINTIES)[number];

/** A root cause that several findings may share. */
export interface Cause {
  readonly key: string;
  /** Up to this many findings with the cause are all reported. Any more are folded into the first. */
  readonly tolerated: number;
}

export interface Conflict extends LabelledSpan {
  readonly rule: string;
  /** Absent for a certain conflict. */
  readonly certainty?: Certainty;
  /** A likely fix, where there is a good one. It is named after the public JSON key. */
  readonly hint?: string;
  /** The rest of the minimal core, in the order that the value travels. */
  readonly related: readonly LabelledSpan[];
  /** How many of `related` the value passes before it gets to the blamed place. */
  readonly stepsBefore?: number;
  /** The nodes of the slots that the conflict's unsat cores pass through. */
  readonly slots?: readonly ast.Node[];
  readonly causes?: readonly Cause[];
  /** For a tag guard: how many other places it contradicts. The most conflicting is reported first. */
  readonly clashes?: number;
}
