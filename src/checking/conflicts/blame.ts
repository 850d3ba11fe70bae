// Decides which step of an unsat core takes the blame, and which others are worth showing.

import { type Failure, givenIn } from "../../inference/propagation/operation-site.js";
import type { Propagation } from "../../inference/propagation/propagation.js";
import type * as ast from "../../python/syntax/tree.js";
import { isInstanceOf } from "../../python/types/algebra.js";
import { MAX_STEPS } from "./false-positives.js";
import { outerShapeOf } from "./provenance.js";
import { sliceOf, type SliceStep } from "./slices.js";
import { isCertain, isDroppedResult, type SuspectOperation } from "./suspect-operations.js";

/** The cost of blaming a step. Z3 picks the cheapest: a call site before a body, and a body before a declared type. */
const BLAME = {
  /** An operation that is wrong whatever arrives, such as a misspelt name or a call with too few arguments. */
  hopeless: 1,
  droppedResult: 2,
  constantArgument: 4,
  argument: 6,
  operation: 9,
  other: 12,
  /** A step or operation that other values get through. */
  proven: 1000,
} as const;

function carries({ type }: SliceStep, { fault }: Failure): boolean {
  return givenIn(fault).some((each) => type && outerShapeOf(each) === outerShapeOf(type));
}

export function costOf(propagation: Propagation, step: SliceStep, suspect: SuspectOperation, isTypo: boolean): number {
  const { origin, distance } = step;
  const { fails, workingSteps, failures, site } = suspect;
  if (distance === 0) {
    const { fault } = failures[0]!;
    if (isTypo || fault.kind === "arguments" || !isCertain(suspect)) return BLAME.hopeless;
    return fails === "forOneCall" || site.activation?.isSpecialised ? BLAME.proven / 2 : BLAME.operation;
  }
  if (isDroppedResult(propagation, origin)) return BLAME.droppedResult;
  const isOffending = failures.some((failure) => carries(step, failure));
  if (!isOffending || workingSteps?.has(origin.node) || origin.role === "override" || origin.role === "assumption")
    return BLAME.proven;
  const ofArgument = origin.node.kind === "Constant" ? BLAME.constantArgument : BLAME.argument;
  const cost = origin.role === "argument" ? ofArgument : BLAME.other;
  // Of two steps with one cost, the one nearer to the operation is blamed.
  return cost + Math.min(1, distance / 100);
}

interface Blaming {
  readonly failures: readonly Failure[];
  /** The steps of the unsat core. */
  readonly steps: readonly SliceStep[];
  readonly blamed: SliceStep;
  readonly operation: SliceStep;
  /** The cost of every step of the slice. */
  readonly costs: ReadonlyMap<SliceStep, number>;
}

/** The steps to list beside the blamed one, in the order that the value travels. */
export function stepsToShow({ failures, steps, blamed, operation, costs }: Blaming): SliceStep[] {
  const shown = new Set(steps);
  if (blamed === operation && failures.length > 1) {
    // The message names the first failure, while the core may be that of another.
    const named = [...costs.keys()].filter((step) => carries(step, failures[0]!));
    if (named.length > 0 && !named.some((step) => shown.has(step))) {
      for (const step of steps) if (failures.some((each) => carries(step, each))) shown.delete(step);
      shown.add(named.at(-1)!);
    }
    // A core needs only one of the calls that an operation fails for, but the user has to fix them all.
    const calls = [...costs].filter(([{ origin }, cost]) => origin.role === "argument" && cost < BLAME.operation);
    for (const [step] of calls.slice(0, MAX_STEPS)) shown.add(step);
  }
  return [...shown].filter((step) => step !== blamed).sort((a, b) => b.distance - a.distance);
}

/**
 * Where a method of `bytes` is given constant text, or the other way round, the constant may well be right. So the
 * call takes the blame, and the place is shown where the receiver's kind of text comes from.
 */
export function textClashOf(
  propagation: Propagation,
  { site, failures, holds }: SuspectOperation,
  operation: SliceStep,
): { readonly span: ast.Span; readonly creation: SliceStep } | undefined {
  const { fault, premise } = failures[0]!;
  const { node, module } = site.origin;
  const call = site.whole?.origin.node;
  if (fault.kind !== "mismatch" || node.kind !== "Constant" || call?.kind !== "Call") return undefined;
  const other = { str: "builtins.bytes", bytes: "builtins.str" }[node.value.type as string];
  const steps = other ? [...sliceOf(propagation, [premise], operation, holds, { branching: 0 }).steps.values()] : [];
  const creation = steps.findLast(({ type }) => type && isInstanceOf(type, other!));
  // A baseline identifies a finding by its line, so the span may only grow within that line.
  const isOneLine = module.lines.position(call.start).line === module.lines.position(node.start).line;
  return creation && { span: isOneLine ? call : node, creation };
}
