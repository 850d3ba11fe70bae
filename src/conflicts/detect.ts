// Has Z3 explain each fault by a minimal core, and choose what to blame.

import type { FactSet } from "../candidates/model.js";
import type { Propagation } from "../candidates/propagation.js";
import type { Failure } from "../candidates/site.js";
import type { Slot } from "../candidates/slots.js";
import { append } from "../common/maps.js";
import { nodeOfSlot } from "../evidence/places.js";
import type { Replies } from "../solver/replies.js";
import { type RunScript, withSolver } from "../solver/z3.js";
import type * as ast from "../syntax/tree.js";
import { isInstanceOf } from "../types/algebra.js";
import type { Type } from "../types/model.js";
import { findCore } from "./cores.js";
import { isDoubtful, MAX_STEPS } from "./doubts.js";
import { hintFor, typesIn } from "./hints.js";
import { RETURN_HINT } from "./lost-results.js";
import { Wording } from "./messages.js";
import type { Conflict } from "./model.js";
import { type Reach, sliceOf, type Step } from "./slices.js";
import { isDroppedResult, isSlip, type Suspect } from "./suspects.js";

export interface Conflicts {
  readonly conflicts: readonly Conflict[];
  /** The slots that the cores pass through, which stay empty. */
  readonly involved: ReadonlySet<Slot>;
}

/** What it costs Optimize to give a step up: a call site goes before a body, and a body before a declared type. */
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

export async function explainSuspects(
  propagation: Propagation,
  observed: FactSet,
  suspects: readonly Suspect[],
  { onInstance, replies }: { onInstance?: (name: string, text: string) => void; replies?: Replies },
): Promise<Conflicts> {
  const conflicts = new Map<ast.Node, Conflict>();
  const involved = new Set<Slot>();
  const slotsByBlamed = new Map<ast.Span, Slot[]>();
  const explained = new Set<ast.Node>();
  const blamedOperations = new Map<ast.Node, readonly Failure[]>();
  /** By operation, the failures for which a step on the way to it is blamed. */
  const blamedElsewhere = new Map<ast.Node, Failure[]>();
  const explain = (run: RunScript, suspect: Suspect): void => {
    const { site, failures, holds } = suspect;
    const key = site.activation?.caller?.origin.node ?? site.origin.node;
    if (explained.has(key) || (suspect.fails !== "oddCall" && conflicts.has(site.origin.node))) return;
    explained.add(key);
    const wording = new Wording(propagation, (fact) => observed.has(fact) || holds(fact));
    const hint = hintFor(propagation, failures[0]!);
    const operation: Step = { origin: site.origin, type: undefined, distance: 0, slots: new Set() };
    const failing = failures.map(({ premise }) => premise);
    const isLonger = (steps: number, reach: Reach): boolean =>
      failing.every(
        (fact) => sliceOf(propagation, [fact], operation, holds, { ...reach, branching: 0 }).steps.size > steps,
      );
    const reach = isLonger(MAX_STEPS, {}) ? narrowReach(propagation, failures[0]!) : {};
    if (isLonger(MAX_STEPS + 2, reach) && suspect.fails !== "possibly") return;
    const slice = sliceOf(propagation, failing, operation, holds, reach);
    const costs = new Map(
      [...slice.steps.values()].map((step) => [step, costOf(propagation, step, suspect, hint?.isTypo ?? false)]),
    );
    const record = onInstance && ((text: string): void => onInstance(`conflict-${explained.size}`, text));
    for (const { steps, blamed } of findCore(run, { ...slice, failing, operation, costs }, record)) {
      if (suspect.fails !== "possibly" && isDoubtful(propagation, suspect, slice, steps, blamed)) continue;
      for (const { root } of suspect.fails === "possibly" ? [] : steps.flatMap(({ slots }) => [...slots])) {
        involved.add(root);
        append(slotsByBlamed, blamed.origin.node, root);
      }
      if (blamed.origin.module.role !== "target" || conflicts.has(blamed.origin.node)) continue;
      if (blamed === operation) blamedOperations.set(site.origin.node, failures);
      else append(blamedElsewhere, site.origin.node, failures[0]!);
      // A core needs only one of the calls that an operation fails for, but whoever mends it needs them all.
      const calls =
        blamed === operation && failures.length > 1
          ? [...costs].filter(([{ origin }, cost]) => origin.role === "argument" && cost < BLAME.operation)
          : [];
      const shown = new Set([...steps, ...calls.slice(0, MAX_STEPS).map(([step]) => step)]);
      const related = [...shown].filter((step) => step !== blamed).sort((a, b) => b.distance - a.distance);
      conflicts.set(blamed.origin.node, {
        ...wording.fault(failures[0]!, suspect.fails === "possibly"),
        hint: isDroppedResult(propagation, blamed.origin) ? RETURN_HINT : hint?.text,
        module: blamed.origin.module,
        span: blamed.origin.node,
        stepsBefore: related.filter((step) => step.distance > blamed.distance).length,
        related: related.map((step) => ({
          module: step.origin.module,
          span: step.origin.node,
          message: step === operation ? "the operation fails here" : wording.step(step),
        })),
      });
    }
  };
  const explainAll = (run: RunScript): void => {
    for (const suspect of suspects) propagation.within(suspect.site.activation?.body, () => explain(run, suspect));
  };
  if (suspects.length > 0) await withSolver(explainAll, replies);
  for (const [node, failures] of blamedOperations) {
    const reported = blamedElsewhere.get(node) ?? [];
    if (failures.every((failure) => reported.some((other) => areAlike(failure, other)))) conflicts.delete(node);
  }
  const withSlots = (conflict: Conflict): Conflict => ({
    ...conflict,
    slots: [...new Set(slotsByBlamed.get(conflict.span)?.map(nodeOfSlot))],
  });
  return { conflicts: [...conflicts.values()].map(withSlots), involved };
}

function areAlike({ fault: a }: Failure, { fault: b }: Failure): boolean {
  return a.kind === b.kind && typesIn(a).every((type, index) => outline(type) === outline(typesIn(b)[index] ?? type));
}

/** A plain value in the wrong place is a fault however far the receiver has come, so only that value is followed. */
function narrowReach(propagation: Propagation, failure: Failure): Reach {
  const { fault } = failure;
  if (isSlip(propagation, failure)) return { follows: () => false };
  return fault.kind === "mismatch" &&
    ["str", "int", "float"].some((name) => isInstanceOf(fault.given, `builtins.${name}`))
    ? { follows: (type) => outline(type) === outline(fault.given) }
    : {};
}

function costOf(
  propagation: Propagation,
  { origin, distance, type }: Step,
  { fails, innocent, failures, site }: Suspect,
  isTypo: boolean,
): number {
  if (distance === 0) {
    const { fault } = failures[0]!;
    if (isTypo || fault.kind === "arguments" || fails === "possibly") return BLAME.hopeless;
    return fails === "oddCall" || site.activation?.isSpecialised ? BLAME.proven / 2 : BLAME.operation;
  }
  if (isDroppedResult(propagation, origin)) return BLAME.droppedResult;
  const isOffending = failures.some(({ fault }) =>
    (fault.kind === "mismatch" ? [fault.given] : typesIn(fault)).some(
      (each) => type && outline(each) === outline(type),
    ),
  );
  if (!isOffending || innocent?.has(origin.node) || origin.role === "override" || origin.role === "assumption")
    return BLAME.proven;
  const cost =
    origin.role !== "argument"
      ? BLAME.other
      : origin.node.kind === "Constant"
        ? BLAME.constantArgument
        : BLAME.argument;
  // Of two alike steps, the one nearer to the operation is where the value first goes astray.
  return cost + Math.min(1, distance / 100);
}

function outline(type: Type): unknown {
  return type.kind === "instance" ? type.class : type.kind;
}
