// Interns types: finds the one that was built from the same components before.
// Invariant: a type is stored on its newest component, so a finished run's types are garbage-collected with it.

import { EMPTY } from "../../common/lists.js";
import type { TypeComponent, Type } from "./model.js";

/** The common type constructors. They get numeric keys, which are cheaper than strings. */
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
    // Most components occur in only one type, so the first entry is stored without the cost of a map.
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
  for (const component of rest) {
    if (component.id > newest.id) newest = component;
    key += `,${component.id}`;
  }
  return new Entry(newest, key);
}
