// Why a slot has its type, as plain data and as text.

import { type Paint, printable } from "../common/terminal.js";
import type { Answer, Explanation } from "../inference/model.js";
import type { Guard } from "../proofs/tags/describe.js";
import { printType } from "../types/print.js";
import { gutterFor, renderExcerpt, renderStep } from "./excerpt.js";
import { type Extent, extentOf, renderLocation, type Stretch } from "./locations.js";
import { describeSlot, type Slot, toSlot } from "./slots.js";

/** An answer, with what `annotate` makes of it. */
export interface Account extends Answer {
  /** The pass of `annotate` that it comes from, counted from 1. */
  readonly pass: number;
  /** As `annotate` writes it, if it does. */
  readonly annotation?: string;
}

/** Some reasons, such as a name, have no place. */
export interface Reason extends Partial<Extent> {
  readonly message: string;
}

export interface ExplainedSlot extends Slot {
  /** What speaks for the type. `weight` is what a soft constraint earns; a value that arrives has none. */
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

function toReason({ message, place }: { message: string; place?: Stretch }): Reason {
  return { message, ...(place && extentOf(place)) };
}

export function toExplainedSlot(answer: Account): ExplainedSlot {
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

function ownPlaceOf({ module, node }: Answer): Stretch {
  if (node.kind === "FunctionDef") return { module, span: { start: node.start, end: node.name.end } };
  return { module, span: node.kind === "Parameter" ? node.name : node };
}

function certaintyOf({ type }: Answer, { basis, confidence, withheld }: Slot): string {
  if (basis !== "inferred") return basis;
  return type.kind === "unknown"
    ? "no type found"
    : `confidence ${confidence.toFixed(2)}${withheld ? ", withheld" : ""}`;
}

function weighted({ message, weight }: Explanation["evidence"][number]): string {
  return weight === undefined ? message : `${message} (weight ${weight})`;
}

function renderExplanation(answer: Account, paint: Paint): string {
  const { evidence, runnerUp, missing } = answer.explain();
  const slot = toSlot(answer);
  const own = ownPlaceOf(answer);
  const places = [...evidence, runnerUp].flatMap((each) => each?.place ?? []);
  const style = { gutter: gutterFor([own, ...places]), paint };
  const lines = [
    `${paint("strong", printable(describeSlot(slot)))}  [${certaintyOf(answer, slot)}]`,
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

export function renderGuards(target: string, guards: readonly Guard[]): string {
  const rows = guards.map(
    ({ condition, classes, attributes }) =>
      `  ${condition}: ${[...classes, ...attributes.map((name) => `.${name}`)].join(", ")}`,
  );
  const heading =
    guards.length > 0 ? `guards of ${target}:` : `${target} has no tag that decides its attributes or its subclass`;
  return [heading, ...rows].map((line) => `${printable(line)}\n`).join("");
}

export function renderExplanations(answers: readonly Account[], paint: Paint): string {
  return answers.map((answer) => renderExplanation(answer, paint)).join("\n");
}
