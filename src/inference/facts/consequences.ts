// Forward chaining: finds the facts that follow from some assumed ones, in time proportional to their derivations.

import type { FactGraph, DerivationRow } from "./graph.js";
import type { Domain, Fact, FactSet } from "./model.js";

const UNDECIDED = 0;
const HOLDS = 1;
const BLOCKED = 2;

/** A view of the states. It never has a fact that was made after them. */
class FoundFacts implements FactSet {
  constructor(private readonly states: Uint8Array) {}

  has(fact: Fact): boolean {
    return fact < this.states.length && this.states[fact] === HOLDS;
  }
}

/** A derivation whose carrier holds waits in a linked list of its premise, until that holds too. */
export class Consequences<D extends Domain> {
  /** It grows with each assumption. Keeping it does not keep the graph or the waiting lists in memory. */
  readonly found: FactSet;
  private readonly states: Uint8Array;
  private readonly firstWaiting: Int32Array;
  private readonly nextWaiting: Int32Array;

  /** A blocked fact holds only if it is assumed. A derivation for which `isLeftOut` is true is ignored. */
  constructor(
    private readonly graph: FactGraph<D>,
    blocked: Iterable<{ readonly fact: Fact }>,
    private readonly isLeftOut?: (fact: Fact, row: DerivationRow) => boolean,
  ) {
    this.states = new Uint8Array(graph.factEnd);
    this.found = new FoundFacts(this.states);
    this.firstWaiting = new Int32Array(graph.factEnd);
    this.nextWaiting = new Int32Array(graph.derivationEnd);
    for (const { fact } of blocked) this.states[fact] = BLOCKED;
  }

  /** `onFound` gets each fact that newly holds. */
  assume(assumed: Fact, onFound?: (fact: Fact) => void): void {
    const { graph, states, firstWaiting, nextWaiting } = this;
    if (states[assumed] === HOLDS) return;
    states[assumed] = HOLDS;
    for (const fresh = [assumed]; fresh.length > 0;) {
      const fact = fresh.pop()!;
      onFound?.(fact);
      for (let row = firstWaiting[fact]!; row !== 0; row = nextWaiting[row]!) this.conclude(row, fresh);
      for (let row = graph.firstUse(fact); row !== 0; row = graph.nextUse(row)) {
        const premise = graph.premiseOf(row);
        if (states[premise] === HOLDS) this.conclude(row, fresh);
        else {
          nextWaiting[row] = firstWaiting[premise]!;
          firstWaiting[premise] = row;
        }
      }
    }
  }

  private conclude(row: DerivationRow, fresh: Fact[]): void {
    const fact = this.graph.conclusionOf(row);
    if (this.states[fact] !== UNDECIDED || this.isLeftOut?.(fact, row)) return;
    this.states[fact] = HOLDS;
    fresh.push(fact);
  }
}
