// Facts, and the worklist that spreads them.
// Invariant: propagation never picks a type. Each fact keeps its derivations, so the solver learns what it depends on.

import type { Body, Origin } from "../constraints/model.js";
import { newCell, UNKNOWN } from "../types/factory.js";
import type { CellType, Type } from "../types/model.js";
import type { Option, Slot } from "./slots.js";

export interface Derivation {
  /** The fact that carries the value. */
  readonly carrier: Fact;
  readonly premise: Fact;
  readonly origin: Origin | undefined;
}

/** Options that are all chosen, in order of id. */
export type Guard = readonly Option[];

/** Something that holds under some choices: a variable has a type, or one variable flows into another. */
export class Fact {
  readonly derivations: Derivation[] = [];
  /** It holds where any one of these does. Filled in after propagation. */
  guards: readonly Guard[] = [];
  /** It is that a value arrives in a slot. */
  isArrival = false;

  constructor(
    readonly id: number,
    readonly type?: Type,
    /** Set where the fact is that an option is chosen. */
    public option?: Option,
  ) {}
}

export interface FactSet {
  has(fact: Fact): boolean;
}

export type Listener = (type: Type, fact: Fact) => void;

interface Subscription {
  readonly listener: Listener;
  /** The body whose rule it belongs to. */
  readonly body: Body | undefined;
}

export class Variable {
  readonly cell: CellType;
  readonly values = new Map<Type, Fact>();
  readonly listeners: Subscription[] = [];
  /** The flows out of it, by target. */
  edges: Map<Variable, Fact> | undefined;
  slot: Slot | undefined;
  probes = 0;

  constructor(id: number) {
    this.cell = newCell(id);
  }
}

/** Past this many types a variable is as good as Unknown. */
const MAX_VALUES = 24;
/** How many slots one variable reports its demands to. */
const MAX_PROBES = 4;

export class FactStore {
  readonly facts: Fact[] = [];
  readonly variables: Variable[] = [];
  readonly always = this.fact();
  /** Bodies in which a rule of ours broke down. The rest of the program goes on without them. */
  readonly brokenBodies = new Map<Body, unknown>();
  private current: Body | undefined;
  private queue: (readonly [Subscription, Type, Fact])[] = [];
  private postponed: (() => void)[] = [];

  fact(type?: Type): Fact {
    const fact = new Fact(this.facts.length, type);
    this.facts.push(fact);
    return fact;
  }

  variable(): Variable {
    const variable = new Variable(this.variables.length);
    this.variables.push(variable);
    return variable;
  }

  variableOf(cell: CellType): Variable {
    return this.variables[cell.variable]!;
  }

  derive(fact: Fact, carrier: Fact, origin?: Origin, premise = this.always): Fact {
    const last = fact.derivations.at(-1);
    if (last?.carrier !== carrier || last.premise !== premise || last.origin !== origin)
      fact.derivations.push({ carrier, premise, origin });
    return fact;
  }

  both(carrier: Fact, premise: Fact): Fact {
    if (premise === this.always || premise === carrier) return carrier;
    return carrier === this.always ? premise : this.derive(this.fact(), carrier, undefined, premise);
  }

  /** Gives a plain variable one more type. */
  hold(variable: Variable, type: Type, carrier: Fact, origin?: Origin, premise = this.always): void {
    const isProbe = type.kind === "unknown" && type.source !== undefined;
    if (!variable.values.has(type) && (isProbe ? variable.probes++ >= MAX_PROBES : variable.values.size >= MAX_VALUES))
      type = UNKNOWN;
    const known = variable.values.get(type);
    const fact = this.derive(known ?? this.fact(type), carrier, origin, premise);
    if (!known) this.publish(variable, type, fact);
  }

  publish(variable: Variable, type: Type, fact: Fact): void {
    variable.values.set(type, fact);
    for (const listener of variable.listeners) this.queue.push([listener, type, fact]);
  }

  /** Visits each alternative of a type: the members of a union, and whatever a cell holds, now or later. */
  each(type: Type, premise: Fact, visit: Listener): void {
    if (type.kind === "union") for (const member of type.members) this.each(member, premise, visit);
    else if (type.kind === "cell") {
      const variable = this.variableOf(type);
      const listener: Listener =
        premise === this.always ? visit : (value, fact) => visit(value, this.both(fact, premise));
      const subscription = { listener, body: this.current };
      variable.listeners.push(subscription);
      for (const [value, fact] of variable.values) this.queue.push([subscription, value, fact]);
    } else if (type.kind !== "never") visit(type, premise);
  }

  /** For work that looks inside containers, and so does better once they have filled. */
  postpone(work: () => void): void {
    const body = this.current;
    this.postponed.push(() => this.within(body, work));
  }

  /** Does work on behalf of a body, which alone pays if it fails. */
  within(body: Body | undefined, work: () => void): void {
    const before = this.current;
    this.current = body;
    try {
      work();
    } catch (error) {
      if (!body) throw error;
      this.brokenBodies.set(body, error);
    } finally {
      this.current = before;
    }
  }

  run(): void {
    while (this.queue.length > 0 || this.postponed.length > 0) {
      const { queue, postponed } = this;
      if (queue.length > 0) {
        this.queue = [];
        for (const [{ listener, body }, type, fact] of queue) this.within(body, () => listener(type, fact));
      } else {
        this.postponed = [];
        for (const work of postponed) work();
      }
    }
  }
}
