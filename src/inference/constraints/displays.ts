// Container literals and comprehensions.

import type * as ast from "../../python/syntax/tree.js";
import { NONE } from "../../python/types/factory.js";
import type { LiteralValue } from "../../python/types/model.js";
import type { ScopeBuilder } from "./builder.js";
import { literalOf } from "./calls.js";
import { constrainCondition, constrainExpression } from "./expressions.js";
import type { VariableId } from "./model.js";
import { bindTarget } from "./targets.js";

/** A longer tuple is typed as `tuple[X, ...]`, as nobody would annotate each of its items. */
export const MAX_TUPLE_LENGTH = 10;
/** Constant rows of a table beyond this number are skipped, as they repeat the types of the first rows. */
const MAX_ROWS = 12;
const MAX_KEYED_ITEMS = 40;

/** The variable for a container's items. It is always fresh, even for one item, as more may be added later. */
function contents(
  builder: ScopeBuilder,
  items: readonly ast.Expression[],
  areKeys = false,
  values: VariableId[] = [],
): VariableId {
  const to = builder.fresh();
  const seen = new Set<VariableId>();
  let rows = 0;
  for (const item of items) {
    if (isConstantRow(item) && ++rows > MAX_ROWS) continue;
    const from = constrainExpression(builder, item);
    values.push(from);
    if (seen.has(from)) continue;
    seen.add(from);
    builder.flow(from, to, item, "item");
    if (areKeys && !builder.system.constants.has(from)) builder.add({ kind: "hashable", from }, item);
  }
  return to;
}

function isConstantRow(item: ast.Expression): boolean {
  return (
    "items" in item && item.items.every((part) => (part.kind === "UnaryOp" ? part.operand : part).kind === "Constant")
  );
}

export function constrainDisplay(
  builder: ScopeBuilder,
  node: ast.Tuple | ast.List | ast.SetDisplay | ast.Dict,
): VariableId {
  if (node.kind === "Dict") {
    const keyNodes = node.entries.flatMap(({ key }) => key ?? []);
    const valueNodes = node.entries.flatMap(({ key, value }) => (key ? value : []));
    const keys = contents(builder, keyNodes, true);
    const written: VariableId[] = [];
    const values = contents(builder, valueNodes, false, written);
    for (const entry of node.entries) {
      if (!entry.key)
        builder.add({ kind: "entries", from: constrainExpression(builder, entry.value), keys, values }, entry);
    }
    const literals = node.entries.map(({ key }) => key && literalOf(key));
    return builder.container("dict", [keys, values], node, keyedItemsOf(literals, written));
  }
  const hasStar = node.items.some((item) => item.kind === "Starred");
  if (node.kind === "Tuple" && node.items.length <= MAX_TUPLE_LENGTH && !hasStar) {
    const parts = node.items.map((item) => constrainExpression(builder, item));
    return builder.derive({ kind: "build", class: undefined, parts }, node);
  }
  const written: VariableId[] = [];
  const items = contents(builder, node.items, node.kind === "Set", written);
  const positions = node.items.map((item, index) =>
    node.kind === "List" && item.kind !== "Starred" ? BigInt(index) : undefined,
  );
  return builder.container(node.kind.toLowerCase(), [items], node, keyedItemsOf(positions, written));
}

export function constrainComprehension(outer: ScopeBuilder, node: ast.Comprehension): VariableId {
  const builder = outer.inside(node);
  if (!builder) return outer.unknown;
  for (const [index, { iterable, isAsync, target, conditions }] of node.clauses.entries()) {
    // Python evaluates the first iterable outside the comprehension.
    const from = constrainExpression(index === 0 ? outer : builder, iterable);
    const item = builder.derive({ kind: isAsync ? "asyncIterate" : "iterate", from }, iterable);
    bindTarget(builder, target, item, iterable);
    for (const condition of conditions) constrainCondition(builder, condition);
  }
  const keys = node.key ? [contents(builder, [node.key], true)] : [];
  const items = contents(builder, [node.element], node.form === "set");
  if (node.form !== "generator") return builder.container(node.form, [...keys, items], node);
  const none = builder.constant(NONE);
  const isAsync = node.clauses.some((clause) => clause.isAsync);
  return isAsync
    ? builder.container("typing.AsyncGenerator", [items, none], node)
    : builder.container("typing.Generator", [items, none, none], node);
}

/** Each item by its key or index, if all of those are constant. A list whose items are all alike needs no such map. */
function keyedItemsOf(
  keys: readonly (LiteralValue | undefined)[],
  values: readonly VariableId[],
): Map<LiteralValue, VariableId> | undefined {
  if (keys.length === 0 || keys.length > MAX_KEYED_ITEMS || keys.length !== values.length) return undefined;
  if (keys.includes(undefined) || (typeof keys[0] === "bigint" && new Set(values).size < 2)) return undefined;
  return new Map(keys.map((key, index) => [key!, values[index]!]));
}
