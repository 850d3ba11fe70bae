// The condition under which control gets to each node of the flow graph. Joins merge their paths, so it stays linear.

import { remember } from "../../common/maps.js";
import type { FlowNode, JoinFlow } from "../../python/binding/model.js";
import { descend } from "./expressions.js";
import { and, FALSE, ite, type Model, or, type Term, TRUE, valueIn } from "./logic/terms.js";
import { unknownTruth } from "./values.js";

export type FlowStep = Extract<FlowNode, { antecedent: FlowNode }>;

/** A chain of conditions, which shares its beginning with the chains that branch from it. */
interface Path {
  readonly before: Path | undefined;
  readonly last: Term;
  readonly whole: Term;
  readonly length: number;
}

/** Control came by the first way whose condition holds, or else by the last. */
type Ways = readonly (readonly [Term, FlowNode])[];

const START: Path = { before: undefined, last: TRUE, whole: TRUE, length: 0 };
const EXCLUSION_FUEL = 2000;

function extend(before: Path, last: Term): Path {
  return last === TRUE ? before : { before, last, whole: and(before.whole, last), length: before.length + 1 };
}

/** The last link that two chains share, if they share any. */
export function commonBeginning<T extends { before?: T; length: number }>(a?: T, b?: T): T | undefined {
  while (a && b && a !== b) [a, b] = a.length > b.length ? [a.before, b] : [a, b.before];
  return a === b ? a : undefined;
}

function since(beginning: Path, path: Path): Term {
  const terms: Term[] = [];
  for (; path !== beginning; path = path.before!) terms.push(path.last);
  return and(...terms.reverse());
}

/** Whether the form of two conditions shows that they never hold together. */
function exclude(first: Term, second: Term): boolean {
  let fuel = EXCLUSION_FUEL;
  const visit = (a: Term, b: Term): boolean => {
    if ((a.operation === "not" && a.args[0] === b) || (b.operation === "not" && b.args[0] === a)) return true;
    if (fuel-- <= 0) return false;
    if (a.operation === "or" && a.args.every((part) => visit(part, b))) return true;
    if (b.operation === "or" && b.args.every((part) => visit(a, part))) return true;
    if (a.operation === "and" && a.args.some((part) => visit(part, b))) return true;
    return b.operation === "and" && b.args.some((part) => visit(a, part));
  };
  return visit(first, second);
}

export function sourcesOf(flow: FlowNode): readonly FlowNode[] {
  return flow.kind === "join" ? flow.antecedents : "antecedent" in flow ? [flow.antecedent] : [];
}

/** Where control comes from, leaving out the edges that lead back to the head of a loop. */
export function forwardSources(flow: FlowNode): readonly FlowNode[] {
  return flow.kind === "join" && flow.isLoop ? flow.antecedents.slice(0, 1) : sourcesOf(flow);
}

export class Paths {
  private readonly paths = new Map<FlowNode, Path>();
  private readonly ways = new Map<JoinFlow, Ways>();
  private readonly onward = new Map<FlowNode, Path>();

  constructor(
    private readonly conditionOf: (step: FlowStep) => Term,
    /** The condition for getting from a node to those after it. */
    private readonly leaving: (flow: FlowNode) => Term,
  ) {}

  reach(flow: FlowNode): Term {
    return this.pathTo(flow).whole;
  }

  waysInto(join: JoinFlow): Ways {
    this.pathTo(join);
    return this.ways.get(join)!;
  }

  /** The steps that the run in `model` takes to get to `flow`, in order. */
  trace(flow: FlowNode, model: Model): FlowStep[] {
    const steps: FlowStep[] = [];
    while (flow.kind !== "start" && flow.kind !== "unreachable") {
      if (flow.kind !== "join") steps.push(flow);
      const ways: Ways = flow.kind === "join" ? this.waysInto(flow) : [[TRUE, flow.antecedent]];
      flow = (ways.find(([when]) => valueIn(model, when) === 1n) ?? ways.at(-1)!)[1];
    }
    return steps.reverse();
  }

  /** Works from the start forwards, so that long bodies need no deep recursion. */
  private pathTo(goal: FlowNode): Path {
    for (const pending = [goal]; pending.length > 0;) {
      const flow = pending.at(-1)!;
      const sources = forwardSources(flow);
      const missing = this.paths.has(flow) ? undefined : sources.find((source) => !this.paths.has(source));
      if (missing) pending.push(missing);
      else remember(this.paths, pending.pop()!, () => descend(() => this.compute(flow, sources)));
    }
    return this.paths.get(goal)!;
  }

  private from(flow: FlowNode): Path {
    return remember(this.onward, flow, () => {
      const path = this.paths.get(flow)!;
      return path.whole === FALSE ? path : extend(path, this.leaving(flow));
    });
  }

  private compute(flow: FlowNode, sources: readonly FlowNode[]): Path {
    if (flow.kind === "start") return START;
    if (flow.kind === "unreachable") return extend(START, FALSE);
    if (flow.kind !== "join") return extend(this.from(flow.antecedent), this.conditionOf(flow));
    const possible = sources.filter((source) => this.paths.get(source)!.whole !== FALSE);
    const live = possible.length > 0 ? possible : sources.slice(0, 1);
    const paths = live.map((source) => this.from(source));
    const beginning = paths.reduce((a, b) => commonBeginning(a, b)!);
    const rests = paths.map((path) => since(beginning, path));
    // Tests tell the branches of an `if` apart, but nothing tells where an exception came from, or how a `for` ended.
    const isDetermined = rests.every((rest, index) => rests.slice(0, index).every((other) => exclude(other, rest)));
    const selectors = isDetermined ? rests : rests.map(unknownTruth);
    const ways: Ways = live.map((source, index) => [selectors[index]!, source]);
    this.ways.set(flow, ways);
    const arrives = isDetermined
      ? or(...rests)
      : rests.reduceRight((others, rest, index) => ite(selectors[index]!, rest, others));
    return extend(beginning, arrives);
  }
}
