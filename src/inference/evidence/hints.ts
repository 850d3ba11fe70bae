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
import { Backing, type Ground, type Hint } from "./backing.js";
import { type Examples, findExamples } from "./examples.js";
import { isComputedResult } from "./places.js";
import type { Plausibility } from "./plausibility.js";
import { COSTS, type EvidenceSource, type HintKind, HINTS, type HintTrait, LEAD } from "./weights.js";

export interface Suggestion {
  readonly kind: HintKind;
  readonly premise?: Fact;
  readonly origin?: Origin;
  /** Leaves out `None`, as a callee that accepts it says little about its callers. */
  readonly withoutNone?: boolean;
  /** Only backs options that the slot has already. */
  readonly addsNothing?: boolean;
  /** Overrides whether the kind of hint names a whole union. */
  readonly attests?: boolean;
  /** The value of another variable that it was copied from. */
  readonly copiedFrom?: Fact;
}

/** A hint that a slot is like another variable. It is renewed as the evidence for the other grows. */
interface Likeness {
  readonly slot: Slot;
  readonly model: Variable;
  readonly suggestion: Suggestion;
  copied: readonly Type[];
}

/** By depth. */
const MAX_GUESSES = [5, 2, 1];

const KINDS = Object.keys(HINTS);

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
  readonly beyondNames = new Set<Slot>();
  /** By the index of an option. */
  private readonly backings: (Backing | undefined)[] = [];
  /** By the id of a slot. */
  private readonly seen: (readonly Arrival[] | undefined)[];
  private readonly tied = new Set<Option | undefined>();
  private readonly guesses = new Map<Slot, number>();
  private readonly followed = new NumberMap();
  private readonly likenesses: Likeness[] = [];

  /** The slots whose values the code does something with that not every value allows. */
  readonly constrained = new Set<Slot>();
  /** For each parameter whose body also takes other values than those that it tests for, the tested types. */
  readonly branching = new Map<Slot, Set<Type>>();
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
    this.seen = propagation.slots.map(() => undefined);
  }

  suggest(slot: Slot, type: Type, suggestion: Suggestion): void {
    const { propagation } = this;
    if (this.without.has(HINTS[suggestion.kind].source) && suggestion.kind !== "commonBase") return;
    if (type.kind === "union")
      for (const member of type.members) this.suggest(slot, member, { attests: true, ...suggestion });
    else if (type.kind === "cell") this.follow(slot, type, suggestion);
    else if (type !== NONE || !suggestion.withoutNone) {
      const outer = shapeOf(propagation, slot, type);
      const shape = outer && HINTS[suggestion.kind].firm && isCutShort(outer, type) ? type : outer;
      if (!shape || !this.propose(slot, shape, suggestion)) return;
      const [given, parts] = [partsOf(type), partsOf(shape)];
      for (const [index, part] of parts.entries()) {
        const child = part.kind === "cell" ? propagation.variableOf(part).slot : undefined;
        const inner = given.length === parts.length ? given[index] : undefined;
        if (child && inner === UNKNOWN && suggestion.kind === "aliasName") this.statedAny.add(child);
        else if (child && inner) this.suggest(child, inner, { ...suggestion, withoutNone: false, attests: undefined });
      }
    }
  }

  private follow(slot: Slot, cell: CellType, suggestion: Suggestion): void {
    const { propagation } = this;
    const key = this.followed.entry(slot.id, KINDS.indexOf(suggestion.kind), cell.id, 0);
    const known = this.followed.get(key) as Fact;
    const premise = propagation.derive(known || propagation.fact(), suggestion.premise ?? propagation.always);
    this.followed.set(key, premise);
    const model = propagation.variableOf(cell);
    if (!known && model.slot !== slot)
      this.likenesses.push({ slot, model, suggestion: { ...suggestion, premise }, copied: EMPTY });
  }

  /** Copies the well-founded types of each variable to the slots that are like it. */
  spread(grounded: Plausibility): void {
    for (const likeness of this.likenesses) {
      const { slot, model, suggestion } = likeness;
      const { firm, attesting } = HINTS[suggestion.kind];
      if (model.slot?.isCrowded && !firm) continue;
      for (const fact of this.propagation.heldBy(model)) {
        const type = this.propagation.valueIn(fact)!;
        if (type.kind === "unknown" || likeness.copied.includes(type) || !grounded.of(fact)) continue;
        const option = this.propagation.optionOf(fact);
        const attests = (option?.isAttested ?? false) || (Boolean(firm ?? attesting) && this.observed.has(fact));
        const kind = suggestion.kind === "passedOn" ? this.kindOfHandover(slot, option, attests) : suggestion.kind;
        if (!kind) continue;
        likeness.copied = extended(likeness.copied, type);
        if (!firm && (this.isTooVague(type, option, slot) || isSentinel(this.propagation.survey, type))) continue;
        this.suggest(slot, type, {
          ...suggestion,
          kind,
          attests,
          copiedFrom: suggestion.copiedFrom ?? fact,
          premise: model.slot ? suggestion.premise : this.propagation.both(fact, suggestion.premise!),
        });
      }
    }
  }

  /** What it says about `slot` that its value goes on to one that may have this option. */
  private kindOfHandover(slot: Slot, option: Option | undefined, attests: boolean): HintKind | undefined {
    // A parameter that is handed on to a declared union is usually declared the same way.
    if (!option || this.hasAny(option, "speaks")) return attests && slot.depth === 0 ? "declaredUnion" : "passedOn";
    // What merely arrives there may be this slot's own guess.
    const isSeen = this.observed.has(option.fact) || this.has(option, "passedBeside") || this.has(option, "commonBase");
    return isSeen ? "passedBeside" : undefined;
  }

  /** That a callee takes anything, or only tests for truth what may be `None`, says nothing about the value. */
  private isTooVague(type: Type, option: Option | undefined, slot: Slot): boolean {
    if (isInstanceOf(type, "builtins.object")) return true;
    return option !== undefined && slot.options.has(NONE) && this.has(option, "condition") && !this.isFounded(option);
  }

  /** Withdraws what was copied from a type that has since lost its lead. */
  prune(plausibility: Plausibility): void {
    const isStale = ({ copiedFrom }: Ground): boolean => copiedFrom !== undefined && !plausibility.of(copiedFrom);
    const hinted = this.propagation.options.filter((option) => this.backingOf(option));
    const stale = new Set<Ground>();
    for (const option of hinted)
      for (const { grounds } of this.hintsFor(option)) for (const each of grounds) if (isStale(each)) stale.add(each);
    for (const option of hinted) {
      for (const hint of this.hintsFor(option))
        if (hint.grounds.some((ground) => ground.copiedFrom && stale.has(ground)))
          hint.grounds = hint.grounds.filter((ground) => !stale.has(ground));
      this.backingOf(option)!.withdraw(({ grounds }) => grounds.length === 0);
      option.isAttested = this.hintsFor(option).some(({ grounds }) => grounds.some(({ attests }) => attests));
    }
  }

  /** `shape` is an option's own type, with the slot's children for parts. */
  propose(
    slot: Slot,
    shape: Type,
    { kind, origin, addsNothing, attests, copiedFrom, premise = this.propagation.always }: Suggestion,
  ): Option | undefined {
    const { source } = HINTS[kind];
    const isOff = this.without.has(source) || (this.beyondNames.has(slot) && /^(names|habits|namesakes)$/.test(source));
    // A guess never travels back into a result.
    if (HINTS[kind].fromUse && isComputedResult(slot)) addsNothing = true;
    if (isOff && kind !== "commonBase") return undefined;
    // What a function returns or an attribute holds is shown by the code, so only a firm hint widens it.
    const mayWiden = HINTS[kind].firm || (slot.declaration.place === "parameter" && slot.depth === 0);
    if (!this.isOffered(slot, shape)) {
      if (shape === NONE && !mayWiden) return undefined;
      const guesses = this.guesses.get(slot) ?? 0;
      const isTooWeak = HINTS[kind].weight <= COSTS.guess && kind !== "commonBase";
      if (
        addsNothing ||
        isTooWeak ||
        ((guesses >= MAX_GUESSES[slot.depth]! || slot.root.isCrowded || slot.filled > 3) &&
          !HINTS[kind].firm &&
          !HINTS[kind].roomy &&
          shape !== NONE)
      )
        return undefined;
      this.guesses.set(slot, guesses + 1);
    }
    if (shape === NONE && !mayWiden) return undefined;
    const option = this.optionFor(slot, shape);
    const isAttested = mayWiden && Boolean(attests ?? (HINTS[kind].firm || HINTS[kind].attesting));
    option.isAttested ||= isAttested;
    while (this.backings.length <= option.index) this.backings.push(undefined);
    const backing = (this.backings[option.index] ??= new Backing());
    const hint = backing.find(kind) ?? backing.add({ kind, origin, grounds: EMPTY });
    hint.grounds = extended(hint.grounds, { premise, attests: isAttested, copiedFrom });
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
      option.isAttested ||
      option.type === NONE ||
      [...option.slot.options.values()].every(
        (rival) => rival.type === NONE || this.weightOf(option) >= LEAD.toSpread * this.weightOf(rival),
      );
    for (const option of this.held) if (canWin(option)) option.slot.release(option);
    this.held = this.held.filter(({ isHeld }) => isHeld);
    this.propagation.run();
  }

  private backingOf({ index }: Option): Backing | undefined {
    return index < this.backings.length ? this.backings[index] : undefined;
  }

  hintsFor(option: Option): readonly Hint[] {
    return this.backingOf(option)?.hints ?? EMPTY;
  }

  /** That of all its hints. */
  weightOf(option: Option): number {
    return this.backingOf(option)?.weight ?? 0;
  }

  /** Whether something other than a likeness speaks for an option. */
  isFounded(option: Option): boolean {
    return this.observed.has(option.fact) || this.hasAny(option, "founding");
  }

  /** The values other than `None` and sentinels that the program itself supplies. */
  seenIn({ id, arrivals }: Slot): readonly Arrival[] {
    // Nothing that is observed arrives late, or in a slot that is made late.
    if (id >= this.seen.length) return EMPTY;
    return (this.seen[id] ??= [...arrivals.values()].filter(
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
    const seen = this.seenIn(slot);
    return seen.length > 0 && !seen.some(({ fact }) => this.examples.withoutExamples.has(fact));
  }

  kindsFor(option: Option): HintKind[] {
    return this.hintsFor(option).map(({ kind }) => kind);
  }

  /** The values of other variables that its hints were copied from. */
  modelsOf(option: Option): Fact[] {
    const grounds = this.hintsFor(option).flatMap((hint) => hint.grounds);
    return grounds.flatMap(({ copiedFrom }) => copiedFrom ?? []);
  }

  hasAny(option: Option, trait: HintTrait): boolean {
    return this.backingOf(option)?.hasAny(trait) ?? false;
  }

  tie(options: readonly (Option | undefined)[]): void {
    this.ties.push(options);
    for (const option of options) this.tied.add(option);
  }

  isTied(option: Option): boolean {
    return this.tied.has(option);
  }

  withdraw(slot: Slot, trait: HintTrait): void {
    for (const option of this.optionsOf(slot)) this.backingOf(option)?.withdraw(({ kind }) => !!HINTS[kind][trait]);
  }

  withdrawAll(option: Option): void {
    this.backingOf(option)?.withdraw(() => true);
  }

  optionsOf(slot: Slot): Iterable<Option> {
    return slot.options.values();
  }

  has(option: Option, kind: HintKind): boolean {
    return this.backingOf(option)?.find(kind) !== undefined;
  }
}
