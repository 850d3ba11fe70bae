// Conflicts as plain data, for the library's results and the JSON output.

import { type Extent, extentOf } from "../../python/project/locations.js";
import type { Certainty, Conflict } from "../conflicts/model.js";

export interface RelatedPlace extends Extent {
  readonly message: string;
}

export interface Diagnostic extends Extent {
  readonly rule: string;
  /** `certain`: it fails whenever its chain runs. `witnessed`: on one path that can be taken. `possible`: the types allow it. */
  readonly certainty: Certainty;
  readonly message: string;
  /** A likely fix, where there is a good one. */
  readonly hint?: string;
  /** The other places that take part in the conflict, in the order that the value travels. */
  readonly related: readonly RelatedPlace[];
}

export function toDiagnostic(conflict: Conflict): Diagnostic {
  const { rule, certainty = "certain", message, hint, related } = conflict;
  return {
    rule,
    certainty,
    message,
    ...extentOf(conflict),
    ...(hint && { hint }),
    related: related.map((place) => ({ ...extentOf(place), message: place.message })),
  };
}
