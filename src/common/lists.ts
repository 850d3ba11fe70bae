// Small helpers for lists. A run holds millions of lists, most with one item, so their memory matters.

export const EMPTY: readonly never[] = [];

const SHORT = 4;

/** Appends an item, perhaps in place. Short lists are copied, as V8's `push` would reserve room for 17. */
export function extended<T>(list: readonly T[], item: T): readonly T[] {
  if (list.length === 0) return [item];
  if (list.length < SHORT) return list.toSpliced(list.length, 0, item);
  (list as T[]).push(item);
  return list;
}

/** Items with the same name keep their order. */
export function inOrderOfName<T>(items: readonly T[], nameOf: (item: T) => string): T[] {
  return items.toSorted((a, b) => Number(nameOf(a) > nameOf(b)) - Number(nameOf(a) < nameOf(b)));
}

/** The `starts` and all that `next` leads to from them, each once and the nearest first. */
export function reachableFrom<T>(starts: Iterable<T>, next: (item: T) => Iterable<T> | undefined): Set<T> {
  const reached = new Set(starts);
  for (const item of reached) for (const each of next(item) ?? EMPTY) reached.add(each);
  return reached;
}
