// The worklist that spreads facts.
// Invariant: it never picks a value. Each fact keeps its derivations, so the solver learns what it depends on.

import { FactGraph } from "./graph.js";
import type { Domain, Fact } from "./model.js";

export type Listener<D extends Domain> = (value: D["value"], fact: Fact) => void;

export interface Subscription<D extends Domain> {
  readonly owner: D["owner"] | undefined;
  /** The next subscription to the same holder. The list is circular. */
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

/** A set of values, such as a variable's. Each is kept as the fact that the holder has it. */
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
  readonly internalErrors = new Map<D["owner"], unknown>();
  protected current: D["owner"] | undefined;
  /** The worklist: which subscription is yet to be notified of which fact. Two arrays avoid allocating pairs. */
  private pendingSubscriptions: Subscription<D>[] = [];
  private pendingFacts: Fact[] = [];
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

  /** Adds a value to a holder, or another derivation of a value that it has. */
  put(holder: Holder<D>, value: D["value"], carrier: Fact, origin?: D["origin"], premise = this.always): void {
    const known = this.find(holder, value);
    const fact = this.derive(known ?? this.fact(value), carrier, origin, premise);
    if (!known) this.publish(holder, fact);
  }

  /** Adds the fact to the holder and notifies its subscriptions. The holder must not have that value yet. */
  publish(holder: Holder<D>, fact: Fact): void {
    if (holder.isEmpty) holder.first = fact;
    else this.holdAfter(holder.last, fact);
    holder.last = fact;
    const last = holder.lastSubscription;
    for (let each = last?.next; each; each = each === last ? undefined : each.next) this.enqueue(each, fact);
  }

  /**
   * Has `run` call `visit` for each present and future value of the holder. The fact that it gets includes `premise`.
   */
  subscribe(holder: Holder<D>, premise: Fact, visit: Listener<D>): void {
    this.addSubscription(holder, new CallbackSubscription(this.current, premise, visit));
  }

  protected addSubscription(holder: Holder<D>, subscription: Subscription<D>): void {
    const last = holder.lastSubscription ?? subscription;
    subscription.next = last.next;
    last.next = holder.lastSubscription = subscription;
    for (let fact = holder.first; fact !== 0; fact = this.nextHeld(fact)) this.enqueue(subscription, fact);
  }

  /** Delays work until the worklist is empty, when more values are known. */
  postpone(work: () => void): void {
    const owner = this.current;
    this.postponed.push(() => this.within(owner, work));
  }

  /** Runs work for an owner. An error is recorded against that owner, and thrown only if there is none. */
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
    while (this.pendingFacts.length > 0 || this.postponed.length > 0) {
      const { pendingSubscriptions, pendingFacts, postponed } = this;
      if (pendingFacts.length > 0) {
        [this.pendingSubscriptions, this.pendingFacts] = [[], []];
        for (let index = 0; index < pendingFacts.length; index++)
          this.deliver(pendingSubscriptions[index]!, pendingFacts[index]!);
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
    this.internalErrors.set(owner, error);
  }

  private enqueue(subscription: Subscription<D>, fact: Fact): void {
    this.pendingSubscriptions.push(subscription);
    this.pendingFacts.push(fact);
  }
}
