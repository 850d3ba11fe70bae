// Turns suspect operations into conflicts: Z3 explains each by a minimal unsat core, and picks the step to blame.

import { append } from "../../common/maps.js";
import { nodeOfSlot } from "../../inference/evidence/slot-locations.js";
import type { FactSet } from "../../inference/propagation/model.js";
import { type Failure, typesIn } from "../../inference/propagation/operation-site.js";
import type { Propagation } from "../../inference/propagation/propagation.js";
import type { Slot } from "../../inference/propagation/slots.js";
import type { ReplyCache } from "../../inference/solver/reply-cache.js";
import { type RunScript, withSolver } from "../../inference/solver/z3.js";
import type * as ast from "../../python/syntax/tree.js";
import { isInstanceOf } from "../../python/types/algebra.js";
import { costOf, stepsToShow, textClashOf } from "./blame.js";
import { findCore } from "./cores.js";
import { RETURN_FIX } from "./dropped-results.js";
import { isLikelyFalsePositive, MAX_STEPS } from "./false-positives.js";
import { fixFor } from "./fixes.js";
import { Wording } from "./messages.js";
import type { Conflict, LabelledSpan } from "./model.js";
import { outerShapeOf } from "./provenance.js";
import { causesOf } from "./repeats.js";
import { type SliceLimits, sliceOf, type SliceStep } from "./slices.js";
import { isCertain, isDroppedResult, isLocalMistake, type SuspectOperation } from "./suspect-operations.js";

const CROSSING_ROLES = new Set(["argument", "return", "default", "assumption", "override"]);

export interface ExplainedConflicts {
  readonly conflicts: readonly Conflict[];
  /** The slots that the cores pass through. They are given no annotation. */
  readonly involved: ReadonlySet<Slot>;
  /** The suspects that were dismissed as likely false positives. */
  readonly dismissed: readonly SuspectOperation[];
}

export async function explainSuspects(
  propagation: Propagation,
  observed: FactSet,
  suspects: readonly SuspectOperation[],
  { onInstance, replies }: { onInstance?: (name: string, text: string) => void; replies?: ReplyCache },
): Promise<ExplainedConflicts> {
  const conflicts = new Map<ast.Node, Conflict>();
  const involved = new Set<Slot>();
  const dismissed = new Set<SuspectOperation>();
  const slotsByBlamed = new Map<ast.Span, Slot[]>();
  const explained = new Set<ast.Node>();
  const blamedOperations = new Map<ast.Node, readonly Failure[]>();
  /** By operation, the failures for which a step on the way to it is blamed. */
  const blamedElsewhere = new Map<ast.Node, Failure[]>();
  const explain = (run: RunScript, suspect: SuspectOperation): void => {
    const { site, failures, holds } = suspect;
    const key = site.activation?.caller?.origin.node ?? site.origin.node;
    if (explained.has(key) || (suspect.fails !== "forOneCall" && conflicts.has(site.origin.node))) return;
    explained.add(key);
    const wording = new Wording(propagation, (fact) => observed.has(fact) || holds(fact));
    const fix = fixFor(propagation, failures[0]!);
    const operation: SliceStep = { origin: site.origin, type: undefined, distance: 0, slots: new Set() };
    const failing = failures.map(({ premise }) => premise);
    const isLonger = (steps: number, limits: SliceLimits): boolean =>
      failing.every(
        (fact) => sliceOf(propagation, [fact], operation, holds, { ...limits, branching: 0 }).steps.size > steps,
      );
    const limits = isLonger(MAX_STEPS, {}) ? narrowLimits(propagation, failures[0]!) : {};
    if (isLonger(MAX_STEPS + 2, limits) && isCertain(suspect)) return void dismissed.add(suspect);
    const slice = sliceOf(propagation, failing, operation, holds, limits);
    const costs = new Map(
      [...slice.steps.values()].map((step) => [step, costOf(propagation, step, suspect, fix?.isTypo ?? false)]),
    );
    const record = onInstance && ((text: string): void => onInstance(`conflict-${explained.size}`, text));
    for (const { steps, blamed } of findCore(run, { ...slice, failing, operation, costs }, record)) {
      if (isCertain(suspect) && isLikelyFalsePositive(propagation, suspect, slice, steps, blamed)) {
        dismissed.add(suspect);
        continue;
      }
      for (const { root } of !isCertain(suspect) ? [] : steps.flatMap(({ slots }) => [...slots])) {
        involved.add(root);
        append(slotsByBlamed, blamed.origin.node, root);
      }
      if (blamed.origin.module.role !== "target" || conflicts.has(blamed.origin.node)) continue;
      if (blamed === operation) blamedOperations.set(site.origin.node, failures);
      else append(blamedElsewhere, site.origin.node, failures[0]!);
      const related = stepsToShow({ failures, steps, blamed, operation, costs });
      const clash = blamed === operation ? textClashOf(propagation, suspect, operation) : undefined;
      const crossesFunctions = related.some(({ origin }) => CROSSING_ROLES.has(origin.role));
      const isOfValue = crossesFunctions && isCertain(suspect) && !isLocalMistake(propagation, failures[0]!);
      const source = clash?.creation ?? (isOfValue ? related[0] : undefined);
      if (clash && !related.some(({ origin }) => origin.node === clash.creation.origin.node))
        related.unshift(clash.creation);
      conflicts.set(blamed.origin.node, {
        ...wording.fault(failures[0]!, suspect.fails),
        hint: isDroppedResult(propagation, blamed.origin) ? RETURN_FIX : fix?.text,
        module: blamed.origin.module,
        span: clash?.span ?? blamed.origin.node,
        causes: causesOf(propagation, suspect, blamed, source),
        stepsBefore: related.filter((step) => step.distance > blamed.distance).length,
        related: [
          ...related.map((step) => ({
            module: step.origin.module,
            span: step.origin.node,
            message: step === operation ? "the operation fails here" : wording.step(step),
          })),
          ...definitionIn(failures[0]!),
        ],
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
  const withSlots = ([blamed, conflict]: [ast.Node, Conflict]): Conflict => ({
    ...conflict,
    slots: [...new Set(slotsByBlamed.get(blamed)?.map(nodeOfSlot))],
  });
  return { conflicts: [...conflicts].map(withSlots), involved, dismissed: [...dismissed] };
}

function definitionIn({ fault }: Failure): LabelledSpan[] {
  const definition = fault.kind === "arguments" ? fault.definition : undefined;
  if (definition?.node.kind !== "FunctionDef") return [];
  const { name, parameters } = definition.node;
  const span = { start: name.start, end: parameters.at(-1)?.end ?? name.end };
  return [{ module: definition.scope.module, span, message: "this is the function that is called" }];
}

function areAlike({ fault: a }: Failure, { fault: b }: Failure): boolean {
  return (
    a.kind === b.kind &&
    typesIn(a).every((type, index) => outerShapeOf(type) === outerShapeOf(typesIn(b)[index] ?? type))
  );
}

/** A wrong `str` or number is a bug however far the receiver has come, so only that value is followed back. */
function narrowLimits(propagation: Propagation, failure: Failure): SliceLimits {
  const { fault } = failure;
  // Operators are exempt: the constant may be right, and the other operand wrongly inferred along a long chain.
  if (isLocalMistake(propagation, failure) && fault.kind !== "operands") return { follows: () => false };
  return fault.kind === "mismatch" &&
    ["str", "int", "float"].some((name) => isInstanceOf(fault.given, `builtins.${name}`))
    ? { follows: (type) => outerShapeOf(type) === outerShapeOf(fault.given) }
    : {};
}
