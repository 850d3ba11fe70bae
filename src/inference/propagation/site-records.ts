// The state of all operation sites in shared tables, as an object for each would take far more memory.

import { NumberMap, Rows } from "../facts/rows.js";
import type { Fact } from "./model.js";

/** A word from a small fixed set, and up to two ids. A last small number can tell further cases apart. */
export type Key = string | readonly [word: string, first: number, second?: number, small?: number];

/** What a site remembers. Each kind has keys of its own. */
export enum MemoKind {
  Cell,
  Part,
  Once,
  Count,
  Activation,
}

/** How an operation succeeds. The last two also hold for the sites nested in it. */
export enum Success {
  Passes,
  Excused,
  Unknown,
}

const KIND_BITS = 3;
const WORD_BITS = 12;
const SUCCESS = { premise: 0, kind: 1, earlier: 2, width: 3 } as const;

export class SiteRecords {
  readonly memo = new NumberMap();
  private readonly successes = new Rows(SUCCESS.width);
  private readonly words = new Map<string, number>();
  private sites = 0;

  newId(): number {
    return ++this.sites;
  }

  /** An entry of `memo`. */
  entry(site: number, kind: MemoKind, key: Key): number {
    const word = typeof key === "string" ? key : key[0];
    let index = this.words.get(word);
    if (index === undefined) this.words.set(word, (index = this.words.size));
    const tag = (index << KIND_BITS) + kind;
    if (typeof key === "string") return this.memo.entry(site, tag, 0, 0);
    return this.memo.entry(site, tag + ((key[3] ?? 0) << (WORD_BITS + KIND_BITS)), key[1], key[2] ?? 0);
  }

  /** Takes the latest record of a site, or 0, and gives the new latest. */
  addSuccess(latest: number, kind: Success, premise: Fact): number {
    const { successes } = this;
    if (successes.get(latest, SUCCESS.premise) === premise && successes.get(latest, SUCCESS.kind) === Number(kind))
      return latest;
    const row = successes.add();
    successes.set(row, SUCCESS.premise, premise);
    successes.set(row, SUCCESS.kind, kind);
    successes.set(row, SUCCESS.earlier, latest);
    return row;
  }

  successesUpTo(latest: number, kind: Success): Fact[] {
    const { successes } = this;
    const found: Fact[] = [];
    for (let row = latest; row !== 0; row = successes.get(row, SUCCESS.earlier))
      if (successes.get(row, SUCCESS.kind) === Number(kind)) found.push(successes.get(row, SUCCESS.premise) as Fact);
    return found.reverse();
  }
}
