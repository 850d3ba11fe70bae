// The library: the jobs of the command line, as functions that return plain data.

export { annotate } from "./cli/annotate.js";
export type { AnnotateOptions, AnnotateResult, AnnotateSummary, AnnotatedFile } from "./cli/annotate.js";
export { check } from "./cli/check.js";
export type { CheckOptions, CheckResult, CheckSummary } from "./cli/check.js";
export { diff } from "./cli/diff.js";
export type { Change, DiffOptions, DiffResult, DiffSide, Finding, Impact } from "./cli/diff.js";
export { explain } from "./cli/explain.js";
export type { ExplainOptions, ExplainResult } from "./cli/explain.js";
export { types } from "./cli/jobs.js";
export type { Skipped, Summary, TypesOptions, TypesResult } from "./cli/jobs.js";
export { report } from "./cli/report.js";
export type { ReportOptions, ReportResult, ReportSummary } from "./cli/report.js";
export { stubs } from "./cli/stubs.js";
export type { StubFile, StubsOptions, StubsResult } from "./cli/stubs.js";
export type { Diagnostic, RelatedPlace } from "./emit/diagnostics.js";
export type { Exemption } from "./emit/exemptions.js";
export type { ExplainedSlot, Reason } from "./emit/explanations.js";
export type { Extent, Location } from "./emit/locations.js";
export { RULES } from "./emit/rules.js";
export type { Rule } from "./emit/rules.js";
export type { SlotKind } from "./emit/slot-kinds.js";
export type { Slot } from "./emit/slots.js";
export type { Gap, Progress, ProofCounts } from "./inference/model.js";
export { UsageError } from "./project/errors.js";
export type { ProjectOptions } from "./project/load.js";
export type { Guard } from "./proofs/tags/describe.js";
export { stopSolver } from "./solver/lanes.js";
