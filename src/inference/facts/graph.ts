// The graph of facts: every fact, with every way to derive it.

import type { Derivation, Domain, Fact, FactSet } from "./model.js";
import { Rows } from "./rows.js";

const FACT = { first: 0, last: 1, firstUse: 2, nextHeld: 3, mark: 4, width: 5 } as const;
const DERIVATION = { carrier: 0, premise: 1, conclusion: 2, next: 3, nextUse: 4, width: 5 } as const;
/** A fact's mark is 0, this for an arrival, or this plus the position (from 1) of its option. */
const ARRIVAL = 1;

/** A derivation's number. 0 means none, and so ends a list of them. */
export type DerivationRow = number;

export class FactGraph<D extends Domain> {
  private readonly facts = new Rows(FACT.width);
  private readonly derivations = new Rows(DERIVATION.width);
  private readonly values: (D["value"] | undefined)[] = [undefined];
  private readonly origins: (D["origin"] | undefined)[] = [undefined];
  /** In the order that they were made. */
  readonly options: D["option"][] = [];
  /** The fact that needs no derivation. */
  readonly always = this.fact();

  /** One more than the newest fact. */
  get factEnd(): number {
    return this.facts.end;
  }

  get derivationEnd(): number {
    return this.derivations.end;
  }

  fact(value?: D["value"]): Fact {
    this.values.push(value);
    return this.facts.add() as Fact;
  }

  /** Adds a derivation, unless it repeats the fact's last one. Returns the fact. */
  derive(fact: Fact, carrier: Fact, origin?: D["origin"], premise = this.always): Fact {
    const { facts, derivations: steps } = this;
    const last = facts.get(fact, FACT.last);
    if (this.carrierOf(last) === carrier && this.premiseOf(last) === premise && this.origins[last] === origin)
      return fact;
    const row = steps.add();
    this.origins.push(origin);
    steps.set(row, DERIVATION.carrier, carrier);
    steps.set(row, DERIVATION.premise, premise);
    steps.set(row, DERIVATION.conclusion, fact);
    steps.set(row, DERIVATION.nextUse, facts.get(carrier, FACT.firstUse));
    facts.set(carrier, FACT.firstUse, row);
    if (last === 0) facts.set(fact, FACT.first, row);
    else steps.set(last, DERIVATION.next, row);
    facts.set(fact, FACT.last, row);
    return fact;
  }

  /** A fact that holds when both of these do. */
  both(carrier: Fact, premise: Fact): Fact {
    if (premise === this.always || premise === carrier) return carrier;
    return carrier === this.always ? premise : this.derive(this.fact(), carrier, undefined, premise);
  }

  /** Undefined for a fact that is not about a value. */
  valueIn(fact: Fact): D["value"] | undefined {
    return this.values[fact];
  }

  addOption(option: D["option"]): void {
    this.facts.set(option.fact, FACT.mark, this.options.push(option) + ARRIVAL);
  }

  /** The option, if the fact says that one is chosen. */
  optionOf(fact: Fact): D["option"] | undefined {
    const mark = this.facts.get(fact, FACT.mark);
    return mark > ARRIVAL ? this.options[mark - ARRIVAL - 1] : undefined;
  }

  markArrival(fact: Fact): void {
    this.facts.set(fact, FACT.mark, ARRIVAL);
  }

  /** Whether the fact says that a value arrives in a slot. */
  isArrival(fact: Fact): boolean {
    return this.facts.get(fact, FACT.mark) === ARRIVAL;
  }

  isDerived(fact: Fact): boolean {
    return this.firstDerivation(fact) !== 0;
  }

  /** The oldest first. With `holds`, only those whose carrier and premise both hold. */
  derivationsOf(fact: Fact, holds?: (fact: Fact) => boolean): Derivation<D>[] {
    const derivations: Derivation<D>[] = [];
    for (let row = this.firstDerivation(fact); row !== 0; row = this.nextDerivation(row)) {
      const carrier = this.carrierOf(row);
      const premise = this.premiseOf(row);
      if (!holds || (holds(carrier) && holds(premise)))
        derivations.push({ carrier, premise, origin: this.origins[row] });
    }
    return derivations;
  }

  /** Where a fact's value comes from: the origin of each derivation whose carrier is among `carriers`. */
  originsOf(fact: Fact, carriers: FactSet): NonNullable<D["origin"]>[] {
    return this.derivationsOf(fact).flatMap(({ carrier, origin }) => (origin && carriers.has(carrier) ? [origin] : []));
  }

  // Loops over the whole graph use these accessors, which allocate nothing.

  firstDerivation(fact: Fact): DerivationRow {
    return this.facts.get(fact, FACT.first);
  }

  /** The next derivation of the same fact. */
  nextDerivation(row: DerivationRow): DerivationRow {
    return this.derivations.get(row, DERIVATION.next);
  }

  /** The first of the derivations whose carrier is this fact. */
  firstUse(fact: Fact): DerivationRow {
    return this.facts.get(fact, FACT.firstUse);
  }

  nextUse(row: DerivationRow): DerivationRow {
    return this.derivations.get(row, DERIVATION.nextUse);
  }

  carrierOf(row: DerivationRow): Fact {
    return this.derivations.get(row, DERIVATION.carrier) as Fact;
  }

  premiseOf(row: DerivationRow): Fact {
    return this.derivations.get(row, DERIVATION.premise) as Fact;
  }

  conclusionOf(row: DerivationRow): Fact {
    return this.derivations.get(row, DERIVATION.conclusion) as Fact;
  }

  originOf(row: DerivationRow): D["origin"] | undefined {
    return this.origins[row];
  }

  /** The facts of one holder form a linked list, which 0 ends. */
  protected nextHeld(fact: Fact): Fact {
    return this.facts.get(fact, FACT.nextHeld) as Fact;
  }

  protected holdAfter(earlier: Fact, fact: Fact): void {
    this.facts.set(earlier, FACT.nextHeld, fact);
  }
}
