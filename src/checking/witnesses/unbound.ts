// Finds local names that some path reads before they have a value, and asks Z3 whether that path is feasible.

import { reachableFrom } from "../../common/lists.js";
import { remember } from "../../common/maps.js";
import type { LocalRead } from "../../inference/constraints/model.js";
import type { AssignmentFlow, FlowNode, NameSymbol } from "../../python/binding/model.js";
import { contains } from "../../python/binding/scopes.js";
import type { Reachability } from "../../python/preanalysis/reachability.js";
import { lastName } from "../../python/syntax/names.js";
import type * as ast from "../../python/syntax/tree.js";
import type { Certainty, Conflict } from "../conflicts/model.js";
import { descend, TooDeep } from "../symbolic/expressions.js";
import { and, FALSE, ite, type Term, TRUE } from "../symbolic/logic/terms.js";
import { sourcesOf } from "../symbolic/paths.js";
import type { TypedProgram } from "../symbolic/program.js";
import type { Prover } from "../symbolic/prover.js";
import { NONE_ATOM } from "../symbolic/values.js";
import { branchTestsAt } from "./branch-tests.js";
import { Frame } from "./frames.js";

/** A branch that ends in any other call may well end the program there. */
const SURELY_RETURNS = /^(print|debug|info|warn|warning|append|extend|add|update)$/;

function binds(flow: FlowNode, symbol: NameSymbol): flow is AssignmentFlow {
  return flow.kind === "assignment" && flow.symbol === symbol && flow.key === symbol.name;
}

/** The assignments, the deletions and the start that a read may come straight from. */
function lastBindings({ symbol, flow }: LocalRead, reachability: Reachability): FlowNode[] {
  const reached = new Set([flow]);
  const ends: FlowNode[] = [];
  for (const node of reached) {
    if (node.kind === "start" || binds(node, symbol)) ends.push(node);
    else if (node.kind !== "call" || !reachability.stops(node))
      for (const source of sourcesOf(node)) reached.add(source);
  }
  return ends;
}

function surelyReturns({ callee }: ast.Call): boolean {
  return SURELY_RETURNS.test(lastName(callee));
}

/** The condition under which control gets to `goal` without running the assignment. */
function skipping({ paths }: Frame, assignment: FlowNode, goal: FlowNode): Term {
  const before = reachableFrom([assignment], sourcesOf);
  const mayEnd = (flow: FlowNode): boolean =>
    flow.kind === "call" && !before.has(flow) && (flow.isExit || !surelyReturns(flow.call));
  const known = new Map<FlowNode, Term>();
  const skips = (flow: FlowNode): Term => {
    while ("antecedent" in flow && flow !== assignment) flow = flow.antecedent;
    const join = flow;
    if (join.kind !== "join") return join.kind === "start" ? TRUE : FALSE;
    return remember(known, join, () => {
      const ways = paths.waysInto(join);
      const terms = ways.map(([, source]) => (mayEnd(source) ? FALSE : descend(() => skips(source))));
      return terms.reduceRight((others, term, index) => ite(ways[index]![0], term, others));
    });
  };
  return skips(goal);
}

function onlyCarriesOn({ body }: ast.ExceptHandler): boolean {
  return body.every(
    (each) => each.kind === "Pass" || (each.kind === "Expr" && each.value.kind === "Call" && surelyReturns(each.value)),
  );
}

/** A loop is taken to run, and an exception to come after the assignment or to end the function. */
function isTakenToRun(around: ast.Node, read: ast.Name): boolean {
  if (around.kind !== "Try") return around.kind === "For" || around.kind === "While" || around.kind === "Match";
  return contains(around, read.start) || around.body.length > 1 || !around.handlers.some(onlyCarriesOn);
}

async function hasWitness(
  program: TypedProgram,
  prover: Prover,
  read: LocalRead,
  assignment: AssignmentFlow,
): Promise<boolean> {
  const frame = new Frame(program, read.symbol.scope, NONE_ATOM);
  if ([...frame.syntax.around(assignment.node)].some((each) => isTakenToRun(each, read.name))) return false;
  // A test before the read may stand for the one before the assignment, in a way that Z3 cannot know.
  const shared = branchTestsAt(assignment);
  if (!branchTestsAt(read.flow).every((branch) => shared.includes(branch))) return false;
  try {
    return typeof (await prover.satisfy(and(frame.at(read.name), skipping(frame, assignment, read.flow)))) !== "string";
  } catch (error) {
    if (error instanceof TooDeep) return false;
    throw error;
  }
}

async function certaintyOf(
  program: TypedProgram,
  prover: Prover,
  read: LocalRead,
  ends: readonly FlowNode[],
): Promise<Certainty> {
  const assignments = ends.filter((end): end is AssignmentFlow => end.kind === "assignment" && !end.deletes);
  if (read.isTolerant) return "possible";
  if (assignments.length === 0) return "certain";
  // Several assignments are mostly cases that their author knows to be exhaustive.
  const isLone = assignments.length === 1 && ends.some(({ kind }) => kind === "start");
  return isLone && (await hasWitness(program, prover, read, assignments[0]!)) ? "witnessed" : "possible";
}

function conflictOf({ name, symbol }: LocalRead, gap: FlowNode, certainty: Certainty): Conflict {
  const { module } = symbol.scope;
  const where = certainty === "certain" ? "on no path that leads there" : "not on every path";
  const [span, message] =
    gap.kind === "assignment"
      ? [gap.node, "it is deleted here"]
      : [symbol.declarations[0]!.node, `it is assigned here, but ${where}`];
  return {
    rule: "possibly-unbound",
    certainty,
    message: `\`${name.id}\` may have no value here`,
    module,
    span: name,
    related: [{ module, span, message }],
  };
}

/** One conflict for each variable, at the first read that may find it unbound. */
export async function findUnboundNames(program: TypedProgram, prover: Prover): Promise<Conflict[]> {
  const reported = new Set<NameSymbol>();
  const conflicts: Conflict[] = [];
  for (const read of program.propagation.system.reads) {
    const { symbol } = read;
    if (reported.has(symbol) || symbol.scope.module.role !== "target") continue;
    const ends = lastBindings(read, program.reachability);
    const gap = ends.find((end) => end.kind !== "assignment" || end.deletes);
    if (!gap) continue;
    reported.add(symbol);
    conflicts.push(conflictOf(read, gap, await certaintyOf(program, prover, read, ends)));
  }
  return conflicts;
}
