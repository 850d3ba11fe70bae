// Symbolic evaluation of one body: the path condition at each point, and the value of each expression there.

import { remember } from "../../common/maps.js";
import { lookUp } from "../../python/binding/lookup.js";
import type { AssignmentFlow, FlowNode, JoinFlow, NameSymbol, Scope } from "../../python/binding/model.js";
import type { DeclaredClass } from "../../python/declarations/classes.js";
import type { DeclaredFunction } from "../../python/declarations/functions.js";
import { isNone } from "../../python/syntax/constants.js";
import type * as ast from "../../python/syntax/tree.js";
import { someNode } from "../../python/syntax/walk.js";
import { instance, NONE, union, UNKNOWN } from "../../python/types/factory.js";
import type { BodySyntax } from "./body-syntax.js";
import { classOfAtom, typeOfAtom } from "./classes.js";
import { meetsContract, type ConditionContext, valueWithin } from "./contract-terms.js";
import type { Contract } from "./contracts.js";
import { type Moment, START, Timeline } from "./effects/timeline.js";
import { combine, ConditionEvaluator, descend, Evaluator } from "./expressions.js";
import { valueOfType } from "./inputs.js";
import { and, FALSE, type VarKind, not, or, type Term, TRUE } from "./logic/terms.js";
import { counterOf, hasItem, loopOf } from "./loops.js";
import { PathObstacles } from "./obstacles.js";
import { Paths, sourcesOf, type FlowStep } from "./paths.js";
import { bodyAround, type CallTarget, type TypedProgram } from "./program.js";
import {
  assuming,
  chooseAmong,
  mapCases,
  single,
  objectAtom,
  unknownTruth,
  unknownValue,
  type SymbolicValue,
} from "./values.js";

function assignedInside(loop: JoinFlow): Set<NameSymbol | undefined> {
  const symbols = new Set<NameSymbol | undefined>();
  const inside = new Set(loop.antecedents.slice(1));
  for (const flow of inside) {
    if (flow === loop) continue;
    if (flow.kind === "assignment" && flow.key === flow.symbol?.name) symbols.add(flow.symbol);
    for (const before of sourcesOf(flow)) inside.add(before);
  }
  return symbols;
}

/** Whether `:=` binds the variable from a generator expression, which may run at any later time. */
function isInGenerator(scope: Scope, symbol: NameSymbol): boolean {
  if (scope === symbol.scope || scope.node.kind !== "Comprehension") return false;
  return scope.node.form === "generator" || isInGenerator(scope.parent!, symbol);
}

export class BodyEvaluator extends Evaluator {
  readonly syntax: BodySyntax;
  readonly timeline: Timeline;
  readonly paths = new Paths(
    (step) => this.conditionOf(step),
    (flow) => this.leaving(flow),
  );
  /** The values that a counterexample may choose, by the node that names each. */
  readonly inputs = new Map<ast.Node, SymbolicValue>();
  private readonly stored = new Map<ast.Node, SymbolicValue>();
  private readonly merged = new Map<NameSymbol, Map<FlowNode, SymbolicValue>>();
  private readonly loops = new Map<JoinFlow, Set<NameSymbol | undefined>>();
  private readonly matches = new Map<ast.Pattern, Term>();
  private readonly entries = new Map<ast.Node, Term>();
  private readonly outer = new Map<NameSymbol, SymbolicValue>();
  private cachedObstacles: PathObstacles | undefined;

  constructor(program: TypedProgram, body: Scope) {
    super(program);
    this.syntax = program.syntaxOf(body);
    this.timeline = new Timeline(program.effects, this.syntax);
  }

  get obstacles(): PathObstacles {
    return (this.cachedObstacles ??= new PathObstacles(this));
  }

  scopeOf(node: ast.Node): Scope {
    return this.syntax.scopeOf(node);
  }

  momentAfter(node: ast.Node): Moment {
    return this.timeline.after(node);
  }

  protected momentAt(node: ast.Attribute): Moment {
    return this.timeline.at(node);
  }

  protected leaving(flow: FlowNode): Term {
    return this.obstacles.leaving(flow);
  }

  /** The path condition under which `node` runs. */
  at(node: ast.Node): Term {
    const flow = this.syntax.flowOf(node);
    if (!flow) return FALSE;
    return and(
      this.paths.reach(flow),
      this.obstacles.before(node, flow),
      this.syntax.isOverapproximated(node) ? unknownTruth() : TRUE,
    );
  }

  /** For a condition that names this function's own parameters. */
  ownContext(moment: Moment): ConditionContext {
    const named = (name: string): SymbolicValue | undefined => {
      const first = this.syntax.body.symbols.get(name)?.declarations[0];
      return first?.kind === "parameter" ? this.parameter(first.node) : undefined;
    };
    return { named, moment };
  }

  /** For a condition that names the parameters of a callee. */
  callContext({ args, function: callee, hasStars }: CallTarget, moment: Moment): ConditionContext {
    const named = (name: string): SymbolicValue | undefined => {
      if (args.has(name)) return this.value(args.get(name)!);
      const parameter = callee?.node.parameters.find((each) => each.name.text === name);
      if (!parameter?.default || hasStars) return parameter && unknownValue();
      return new ConditionEvaluator(this.program, callee!.scope.parent!).value(parameter.default);
    };
    return { named, moment };
  }

  /** What an assignment, a loop or a call binds to its target. */
  storedIn(target: AssignmentFlow["node"]): SymbolicValue {
    return remember(this.stored, target, () => {
      const { program, syntax } = this;
      if (target.kind === "Parameter") {
        const contract = target.form.startsWith("*") ? undefined : program.contracts.ofParameter(target, syntax.body);
        const value = this.parameter(target);
        if (!contract) return value;
        // The body of a generator or a coroutine starts some time after its arguments were checked.
        const { isGenerator, isAsync } = program.declarations.functionOf(syntax.body);
        const called = isGenerator || isAsync ? (): string => "called" : START;
        return assuming(value, this.contractHolds(contract, value, this.ownContext(called)));
      }
      const parent = syntax.parentOf(target);
      if (parent?.kind === "AugAssign")
        return combine(parent.operator, this.value(parent.target), this.value(parent.value));
      const source = syntax.sourceOf(target);
      if (source) return target.kind === "Name" ? this.assignedValue(target, source) : this.value(source);
      return counterOf(this, target) ?? this.inferred(target);
    });
  }

  protected lookUpValue(node: ast.Expression): SymbolicValue {
    if (node.kind === "Name") return this.name(node);
    if (node.kind === "Attribute") return this.constant(node) ?? this.attribute(node);
    if (node.kind === "Await" && node.value.kind === "Call") return this.result(node.value, true);
    return node.kind === "Call" ? this.result(node, false) : this.inferred(node);
  }

  private inferred(node: ast.Node): SymbolicValue {
    return valueOfType(this.program, this.program.inferredType(node, this.scopeOf(node)), { varKind: "opaque" });
  }

  /** The term that a value meets its contract. Only numbers are constrained. */
  private contractHolds(contract: Contract, value: SymbolicValue, context: ConditionContext): Term {
    return and(
      ...value.cases.map(({ when, atom }) =>
        atom.kind === "int" || atom.kind === "bool"
          ? or(not(when), meetsContract(this.program, contract, single(atom), context))
          : TRUE,
      ),
    );
  }

  private valueUnder(contract: Contract, varKind: VarKind, context: ConditionContext): SymbolicValue {
    const value = valueWithin(this.program, contract, varKind);
    return assuming(value, this.contractHolds(contract, value, context));
  }

  private parameter(node: ast.Parameter): SymbolicValue {
    return remember(this.inputs, node, () => {
      const { program } = this;
      const { body } = this.syntax;
      if (node.form.startsWith("*"))
        return single(objectAtom(program.declarations.standard(node.form === "*" ? "tuple" : "dict"), "opaque"));
      const owner = program.declarations.functionOf(body);
      const isReceiver = owner.hasReceiver && node === owner.node.parameters[0];
      const declared = owner.parameterAnnotation(node);
      const isOptional = isNone(node.default);
      const contract = program.contracts.ofParameter(node, body);
      if (contract) {
        const alternatives = [...contract.alternatives, ...(isOptional ? [{ type: NONE, conditions: [] }] : [])];
        return valueWithin(program, { ...contract, alternatives }, "ranged");
      }
      const type = declared ? union([declared, ...(isOptional ? [NONE] : [])]) : program.inferredType(node, body);
      // Which of the types that are seen to arrive does arrive may go together with the other arguments.
      const isAlone = owner.node.parameters.length === 1 && type.kind === "union";
      const isFree =
        !isReceiver && this.takesAnyArguments(owner) && (declared !== undefined || type.kind === "unknown");
      return valueOfType(program, type, { varKind: isFree ? "free" : "opaque", isChoiceFree: isFree || isAlone });
    });
  }

  /** Whether a counterexample may choose the function's arguments freely. */
  protected takesAnyArguments(_owner: DeclaredFunction): boolean {
    return true;
  }

  /** Whether an assignment adds to the path condition, by a division or a contract. Others are evaluated on demand. */
  private addsFacts(target: AssignmentFlow["node"]): boolean {
    if (target.kind === "Parameter") return this.program.hasRanges;
    if (target.kind !== "Name" && target.kind !== "Attribute") return false;
    const source = this.syntax.sourceOf(target);
    if (!source || this.program.hasRanges) return true;
    return someNode(source, (node) => node.kind === "BinOp" && ["//", "%", "<<", ">>"].includes(node.operator));
  }

  private ifConfined(symbol: NameSymbol | undefined): NameSymbol | undefined {
    return symbol && this.program.effects.confinement.isConfined(symbol) ? symbol : undefined;
  }

  /** A container that no other code can reach keeps its length across calls. */
  private assignedValue(target: ast.Name, source: ast.Expression): SymbolicValue {
    const confinedTo = this.ifConfined(lookUp(this.scopeOf(target), target.id));
    const value = this.value(source);
    if (!confinedTo) return value;
    return mapCases(value, (atom) => {
      if (atom.kind !== "object") return single(atom);
      return single(objectAtom(atom.type, "opaque", { madeBy: atom.madeBy, madeAt: atom.madeAt, confinedTo }));
    });
  }

  private name(node: ast.Name): SymbolicValue {
    const scope = this.scopeOf(node);
    const symbol = lookUp(scope, node.id);
    const flow = this.syntax.bound.flowAt.get(node);
    if (!symbol) return this.constant(node) ?? unknownValue();
    const { body } = this.syntax;
    // Any code may assign the variable as an attribute of its module.
    if (symbol.scope.kind === "module" && this.program.propagation.survey.namesSetFromOutside.has(symbol.name))
      return this.constant(node) ?? this.declaredValue(symbol);
    const isFixed = this.isFixed(symbol);
    // A generator reads its variables when it is asked for an item, which may be after they have changed.
    const isLate =
      !isFixed &&
      symbol.scope !== scope &&
      [...this.syntax.around(node)].some((each) => each.kind === "Comprehension" && each.form === "generator");
    const isOwn =
      bodyAround(symbol.scope) === body &&
      symbol.declarations.every((each) => bodyAround(each.scope) === body && !isInGenerator(each.scope, symbol));
    if (flow && isOwn && !isLate && symbol.declarations[0]?.kind !== "import") return this.read(symbol, flow);
    return isFixed
      ? remember(this.outer, symbol, () => this.constant(node) ?? this.declaredValue(symbol))
      : this.declaredValue(symbol);
  }

  /** Whether the variable is bound once for good: by one statement of its own body, which no loop repeats. */
  private isFixed({ declarations: [only, second], scope }: NameSymbol): boolean {
    if (!only || second || bodyAround(only.scope) !== bodyAround(scope)) return false;
    const around = only.kind === "variable" ? [...this.program.syntaxOf(scope).around(only.node)] : [];
    return !around.some(({ kind }) => kind === "For" || kind === "While" || kind === "Comprehension");
  }

  /** The value of a variable of which only the declaration is known. */
  protected declaredValue(symbol: NameSymbol): SymbolicValue {
    const { program } = this;
    const contract = program.contracts.ofSymbol(symbol);
    const named = symbol.scope === this.syntax.body ? this.ownContext(START).named : unknownValue;
    if (contract) return this.valueUnder(contract, "opaque", { named, moment: () => `of ${symbol.name}` });
    const types = symbol.declarations.map(({ node, scope }) => program.inferredType(node, scope));
    return valueOfType(program, types.includes(UNKNOWN) ? UNKNOWN : union(types), {
      varKind: "opaque",
      confinedTo: this.ifConfined(symbol),
    });
  }

  /** The value of a variable at the head of a loop that assigns it. */
  protected valueInLoop(symbol: NameSymbol, _head: JoinFlow): SymbolicValue {
    return this.declaredValue(symbol);
  }

  protected read(symbol: NameSymbol, from: FlowNode): SymbolicValue {
    const known = remember(this.merged, symbol, () => new Map<FlowNode, SymbolicValue>());
    let flow = from;
    for (; "antecedent" in flow && !known.has(flow); flow = flow.antecedent) {
      if (flow.kind !== "assignment" || flow.symbol !== symbol || flow.key !== symbol.name) continue;
      // The value's own conditions are already part of the path condition.
      const { deletes, node } = flow;
      return remember(known, flow, () =>
        deletes ? unknownValue() : { cases: this.storedIn(node).cases, given: TRUE },
      );
    }
    const join = flow;
    const value = remember(known, join, () => {
      if (join.kind !== "join") return unknownValue();
      if (join.isLoop && remember(this.loops, join, () => assignedInside(join)).has(symbol))
        return this.valueInLoop(symbol, join);
      return descend(() =>
        chooseAmong(this.paths.waysInto(join).map(([when, source]) => [when, this.read(symbol, source)])),
      );
    });
    known.set(from, value);
    return value;
  }

  protected attribute(node: ast.Attribute): SymbolicValue {
    const { program } = this;
    const name = node.name.text;
    const moment = this.momentAt(node);
    return mapCases(this.value(node.value), (atom) => {
      const owner = classOfAtom(program, atom) as DeclaredClass | undefined;
      const fresh = (): SymbolicValue => this.freshAttribute(node, owner, moment);
      return atom.kind === "object" && !program.effects.dispatch.read([typeOfAtom(program, atom)], name).runsCode
        ? remember(atom.attributes, `${name} ${moment(name)}`, fresh)
        : fresh();
    });
  }

  /** An attribute of which only the declaration is known. */
  protected freshAttribute(node: ast.Attribute, owner: DeclaredClass | undefined, moment: Moment): SymbolicValue {
    const contract = owner && this.program.contracts.ofAttribute(owner, node.name.text);
    return contract ? this.valueUnder(contract, "opaque", { named: () => undefined, moment }) : this.inferred(node);
  }

  protected result(call: ast.Call, isAwaited: boolean): SymbolicValue {
    const { program } = this;
    const scope = this.scopeOf(call);
    const callee = program.calleeOf(call, scope);
    const given = call.args.map(({ value }) => this.value(value).given);
    if (callee?.class && !isAwaited) {
      const isNamed = program.declarations.resolver.fullNameOf(call.callee, scope) === callee.class.fullName;
      const isOrdinary =
        callee.class.inProgram &&
        !callee.class.isEnum &&
        callee.class.recordKind !== "newType" &&
        !callee.class.lineage.some((each) => each.inProgram && each.node && each.ownMemberNames.includes("__new__"));
      if (isNamed && isOrdinary)
        return single(objectAtom(instance(callee.class), "opaque", { madeBy: call }), and(...given));
    }
    const body = callee?.class || callee?.function?.isAsync !== isAwaited ? undefined : callee.function.scope;
    const contract = body && program.hasRanges && program.contracts.ofResult(body);
    if (!contract) return assuming(isAwaited ? unknownValue() : this.inferred(call), ...given);
    const moment = this.timeline.after(isAwaited ? this.syntax.parentOf(call)! : call);
    const value = this.valueUnder(contract, "ranged", this.callContext(callee!, moment));
    this.inputs.set(call, value);
    return assuming(value, ...given);
  }

  private conditionOf(step: FlowStep): Term {
    switch (step.kind) {
      case "assignment": {
        const loop = loopOf(this.syntax, step.node);
        const stored = step.deletes || !this.addsFacts(step.node) ? TRUE : this.storedIn(step.node).given;
        return and(loop ? remember(this.entries, loop, () => hasItem(this, loop)) : TRUE, stored);
      }
      case "call":
        if (this.program.exits.stops(step)) return FALSE;
        // A context manager that might swallow is not sure to, so a counterexample has to complete the block.
        return step.isExit ? or(unknownTruth(), this.paths.reach(step.completed)) : TRUE;
      case "condition":
        return and(this.value(step.test).given, step.outcome ? this.truth(step.test) : not(this.truth(step.test)));
      case "pattern": {
        const subject = this.value(step.subject);
        const matches = this.matching(step.pattern, subject);
        return and(subject.given, step.outcome ? matches : not(matches));
      }
    }
  }

  private matching(pattern: ast.Pattern, subject: SymbolicValue): Term {
    return remember(this.matches, pattern, () => {
      switch (pattern.kind) {
        case "MatchValue": {
          const { value } = pattern;
          const isSingleton = value.kind === "Constant" && (value.value.type === "None" || value.value.type === "bool");
          return this.compare(isSingleton ? "is" : "==", subject, this.value(value));
        }
        case "MatchOr":
          return or(...pattern.patterns.map((each) => this.matching(each, subject)));
        case "MatchAs":
          return pattern.pattern ? this.matching(pattern.pattern, subject) : TRUE;
        case "MatchClass": {
          const parts = [...pattern.patterns, ...pattern.keywordPatterns].map((each) =>
            this.matching(each, unknownValue()),
          );
          return and(this.instanceTest(subject, pattern.class), ...parts);
        }
        default:
          return unknownTruth();
      }
    });
  }
}
