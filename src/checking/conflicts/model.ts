import type { SourceSpan } from "../../python/project/locations.js";
import type * as ast from "../../python/syntax/tree.js";

export interface LabelledSpan extends SourceSpan {
  readonly message: string;
}

/** The likeliest first. */
export const CERTAINTIES = ["certain", "witnessed", "possible"] as const;
export type Certainty = (typeof CERTAINTIES)[number];

/** What several findings may have in common. */
export interface Cause {
  readonly key: string;
  /** Up to so many findings with this cause are all reported. */
  readonly tolerated: number;
}

export interface Conflict extends LabelledSpan {
  readonly rule: string;
  /** Without it, it is certain. */
  readonly certainty?: Certainty;
  /** A likely fix, where there is a good one. */
  readonly hint?: string;
  /** The rest of the minimal core, in the order that the value travels. */
  readonly related: readonly LabelledSpan[];
  /** How many of `related` the value passes before it gets to the blamed place. */
  readonly stepsBefore?: number;
  /** The nodes of the slots that its cores pass through. */
  readonly slots?: readonly ast.Node[];
  readonly causes?: readonly Cause[];
  /** For a tag guard: how many other places it contradicts. The most conflicting is reported first. */
  readonly clashes?: number;
}
