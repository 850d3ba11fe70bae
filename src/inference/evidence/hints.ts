// The store of hints. A hint proposes an option for a slot, and becomes a soft constraint in its favour.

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
import { type Arrival, isUnknown, offerHidden, type Option, type Slot } from "../propagation/slots.js";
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
  /** Only supports options that the slot has already. */
  readonly addsNothing?: boolean;
  /** Whether the option may join a union with no value for it. By default, the kind of hint decides. */
  readonly mayJoinUnion?: boolean;
  /** The value of another variable that it was copied from. */
  readonly copiedFrom?: Fact;
}

/** A hint that a slot has the types of another variable. They are copied as the evidence for them grows. */
interface Link {
  readonly slot: Slot;
  readonly original: Variable;
  readonly suggestion: Suggestion;
  copied: readonly Type[];
}

/** How many options hints may add to one slot, by the slot's depth. */
const MAX_GUESSES = [5, 2, 1];

/** The share of a rival's weight of hints that a guess needs before it spreads, and so before it can be chosen. */
const SHARE_TO_SPREAD = 0.5;

/** Whether `shape` lost the arguments of `stated` to the cap on depth, which a written type is exempt from. */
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
  /** Parameters that a framework passes a value of unknown type, so hints from their names do not count. */
  readonly ignoresName = new Set<Slot>();
  /** By the index of an option. */
  private readonly byOption: (OptionHints | undefined)[] = [];
  /** By the id of a slot. */
  private readonly observedArrivals: (readonly Arrival[] | undefined)[];
  private readonly tied = new Set<Option | undefined>();
  private readonly guesses = new Map<Slot, number>();
  private readonly linkPremises = new NumberMap();
  private readonly links: Link[] = [];

  /** The slots whose values are used in a way that not every type allows. */
  readonly constrained = new Set<Slot>();
  /** For each slot that may also hold other types than those that the code tests for, the tested types. */
  readonly nonExhaustiveTests = new Map<Slot, Set<Type>>();
  /** The parameters that their bodies convert, as in `size = int(size)`. */
  readonly converted = new Set<Slot>();
  private readonly demandsBySlot = new Map<Slot, RecordedDemand[]>();
  private hidden: Option[] = [];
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

  /** Hints at a whole type: each member of a union for the slot, and each type argument for one of its child slots. */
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
    const original = propagation.variableOf(cell);
    if (!known && original.slot !== slot)
      this.links.push({ slot, original, suggestion: { ...suggestion, premise }, copied: EMPTY });
  }

  /** Copies the plausible types of each linked variable to its slot. */
  copyAlongLinks(plausibility: Plausibility): void {
    for (const link of this.links) {
      const { slot, original, suggestion } = link;
      const { statesType, joinsUnion } = HINTS[suggestion.kind];
      if (original.slot?.isCrowded && !statesType) continue;
      for (const fact of this.propagation.heldBy(original)) {
        const type = this.propagation.valueIn(fact)!;
        if (type.kind === "unknown" || link.copied.includes(type) || !plausibility.of(fact)) continue;
        const option = this.propagation.optionOf(fact);
        const mayJoinUnion = (option?.mayJoinUnion ?? false) || ((statesType || joinsUnion) && this.observed.has(fact));
        const kind = suggestion.kind === "passedOn" ? this.kindOfPassing(slot, option, mayJoinUnion) : suggestion.kind;
        if (!kind) continue;
        link.copied = extended(link.copied, type);
        if (!statesType && (this.isTooVague(type, option, slot) || isSentinel(this.propagation.survey, type))) continue;
        this.suggest(slot, type, {
          ...suggestion,
          kind,
          mayJoinUnion,
          copiedFrom: suggestion.copiedFrom ?? fact,
          premise: original.slot ? suggestion.premise : this.propagation.both(fact, suggestion.premise!),
        });
      }
    }
  }

  /** The kind of hint that `slot` gets because its value is passed to another slot, which has this option. */
  private kindOfPassing(slot: Slot, option: Option | undefined, mayJoinUnion: boolean): HintKind | undefined {
    // A parameter that is handed on to a declared union is usually declared the same way.
    if (!option || this.hasAny(option, "direct"))
      return mayJoinUnion && slot.depth === 0 ? "declaredUnion" : "passedOn";
    // An option that no observed value supports may only be an echo of this slot's own guess.
    const isSupplied = this.observed.has(option.fact) || this.hasAny(option, "fromKnownValues");
    return isSupplied ? "passedBeside" : undefined;
  }

  /** `object` says nothing about the value, and nor does a `bool` that comes from a truth test on an optional value. */
  private isTooVague(type: Type, option: Option | undefined, slot: Slot): boolean {
    if (isInstanceOf(type, "builtins.object")) return true;
    return (
      option !== undefined && slot.options.has(NONE) && this.has(option, "condition") && !this.isWellFounded(option)
    );
  }

  /** Withdraws the hints that were copied from a type which has stopped being plausible. */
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
        if (hint.justifications.some((each) => each.copiedFrom && stale.has(each)))
          hint.justifications = hint.justifications.filter((each) => !stale.has(each));
      this.recordOf(option)!.withdraw(({ justifications }) => justifications.length === 0);
      option.mayJoinUnion = this.hintsFor(option).some(({ justifications }) =>
        justifications.some(({ mayJoinUnion }) => mayJoinUnion),
      );
    }
  }

  /** Hints at one option, adding it if there is room. `shape` has the slot's children for its type arguments. */
  propose(
    slot: Slot,
    shape: Type,
    { kind, origin, addsNothing, mayJoinUnion, copiedFrom, premise = this.propagation.always }: Suggestion,
  ): Option | undefined {
    const { source, weight, statesType, joinsUnion, ignoresCap, fromUse } = HINTS[kind];
    const isOff = this.without.has(source) || (this.ignoresName.has(slot) && /^(names|habits|namesakes)$/.test(source));
    // What callers do with a result adds no option to it.
    if (fromUse && isComputedResult(slot)) addsNothing = true;
    if (isOff && kind !== "commonBase") return undefined;
    // The code shows what a function returns or an attribute holds, so only a stated type adds to that union.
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
    const record = (this.byOption[option.index] ??= new OptionHints());
    const hint = record.find(kind) ?? record.add({ kind, origin, justifications: EMPTY });
    hint.justifications = extended(hint.justifications, { premise, mayJoinUnion: joins, copiedFrom });
    return option;
  }

  protected isOffered(slot: Slot, shape: Type): boolean {
    return slot.options.has(shape);
  }

  protected optionFor(slot: Slot, shape: Type): Option {
    const isNew = !slot.options.has(shape);
    const option = offerHidden(this.propagation, slot, shape);
    if (isNew && option.isHidden) this.hidden.push(option);
    return option;
  }

  /** Propagates the guesses that can win. One whose hints weigh far less than a rival's is held back. */
  run(): void {
    const canWin = (option: Option): boolean =>
      option.mayJoinUnion ||
      option.type === NONE ||
      [...option.slot.options.values()].every(
        (rival) => rival.type === NONE || this.weightOf(option) >= SHARE_TO_SPREAD * this.weightOf(rival),
      );
    for (const option of this.hidden) if (canWin(option)) option.slot.reveal(option);
    this.hidden = this.hidden.filter(({ isHidden }) => isHidden);
    this.propagation.run();
  }

  private recordOf({ index }: Option): OptionHints | undefined {
    return index < this.byOption.length ? this.byOption[index] : undefined;
  }

  hintsFor(option: Option): readonly Hint[] {
    return this.recordOf(option)?.hints ?? EMPTY;
  }

  /** The total weight of its hints. */
  weightOf(option: Option): number {
    return this.recordOf(option)?.weight ?? 0;
  }

  /** Whether an option has support that cannot have come round a cycle of slots. */
  isWellFounded(option: Option): boolean {
    return this.observed.has(option.fact) || this.hasAny(option, "wellFounded");
  }

  /** The values other than `None` and sentinels that the program itself supplies. */
  observedIn({ id, arrivals }: Slot): readonly Arrival[] {
    // Observed facts are complete before any hint, so the answer can be cached, and is empty for a newer slot.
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

  /** Whether values are observed to arrive, but only from defaults and tests. */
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
