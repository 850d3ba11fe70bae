// Disjoint sets, for finding the connected components of a graph.

import { groupBy } from "./maps.js";

export class UnionFind<T> {
  private readonly parents = new Map<T, T>();

  /** The representative of the item's set. */
  of(item: T): T {
    let root = item;
    for (let above = this.parents.get(root); above !== undefined; above = this.parents.get(root)) root = above;
    for (let each = item; each !== root;) {
      const above = this.parents.get(each)!;
      this.parents.set(each, root);
      each = above;
    }
    return root;
  }

  join(items: readonly T[]): void {
    if (items.length < 2) return;
    const root = this.of(items[0]!);
    for (const item of items) if (this.of(item) !== root) this.parents.set(this.of(item), root);
  }

  /** Both the groups and their members keep the order given. */
  group(items: Iterable<T>): T[][] {
    const groups = groupBy(items, (item) => this.of(item));
    return [...groups.values()];
  }
}
