// Why a slot has its type, as plain data and as text.

import { gutterFor, renderExcerpt, renderStep } from "../../checking/diagnostics/excerpt.js";
import type { TagGuard } from "../../checking/proofs/tags/describe.js";
import { type Paint, printable } from "../../common/terminal.js";
import type { ReportedAnswer, Answer, Explanation } from "../../inference/answers/model.js";
import { describeSlot, type ListedSlot, toSlot } from "../../inference/answers/slot-list.js";
import { type Extent, extentOf, renderLocation, type SourceSpan } from "../../python/project/locations.js";
import { printType } from "../../python/types/print.js";

/** Some reasons, such as a name, have no place. */
export interface Reason extends Partial<Extent> {
  readonly message: string;
}

export interface ExplainedSlot extends ListedSlot {
  /** The evidence for the type. `weight` is that of a soft constraint; a value that arrives has none. */
  readonly evidence: readonly (Reason & { readonly weight?: number })[];
  /** The next best type, and what it lost on. */
  readonly runnerUp?: Reason & { readonly type: string };
  /** For an empty or withheld slot: what would settle it. */
  readonly missing?: string;
  /** As `annotate` writes it, if it does. */
  readonly annotation?: string;
  /** From 2: the pass of `annotate` that gives this answer, which rests on what the earlier ones add. */
  readonly pass?: number;
}

function toReason({ message, place }: { message: string; place?: SourceSpan }): Reason {
  return { message, ...(place && extentOf(place)) };
}

export function toExplainedSlot(answer: ReportedAnswer): ExplainedSlot {
  const { annotation, pass } = answer;
  const { evidence, runnerUp, missing } = answer.explain();
  return {
    ...toSlot(answer),
    evidence: evidence.map((each) => ({
      ...toReason(each),
      ...(each.weight !== undefined && { weight: each.weight }),
    })),
    ...(runnerUp && { runnerUp: { type: printType(runnerUp.type), ...toReason(runnerUp) } }),
    ...(missing && { missing }),
    ...(annotation && { annotation }),
    ...(pass > 1 && { pass }),
  };
}

function spanOfSlot({ module, node }: Answer): SourceSpan {
  if (node.kind === "FunctionDef") return { module, span: { start: node.start, end: node.name.end } };
  return { module, span: node.kind === "Parameter" ? node.name : node };
}

function confidenceLabel({ type }: Answer, { basis, confidence, withheld }: ListedSlot): string {
  if (basis !== "inferred") return basis;
  return type.kind === "unknown"
    ? "no type found"
    : `confidence ${confidence.toFixed(2)}${withheld ? ", withheld" : ""}`;
}

function weighted({ message, weight }: Explanation["evidence"][number]): string {
  return weight === undefined ? message : `${message} (weight ${weight})`;
}

function renderExplanation(answer: ReportedAnswer, paint: Paint): string {
  const { evidence, runnerUp, missing } = answer.explain();
  const slot = toSlot(answer);
  const own = spanOfSlot(answer);
  const places = [...evidence, runnerUp].flatMap((each) => each?.place ?? []);
  const style = { gutter: gutterFor([own, ...places]), paint };
  const lines = [
    `${paint("strong", printable(describeSlot(slot)))}  [${confidenceLabel(answer, slot)}]`,
    `  ${paint("step", printable(renderLocation(slot)))}`,
    ...renderExcerpt(own, "subject", style),
  ];
  if (answer.annotation && answer.annotation !== slot.type)
    lines.push(`${paint("help", "written as")}: \`${printable(answer.annotation)}\``);
  if (evidence.length > 0)
    lines.push(
      `${paint("help", "evidence")}:`,
      ...evidence.flatMap((each) => renderStep(weighted(each), each.place, style)),
    );
  if (runnerUp) {
    lines.push(`${paint("help", "runner-up")}: \`${printable(printType(runnerUp.type))}\``);
    lines.push(...renderStep(runnerUp.message, runnerUp.place, style));
  }
  if (missing) lines.push(`${paint("help", "missing")}: ${printable(missing)}`);
  return `${lines.join("\n")}\n`;
}

export function renderTagGuards(target: string, guards: readonly TagGuard[]): string {
  const rows = guards.map(
    ({ condition, classes, attributes }) =>
      `  ${condition}: ${[...classes, ...attributes.map((name) => `.${name}`)].join(", ")}`,
  );
  const heading =
    guards.length > 0 ? `guards of ${target}:` : `${target} has no tag that decides its attributes or its subclass`;
  return [heading, ...rows].map((line) => `${printable(line)}\n`).join("");
}

export function renderExplanations(answers: readonly ReportedAnswer[], paint: Paint): string {
  return answers.map((answer) => renderExplanation(answer, paint)).join("\n");
}
