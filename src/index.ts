// The library: the jobs of the command line, as functions that return plain data.

export { annotate, check, types } from "./cli/jobs.js";
export type {
  AnnotatedFile,
  AnnotateOptions,
  AnnotateResult,
  AnnotateSummary,
  CheckOptions,
  CheckResult,
  Skipped,
  Summary,
  TypesOptions,
  TypesResult,
} from "./cli/jobs.js";
export type { Diagnostic, Location, RelatedPlace } from "./emit/diagnostics.js";
export type { Exemption } from "./emit/exemptions.js";
export type { Slot } from "./emit/slots.js";
export { UsageError } from "./project/errors.js";
export type { ProjectOptions } from "./project/load.js";
export { stopSolver } from "./solver/z3.js";
