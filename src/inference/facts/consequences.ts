// The facts that follow from some assumed ones, in time proportional to their derivations.

import type { FactGraph, DerivationRow } from "./graph.js";
import type { Domain, Fact, FactSet } from "./model.js";

const OPEN = 0;
const HOLDS = 1;
const BARRED = 2;

/** A fact that is made later is not in it. */
class Truths implements FactSet {
  constructor(private readonly states: Uint8Array) {}

  has(fact: Fact): boolean {
    return fact < this.states.length && this.states[fact] === HOLDS;
  }
}

/** A step whose carrier holds waits for its premise, in a linked list of that fact. */
export class Consequences<D extends Domain> {
  /** It grows with each assumption, and keeps nothing else alive. */
  readonly found: FactSet;
  private readonly states: Uint8Array;
  private readonly firstWaiting: Int32Array;
  private readonly nextWaiting: Int32Array;

  /** A barred fact holds only where it is assumed, and a step that is left out gives nothing. */
  constructor(
    private readonly graph: FactGraph<D>,
    barred: Iterable<{ readonly fact: Fact }>,
    private readonly isLeftOut?: (fact: Fact, step: DerivationRow) => boolean,
  ) {
    this.states = new Uint8Array(graph.factEnd);
    this.found = new Truths(this.states);
    this.firstWaiting = new Int32Array(graph.factEnd);
    this.nextWaiting = new Int32Array(graph.derivationEnd);
    for (const { fact } of barred) this.states[fact] = BARRED;
  }

  /** `onFound` gets each fact that newly holds. */
  assume(assumed: Fact, onFound?: (fact: Fact) => void): void {
    const { graph, states, firstWaiting, nextWaiting } = this;
    if (states[assumed] === HOLDS) return;
    states[assumed] = HOLDS;
    for (const fresh = [assumed]; fresh.length > 0;) {
      const fact = fresh.pop()!;
      onFound?.(fact);
      for (let step = firstWaiting[fact]!; step !== 0; step = nextWaiting[step]!) this.conclude(step, fresh);
      for (let step = graph.firstUse(fact); step !== 0; step = graph.nextUse(step)) {
        const premise = graph.premiseOf(step);
        if (states[premise] === HOLDS) this.conclude(step, fresh);
        else {
          nextWaiting[step] = firstWaiting[premise]!;
          firstWaiting[premise] = step;
        }
      }
    }
  }

  private conclude(step: DerivationRow, fresh: Fact[]): void {
    const fact = this.graph.conclusionOf(step);
    if (this.states[fact] !== OPEN || this.isLeftOut?.(fact, step)) return;
    this.states[fact] = HOLDS;
    fresh.push(fact);
  }
}
