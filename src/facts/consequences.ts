// The facts that follow from some assumed ones, in time proportional to their derivations.

import type { Domain, Fact, FactSet } from "./model.js";

const END = -1;

/** Each derivation waits on one of its two facts at a time, in a linked list of that fact. */
export class Consequences<D extends Domain> implements FactSet<D> {
  private readonly holds: Uint8Array;
  private readonly firstWaiting: Int32Array;
  private readonly nextWaiting: Int32Array;
  private readonly premises: Int32Array;
  private readonly conclusions: Int32Array;

  /** A barred fact holds only where it is assumed, and a derivation that is left out gives nothing. */
  constructor(
    facts: readonly Fact<D>[],
    isBarred: (fact: Fact<D>) => boolean,
    isLeftOut?: (fact: Fact<D>, origin: D["origin"]) => boolean,
  ) {
    const count = facts.reduce((sum, { derivations }) => sum + derivations.length, 0);
    this.holds = new Uint8Array(facts.length);
    this.firstWaiting = new Int32Array(facts.length).fill(END);
    this.nextWaiting = new Int32Array(count);
    this.premises = new Int32Array(count);
    this.conclusions = new Int32Array(count);
    let derivation = 0;
    for (const fact of facts) {
      if (isBarred(fact)) continue;
      for (const { carrier, premise, origin } of fact.derivations) {
        if (origin && isLeftOut?.(fact, origin)) continue;
        this.premises[derivation] = premise.id;
        this.conclusions[derivation] = fact.id;
        this.wait(derivation++, carrier.id);
      }
    }
  }

  has({ id }: Fact<D>): boolean {
    return this.holds[id] === 1;
  }

  /** `onFound` gets the id of each fact that newly holds. */
  assume({ id }: Fact<D>, onFound?: (id: number) => void): void {
    for (const found = [id]; found.length > 0;) {
      const fact = found.pop()!;
      if (this.holds[fact]) continue;
      this.holds[fact] = 1;
      onFound?.(fact);
      for (let derivation = this.firstWaiting[fact]!; derivation !== END;) {
        const next = this.nextWaiting[derivation]!;
        const premise = this.premises[derivation]!;
        if (this.holds[premise]) found.push(this.conclusions[derivation]!);
        else this.wait(derivation, premise);
        derivation = next;
      }
    }
  }

  private wait(derivation: number, fact: number): void {
    this.nextWaiting[derivation] = this.firstWaiting[fact]!;
    this.firstWaiting[fact] = derivation;
  }
}
