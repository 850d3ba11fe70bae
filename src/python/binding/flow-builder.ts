// Builds the nodes of the flow graph, and tracks the current one.

import type { AssignmentFlow, FlowNode, JoinFlow, Scope, UnreachableFlow } from "./model.js";

export type Writable<T> = { -readonly [Key in keyof T]: T[Key] };
export type OpenLoop = JoinFlow & { readonly antecedents: FlowNode[] };
type StepFlow = Extract<FlowNode, { antecedent: FlowNode }>;

export const UNREACHABLE: UnreachableFlow = { kind: "unreachable" };

/** Each `finally` inside a `finally` doubles the copies, so a block with more nodes than this is shared instead. */
const MAX_COPIED_NODES = 2000;

export interface LoopExits {
  readonly breaks: FlowNode[];
  readonly continues: FlowNode[];
}

export class FlowBuilder {
  current: FlowNode = UNREACHABLE;
  /** The jumps of the innermost loop. */
  loop: LoopExits | undefined;
  /** Inside a `try`, the states in which an exception can leave it. */
  raised: FlowNode[] | undefined;
  /** Each assignment with its scope, so that its symbol can be looked up once the whole module is bound. */
  readonly assignments = new Map<Writable<AssignmentFlow>, Scope>();

  /** Without `buildsGraph`, only reachability is followed. */
  constructor(readonly buildsGraph: boolean) {}

  get isReachable(): boolean {
    return this.current !== UNREACHABLE;
  }

  /** Returns `step`, or just its antecedent where that is unreachable or no graph is built. */
  after(step: StepFlow): FlowNode {
    return this.buildsGraph && step.antecedent !== UNREACHABLE ? step : step.antecedent;
  }

  assign(scope: Scope, key: string, node: AssignmentFlow["node"], deletes: boolean): void {
    if (!this.buildsGraph || !this.isReachable) return;
    const step: AssignmentFlow = {
      kind: "assignment",
      key,
      symbol: undefined,
      node,
      deletes,
      antecedent: this.current,
    };
    this.assignments.set(step, scope);
    this.raised?.push(step);
    this.current = step;
  }

  /** Ends the current path, as `break` does, and adds its last node to `destination`. */
  jump(destination: FlowNode[] | undefined): void {
    destination?.push(this.current);
    this.current = UNREACHABLE;
  }

  openLoop(): OpenLoop | undefined {
    if (!this.buildsGraph || !this.isReachable) return undefined;
    const head: OpenLoop = { kind: "join", isLoop: true, antecedents: [this.current] };
    this.current = head;
    return head;
  }

  closeLoop(head: OpenLoop | undefined, backEdges: readonly FlowNode[]): void {
    for (const edge of new Set(backEdges)) if (edge !== UNREACHABLE && edge !== head) head?.antecedents.push(edge);
  }

  /** Runs `bindBody`, and gives the flow of an exception that leaves it. */
  watchExceptions(bindBody: () => void): FlowNode {
    const outer = this.raised;
    const raised = [this.current];
    this.raised = raised;
    bindBody();
    this.raised = outer;
    const exception = join(raised);
    outer?.push(exception);
    return exception;
  }

  /** Copies the graph between `entry` and `exit`, entered from `newEntry` instead, and returns the copy of `exit`. */
  replay(entry: FlowNode, exit: FlowNode, newEntry: FlowNode): FlowNode {
    if (newEntry === UNREACHABLE || exit === UNREACHABLE) return UNREACHABLE;
    if (newEntry === entry) return exit;
    const originals = nodesBetween(entry, exit);
    if (originals.length > MAX_COPIED_NODES) return exit;
    const copies = new Map<FlowNode, Writable<StepFlow> | Writable<JoinFlow>>(
      originals.map((original) => [original, { ...original }]),
    );
    const copyOf = (node: FlowNode): FlowNode => copies.get(node) ?? newEntry;
    for (const [original, copy] of copies) {
      if (copy.kind === "join") copy.antecedents = copy.antecedents.map(copyOf);
      else copy.antecedent = copyOf(copy.antecedent);
      const scope = original.kind === "assignment" ? this.assignments.get(original) : undefined;
      if (scope && copy.kind === "assignment") this.assignments.set(copy, scope);
    }
    return copyOf(exit);
  }
}

export function join(flows: readonly FlowNode[]): FlowNode {
  const antecedents = [...new Set(flows)].filter((flow) => flow !== UNREACHABLE);
  return antecedents.length > 1 ? { kind: "join", isLoop: false, antecedents } : (antecedents[0] ?? UNREACHABLE);
}

function nodesBetween(entry: FlowNode, exit: FlowNode): (StepFlow | JoinFlow)[] {
  const found = new Set<StepFlow | JoinFlow>();
  const pending = [exit];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node === entry || node.kind === "start" || node.kind === "unreachable" || found.has(node)) continue;
    found.add(node);
    if (node.kind === "join") for (const antecedent of node.antecedents) pending.push(antecedent);
    else pending.push(node.antecedent);
  }
  return [...found];
}
