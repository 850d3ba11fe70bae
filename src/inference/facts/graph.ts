// Every fact with every way to derive it.

import type { Derivation, Domain, Fact, FactSet } from "./model.js";
import { Rows } from "./rows.js";

const FACT = { first: 0, last: 1, firstUse: 2, nextHeld: 3, mark: 4, width: 5 } as const;
const DERIVATION = { carrier: 0, premise: 1, conclusion: 2, next: 3, nextUse: 4, width: 5 } as const;
/** Any larger mark is that of an option. */
const ARRIVAL = 1;

/** A derivation, as its row. 0 ends a list of them. */
export type DerivationRow = number;

export class FactGraph<D extends Domain> {
  private readonly facts = new Rows(FACT.width);
  private readonly derivations = new Rows(DERIVATION.width);
  private readonly values: (D["value"] | undefined)[] = [undefined];
  private readonly origins: (D["origin"] | undefined)[] = [undefined];
  /** In the order that they were made. */
  readonly options: D["option"][] = [];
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

  derive(fact: Fact, carrier: Fact, origin?: D["origin"], premise = this.always): Fact {
    const { facts, derivations: steps } = this;
    const last = facts.get(fact, FACT.last);
    if (this.carrierOf(last) === carrier && this.premiseOf(last) === premise && this.origins[last] === origin)
      return fact;
    const step = steps.add();
    this.origins.push(origin);
    steps.set(step, DERIVATION.carrier, carrier);
    steps.set(step, DERIVATION.premise, premise);
    steps.set(step, DERIVATION.conclusion, fact);
    steps.set(step, DERIVATION.nextUse, facts.get(carrier, FACT.firstUse));
    facts.set(carrier, FACT.firstUse, step);
    if (last === 0) facts.set(fact, FACT.first, step);
    else steps.set(last, DERIVATION.next, step);
    facts.set(fact, FACT.last, step);
    return fact;
  }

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

  /** Where the fact is that an option is chosen. */
  optionOf(fact: Fact): D["option"] | undefined {
    const mark = this.facts.get(fact, FACT.mark);
    return mark > ARRIVAL ? this.options[mark - ARRIVAL - 1] : undefined;
  }

  markArrival(fact: Fact): void {
    this.facts.set(fact, FACT.mark, ARRIVAL);
  }

  /** Whether it is that a value arrives in a slot. */
  isArrival(fact: Fact): boolean {
    return this.facts.get(fact, FACT.mark) === ARRIVAL;
  }

  isDerived(fact: Fact): boolean {
    return this.firstDerivation(fact) !== 0;
  }

  /** The oldest first. With `holds`, only those whose carrier and premise both hold. */
  derivationsOf(fact: Fact, holds?: (fact: Fact) => boolean): Derivation<D>[] {
    const derivations: Derivation<D>[] = [];
    for (let step = this.firstDerivation(fact); step !== 0; step = this.nextDerivation(step)) {
      const carrier = this.carrierOf(step);
      const premise = this.premiseOf(step);
      if (!holds || (holds(carrier) && holds(premise)))
        derivations.push({ carrier, premise, origin: this.origins[step] });
    }
    return derivations;
  }

  /** Where a fact's value comes from: the origin of each derivation whose carrier is among `carriers`. */
  originsOf(fact: Fact, carriers: FactSet): NonNullable<D["origin"]>[] {
    return this.derivationsOf(fact).flatMap(({ carrier, origin }) => (origin && carriers.has(carrier) ? [origin] : []));
  }

  // What visits all the facts goes by steps, which makes no garbage.

  firstDerivation(fact: Fact): DerivationRow {
    return this.facts.get(fact, FACT.first);
  }

  /** The next that gives the same fact. */
  nextDerivation(step: DerivationRow): DerivationRow {
    return this.derivations.get(step, DERIVATION.next);
  }

  /** The first step that has the fact for its carrier. */
  firstUse(fact: Fact): DerivationRow {
    return this.facts.get(fact, FACT.firstUse);
  }

  nextUse(step: DerivationRow): DerivationRow {
    return this.derivations.get(step, DERIVATION.nextUse);
  }

  carrierOf(step: DerivationRow): Fact {
    return this.derivations.get(step, DERIVATION.carrier) as Fact;
  }

  premiseOf(step: DerivationRow): Fact {
    return this.derivations.get(step, DERIVATION.premise) as Fact;
  }

  conclusionOf(step: DerivationRow): Fact {
    return this.derivations.get(step, DERIVATION.conclusion) as Fact;
  }

  originOf(step: DerivationRow): D["origin"] | undefined {
    return this.origins[step];
  }

  /** The values of one holder are a list through their facts, which 0 ends. */
  protected nextHeld(fact: Fact): Fact {
    return this.facts.get(fact, FACT.nextHeld) as Fact;
  }

  protected holdAfter(earlier: Fact, fact: Fact): void {
    this.facts.set(earlier, FACT.nextHeld, fact);
  }
}
