// Facts, and the worklist that spreads them.
// Invariant: propagation never picks a type. Each fact keeps its derivations, so the solver learns what it depends on.

import { EMPTY, extended } from "../common/lists.js";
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
  derivations: readonly Derivation[] = EMPTY;
  /** It holds where any one of these does. Filled in after propagation. */
  guards: readonly Guard[] = EMPTY;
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
  readonly visit: Listener;
  readonly premise: Fact;
  /** The body whose rule it belongs to. */
  readonly body: Body | undefined;
}

export class Variable {
  readonly cell: CellType;
  readonly values = new Map<Type, Fact>();
  listeners: readonly Subscription[] = EMPTY;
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
  /** Each fact that a subscription has yet to hear of, in two arrays as pairs would be garbage. */
  private hearers: Subscription[] = [];
  private news: Fact[] = [];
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
      fact.derivations = extended(fact.derivations, { carrier, premise, origin });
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
    for (const subscription of variable.listeners) this.tell(subscription, fact);
  }

  /** Visits each alternative of a type: the members of a union, and whatever a cell holds, now or later. */
  each(type: Type, premise: Fact, visit: Listener): void {
    if (type.kind === "union") for (const member of type.members) this.each(member, premise, visit);
    else if (type.kind === "cell") {
      const variable = this.variableOf(type);
      const subscription = { visit, premise, body: this.current };
      variable.listeners = extended(variable.listeners, subscription);
      for (const fact of variable.values.values()) this.tell(subscription, fact);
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
    while (this.news.length > 0 || this.postponed.length > 0) {
      const { hearers, news, postponed } = this;
      if (news.length > 0) {
        [this.hearers, this.news] = [[], []];
        news.forEach((fact, index) => {
          const { visit, premise, body } = hearers[index]!;
          this.within(body, () => visit(fact.type!, this.both(fact, premise)));
        });
      } else {
        this.postponed = [];
        for (const work of postponed) work();
      }
    }
  }

  private tell(subscription: Subscription, fact: Fact): void {
    this.hearers.push(subscription);
    this.news.push(fact);
  }
}
