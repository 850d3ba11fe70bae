// What is known inside a `for`: that there was an item, and which numbers `range` and `enumerate` give.

import type * as ast from "../../python/syntax/tree.js";
import type { BodyEvaluator } from "./body-evaluator.js";
import type { BodySyntax } from "./body-syntax.js";
import { classOfAtom, typeOfAtom } from "./classes.js";
import { COPIERS, LAZY_WRAPPERS, SEQUENCES, VIEWS } from "./effects/standard.js";
import { lengthOf } from "./length-and-truth.js";
import { greatest, least } from "./logic/intervals.js";
import { and, atMost, integer, integerVariable, ite, less, type Term, TRUE } from "./logic/terms.js";
import { single, test, unknownTruth, type SymbolicValue } from "./values.js";

export type Loop = ast.For | ast.ForClause;

/** The loop whose target `node` is, or is part of. */
export function loopOf(syntax: BodySyntax, node: ast.Node): Loop | undefined {
  const parent = syntax.parentOf(node);
  if (parent?.kind === "Tuple" || parent?.kind === "List" || parent?.kind === "Starred") return loopOf(syntax, parent);
  return (parent?.kind === "For" || parent?.kind === "ForClause") && parent.target === node ? parent : undefined;
}

/** What holds once the loop has been given an item. Where that is not known, no counterexample can rely on one. */
export function hasItem(evaluator: BodyEvaluator, loop: Loop): Term {
  // For a `range`, the bounds on the loop's variable already imply that there is an item.
  if (evaluator.rangeOf(loop.iterable) && loop.target.kind === "Name") return TRUE;
  const isLate = evaluator.program.effects.isDeferred(loop, evaluator.scopeOf(loop));
  return isLate ? unknownTruth() : givesItem(evaluator, loop.iterable, loop);
}

function givesItem(evaluator: BodyEvaluator, node: ast.Expression, loop: Loop): Term {
  const { program, timeline } = evaluator;
  const range = evaluator.rangeOf(node);
  if (range) return range.has(range.start);
  if (node.kind === "Call" && node.args.every(({ form }) => form === "positional" || form === "keyword")) {
    const name = program.effects.calls.nameOf(node, evaluator.scopeOf(node));
    const sources = node.args
      .filter(({ form }) => form === "positional")
      .slice(0, name === "builtins.zip" ? undefined : 1);
    if ((LAZY_WRAPPERS.has(name) || COPIERS.has(name)) && sources.length > 0)
      return and(...sources.map(({ value }) => givesItem(evaluator, value, loop)));
    const isView = node.callee.kind === "Attribute" && VIEWS.test(node.callee.name.text);
    if (isView && !program.effects.ofOperation(node, evaluator.scopeOf(node)).runsCode)
      return givesItem(evaluator, node.callee.value, loop);
  }
  return test(evaluator.value(node), (atom) => {
    const isStandard =
      classOfAtom(program, atom)?.has("__len__") &&
      !program.effects.dispatch.special([typeOfAtom(program, atom)], ["__iter__", "__len__"]).runsCode;
    // A caller can choose an iterable that has items, unless earlier code may have tested or used it.
    if (!isStandard)
      return atom.kind === "object" && atom.varKind === "free" && !isUsedEarlier(evaluator, node)
        ? TRUE
        : unknownTruth();
    const length = lengthOf(program, atom, timeline.at(loop));
    const before = lengthOf(program, atom, timeline.after(node));
    const isSame = before === length || (before.low === before.high && length.low === length.high);
    return isSame ? less(integer(0), length) : unknownTruth();
  });
}

function isUsedEarlier({ syntax }: BodyEvaluator, node: ast.Expression): boolean {
  if (node.kind !== "Name") return true;
  return syntax.nodes.some((other) => other.kind === "Name" && other.id === node.id && other.start < node.start);
}

/** The value of a loop's variable, where it is a counter from `range` or `enumerate`. */
export function counterOf(evaluator: BodyEvaluator, target: ast.Node): SymbolicValue | undefined {
  const loop = loopOf(evaluator.syntax, target);
  const range =
    loop && (loop.target === target ? evaluator.rangeOf(loop.iterable) : positionsOf(evaluator, loop, target));
  if (!range) return undefined;
  const { start, stop } = range;
  const isInterrupted = evaluator.syntax.isInterrupted(loop) || evaluator.obstacles.interrupts(loop);
  const item = integerVariable(isInterrupted ? "opaque" : "ranged", {
    low: least(start.low, stop.low),
    high: greatest(start.high, stop.high),
  });
  // A loop that may end early is sure to get only to its first item.
  if (isInterrupted) return single({ kind: "int", term: ite(range.has(item), item, start) }, range.has(start));
  evaluator.inputs.set(target, single({ kind: "int", term: item }));
  return single({ kind: "int", term: item }, range.has(item));
}

/** The range of `index` in `for index, item in enumerate(sequence)`. */
function positionsOf(evaluator: BodyEvaluator, loop: Loop, target: ast.Node): ReturnType<BodyEvaluator["rangeOf"]> {
  const { program, timeline } = evaluator;
  const { iterable, target: pair } = loop;
  if (pair.kind !== "Tuple" || pair.items[0] !== target || iterable.kind !== "Call") return undefined;
  const [only, second] = iterable.args;
  const scope = evaluator.scopeOf(iterable);
  if (only?.form !== "positional" || second || program.effects.calls.nameOf(iterable, scope) !== "builtins.enumerate")
    return undefined;
  const [first, other] = evaluator.value(only.value).cases;
  const { atom } = first!;
  const name = classOfAtom(program, atom)?.fullName ?? "";
  const isSequence = SEQUENCES.has(name) || /^typing\.(Mutable)?Sequence$/.test(name);
  if (other || !isSequence || program.effects.ofOperation(loop, evaluator.scopeOf(loop)).runsCode) return undefined;
  // The iterator compares each position with the length that the sequence has by then.
  const [start, stop] = [integer(0), lengthOf(program, atom, timeline.at(pair))];
  return { start, stop, has: (item) => and(atMost(start, item), less(item, stop)) };
}
