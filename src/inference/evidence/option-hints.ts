// The hints that one option has collected.

import { extended } from "../../common/lists.js";
import type { Origin } from "../constraints/model.js";
import type { Fact } from "../propagation/model.js";
import { HINT_KINDS, HINT_TRAITS, type HintKind, HINTS, type HintTrait } from "./hint-kinds.js";

/** One occasion on which a hint was given. */
export interface Justification {
  readonly premise: Fact;
  readonly mayJoinUnion: boolean;
  readonly copiedFrom: Fact | undefined;
}

export interface Hint {
  readonly kind: HintKind;
  readonly origin: Origin | undefined;
  /** It counts where the premise of any of these holds. */
  justifications: readonly Justification[];
}

const TRAIT_BITS = new Map(HINT_TRAITS.map((trait, index) => [trait, 1 << index]));
const TRAITS_OF_KIND = new Map(
  HINT_KINDS.map((kind) => [
    kind,
    HINT_TRAITS.reduce((bits, trait, index) => bits | (Number(HINTS[kind][trait]) << index), 0),
  ]),
);

/** Caches the total weight and the traits, which are read far more often than the hints change. */
export class OptionHints {
  hints: readonly Hint[] = [];
  weight = 0;
  private traits = 0;

  find(kind: HintKind): Hint | undefined {
    for (const hint of this.hints) if (hint.kind === kind) return hint;
    return undefined;
  }

  hasAny(trait: HintTrait): boolean {
    return (this.traits & TRAIT_BITS.get(trait)!) !== 0;
  }

  add(hint: Hint): Hint {
    this.hints = extended(this.hints, hint);
    this.weight += HINTS[hint.kind].weight;
    this.traits |= TRAITS_OF_KIND.get(hint.kind)!;
    return hint;
  }

  withdraw(test: (hint: Hint) => boolean): void {
    if (!this.hints.some(test)) return;
    const kept = this.hints.filter((hint) => !test(hint));
    [this.hints, this.weight, this.traits] = [[], 0, 0];
    for (const hint of kept) this.add(hint);
  }
}
