// Hints: each proposes options for a slot, and becomes a soft constraint in their favour.

import type { Fact } from "../candidates/facts.js";
import type { Propagation } from "../candidates/propagation.js";
import { shapeOf } from "../candidates/shapes.js";
import { offer, type Option, type Slot } from "../candidates/slots.js";
import type { Origin } from "../constraints/model.js";
import { remember } from "../declarations/declarations.js";
import { partsOf } from "../types/algebra.js";
import { NONE } from "../types/factory.js";
import type { CellType, Type } from "../types/model.js";
import { COSTS, type EvidenceSource, type HintKind, HINTS } from "./weights.js";

export interface Hint {
  readonly kind: HintKind;
  readonly origin: Origin | undefined;
  /** It counts where any of these holds. */
  readonly premises: Fact[];
}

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
}

/** A hint that one slot is like another. It is renewed as the evidence for the other grows. */
interface Likeness {
  readonly slot: Slot;
  readonly model: Slot;
  readonly suggestion: Suggestion;
  readonly copied: Set<Option>;
}

/** Hints that name a whole union, so that their members may stand side by side. */
const ATTESTING = new Set<HintKind>(["typeComment", "docstring", "overridden", "specialMethod", "convention", "tested", "reassigned", "declaredUnion"]);
/** Hints that may add options however many there are. */
const FIRM = new Set<HintKind>(["typeComment", "docstring", "overridden", "specialMethod", "convention", "commonBase", "polymorphic"]);
/** By depth. */
const MAX_GUESSES = [5, 2, 1];

/** How many slots in a row a hint crosses in one round. */
const PASSES = 2;

export class Hints {
  readonly byOption = new Map<Option, Map<HintKind, Hint>>();
  private readonly guesses = new Map<Slot, number>();
  private readonly followed = new Map<string, Fact>();
  private readonly likenesses: Likeness[] = [];

  constructor(
    readonly propagation: Propagation,
    readonly observed: ReadonlySet<Fact>,
    private readonly without: ReadonlySet<EvidenceSource>,
  ) {}

  suggest(slot: Slot, type: Type, suggestion: Suggestion): void {
    const { propagation } = this;
    if (this.without.has(HINTS[suggestion.kind].source) && suggestion.kind !== "commonBase") return;
    if (type.kind === "union") for (const member of type.members) this.suggest(slot, member, { attests: true, ...suggestion });
    else if (type.kind === "cell") this.follow(slot, type, suggestion);
    else if (type !== NONE || !suggestion.withoutNone) {
      const shape = shapeOf(propagation, slot, type);
      if (!shape || !this.propose(slot, shape, suggestion)) return;
      const [given, parts] = [partsOf(type), partsOf(shape)];
      for (const [index, part] of parts.entries()) {
        const child = part.kind === "cell" ? propagation.variableOf(part).slot : undefined;
        const inner = given.length === parts.length ? given[index] : undefined;
        if (child && inner) this.suggest(child, inner, { ...suggestion, withoutNone: false, attests: undefined });
      }
    }
  }

  private follow(slot: Slot, cell: CellType, suggestion: Suggestion): void {
    const { propagation } = this;
    const key = `${slot.id} ${cell.id} ${suggestion.kind}`;
    const known = this.followed.get(key);
    const premise = propagation.derive(known ?? propagation.fact(), suggestion.premise ?? propagation.always);
    this.followed.set(key, premise);
    const model = propagation.variableOf(cell).slot;
    if (known || model === slot) return;
    if (model) this.likenesses.push({ slot, model, suggestion: { ...suggestion, premise }, copied: new Set() });
    else propagation.each(cell, premise, (value, held) => this.suggest(slot, value, { ...suggestion, premise: held }));
  }

  /** Copies the leading options of each slot to those that are like it. */
  spread(): void {
    for (let pass = 0; pass < PASSES; pass++) {
      const leading = new Map<Slot, Option[]>();
      for (const { slot, model, suggestion, copied } of this.likenesses) {
        for (const option of remember(leading, model, () => this.leading(model))) {
          if (copied.has(option)) continue;
          copied.add(option);
          const attests = option.isAttested || (ATTESTING.has(suggestion.kind) && this.observed.has(option.fact));
          this.suggest(slot, option.type, { ...suggestion, attests });
        }
      }
    }
  }

  /** Whether the value that a fact carries started from the program itself, or from a well-supported option. */
  isPlausible(fact: Fact): boolean {
    for (let step: Fact | undefined = fact; step; step = step.derivations[0]?.carrier) {
      if (step.option) return this.support(step.option) >= 2 * COSTS.guess || (step.derivations.length > 0 && step.derivations[0]!.carrier.id < step.id && this.isPlausible(step.derivations[0]!.carrier));
    }
    return true;
  }

  /** The weight of all that speaks for an option, whatever the other slots turn out to be. */
  support(option: Option): number {
    let sum = this.observed.has(option.fact) ? COSTS.empty : 0;
    for (const kind of this.byOption.get(option)?.keys() ?? []) sum += HINTS[kind].weight;
    return sum;
  }

  /** The options with enough support to be worth passing on. */
  leading(slot: Slot): Option[] {
    const options = [...slot.options.values()];
    const supports = options.map((option) => this.support(option));
    const best = Math.max(0, ...supports.filter((_, index) => options[index]!.type !== NONE));
    const leading = options.filter((option, index) => {
      const support = supports[index]!;
      return support > COSTS.guess && (option.type === NONE || support >= (option.isAttested ? Math.min(best, 2 * COSTS.guess) : 0.75 * best));
    });
    // Where many unrelated types lead, none says much.
    return slot.isCrowded || leading.filter((option) => !option.isAttested && option.type !== NONE).length > 2 ? leading.filter((option) => option.isAttested) : leading;
  }

  /** `shape` is an option's own type, with the slot's children for parts. */
  propose(slot: Slot, shape: Type, { kind, origin, addsNothing, attests, premise = this.propagation.always }: Suggestion): Option | undefined {
    const isOff = this.without.has(HINTS[kind].source);
    if (isOff && kind !== "commonBase") return undefined;
    if (!slot.options.has(shape)) {
      const guesses = this.guesses.get(slot) ?? 0;
      const isTooWeak = HINTS[kind].weight <= COSTS.guess && kind !== "commonBase";
      if (addsNothing || isTooWeak || ((guesses >= MAX_GUESSES[slot.depth]! || slot.root.isCrowded || slot.filled > 3) && !FIRM.has(kind) && shape !== NONE)) return undefined;
      this.guesses.set(slot, guesses + 1);
    }
    const option = offer(this.propagation, slot, shape);
    option.isAttested ||= attests ?? ATTESTING.has(kind);
    if (!this.byOption.has(option)) this.byOption.set(option, new Map());
    const hints = this.byOption.get(option)!;
    if (!hints.has(kind)) hints.set(kind, { kind, origin, premises: [] });
    hints.get(kind)!.premises.push(premise);
    return option;
  }

  withdraw(slot: Slot, kinds: readonly HintKind[]): void {
    for (const option of slot.options.values()) for (const kind of kinds) this.byOption.get(option)?.delete(kind);
  }

  has(option: Option, kind: HintKind): boolean {
    return this.byOption.get(option)?.has(kind) ?? false;
  }
}
