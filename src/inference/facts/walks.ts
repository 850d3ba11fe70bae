// The ways to go backwards from a fact, through its derivations, to the facts that it rests on.

import type { FactGraph } from "./graph.js";
import type { Derivation, Domain, Fact } from "./model.js";

export interface WalkOptions<State> {
  /** A derivation counts only if both of its facts hold. */
  readonly holds: (fact: Fact) => boolean;
  /** Once the walk has reached more facts than this, it still visits them all, but goes no further back. */
  readonly limit?: number;
  /** The state of the starting facts. */
  readonly initial?: State;
}

export interface Visit<D extends Domain, State> {
  readonly fact: Fact;
  /** What was given to `follow` when the fact was first reached. */
  readonly state: State;
  /** How many facts the walk had reached when this visit began. */
  readonly reachedCount: number;
  /** If so, `follow` does nothing. */
  readonly isPastLimit: boolean;
  /** The fact's derivations that hold, the oldest first. */
  derivations(): Derivation<D>[];
  /** Queues a visit to an earlier fact, unless it has been reached already. Returns whether it did. */
  follow(earlier: Fact, state: State): boolean;
}

/** Visits each of `starts`, and then, breadth first and once each, the facts that the caller chooses to follow. */
export function* walkBack<D extends Domain, State = void>(
  graph: FactGraph<D>,
  starts: readonly Fact[],
  { holds, limit = Infinity, initial }: WalkOptions<State>,
): Generator<Visit<D, State>> {
  const reached = new Set(starts);
  const queue = starts.map((fact) => ({ fact, state: initial as State }));
  for (const { fact, state } of queue) {
    const isPastLimit = reached.size > limit;
    const derivations = (): Derivation<D>[] => graph.derivationsOf(fact, holds);
    const follow = (earlier: Fact, next: State): boolean => {
      if (isPastLimit || reached.has(earlier)) return false;
      reached.add(earlier);
      queue.push({ fact: earlier, state: next });
      return true;
    };
    yield { fact, state, reachedCount: reached.size, isPastLimit, derivations, follow };
  }
}

/** The fact itself if it is about a value. Otherwise the nearest facts behind it that are, at most `depth` steps back. */
export function valueFactsIn<D extends Domain>(
  graph: FactGraph<D>,
  fact: Fact,
  holds: (fact: Fact) => boolean,
  depth: number,
): Fact[] {
  if (graph.valueIn(fact) !== undefined) return [fact];
  if (depth === 0) return [];
  return graph
    .derivationsOf(fact, holds)
    .flatMap(({ carrier, premise }) =>
      [carrier, premise].flatMap((each) => valueFactsIn(graph, each, holds, depth - 1)),
    );
}

const PROVED = 1;
const UNPROVED = 2;

/**
 * Decides on demand whether a fact follows from given ones, by a depth-first search that remembers its answers.
 * Unlike `Consequences`, it may miss a fact that lies on a cycle or deeper than `maxDepth`.
 */
export class BackwardSearch<D extends Domain> {
  /** By fact: 0 where it has not been searched. */
  private verdicts: Uint8Array;
  private depth = 0;

  /** `given` answers for the facts that need no search, and is undefined for the rest. */
  constructor(
    private readonly graph: FactGraph<D>,
    private readonly maxDepth: number,
    private readonly given: (fact: Fact) => boolean | undefined,
  ) {
    this.verdicts = new Uint8Array(graph.factEnd);
  }

  holds(fact: Fact): boolean {
    const given = this.given(fact);
    if (given !== undefined) return given;
    if (fact >= this.verdicts.length) this.grow();
    if (this.verdicts[fact] !== 0) return this.verdicts[fact] === PROVED;
    if (this.depth > this.maxDepth) return false;
    // Set first, so that a fact cannot prove itself through a cycle.
    this.verdicts[fact] = UNPROVED;
    this.depth++;
    const holds = this.isDerivable(fact);
    this.depth--;
    if (holds) this.verdicts[fact] = PROVED;
    return holds;
  }

  /** Whether one of the fact's derivations holds, whatever `given` says of the fact itself. */
  isDerivable(fact: Fact): boolean {
    const { graph } = this;
    for (let step = graph.firstDerivation(fact); step !== 0; step = graph.nextDerivation(step))
      if (this.holds(graph.carrierOf(step)) && this.holds(graph.premiseOf(step))) return true;
    return false;
  }

  private grow(): void {
    const known = this.verdicts;
    this.verdicts = new Uint8Array(2 * this.graph.factEnd);
    this.verdicts.set(known);
  }
}
