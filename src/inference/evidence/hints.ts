// Hints: each proposes options for a slot, and becomes a soft constraint in their favour.

import { EMPTY, extended } from "../../common/lists.js";
import { append } from "../../common/maps.js";
import { isSentinel } from "../../python/preanalysis/sentinels.js";
import { contains, isInstanceOf, partsOf } from "../../python/types/algebra.js";
import { NONE, UNKNOWN } from "../../python/types/factory.js";
import type { CellType, Type } from "../../python/types/model.js";
import type { Origin } from "../constraints/model.js";
import { NumberMap } from "../facts/rows.js";
import type { Fact, FactSet, Variable } from "../propagation/model.js";
import { foreignFacts } from "../propagation/observed.js";
import type { Propagation, RecordedDemand } from "../propagation/propagation.js";
import { shapeOf } from "../propagation/shapes.js";
import { type Arrival, isUnknown, offerHeld, type Option, type Slot } from "../propagation/slots.js";
import { type Examples, findExamples } from "./examples.js";
import { type EvidenceSource, HINT_KINDS, type HintKind, HINTS, type HintTrait } from "./hint-kinds.js";
import { OptionHints, type Justification, type Hint } from "./option-hints.js";
import type { Plausibility } from "./plausibility.js";
import { isComputedResult } from "./slot-locations.js";
import { COSTS } from "./weights.js";

export interface Suggestion {
  readonly kind: HintKind;
  readonly premise?: Fact;
  readonly origin?: Origin;
  /** Leaves out `None`, as a callee that accepts it says little about its callers. */
  readonly withoutNone?: boolean;
  /** Only backs options that the slot has already. */
  readonly addsNothing?: boolean;
  /** Overrides whether the kind of hint names a whole union. */
  readonly mayJoinUnion?: boolean;
  /** The value of another variable that it was copied from. */
  readonly copiedFrom?: Fact;
}

/** A hint that a slot is like another variable. It is renewed as the evidence for the other grows. */
interface Link {
  readonly slot: Slot;
  readonly model: Variable;
  readonly suggestion: Suggestion;
  copied: readonly Type[];
}

/** By depth. */
const MAX_GUESSES = [5, 2, 1];

/** The share of a rival's weight of hints that a guess needs before it spreads, and so before it can be chosen. */
const SHARE_TO_SPREAD = 0.5;

/** Inferred types stop at a depth, but one that is written down is kept whole. */
function isCutShort(shape: Type, stated: Type): boolean {
  const isOpen = ({ kind }: Type): boolean => kind === "cell" || kind === "typeVariable";
  return (
    shape.kind === "instance" &&
    stated.kind === "instance" &&
    shape.class === stated.class &&
    !stated.isSelf &&
    !contains(shape, isOpen) &&
    !contains(stated, isOpen) &&
    stated.args.length > 0
  );
}

export class Hints {
  /** Options that are chosen all together or not at all. A missing one rules the others out. */
  readonly ties: (readonly (Option | undefined)[])[] = [];
  /** Type arguments for which an alias says `Any`. */
  readonly statedAny = new Set<Slot>();
  /** The parameters to which a framework passes something that we cannot name, whatever they are called. */
  readonly ignoresName = new Set<Slot>();
  /** By the index of an option. */
  private readonly byOption: (OptionHints | undefined)[] = [];
  /** By the id of a slot. */
  private readonly observedArrivals: (readonly Arrival[] | undefined)[];
  private readonly tied = new Set<Option | undefined>();
  private readonly guesses = new Map<Slot, number>();
  private readonly linkPremises = new NumberMap();
  private readonly links: Link[] = [];

  /** The slots whose values the code does something with that not every value allows. */
  readonly constrained = new Set<Slot>();
  /** For each parameter whose body also takes other values than those that it tests for, the tested types. */
  readonly nonExhaustiveTests = new Map<Slot, Set<Type>>();
  /** The parameters that their bodies replace by something that a class makes of them. */
  readonly converted = new Set<Slot>();
  private readonly demandsBySlot = new Map<Slot, RecordedDemand[]>();
  private held: Option[] = [];
  private sortedDemands = 0;
  private cachedForeign: FactSet | undefined;
  private cachedExamples: Examples | undefined;

  constructor(
    readonly propagation: Propagation,
    readonly observed: FactSet,
    private readonly without: ReadonlySet<EvidenceSource>,
  ) {
    this.observedArrivals = propagation.slots.map(() => undefined);
  }

  suggest(slot: Slot, type: Type, suggestion: Suggestion): void {
    const { propagation } = this;
    if (this.without.has(HINTS[suggestion.kind].source) && suggestion.kind !== "commonBase") return;
    if (type.kind === "union")
      for (const member of type.members) this.suggest(slot, member, { mayJoinUnion: true, ...suggestion });
    else if (type.kind === "cell") this.link(slot, type, suggestion);
    else if (type !== NONE || !suggestion.withoutNone) {
      const outer = shapeOf(propagation, slot, type);
      const shape = outer && HINTS[suggestion.kind].statesType && isCutShort(outer, type) ? type : outer;
      if (!shape || !this.propose(slot, shape, suggestion)) return;
      const [given, parts] = [partsOf(type), partsOf(shape)];
      for (const [index, part] of parts.entries()) {
        const child = part.kind === "cell" ? propagation.variableOf(part).slot : undefined;
        const inner = given.length === parts.length ? given[index] : undefined;
        if (child && inner === UNKNOWN && suggestion.kind === "aliasName") this.statedAny.add(child);
        else if (child && inner)
          this.suggest(child, inner, { ...suggestion, withoutNone: false, mayJoinUnion: undefined });
      }
    }
  }

  private link(slot: Slot, cell: CellType, suggestion: Suggestion): void {
    const { propagation } = this;
    const key = this.linkPremises.entry(slot.id, HINT_KINDS.indexOf(suggestion.kind), cell.id, 0);
    const known = this.linkPremises.get(key) as Fact;
    const premise = propagation.derive(known || propagation.fact(), suggestion.premise ?? propagation.always);
    this.linkPremises.set(key, premise);
    const model = propagation.variableOf(cell);
    if (!known && model.slot !== slot)
      this.links.push({ slot, model, suggestion: { ...suggestion, premise }, copied: EMPTY });
  }

  /** Copies the well-founded types of each variable to the slots that are like it. */
  copyAlongLinks(grounded: Plausibility): void {
    for (const likeness of this.links) {
      const { slot, model, suggestion } = likeness;
      const { statesType, joinsUnion } = HINTS[suggestion.kind];
      if (model.slot?.isCrowded && !statesType) continue;
      for (const fact of this.propagation.heldBy(model)) {
        const type = this.propagation.valueIn(fact)!;
        if (type.kind === "unknown" || likeness.copied.includes(type) || !grounded.of(fact)) continue;
        const option = this.propagation.optionOf(fact);
        const mayJoinUnion = (option?.mayJoinUnion ?? false) || ((statesType || joinsUnion) && this.observed.has(fact));
        const kind = suggestion.kind === "passedOn" ? this.kindOfPassing(slot, option, mayJoinUnion) : suggestion.kind;
        if (!kind) continue;
        likeness.copied = extended(likeness.copied, type);
        if (!statesType && (this.isTooVague(type, option, slot) || isSentinel(this.propagation.survey, type))) continue;
        this.suggest(slot, type, {
          ...suggestion,
          kind,
          mayJoinUnion,
          copiedFrom: suggestion.copiedFrom ?? fact,
          premise: model.slot ? suggestion.premise : this.propagation.both(fact, suggestion.premise!),
        });
      }
    }
  }

  /** What it says about `slot` that its value goes on to one that may have this option. */
  private kindOfPassing(slot: Slot, option: Option | undefined, mayJoinUnion: boolean): HintKind | undefined {
    // A parameter that is handed on to a declared union is usually declared the same way.
    if (!option || this.hasAny(option, "direct"))
      return mayJoinUnion && slot.depth === 0 ? "declaredUnion" : "passedOn";
    // What merely arrives there may be this slot's own guess.
    const isSeen = this.observed.has(option.fact) || this.hasAny(option, "fromKnownValues");
    return isSeen ? "passedBeside" : undefined;
  }

  /** That a callee takes anything, or only tests for truth what may be `None`, says nothing about the value. */
  private isTooVague(type: Type, option: Option | undefined, slot: Slot): boolean {
    if (isInstanceOf(type, "builtins.object")) return true;
    return (
      option !== undefined && slot.options.has(NONE) && this.has(option, "condition") && !this.isWellFounded(option)
    );
  }

  /** Withdraws what was copied from a type that has since lost its lead. */
  prune(plausibility: Plausibility): void {
    const isStale = ({ copiedFrom }: Justification): boolean =>
      copiedFrom !== undefined && !plausibility.of(copiedFrom);
    const hinted = this.propagation.options.filter((option) => this.recordOf(option));
    const stale = new Set<Justification>();
    for (const option of hinted)
      for (const { justifications } of this.hintsFor(option))
        for (const each of justifications) if (isStale(each)) stale.add(each);
    for (const option of hinted) {
      for (const hint of this.hintsFor(option))
        if (hint.justifications.some((ground) => ground.copiedFrom && stale.has(ground)))
          hint.justifications = hint.justifications.filter((ground) => !stale.has(ground));
      this.recordOf(option)!.withdraw(({ justifications }) => justifications.length === 0);
      option.mayJoinUnion = this.hintsFor(option).some(({ justifications }) =>
        justifications.some(({ mayJoinUnion }) => mayJoinUnion),
      );
    }
  }

  /** `shape` is an option's own type, with the slot's children for parts. */
  propose(
    slot: Slot,
    shape: Type,
    { kind, origin, addsNothing, mayJoinUnion, copiedFrom, premise = this.propagation.always }: Suggestion,
  ): Option | undefined {
    const { source, weight, statesType, joinsUnion, ignoresCap, fromUse } = HINTS[kind];
    const isOff = this.without.has(source) || (this.ignoresName.has(slot) && /^(names|habits|namesakes)$/.test(source));
    // A guess never travels back into a result.
    if (fromUse && isComputedResult(slot)) addsNothing = true;
    if (isOff && kind !== "commonBase") return undefined;
    // What a function returns or an attribute holds is shown by the code, so only a firm hint widens it.
    const mayWiden = statesType || (slot.declaration.place === "parameter" && slot.depth === 0);
    if (shape === NONE && !mayWiden) return undefined;
    if (!this.isOffered(slot, shape)) {
      const guesses = this.guesses.get(slot) ?? 0;
      const isTooWeak = weight <= COSTS.guess && kind !== "commonBase";
      const isFull = guesses >= MAX_GUESSES[slot.depth]! || slot.root.isCrowded || slot.filled > 3;
      if (addsNothing || isTooWeak || (isFull && !statesType && !ignoresCap && shape !== NONE)) return undefined;
      this.guesses.set(slot, guesses + 1);
    }
    const option = this.optionFor(slot, shape);
    const joins = mayWiden && (mayJoinUnion ?? (statesType || joinsUnion));
    option.mayJoinUnion ||= joins;
    while (this.byOption.length <= option.index) this.byOption.push(undefined);
    const backing = (this.byOption[option.index] ??= new OptionHints());
    const hint = backing.find(kind) ?? backing.add({ kind, origin, justifications: EMPTY });
    hint.justifications = extended(hint.justifications, { premise, mayJoinUnion: joins, copiedFrom });
    return option;
  }

  protected isOffered(slot: Slot, shape: Type): boolean {
    return slot.options.has(shape);
  }

  protected optionFor(slot: Slot, shape: Type): Option {
    const isNew = !slot.options.has(shape);
    const option = offerHeld(this.propagation, slot, shape);
    if (isNew && option.isHeld) this.held.push(option);
    return option;
  }

  /** Spreads the guesses that can win, and all that follows from them. One that trails far behind a rival waits. */
  run(): void {
    const canWin = (option: Option): boolean =>
      option.mayJoinUnion ||
      option.type === NONE ||
      [...option.slot.options.values()].every(
        (rival) => rival.type === NONE || this.weightOf(option) >= SHARE_TO_SPREAD * this.weightOf(rival),
      );
    for (const option of this.held) if (canWin(option)) option.slot.release(option);
    this.held = this.held.filter(({ isHeld }) => isHeld);
    this.propagation.run();
  }

  private recordOf({ index }: Option): OptionHints | undefined {
    return index < this.byOption.length ? this.byOption[index] : undefined;
  }

  hintsFor(option: Option): readonly Hint[] {
    return this.recordOf(option)?.hints ?? EMPTY;
  }

  /** That of all its hints. */
  weightOf(option: Option): number {
    return this.recordOf(option)?.weight ?? 0;
  }

  /** Whether something other than a likeness speaks for an option. */
  isWellFounded(option: Option): boolean {
    return this.observed.has(option.fact) || this.hasAny(option, "wellFounded");
  }

  /** The values other than `None` and sentinels that the program itself supplies. */
  observedIn({ id, arrivals }: Slot): readonly Arrival[] {
    // Nothing that is observed arrives late, or in a slot that is made late.
    if (id >= this.observedArrivals.length) return EMPTY;
    return (this.observedArrivals[id] ??= [...arrivals.values()].filter(
      (arrival) =>
        arrival.type !== NONE &&
        !isUnknown(arrival) &&
        !isSentinel(this.propagation.survey, arrival.type) &&
        this.observed.has(arrival.fact),
    ));
  }

  /** What the code does with a slot's value, as far as that is known by now. */
  demandsOf(slot: Slot): readonly RecordedDemand[] {
    const { demands } = this.propagation;
    for (; this.sortedDemands < demands.length; this.sortedDemands++)
      append(this.demandsBySlot, demands[this.sortedDemands]!.slot, demands[this.sortedDemands]!);
    return this.demandsBySlot.get(slot) ?? [];
  }

  /** The facts that hold even if no caller outside the program passes anything. */
  get foreign(): FactSet {
    return (this.cachedForeign ??= foreignFacts(this.propagation, this.observed));
  }

  get examples(): Examples {
    return (this.cachedExamples ??= findExamples(this.propagation, this.observed));
  }

  /** Whether values are seen, but only through defaults and tests. */
  hasOnlyExamples(slot: Slot): boolean {
    const seen = this.observedIn(slot);
    return seen.length > 0 && !seen.some(({ fact }) => this.examples.withoutExamples.has(fact));
  }

  kindsFor(option: Option): HintKind[] {
    return this.hintsFor(option).map(({ kind }) => kind);
  }

  /** The values of other variables that its hints were copied from. */
  originalsOf(option: Option): Fact[] {
    const justifications = this.hintsFor(option).flatMap((hint) => hint.justifications);
    return justifications.flatMap(({ copiedFrom }) => copiedFrom ?? []);
  }

  hasAny(option: Option, trait: HintTrait): boolean {
    return this.recordOf(option)?.hasAny(trait) ?? false;
  }

  /** Whether a docstring or a type comment gives it. */
  isDocumented(option: Option): boolean {
    return this.has(option, "docstring") || this.has(option, "typeComment");
  }

  tie(options: readonly (Option | undefined)[]): void {
    this.ties.push(options);
    for (const option of options) this.tied.add(option);
  }

  isTied(option: Option): boolean {
    return this.tied.has(option);
  }

  withdraw(slot: Slot, kinds: readonly HintKind[]): void {
    for (const option of this.optionsOf(slot)) this.recordOf(option)?.withdraw(({ kind }) => kinds.includes(kind));
  }

  withdrawAll(option: Option): void {
    this.recordOf(option)?.withdraw(() => true);
  }

  optionsOf(slot: Slot): Iterable<Option> {
    return slot.options.values();
  }

  has(option: Option, kind: HintKind): boolean {
    return this.recordOf(option)?.find(kind) !== undefined;
  }
}
