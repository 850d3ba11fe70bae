// Small helpers for lists, of which there are millions, and most with one item.

export const EMPTY: readonly never[] = [];

const SHORT = 4;

/** Gives the list with one more item, and may change the one given. `push` would reserve room for 17 at once. */
export function extended<T>(list: readonly T[], item: T): readonly T[] {
  if (list.length === 0) return [item];
  if (list.length < SHORT) return list.toSpliced(list.length, 0, item);
  (list as T[]).push(item);
  return list;
}

/** Namesakes keep their order. */
export function inOrderOfName<T>(items: readonly T[], nameOf: (item: T) => string): T[] {
  return items.toSorted((a, b) => Number(nameOf(a) > nameOf(b)) - Number(nameOf(a) < nameOf(b)));
}
