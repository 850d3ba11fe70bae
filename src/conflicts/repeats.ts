// Findings that say the same again. Only the first in the source is kept.

import { append, remember } from "../common/maps.js";
import type { Origin } from "../constraints/model.js";
import type * as ast from "../syntax/tree.js";

export class Repeats {
  private readonly groups = new Map<ast.Node | string, Map<unknown, Origin[]>>();

  /** A group of up to `tolerated` findings is left whole. */
  constructor(private readonly tolerated: number) {}

  note(cause: ast.Node | string, within: unknown, blamed: Origin): void {
    const byPlace = remember(this.groups, cause, () => new Map<unknown, Origin[]>());
    append(byPlace, within, blamed);
  }

  get superfluous(): ast.Node[] {
    const inOrder = (a: Origin, b: Origin): number =>
      a.module === b.module ? a.node.start - b.node.start : a.module.path < b.module.path ? -1 : 1;
    return [...this.groups.values()]
      .flatMap((byPlace) => [...byPlace.values()])
      .flatMap((group) => (group.length > this.tolerated ? group.toSorted(inOrder).slice(1) : []))
      .map(({ node }) => node);
  }
}
