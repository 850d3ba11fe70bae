// The worklist that spreads facts.
// Invariant: it never picks a value. Each fact keeps its derivations, so the solver learns what it depends on.

import { EMPTY, extended } from "../common/lists.js";
import { type Domain, Fact } from "./model.js";

export type Listener<D extends Domain> = (value: D["value"], fact: Fact<D>) => void;

interface Subscription<D extends Domain> {
  readonly visit: Listener<D>;
  readonly premise: Fact<D>;
  readonly owner: D["owner"] | undefined;
}

/** Holds each value once, with the fact that it does. */
export class Holder<D extends Domain> {
  readonly values = new Map<D["value"], Fact<D>>();
  listeners: readonly Subscription<D>[] = EMPTY;
}

export class FactStore<D extends Domain> {
  readonly facts: Fact<D>[] = [];
  readonly always = this.fact();
  /** The owners whose work threw, with the error. The rest goes on without them. */
  readonly breakdowns = new Map<D["owner"], unknown>();
  private current: D["owner"] | undefined;
  /** Each fact that a subscription has yet to hear of, in two arrays as pairs would be garbage. */
  private hearers: Subscription<D>[] = [];
  private news: Fact<D>[] = [];
  private postponed: (() => void)[] = [];

  fact(value?: D["value"]): Fact<D> {
    const fact = new Fact<D>(this.facts.length, value);
    this.facts.push(fact);
    return fact;
  }

  derive(fact: Fact<D>, carrier: Fact<D>, origin?: D["origin"], premise = this.always): Fact<D> {
    const last = fact.derivations.at(-1);
    if (last?.carrier !== carrier || last.premise !== premise || last.origin !== origin)
      fact.derivations = extended(fact.derivations, { carrier, premise, origin });
    return fact;
  }

  both(carrier: Fact<D>, premise: Fact<D>): Fact<D> {
    if (premise === this.always || premise === carrier) return carrier;
    return carrier === this.always ? premise : this.derive(this.fact(), carrier, undefined, premise);
  }

  /** Gives a holder one more value, or one more reason for a value that it has. */
  put(holder: Holder<D>, value: D["value"], carrier: Fact<D>, origin?: D["origin"], premise = this.always): void {
    const known = holder.values.get(value);
    const fact = this.derive(known ?? this.fact(value), carrier, origin, premise);
    if (!known) this.publish(holder, value, fact);
  }

  publish(holder: Holder<D>, value: D["value"], fact: Fact<D>): void {
    holder.values.set(value, fact);
    for (const subscription of holder.listeners) this.tell(subscription, fact);
  }

  /** Once `run` gets to it, visits each value that the holder has, now or later, under the premise. */
  subscribe(holder: Holder<D>, premise: Fact<D>, visit: Listener<D>): void {
    const subscription = { visit, premise, owner: this.current };
    holder.listeners = extended(holder.listeners, subscription);
    for (const fact of holder.values.values()) this.tell(subscription, fact);
  }

  /** For work that does better once nothing else is left to do. */
  postpone(work: () => void): void {
    const owner = this.current;
    this.postponed.push(() => this.within(owner, work));
  }

  /** Does work on behalf of an owner, which alone pays if it fails. */
  within(owner: D["owner"] | undefined, work: () => void): void {
    const before = this.current;
    this.current = owner;
    try {
      work();
    } catch (error) {
      if (!owner) throw error;
      this.breakdowns.set(owner, error);
    } finally {
      this.current = before;
    }
  }

  run(): void {
    while (this.news.length > 0 || this.postponed.length > 0) {
      const { hearers, news, postponed } = this;
      if (news.length > 0) {
        [this.hearers, this.news] = [[], []];
        news.forEach((fact, index) => {
          const { visit, premise, owner } = hearers[index]!;
          this.within(owner, () => visit(fact.value, this.both(fact, premise)));
        });
      } else {
        this.postponed = [];
        for (const work of postponed) work();
      }
    }
  }

  private tell(subscription: Subscription<D>, fact: Fact<D>): void {
    this.hearers.push(subscription);
    this.news.push(fact);
  }
}
