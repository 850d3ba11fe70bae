// The worklist that spreads facts.
// Invariant: it never picks a value. Each fact keeps its derivations, so the solver learns what it depends on.

import { FactGraph } from "./graph.js";
import type { Domain, Fact } from "./model.js";

export type Listener<D extends Domain> = (value: D["value"], fact: Fact) => void;

export interface Subscription<D extends Domain> {
  readonly owner: D["owner"] | undefined;
  /** The next of the same holder. The last leads back to the first. */
  next: Subscription<D> | undefined;
  notify(store: FactStore<D>, fact: Fact): void;
}

class CallbackSubscription<D extends Domain> implements Subscription<D> {
  next: Subscription<D> | undefined;

  constructor(
    readonly owner: D["owner"] | undefined,
    private readonly premise: Fact,
    private readonly visit: Listener<D>,
  ) {}

  notify(store: FactStore<D>, fact: Fact): void {
    this.visit(store.valueIn(fact), store.both(fact, this.premise));
  }
}

/** Holds each value once, with the fact that it does. */
export class Holder<D extends Domain> {
  first = 0 as Fact;
  last = 0 as Fact;
  lastSubscription: Subscription<D> | undefined;

  get isEmpty(): boolean {
    return this.first === 0;
  }
}

export class FactStore<D extends Domain> extends FactGraph<D> {
  /** The owners whose work threw, with the error. The rest goes on without them. */
  readonly breakdowns = new Map<D["owner"], unknown>();
  protected current: D["owner"] | undefined;
  /** Each fact that a subscription has yet to hear of, in two arrays as pairs would be garbage. */
  private hearers: Subscription<D>[] = [];
  private news: Fact[] = [];
  private postponed: (() => void)[] = [];

  /** The fact that a holder has this value. */
  find(holder: Holder<D>, value: D["value"]): Fact | undefined {
    for (let fact = holder.first; fact !== 0; fact = this.nextHeld(fact)) if (this.valueIn(fact) === value) return fact;
    return undefined;
  }

  /** The facts of its values, the oldest first. */
  heldBy(holder: Holder<D>): Fact[] {
    const facts: Fact[] = [];
    for (let fact = holder.first; fact !== 0; fact = this.nextHeld(fact)) facts.push(fact);
    return facts;
  }

  /** Gives a holder one more value, or one more reason for a value that it has. */
  put(holder: Holder<D>, value: D["value"], carrier: Fact, origin?: D["origin"], premise = this.always): void {
    const known = this.find(holder, value);
    const fact = this.derive(known ?? this.fact(value), carrier, origin, premise);
    if (!known) this.publish(holder, fact);
  }

  /** The fact is about a value that the holder lacks. */
  publish(holder: Holder<D>, fact: Fact): void {
    if (holder.isEmpty) holder.first = fact;
    else this.holdAfter(holder.last, fact);
    holder.last = fact;
    const last = holder.lastSubscription;
    for (let each = last?.next; each; each = each === last ? undefined : each.next) this.enqueue(each, fact);
  }

  /** Once `run` gets to it, visits each value that the holder has, now or later, under the premise. */
  subscribe(holder: Holder<D>, premise: Fact, visit: Listener<D>): void {
    this.addSubscription(holder, new CallbackSubscription(this.current, premise, visit));
  }

  protected addSubscription(holder: Holder<D>, subscription: Subscription<D>): void {
    const last = holder.lastSubscription ?? subscription;
    subscription.next = last.next;
    last.next = holder.lastSubscription = subscription;
    for (let fact = holder.first; fact !== 0; fact = this.nextHeld(fact)) this.enqueue(subscription, fact);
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
      this.recordError(owner, error);
    } finally {
      this.current = before;
    }
  }

  run(): void {
    while (this.news.length > 0 || this.postponed.length > 0) {
      const { hearers, news, postponed } = this;
      if (news.length > 0) {
        [this.hearers, this.news] = [[], []];
        for (let index = 0; index < news.length; index++) this.deliver(hearers[index]!, news[index]!);
      } else {
        this.postponed = [];
        for (const work of postponed) work();
      }
    }
  }

  private deliver(subscription: Subscription<D>, fact: Fact): void {
    const before = this.current;
    this.current = subscription.owner;
    try {
      subscription.notify(this, fact);
    } catch (error) {
      this.recordError(subscription.owner, error);
    } finally {
      this.current = before;
    }
  }

  private recordError(owner: D["owner"] | undefined, error: unknown): void {
    if (!owner) throw error;
    this.breakdowns.set(owner, error);
  }

  private enqueue(subscription: Subscription<D>, fact: Fact): void {
    this.hearers.push(subscription);
    this.news.push(fact);
  }
}
