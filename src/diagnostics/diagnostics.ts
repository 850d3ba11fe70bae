// Conflicts as plain data.

import type { Conflict } from "../inference/model.js";
import { type Extent, extentOf } from "./locations.js";

export interface RelatedPlace extends Extent {
  readonly message: string;
}

export interface Diagnostic extends Extent {
  readonly rule: string;
  readonly message: string;
  /** A likely fix, where there is a good one. */
  readonly hint?: string;
  /** The other places that take part in the conflict, in the order that the value travels. */
  readonly related: readonly RelatedPlace[];
}

export function toDiagnostic(conflict: Conflict): Diagnostic {
  const { rule, message, hint, related } = conflict;
  return {
    rule,
    message,
    ...extentOf(conflict),
    ...(hint && { hint }),
    related: related.map((place) => ({ ...extentOf(place), message: place.message })),
  };
}
