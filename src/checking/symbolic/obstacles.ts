// Obstacles: operations that a counterexample may not get past, such as a call that validates or a division.
// Invariant: an obstacle is passed whenever its opaque variable is true, so it never helps or hinders a proof.

import { append, remember } from "../../common/maps.js";
import type { FlowNode } from "../../python/binding/model.js";
import type * as ast from "../../python/syntax/tree.js";
import { someNode, walk } from "../../python/syntax/walk.js";
import type { BodyEvaluator } from "./body-evaluator.js";
import { classOfAtom } from "./classes.js";
import { statementsOf, stepsOf } from "./effects/order.js";
import { SEQUENCES } from "./effects/standard.js";
import { lengthOf } from "./length-and-truth.js";
import {
  and,
  atMost,
  calculate,
  equal,
  FALSE,
  integer,
  less,
  not,
  or,
  substitute,
  type Term,
  TRUE,
  variablesOf,
} from "./logic/terms.js";
import { test, unknownTruth, type SymbolicValue } from "./values.js";

interface Obstacle {
  readonly node: ast.Node;
  readonly flow: FlowNode;
  /** True where the operation is taken to succeed. */
  readonly passes: Term;
  /** The names of the variables that may decide whether the operation runs, or what it is given. */
  readonly concerns: ReadonlySet<string>;
  /** The operation is a subscript, a division or the like, so the condition for its success may be known. */
  readonly isPartial: boolean;
}

function termsOf({ cases }: SymbolicValue): Term[] {
  return cases.flatMap(({ when, atom }) => {
    if (atom.kind === "object") return [when, ...atom.lengthAndTruth.values(), ...atom.classes.values()];
    return "term" in atom ? [when, atom.term] : [when];
  });
}

export class PathObstacles {
  private readonly all: Obstacle[] = [];
  private readonly byFlow = new Map<FlowNode, Obstacle[]>();
  /** By enclosing loop or `finally`, as the path that leaves one does not lead through the flow nodes of its block. */
  private readonly byBlock = new Map<ast.Node, Obstacle[]>();
  private readonly terms = new Map<Obstacle, Term>();

  constructor(private readonly evaluator: BodyEvaluator) {
    const { syntax } = evaluator;
    const groups = new Map<string, ReadonlySet<string>>();
    // A statement runs only where those before it did not return.
    let gates: ReadonlySet<string> = new Set();
    for (const statement of statementsOf(syntax.body.node)) {
      // Whatever stands in one statement may pass values to the rest of it.
      const group = new Set(this.variablesIn(statement).flatMap((name) => [...(groups.get(name) ?? [name])]));
      for (const name of group) groups.set(name, group);
      const concerns = gates.size > 0 ? new Set([...group, ...gates]) : group;
      for (const pending = [statement]; pending.length > 0;) {
        const node = pending.pop()!;
        for (const step of node.kind === "Assert" ? [node.test] : stepsOf(node)) pending.push(step);
        if (concerns.size > 0) this.consider(node, concerns);
        if (node.kind === "Return") gates = concerns;
      }
    }
  }

  private consider(node: ast.Node, concerns: ReadonlySet<string>): void {
    const { syntax, program } = this.evaluator;
    const scope = syntax.scopeOf(node);
    const raises = program.effects.ofOperation(node, scope).mayRaise || program.effects.ofUse(node, scope).mayRaise;
    const flow = raises || program.effects.operators.isPartial(node, scope) ? syntax.flowOf(node) : undefined;
    if (!flow) return;
    const obstacle = { node, flow, passes: unknownTruth(), concerns, isPartial: !raises };
    this.all.push(obstacle);
    append(this.byFlow, flow, obstacle);
    for (const outer of syntax.around(node)) {
      const block =
        outer.kind === "Try" ? outer.finalBody : outer.kind === "For" || outer.kind === "While" ? outer.body : [];
      if (outer.kind === "Comprehension" || (block[0] && block[0].start <= node.start))
        append(this.byBlock, outer, obstacle);
    }
  }

  /** The names in `root`, but for modules and top-level definitions, which carry no value between statements. */
  private variablesIn(root: ast.Node): string[] {
    const { syntax, program } = this.evaluator;
    const names: string[] = [];
    walk(root, (node) => {
      if (node.kind === "FunctionDef") names.push(node.name.text);
      if (node.kind !== "Name") return;
      const found = program.declarations.resolver.name(node.id, syntax.scopeOf(node));
      const first = found?.kind === "symbol" ? found.symbol.declarations[0] : undefined;
      const isDefinition = first && /^(function|class)$/.test(first.kind) && first.scope.kind === "module";
      if (found?.kind !== "module" && !isDefinition) names.push(node.id);
    });
    return names;
  }

  /** Whether the loop may be left by a call that raises. */
  interrupts(loop: ast.Node): boolean {
    const inside = this.byBlock.get(loop.kind === "ForClause" ? this.evaluator.syntax.parentOf(loop)! : loop);
    return inside?.some(({ isPartial }) => !isPartial) ?? false;
  }

  /** The condition for passing the obstacles at `flow`. */
  leaving(flow: FlowNode): Term {
    return and(...(this.byFlow.get(flow) ?? []).map((obstacle) => this.termOf(obstacle)));
  }

  /** The condition for passing the obstacles in the blocks that have ended by `offset`. */
  since(offset: number): Term {
    const passed = [...this.byBlock].flatMap(([block, inside]) => (block.end <= offset ? inside : []));
    return and(...passed.map(({ passes }) => passes));
  }

  /** The condition for passing the obstacles that run before `place` and that the path to `flow` leaves out. */
  before(place: ast.Node, flow: FlowNode): Term {
    const isEarlier = ({ node, flow: own }: Obstacle): boolean =>
      node !== place &&
      node.end <= place.end &&
      (node.start >= place.start || (own === flow && node.end <= place.start));
    return and(this.since(place.start), ...this.all.filter(isEarlier).map((obstacle) => this.termOf(obstacle)));
  }

  /** `condition`, without the obstacles about values that neither it nor the claim at `place` depends on. */
  narrowed(condition: Term, place: ast.Node, claim = TRUE): Term {
    const { inputs, syntax } = this.evaluator;
    const involved = new Set([condition, claim].flatMap(variablesOf));
    const relevant = this.all.filter(({ passes }) => involved.has(passes));
    if (relevant.length === 0) return condition;
    const chosen = [...inputs].flatMap(([node, value]) => {
      if (!termsOf(value).some((term) => variablesOf(term).some((each) => involved.has(each)))) return [];
      return node.kind === "Parameter" ? [node.name.text] : this.variablesIn([node, ...syntax.around(node)].at(-2)!);
    });
    const names = [...chosen, ...this.variablesIn(place)];
    const excused = new Set(
      relevant.filter(({ concerns }) => !names.some((name) => concerns.has(name))).map(({ passes }) => passes),
    );
    return substitute(condition, (variable) => (excused.has(variable) ? 1n : undefined));
  }

  private termOf(obstacle: Obstacle): Term {
    return remember(this.terms, obstacle, () =>
      or(obstacle.passes, obstacle.isPartial && this.isStraight(obstacle) ? this.succeeds(obstacle.node) : FALSE),
    );
  }

  /** Whether the node has no branch inside. Evaluating one would need the very path that is being computed. */
  private isStraight({ node, flow }: Obstacle): boolean {
    const { syntax } = this.evaluator;
    return !someNode(syntax.sourceOf(node) ?? node, (part) => (syntax.bound.flowAt.get(part) ?? flow) !== flow);
  }

  private succeeds(node: ast.Node): Term {
    const { evaluator } = this;
    const { program, syntax, timeline } = evaluator;
    if (node.kind === "BinOp" || node.kind === "AugAssign") {
      const right = evaluator.number(node.kind === "BinOp" ? node.right : node.value);
      if (!right) return FALSE;
      return node.operator === "<<" || node.operator === ">>"
        ? atMost(integer(0), right)
        : not(equal(right, integer(0)));
    }
    if (node.kind === "Subscript" && node.index.kind === "Slice") {
      const step = evaluator.number(node.index.step!);
      return step && !syntax.isTarget(node) ? not(equal(step, integer(0))) : FALSE;
    }
    const container = node.kind === "Subscript" ? node.value : syntax.sourceOf(node)!;
    const index = node.kind === "Subscript" ? evaluator.number(node.index) : undefined;
    return test(evaluator.value(container), (atom) => {
      if (!SEQUENCES.has(classOfAtom(program, atom)?.fullName ?? ""))
        return node.kind === "Subscript" && node.index.kind === "Constant" && !index ? TRUE : FALSE;
      const length = lengthOf(program, atom, timeline.at(node));
      if ("items" in node) return equal(length, integer(node.items.length));
      return index ? and(less(index, length), atMost(calculate("-", integer(0), length), index)) : FALSE;
    });
  }
}
