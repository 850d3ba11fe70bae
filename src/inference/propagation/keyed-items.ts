// A list or dict display remembers which item stands where, so that `row[0]` and `a, b = row` can tell them apart.

import type { CellType, LiteralValue, Type } from "../../python/types/model.js";
import type { Fact } from "./model.js";
import type { OperationSite } from "./operation-site.js";
import type { Propagation } from "./propagation.js";

export type KeyedItems = ReadonlyMap<LiteralValue, Type>;

function contentsOf(container: Type): CellType | undefined {
  const last =
    container.kind === "instance" && /^builtins\.(list|dict)$/.test(container.class.fullName)
      ? container.args.at(-1)
      : undefined;
  return last?.kind === "cell" ? last : undefined;
}

export function keyedItemsOf(propagation: Propagation, container: Type): KeyedItems | undefined {
  const contents = contentsOf(container);
  return contents && propagation.keyedItems.get(contents);
}

/** Gives the item as it was written, and whatever may have replaced it since. */
export function readWritten(
  propagation: Propagation,
  container: Type,
  written: Type,
  premise: Fact,
  site: OperationSite,
  give: (type: Type, premise: Fact) => void,
): void {
  const contents = contentsOf(container)!;
  give(written, premise);
  site.once(["stored", contents.id, written.id], premise, (read) => {
    propagation.each(contents, propagation.always, (value, fact) => {
      if (propagation.originOf(propagation.firstDerivation(fact))?.role !== "item")
        give(value, propagation.both(fact, read));
    });
    // A checker sees all the items as one type.
    propagation.whenGuessing(() => give(contents, read));
  });
}
