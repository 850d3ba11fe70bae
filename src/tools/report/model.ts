// The data that a report carries, which is all that its script knows.
// Modules, slots and conflicts refer to each other by index, and offsets are into a module's original text.

import type { Lead } from "../../inference/answers/leads.js";
import type { CellStart } from "../../python/project/notebooks/model.js";

/** The id of the element that holds the data, as JSON that is gzipped and then in Base64. */
export const DATA_ID = "report-data";

export interface Coverage {
  /** Slots that the source annotates. */
  readonly declared: number;
  /** Slots that `annotate` would fill. */
  readonly inferred: number;
  readonly empty: number;
}

export interface ReportModule extends Coverage {
  readonly file: string;
  readonly text: string;
  /** Only for a notebook. */
  readonly cells?: readonly CellStart[];
  /** Whether the module is included only because some evidence or step points into it. */
  readonly isContext: boolean;
}

export type ReportPlace = readonly [module: number, start: number, end: number];

export interface ReportStep {
  /** Code is in backticks. */
  readonly message: string;
  readonly weight?: number;
  readonly place?: ReportPlace;
  /** In place of `place`: the library module where it lies, whose source the page does not carry. */
  readonly library?: string;
}

export interface ReportSlot {
  readonly module: number;
  /** Where its annotation goes. */
  readonly offset: number;
  readonly kind: "parameter" | "return" | "variable" | "attribute";
  /** Such as `Cart.add(item)`. */
  readonly label: string;
  /** As `annotate` would write it. An empty slot has none. */
  readonly annotation?: string;
  /** For an empty slot: the type that is not likely enough to be written. */
  readonly withheld?: string;
  readonly confidence: number;
  readonly evidence: readonly ReportStep[];
  /** How many items of evidence are left out. */
  readonly moreEvidence?: number;
  readonly runnerUp?: ReportStep & { readonly type: string };
  /** What would settle it. */
  readonly missing?: string;
  /** The empty slots that its value comes from. */
  readonly waitsFor?: readonly number[];
}

export interface ReportConflict {
  readonly rule: string;
  readonly message: string;
  readonly hint?: string;
  /** In the order that the value travels. */
  readonly steps: readonly ReportStep[];
  /** The index of the step that is blamed. */
  readonly blamed: number;
}

export interface ReportData {
  readonly title: string;
  readonly modules: readonly ReportModule[];
  /** The inferred and the empty slots, sorted by module and offset. */
  readonly slots: readonly ReportSlot[];
  readonly conflicts: readonly ReportConflict[];
  readonly leads: readonly Lead[];
  /** Skipped files, warnings and unresolved imports. */
  readonly notes: readonly string[];
}

export function totalCoverage(parts: readonly Coverage[]): Coverage {
  const sum = (key: keyof Coverage): number => parts.reduce((total, part) => total + part[key], 0);
  return { declared: sum("declared"), inferred: sum("inferred"), empty: sum("empty") };
}
