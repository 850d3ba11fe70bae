// Binds `if`, the loops and `match`.

import type * as ast from "../syntax/tree.js";
import type { Binder } from "./binder.js";
import { bindCondition, bindExpression } from "./expressions.js";
import { join, UNREACHABLE, type LoopExits, type OpenLoop } from "./flow-builder.js";
import { soleAssignment } from "./lookup.js";
import type { FlowNode } from "./model.js";
import { bindBlock } from "./statements.js";
import { staticOutcome } from "./static-conditions.js";
import { bindTarget } from "./targets.js";

/** Handles an `elif` chain in a loop, as recursion would overflow the stack on a long one. */
export function bindIf(binder: Binder, first: ast.If): void {
  const { flow, branch: enclosingBranch } = binder;
  const ends: FlowNode[] = [];
  let statement = first;
  for (;;) {
    const { whenTrue, whenFalse } = bindCondition(binder, statement.test);
    const goesBothWays = whenTrue !== UNREACHABLE && whenFalse !== UNREACHABLE;
    const onTarget = goesBothWays ? staticOutcome(withValueOfName(binder, statement.test), binder.target) : undefined;
    const outer = binder.branch;
    if (onTarget !== undefined) binder.branch = { statement, isTaken: onTarget, outer };
    flow.current = whenTrue;
    bindBlock(binder, statement.body);
    ends.push(flow.current);
    if (onTarget !== undefined) binder.branch = { statement, isTaken: !onTarget, outer };
    flow.current = whenFalse;
    const next = statement.orElse[0];
    if (next?.kind !== "If" || statement.orElse.length > 1) break;
    binder.noteFlow(next);
    statement = next;
  }
  bindBlock(binder, statement.orElse);
  binder.branch = enclosingBranch;
  flow.current = join([...ends, flow.current]);
}

/** At the top level, reads `v >= (3, 0)` after `v = sys.version_info` as a test of the version. */
function withValueOfName({ scope, symbols }: Binder, test: ast.Expression): ast.Expression {
  if (scope.kind !== "module" || test.kind !== "Compare" || test.left.kind !== "Name") return test;
  const assigned = soleAssignment({ declarations: symbols.declarationsSoFar(scope, test.left.id) });
  return assigned ? { ...test, left: assigned.value } : test;
}

export function bindWhile(binder: Binder, statement: ast.While): void {
  const head = binder.flow.openLoop();
  const { whenTrue, whenFalse } = bindCondition(binder, statement.test);
  binder.flow.current = whenTrue;
  bindLoopBlocks(binder, statement, head, whenFalse);
}

export function bindFor(binder: Binder, statement: ast.For): void {
  bindExpression(binder, statement.iterable);
  const head = binder.flow.openLoop();
  const exhausted = binder.flow.current;
  bindTarget(binder, statement.target);
  bindLoopBlocks(binder, statement, head, exhausted);
}

function bindLoopBlocks(
  binder: Binder,
  { body, orElse }: ast.While | ast.For,
  head: OpenLoop | undefined,
  exhausted: FlowNode,
): void {
  const { flow } = binder;
  const outer = flow.loop;
  const exits: LoopExits = { breaks: [], continues: [] };
  flow.loop = exits;
  bindBlock(binder, body);
  flow.loop = outer;
  flow.closeLoop(head, [...exits.continues, flow.current]);
  flow.current = exhausted;
  bindBlock(binder, orElse);
  flow.current = join([flow.current, ...exits.breaks]);
}

export function bindMatch(binder: Binder, { subject, cases }: ast.Match): void {
  const { flow } = binder;
  const ends: FlowNode[] = [];
  bindExpression(binder, subject);
  for (const { pattern, guard, body } of cases) {
    const captures: ast.Name[] = [];
    bindPattern(binder, pattern, captures);
    const antecedent = flow.current;
    const when = (outcome: boolean): FlowNode => flow.after({ kind: "pattern", subject, pattern, outcome, antecedent });
    const misses = isIrrefutable(pattern) ? [] : [when(false)];
    flow.current = when(true);
    for (const capture of captures) bindTarget(binder, capture);
    if (guard) {
      const { whenTrue, whenFalse } = bindCondition(binder, guard);
      misses.push(whenFalse);
      flow.current = whenTrue;
    }
    bindBlock(binder, body);
    ends.push(flow.current);
    flow.current = join(misses);
  }
  flow.current = join([...ends, flow.current]);
}

/** Binds what the pattern reads, and collects the names that it binds once it has matched. */
function bindPattern(binder: Binder, pattern: ast.Pattern, captures: ast.Name[]): void {
  const bindAll = (patterns: readonly ast.Pattern[]): void => {
    for (const inner of patterns) bindPattern(binder, inner, captures);
  };
  switch (pattern.kind) {
    case "MatchValue":
      bindExpression(binder, pattern.value);
      break;
    case "MatchSequence":
    case "MatchOr":
      bindAll(pattern.patterns);
      break;
    case "MatchMapping":
      for (const key of pattern.keys) bindExpression(binder, key);
      bindAll(pattern.patterns);
      if (pattern.rest) captures.push(pattern.rest);
      break;
    case "MatchClass":
      bindExpression(binder, pattern.class);
      bindAll(pattern.patterns);
      bindAll(pattern.keywordPatterns);
      break;
    case "MatchAs":
    case "MatchStar":
      if (pattern.kind === "MatchAs" && pattern.pattern) bindPattern(binder, pattern.pattern, captures);
      if (pattern.name) captures.push(pattern.name);
      break;
  }
}

function isIrrefutable(pattern: ast.Pattern): boolean {
  if (pattern.kind === "MatchOr") return pattern.patterns.some(isIrrefutable);
  return pattern.kind === "MatchAs" && (!pattern.pattern || isIrrefutable(pattern.pattern));
}
