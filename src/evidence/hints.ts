// Hints: each proposes options for a slot, and becomes a soft constraint in their favour.

import type { Fact } from "../candidates/facts.js";
import type { Propagation } from "../candidates/propagation.js";
import { shapeOf } from "../candidates/shapes.js";
import { offer, type Option, type Slot } from "../candidates/slots.js";
import type { Origin } from "../constraints/model.js";
import { partsOf } from "../types/algebra.js";
import { NONE } from "../types/factory.js";
import type { Type } from "../types/model.js";
import { type EvidenceSource, type HintKind, HINTS } from "./weights.js";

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
}

/** Hints that name a whole union, so that their members may stand side by side. */
const ATTESTING = new Set<HintKind>([
  "typeComment",
  "docstring",
  "overridden",
  "overriding",
  "specialMethod",
  "convention",
  "tested",
  "reassigned",
  "passedOn",
  "className",
  "partOfClassName",
  "sameName",
]);
/** Hints that may add options however many there are. */
const FIRM = new Set<HintKind>([
  "typeComment",
  "docstring",
  "overridden",
  "specialMethod",
  "convention",
  "commonBase",
  "polymorphic",
]);
const MAX_GUESSES = 6;

export class Hints {
  readonly byOption = new Map<Option, Map<HintKind, Hint>>();
  private readonly guesses = new Map<Slot, number>();
  private readonly followed = new Map<string, Fact>();

  constructor(
    readonly propagation: Propagation,
    private readonly without: ReadonlySet<EvidenceSource>,
  ) {}

  suggest(slot: Slot, type: Type, suggestion: Suggestion): void {
    const { propagation } = this;
    const { kind, premise = propagation.always } = suggestion;
    if (this.without.has(HINTS[kind].source) || type === slot.variable.cell) return;
    if (type.kind === "union") for (const member of type.members) this.suggest(slot, member, suggestion);
    else if (type.kind === "cell") {
      const key = `${slot.id} ${type.id} ${kind}`;
      const known = this.followed.get(key);
      const fact = propagation.derive(known ?? propagation.fact(), premise);
      this.followed.set(key, fact);
      if (!known)
        propagation.each(type, fact, (value, held) => this.suggest(slot, value, { ...suggestion, premise: held }));
    } else if (type !== NONE || !suggestion.withoutNone) {
      const shape = shapeOf(propagation, slot, type);
      const option = shape && this.propose(slot, shape, suggestion);
      if (!option) return;
      const [given, parts] = [partsOf(type), partsOf(shape)];
      for (const [index, part] of parts.entries()) {
        const child = part.kind === "cell" ? propagation.variableOf(part).slot : undefined;
        const inner = given.length === parts.length ? given[index] : undefined;
        if (child && inner) this.suggest(child, inner, { ...suggestion, withoutNone: false });
      }
    }
  }

  /** `shape` is an option's own type, with the slot's children for parts. */
  propose(
    slot: Slot,
    shape: Type,
    { kind, origin, addsNothing, premise = this.propagation.always }: Suggestion,
  ): Option | undefined {
    if (this.without.has(HINTS[kind].source) && kind !== "commonBase") return undefined;
    if (!slot.options.has(shape)) {
      const guesses = this.guesses.get(slot) ?? 0;
      if (addsNothing || (guesses >= MAX_GUESSES && !FIRM.has(kind) && shape !== NONE)) return undefined;
      this.guesses.set(slot, guesses + 1);
    }
    const option = offer(this.propagation, slot, shape);
    option.isAttested ||= ATTESTING.has(kind);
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
