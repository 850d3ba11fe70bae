// Finds the variable for a read of a name or of a path such as `self.x`, by walking the flow graph backwards.

import { remember } from "../../common/maps.js";
import { lookUp, referenceKey } from "../../python/binding/lookup.js";
import type {
  AssignmentFlow,
  ConditionFlow,
  FlowNode,
  JoinFlow,
  NameSymbol,
  PatternFlow,
  StartFlow,
} from "../../python/binding/model.js";
import type * as ast from "../../python/syntax/tree.js";
import { ScopeBuilder } from "./builder.js";
import type { Body, VariableId } from "./model.js";
import { type Narrowing, narrowingsOf } from "./narrowings.js";

/** Beyond this depth, the walk is continued from a worklist so that the stack cannot overflow. */
const MAX_RECURSION = 200;

interface Search {
  readonly key: string;
  readonly symbol: NameSymbol | undefined;
  readonly node: ast.Node;
  readonly builder: ScopeBuilder;
  readonly memo: Map<FlowNode, VariableId | undefined>;
  /** The value where no assignment is found. */
  readonly initial: (start: StartFlow | undefined) => VariableId | undefined;
}

class BodyFlows {
  private readonly scanned = new Set<FlowNode>();
  private readonly tested = new Set<string>();
  private readonly assigned = new Set<string>();
  private readonly narrowings = new Map<FlowNode, readonly Narrowing[]>();
  private readonly narrowedFrom = new Map<VariableId, { source: VariableId; narrowing: Narrowing }>();
  private readonly deferred: (() => void)[] = [];
  readonly nameMemos = new Map<NameSymbol, Map<FlowNode, VariableId | undefined>>();

  /** Whether the body tests or assigns `key`. Most references are neither, and so need no walk. */
  touches(key: string, flow: FlowNode, builder: ScopeBuilder): { isTested: boolean; isAssigned: boolean } {
    for (const waiting = [flow]; waiting.length > 0;) {
      const node = waiting.pop()!;
      if (this.scanned.has(node)) continue;
      this.scanned.add(node);
      if (node.kind === "join") for (const antecedent of node.antecedents) waiting.push(antecedent);
      else if ("antecedent" in node) waiting.push(node.antecedent);
      if (node.kind === "assignment") this.assigned.add(node.key);
      if (node.kind !== "condition" && node.kind !== "pattern") continue;
      this.narrowings.set(node, narrowingsOf(builder.declarations, node, builder.scope));
      for (const narrowing of this.narrowings.get(node)!) this.tested.add(narrowing.key);
    }
    return { isTested: this.tested.has(key), isAssigned: this.assigned.has(key) };
  }

  resolve(search: Search, flow: FlowNode): VariableId {
    const found = this.at(search, flow, 0);
    while (this.deferred.length > 0) this.deferred.pop()!();
    return found ?? search.builder.unknown;
  }

  /** Undefined if no value reaches `flow`: the path passes a call that never returns, or the name is unbound. */
  private at(search: Search, flow: FlowNode, depth: number): VariableId | undefined {
    let passedCall = false;
    for (; ; flow = flow.antecedent) {
      if (search.memo.has(flow)) return search.memo.get(flow);
      switch (flow.kind) {
        case "unreachable":
          return undefined;
        case "start":
          return search.initial(flow);
        case "call":
          if (search.builder.system.reachability.stops(flow)) return undefined;
          passedCall = true;
          break;
        case "assignment":
          if (flow.symbol !== search.symbol) break;
          if (flow.key === search.key) return this.assignedValue(search, flow, passedCall);
          if (search.key.startsWith(`${flow.key}.`) || search.key.startsWith(`${flow.key}[`))
            return search.initial(undefined);
          break;
        case "join":
          return this.joined(search, flow, depth);
        default:
          if (this.narrowings.get(flow)!.some(({ key }) => key === search.key))
            return this.narrowed(search, flow, depth);
      }
    }
  }

  private assignedValue(
    { builder, initial, key, symbol }: Search,
    flow: AssignmentFlow,
    passedCall: boolean,
  ): VariableId | undefined {
    if (key === symbol?.name) return flow.deletes ? undefined : builder.system.boundVariable(flow.node, builder.scope);
    // A property need not return what it was set to, and a call since `self.x = None` may have replaced the `None`.
    const definers =
      flow.node.kind === "Attribute" ? builder.system.survey.definers.get(flow.node.name.text) : undefined;
    const isIntercepted = definers
      ?.map((info) => info.ownMember((flow.node as ast.Attribute).name.text)!)
      .every((member) => member.kind === "property" || (member.kind === "inferred" && member.descriptor));
    const isStale = flow.deletes || isIntercepted || (passedCall && noneAssignments.has(flow.node));
    return isStale ? initial(undefined) : builder.system.boundVariable(flow.node, builder.scope);
  }

  private narrowed(search: Search, flow: ConditionFlow | PatternFlow, depth: number): VariableId | undefined {
    let value =
      depth > MAX_RECURSION
        ? this.deferredJoin(search, [flow.antecedent])
        : this.at(search, flow.antecedent, depth + 1);
    for (const narrowing of this.narrowings.get(flow)!) {
      if (value === undefined || narrowing.key !== search.key) continue;
      const source = value;
      const { test, outcome, node } = narrowing;
      value = search.builder.derive({ kind: "narrow", from: source, test, outcome }, node, "plumbing");
      this.narrowedFrom.set(value, { source, narrowing });
    }
    search.memo.set(flow, value);
    return value;
  }

  private joined(search: Search, flow: JoinFlow, depth: number): VariableId | undefined {
    let value: VariableId | undefined;
    if (flow.isLoop || depth > MAX_RECURSION) value = this.deferredJoin(search, flow.antecedents);
    else {
      const sources = this.sourcesAt(search, flow.antecedents, depth + 1);
      value = sources.length === 0 ? undefined : search.builder.merge(sources, search.node);
    }
    search.memo.set(flow, value);
    return value;
  }

  private deferredJoin(search: Search, antecedents: readonly FlowNode[]): VariableId {
    const to = search.builder.fresh();
    this.deferred.push(() => {
      for (const from of this.sourcesAt(search, antecedents, 0))
        if (!this.narrowingChain(from).includes(to)) search.builder.flow(from, to, search.node);
    });
    return to;
  }

  private narrowingChain(variable: VariableId): VariableId[] {
    const chain = [variable];
    for (let step = this.narrowedFrom.get(variable); step; step = this.narrowedFrom.get(step.source))
      chain.push(step.source);
    return chain;
  }

  /** What reaches a join. Both outcomes of a test add up to the tested value, and a value absorbs its narrowings. */
  private sourcesAt(search: Search, antecedents: readonly FlowNode[], depth: number): VariableId[] {
    const sources = new Set(antecedents.flatMap((antecedent) => this.at(search, antecedent, depth) ?? []));
    const byTest = new Map<string, { variable: VariableId; outcome: boolean }>();
    for (const variable of sources) {
      const step = this.narrowedFrom.get(variable);
      if (!step) continue;
      const { node, test, outcome } = step.narrowing;
      const key = `${step.source} ${node.start} ${node.end} ${test.kind}`;
      if (test.kind === "opaque" || byTest.get(key)?.outcome === !outcome) {
        // The result of an opaque test is kept only if nothing else reaches the join.
        if (byTest.has(key) || sources.size > 1) sources.add(step.source);
      }
      byTest.set(key, { variable, outcome });
    }
    return [...sources].filter(
      (variable) => !this.narrowingChain(variable).some((earlier) => earlier !== variable && sources.has(earlier)),
    );
  }
}

const flowsByBody = new WeakMap<Body, BodyFlows>();
/** Attribute targets that are assigned a bare `None`. */
export const noneAssignments = new WeakSet<ast.Node>();

function flowsOf({ body }: ScopeBuilder): BodyFlows {
  return remember(flowsByBody, body, () => new BodyFlows());
}

function flowAt(builder: ScopeBuilder, node: ast.Node): FlowNode | undefined {
  return builder.declarations.resolver.bound(builder.scope.module).flowAt.get(node);
}

export function readName(builder: ScopeBuilder, name: ast.Name): VariableId {
  const { resolver } = builder.declarations;
  const symbol = lookUp(builder.scope, name.id);
  const flow = flowAt(builder, name);
  const isTolerant = builder.leniency !== "none";
  if (!symbol || symbol.declarations.length === 0) {
    const definition = resolver.unbound(name.id, builder.scope);
    if (flow && !symbol && !definition && !isTolerant)
      builder.system.undefinedReads.push({ name, scope: builder.scope, isConditional: builder.isConditional });
    return builder.system.valueOf(definition);
  }
  const shadowed = resolver.yetToBeShadowed(name, builder.scope);
  if (shadowed) return builder.system.valueOf(shadowed);
  if (builder.declarations.functionOfSymbol(symbol)?.isOverload)
    return builder.system.valueOf({ kind: "symbol", symbol });
  const isOwn =
    symbol.scope.kind === "function" &&
    symbol.declarations.every(({ scope }) => builder.system.bodyOf(scope) === builder.body);
  if (flow && isOwn && builder.system.bodyOf(symbol.scope) === builder.body)
    builder.system.reads.push({ name, symbol, flow, isTolerant });
  return flow ? symbolAt(builder, symbol, flow, name) : builder.unknown;
}

function symbolAt(builder: ScopeBuilder, symbol: NameSymbol, flow: FlowNode, node: ast.Node): VariableId {
  const { system, declarations } = builder;
  const flows = flowsOf(builder);
  const isLocal = system.bodyOf(symbol.scope) === builder.body;
  const { isTested, isAssigned } = flows.touches(symbol.name, flow, builder);
  const [first, second] = symbol.declarations;
  const isBoundOnce = !second && symbol.scope.kind !== "class" && system.bodyOf(first!.scope) === builder.body;
  if (isLocal && !isTested && isBoundOnce) {
    return symbol.scope.kind === "module"
      ? system.valueOf(declarations.resolver.follow(symbol))
      : system.boundVariable(first!.node, first!.scope);
  }
  const isShared = symbol.declarations.some(({ scope }) => system.bodyOf(scope) !== system.bodyOf(symbol.scope));
  const initial = (start: StartFlow | undefined): VariableId | undefined => {
    if (symbol.scope.kind === "class")
      return system.valueOf(declarations.resolver.name(symbol.name, symbol.scope.parent!));
    if (isLocal) return isShared ? system.symbolVariable(symbol) : undefined;
    // A closure keeps what was known at its definition, if the name is never assigned after that.
    const isSettled =
      symbol.scope.kind !== "module" &&
      !isShared &&
      symbol.declarations.every((each) => each.node.end <= builder.body.scope.node.start);
    if (isSettled && start?.definedAt)
      return symbolAt(new ScopeBuilder(system, builder.body.parent!.scope), symbol, start.definedAt, node);
    return system.valueOf(declarations.resolver.follow(symbol));
  };
  if (!isLocal && !isTested && !isAssigned && symbol.scope.kind === "module") return initial(undefined)!;
  const memo = remember(flows.nameMemos, symbol, () => new Map<FlowNode, VariableId | undefined>());
  const found = flows.resolve({ key: symbol.name, symbol, node, builder, memo, initial }, flow);
  if (!isLocal || !isShared || isTested) return found;
  // Another function may have assigned the name in the meantime, through `global` or `nonlocal`.
  const foreign = symbol.declarations.filter(({ scope }) => system.bodyOf(scope) !== builder.body);
  return builder.merge([found, ...foreign.map((each) => system.boundVariable(each.node, each.scope))], node);
}

/** Reads a path with narrowing. `read` makes the plain read, which is used where no assignment to it is found. */
export function readPath(
  builder: ScopeBuilder,
  path: ast.Attribute | ast.Subscript,
  read: () => VariableId,
): VariableId {
  const key = referenceKey(path);
  const flow = flowAt(builder, path);
  const flows = flowsOf(builder);
  const touches = key !== undefined && flow ? flows.touches(key, flow, builder) : undefined;
  if (!touches?.isTested && !touches?.isAssigned) return read();
  let root: ast.Expression = path;
  while (root.kind === "Attribute" || root.kind === "Subscript") root = root.value;
  if (root.kind === "NamedExpr") root = root.target;
  const symbol = root.kind === "Name" ? lookUp(builder.scope, root.id) : undefined;
  let plain: VariableId | undefined;
  const initial = (): VariableId => (plain ??= read());
  return flows.resolve({ key: key!, symbol, node: path, builder, memo: new Map(), initial }, flow!);
}
