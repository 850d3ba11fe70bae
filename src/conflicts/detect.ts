// Finds the operations that no arriving value can satisfy, and has Z3 explain each.

import type { Fact } from "../candidates/facts.js";
import type { Propagation } from "../candidates/propagation.js";
import type { Failure, Site } from "../candidates/site.js";
import type { Slot } from "../candidates/slots.js";
import type { Origin } from "../constraints/model.js";
import type { Conflict } from "../inference/model.js";
import { append } from "../preanalysis/survey.js";
import { type CoreProblem, findCore } from "../solver/cores.js";
import { type RunScript, withSolver } from "../solver/z3.js";
import type * as ast from "../syntax/tree.js";
import type { Type } from "../types/model.js";
import { describeFault, describeStep } from "./messages.js";

export interface Step {
  readonly origin: Origin;
  /** What travels through it. */
  readonly type: Type | undefined;
  /** How far it is from the failing operation. */
  readonly distance: number;
  readonly slots: Set<Slot>;
}

/** A call site is given up before a body. */
const BLAME_COSTS: Readonly<Record<Origin["role"], number>> = {
  argument: 2,
  default: 3,
  assignment: 4,
  item: 4,
  return: 4,
  yield: 4,
  override: 5,
  operation: 3,
  plumbing: 0,
};
const MAX_FACTS = 3000;

export interface Conflicts {
  readonly conflicts: readonly Conflict[];
  /** The slots that the cores pass through, which stay empty. */
  readonly involved: ReadonlySet<Slot>;
}

export async function findConflicts(
  propagation: Propagation,
  observed: ReadonlySet<Fact>,
  onInstance?: (name: string, text: string) => void,
): Promise<Conflicts> {
  const bySite = new Map<Site, Failure[]>();
  for (const failure of propagation.failures)
    if (failure.severity === "report" && observed.has(failure.premise)) append(bySite, failure.site, failure);
  for (const site of bySite.keys()) if (site.passes.some((fact) => observed.has(fact))) bySite.delete(site);
  if (bySite.size === 0) return { conflicts: [], involved: new Set() };
  return withSolver((run) => explainAll(run, propagation, observed, bySite, onInstance));
}

function explainAll(
  run: RunScript,
  propagation: Propagation,
  observed: ReadonlySet<Fact>,
  bySite: ReadonlyMap<Site, Failure[]>,
  onInstance?: (name: string, text: string) => void,
): Conflicts {
  const conflicts = new Map<ast.Node, Conflict>();
  const involved = new Set<Slot>();
  const explained = new Set<ast.Node>();
  for (const [site, failures] of bySite) {
    if (explained.has(site.origin.node)) continue;
    const problem = problemOf(propagation, observed, site, failures);
    const core = findCore(run, problem, onInstance && ((text) => onInstance(`conflict-${explained.size + 1}`, text)));
    if (!core) continue;
    explained.add(site.origin.node);
    const blamed = core.steps.find((step) => core.blamed.includes(step)) ?? problem.operation;
    const { rule, message } = describeFault(propagation, observed, failures[0]!);
    const related = core.steps.filter((step) => step !== blamed).sort((a, b) => b.distance - a.distance);
    for (const step of core.steps) for (const slot of step.slots) involved.add(slot.root);
    if (blamed.origin.module.role !== "target" || conflicts.has(blamed.origin.node)) continue;
    conflicts.set(blamed.origin.node, {
      rule,
      message,
      module: blamed.origin.module,
      span: blamed.origin.node,
      related: related.map((step) => ({
        module: step.origin.module,
        span: step.origin.node,
        message: step === problem.operation ? "the operation fails here" : describeStep(propagation, observed, step),
      })),
    });
  }
  const sorted = [...conflicts.values()].sort((a, b) =>
    a.module === b.module ? a.span.start - b.span.start : a.module.displayPath < b.module.displayPath ? -1 : 1,
  );
  return { conflicts: sorted, involved };
}

/** All the ways in which the failing values get to the operation. */
function problemOf(
  propagation: Propagation,
  observed: ReadonlySet<Fact>,
  site: Site,
  failures: readonly Failure[],
): CoreProblem<Step> {
  const operation: Step = { origin: site.origin, type: undefined, distance: 0, slots: new Set() };
  const steps = new Map<ast.Node, Step>([[site.origin.node, operation]]);
  const failing = failures.map(({ premise }) => premise);
  const reached = new Map(failing.map((fact) => [fact, { distance: 1, type: fact.type, nearest: operation }]));
  const given: Fact[] = [];
  const rules: CoreProblem<Step>["rules"][number][] = [];
  for (const [fact, { distance, type, nearest }] of reached) {
    const derivations = fact.derivations.filter(
      ({ carrier, premise }) => observed.has(carrier) && observed.has(premise),
    );
    if (
      fact === propagation.always ||
      derivations.length === 0 ||
      fact.type?.kind === "unknown" ||
      reached.size > MAX_FACTS
    ) {
      given.push(fact);
      continue;
    }
    if (fact.option) nearest.slots.add(fact.option.slot);
    for (const derivation of derivations) {
      const { origin, carrier, premise } = derivation;
      const isStep = origin !== undefined && origin.role !== "plumbing" && origin.role !== "operation";
      if (isStep && !steps.has(origin.node))
        steps.set(origin.node, { origin, type: fact.type ?? type, distance, slots: new Set() });
      const step = isStep ? steps.get(origin.node) : undefined;
      rules.push({ ...derivation, fact, step });
      for (const earlier of [carrier, premise])
        if (!reached.has(earlier))
          reached.set(earlier, { distance: distance + 1, type: earlier.type ?? type, nearest: step ?? nearest });
    }
  }
  return {
    given,
    rules,
    failing,
    operation,
    costs: new Map(
      [...steps.values()].map((step) => [
        step,
        step === operation ? BLAME_COSTS.operation : BLAME_COSTS[step.origin.role],
      ]),
    ),
  };
}
