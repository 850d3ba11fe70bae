// The tests that every path to a place passes.

import type { ConditionFlow, FlowNode, PatternFlow } from "../../python/binding/model.js";
import { commonBeginning, forwardSources } from "../symbolic/paths.js";

export type BranchTest = ConditionFlow | PatternFlow;

/** A linked list of tests, which shares its beginning with the chains that branch from it. */
interface Chain {
  readonly branch: BranchTest;
  readonly before: Chain | undefined;
  readonly length: number;
}

const chains = new WeakMap<FlowNode, Chain | undefined>();

export function branchTestsAt(goal: FlowNode): BranchTest[] {
  for (const pending = [goal]; pending.length > 0;) {
    const flow = pending.at(-1)!;
    const sources = forwardSources(flow);
    const missing = sources.find((source) => !chains.has(source));
    if (missing) {
      pending.push(missing);
      continue;
    }
    const before = sources.length > 0 ? sources.map((source) => chains.get(source)).reduce(commonBeginning) : undefined;
    const isTest = flow.kind === "condition" || flow.kind === "pattern";
    if (!chains.has(pending.pop()!))
      chains.set(flow, isTest ? { branch: flow, before, length: (before?.length ?? 0) + 1 } : before);
  }
  const branches: BranchTest[] = [];
  for (let chain = chains.get(goal); chain; chain = chain.before) branches.push(chain.branch);
  return branches;
}
