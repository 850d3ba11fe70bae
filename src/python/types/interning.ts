// Finds the type that was built from the same parts before.
// Invariant: a type is stored with its newest part, so the types of a finished run are collected with it.

import { EMPTY } from "../../common/lists.js";
import type { TypeComponent, Type } from "./model.js";

/** The common ways to build a type, which need no text for a key. */
export enum Tag {
  Instance,
  Self,
  Tuple,
  Class,
  Function,
  Union,
}

const TAGS = 6;

class Entry {
  constructor(
    private readonly newest: TypeComponent,
    private readonly key: number | string,
  ) {}

  known<T extends Type>(): T | undefined {
    const { built } = this.newest;
    return (built instanceof Map ? built.get(this.key) : built?.key === this.key ? built.type : undefined) as
      T | undefined;
  }

  keep<T extends Type>(type: T): T {
    const { newest, key } = this;
    const { built } = newest;
    // Most parts are in one type only, and a map is large.
    if (!built) newest.built = { key, type };
    else newest.built = (built instanceof Map ? built : new Map([[built.key, built.type]])).set(key, type);
    return type;
  }
}

export function entryOf(tag: Tag | string, first: TypeComponent, rest: readonly TypeComponent[] = EMPTY): Entry {
  if (typeof tag !== "string" && rest.length === 0) return new Entry(first, tag);
  if (typeof tag !== "string" && rest.length === 1) {
    const second = rest[0]!;
    return second.id > first.id
      ? new Entry(second, tag + TAGS * first.id)
      : new Entry(first, -(tag + TAGS * second.id));
  }
  let newest = first;
  let key = `${tag},${first.id}`;
  for (const part of rest) {
    if (part.id > newest.id) newest = part;
    key += `,${part.id}`;
  }
  return new Entry(newest, key);
}
