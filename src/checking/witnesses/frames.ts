// Encodes a value's path as one formula: each function on it runs with its call's arguments, and passes the value on.

import { remember } from "../../common/maps.js";
import { literalOf } from "../../inference/constraints/calls.js";
import type { SeenCall } from "../../inference/propagation/propagation.js";
import type { JoinFlow, NameSymbol, Scope } from "../../python/binding/model.js";
import type * as ast from "../../python/syntax/tree.js";
import { withoutParts } from "../../python/types/algebra.js";
import { NONE } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import { BodyEvaluator } from "../symbolic/body-evaluator.js";
import type { BodySyntax } from "../symbolic/body-syntax.js";
import { classOfAtom } from "../symbolic/classes.js";
import { type Moment, START } from "../symbolic/effects/timeline.js";
import { ConditionEvaluator } from "../symbolic/expressions.js";
import { and, FALSE, integer, type Term, TRUE, truthValue } from "../symbolic/logic/terms.js";
import type { TypedProgram } from "../symbolic/program.js";
import {
  type Atom,
  chooseAmong,
  NONE_ATOM,
  single,
  test,
  objectAtom,
  unknownTruth,
  type SymbolicValue,
} from "../symbolic/values.js";
import type { FailingUse } from "./uses.js";
import { type Hop, testedAt, type ValuePath } from "./value-paths.js";

/** One run of a function, in which some expressions are known to give the value. */
export class Frame extends BodyEvaluator {
  /** For the text of each such expression, the offset from which it gives the value. */
  private readonly pinned = new Map<string, number>();

  constructor(
    program: TypedProgram,
    body: Scope,
    private readonly atom: Atom,
  ) {
    super(program, body);
  }

  textOf({ start, end }: ast.Span): string {
    return this.syntax.body.module.text.slice(start, end);
  }

  /** Makes every expression with this text give the value, as code often tests `f(x)` and then uses `f(x)`. */
  pin(text: string, from = 0): void {
    this.pinned.set(text, from);
  }

  /** Ignores side effects: a repeated test has the same outcome, unless the function assigns in between. */
  override momentAfter(): Moment {
    return START;
  }

  protected override momentAt(): Moment {
    return START;
  }

  /** A witness needs only some run, so what comes before is taken to succeed. */
  protected override leaving(): Term {
    return TRUE;
  }

  /** The loop may not have got to an assignment yet. */
  protected override valueInLoop(symbol: NameSymbol, head: JoinFlow): SymbolicValue {
    return chooseAmong([
      [unknownTruth(), this.read(symbol, head.antecedents[0]!)],
      [TRUE, super.valueInLoop(symbol, head)],
    ]);
  }

  override at(node: ast.Node): Term {
    const flow = this.syntax.flowOf(node);
    return flow ? this.paths.reach(flow) : FALSE;
  }

  override value(node: ast.Expression): SymbolicValue {
    const from = this.pinned.size > 0 ? this.pinned.get(this.textOf(node)) : undefined;
    return from !== undefined && node.start >= from ? single(this.atom) : super.value(node);
  }

  carries(node: ast.Expression): Term {
    const { atom } = this;
    return test(this.value(node), (each) =>
      truthValue(atom.kind === "object" ? each === atom : each.kind === atom.kind),
    );
  }

  /** The condition that the expression may still give the value: no container has replaced a constant. */
  mayCarry(node: ast.Expression): Term {
    if (this.atom.kind === "object") return TRUE;
    const isContainer = (atom: Atom): boolean =>
      atom.kind === "object" &&
      /^builtins\.(list|dict|set|tuple)$/.test(classOfAtom(this.program, atom)?.fullName ?? "");
    return test(this.value(node), (each) => truthValue(!isContainer(each)));
  }
}

/** The atom for the value. `False` and `0` keep their values, as they are placeholders that tests keep out. */
export function atomOf(type: Type, madeBy: ast.Expression): Atom {
  const constant = literalOf(madeBy);
  if (typeof constant === "boolean") return { kind: "bool", term: truthValue(constant) };
  if (typeof constant === "bigint") return { kind: "int", term: integer(constant) };
  return type === NONE ? NONE_ATOM : objectAtom(withoutParts(type), "opaque", { madeBy });
}

interface Entrance {
  readonly caller: Scope;
  readonly call: SeenCall;
}

export class Frames {
  private readonly frames = new Map<Scope, Frame>();
  private readonly entrances = new Map<Scope, Entrance>();
  private readonly atom: Atom;
  private isEnteredTwice = false;

  constructor(
    private readonly program: TypedProgram,
    private readonly path: ValuePath,
    private readonly use: FailingUse,
  ) {
    for (const { entry, back, body } of path) {
      if (entry) this.enter(entry.callee, { caller: body, call: entry.call });
      if (back?.call) this.enter(body, { caller: back.hop.body, call: back.call });
    }
    this.atom = atomOf(use.type, this.creatingExpression ?? use.node);
  }

  private enter(callee: Scope, entrance: Entrance): void {
    const known = remember(this.entrances, callee, () => entrance);
    this.isEnteredTwice ||= known.call.origin.node !== entrance.call.origin.node;
  }

  private get creatingExpression(): ast.Expression | undefined {
    const creation = this.path[0]!;
    const { role, node } = creation.origin;
    const { type } = this.use;
    if (role === "plumbing" && node.kind === "IfExp" && type.kind === "instance")
      return [node.body, node.orElse].find((each) => each.kind === "Constant" && each.value.type === type.class.name);
    return role === "default" ? (node as ast.Expression) : handedOn(this.program.syntaxOf(creation.body), creation);
  }

  /** Whether a function is on the path twice, which one frame cannot stand for. */
  get isRecursive(): boolean {
    const { entrances } = this;
    const isEndless = (body: Scope, depth = 0): boolean =>
      entrances.has(body) && (depth > entrances.size || isEndless(entrances.get(body)!.caller, depth + 1));
    return this.isEnteredTwice || [...entrances.keys()].some((body) => isEndless(body));
  }

  of(body: Scope): Frame {
    return remember(this.frames, body, () => {
      const frame = new Frame(this.program, body, this.atom);
      this.pinArrivals(frame, body);
      const entrance = this.entrances.get(body);
      if (entrance) this.passArguments(frame, entrance);
      return frame;
    });
  }

  /** A frame follows its own variables, but not attributes, results or the names of other bodies. */
  private pinArrivals(frame: Frame, body: Scope): void {
    for (const [index, { origin, body: own, attribute }] of this.path.entries()) {
      const { role, node, module } = origin;
      const text = module.text.slice(node.start, node.end);
      if (role === "operation" && own === body) frame.pin(text);
      if (role !== "assignment" || attribute || nextBodyOf(this.path, index, this.use) !== body) continue;
      if (own !== body) frame.pin(text);
      else if (node.kind !== "Name") frame.pin(text, node.end);
    }
    const { body: creator, origin } = this.path[0]!;
    const tested = creator === body && testedAt(origin);
    if (tested) frame.pin(frame.textOf(tested), tested.start);
    const made =
      creator === body && origin.role !== "default" && this.atom.kind === "object" && this.creatingExpression;
    if (made) frame.pin(frame.textOf(made));
  }

  private passArguments(frame: Frame, { call, caller: from }: Entrance): void {
    const callee = frame.syntax.body;
    const { parameters } = callee.node as ast.FunctionDef;
    const caller = this.of(from);
    const defaults = new ConditionEvaluator(this.program, callee.parent!);
    for (const [position, { form, origin }] of call.args.entries()) {
      const parameter = parameters[call.binding.parameterOf[position]!];
      if (!origin || !parameter || form.startsWith("*") || parameter.form.startsWith("*")) continue;
      if (origin.role === "argument" && caller.syntax.parentOf(origin.node))
        frame.inputs.set(parameter, caller.value(origin.node as ast.Expression));
    }
    for (const parameter of call.binding.omitted.map((index) => parameters[index]!)) {
      const isCreation = parameter.default === this.path[0]!.origin.node;
      frame.inputs.set(parameter, isCreation ? single(this.atom) : defaults.value(parameter.default!));
    }
  }

  /** The condition that the hop runs. */
  reaches({ origin, entry, body }: Hop): Term {
    const { role, node } = origin;
    if (role === "plumbing" || role === "operation") return TRUE;
    const frame = this.of(body);
    // The name of a handler or a pattern has no flow of its own.
    if (role === "assignment" && !frame.syntax.flowOf(node)) return TRUE;
    const fallsOff = role === "return" && node.kind !== "Return" && body.kind !== "lambda";
    return fallsOff ? frame.paths.reach(body.end) : frame.at(role === "default" ? entry!.call.origin.node : node);
  }

  /** The condition that the hop runs, and passes the value. */
  taken(hop: Hop): Term {
    const value = handedOn(this.program.syntaxOf(hop.body), hop);
    return and(this.reaches(hop), value ? this.of(hop.body).carries(value) : TRUE);
  }

  /** The condition that the operation runs on the value. */
  fails({ body, failure, node }: FailingUse): Term {
    const frame = this.of(body);
    return and(frame.at(failure.site.origin.node), frame.carries(node));
  }
}

/** The function in which the value next does something, after a hop. */
export function nextBodyOf(path: ValuePath, index: number, use: FailingUse): Scope {
  return path.slice(index + 1).find(({ origin }) => origin.role !== "plumbing")?.body ?? use.body;
}

function handedOn(syntax: BodySyntax, { origin: { role, node }, body }: Hop): ast.Expression | undefined {
  if (role === "assignment") return syntax.sourceOf(node);
  if (node.kind === "Return") return node.value;
  return role === "argument" || (role === "return" && body.kind === "lambda") ? (node as ast.Expression) : undefined;
}
