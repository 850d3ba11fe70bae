// The fields of a class that a call makes, such as `namedtuple(...)`.

import type { Scope } from "../../binding/model.js";
import { keywordArgument } from "../../syntax/argument-binding.js";
import { booleanOf, stringOf } from "../../syntax/constants.js";
import type * as ast from "../../syntax/tree.js";
import { UNKNOWN } from "../../types/factory.js";
import type { Declarations } from "../declarations.js";
import type { RecordField, RecordKind } from "./model.js";

const KEYWORDS = new Set(
  (
    "False None True and as assert async await break class continue def del elif else except finally for from " +
    "global if import in is lambda nonlocal not or pass raise return try while with yield"
  ).split(" "),
);

/** Whether a named tuple or an enum can have a member of this name. */
export function isFieldName(name: string): boolean {
  return /^\p{ID_Start}\p{ID_Continue}*$/u.test(name) && !KEYWORDS.has(name);
}

export interface ListedField {
  readonly name: string;
  /** The field's type, or for an enum the member's value. */
  readonly detail?: ast.Expression | undefined;
}

/** Reads `"x y"`, `["x", "y"]`, `[("x", int)]` or `{"x": int}`. Undefined if the list or a name is computed. */
export function listedFields(node: ast.Expression | undefined): ListedField[] | undefined {
  if (!node) return undefined;
  const names = stringOf(node);
  if (names !== undefined) return names.match(/[^\s,]+/g)?.map((name) => ({ name })) ?? [];
  const pairs =
    node.kind === "Dict"
      ? node.entries.map(({ key, value }) => [key, value])
      : node.kind === "List" || node.kind === "Tuple"
        ? node.items.map((item) => (item.kind === "Tuple" || item.kind === "List" ? item.items : [item]))
        : undefined;
  const fields = pairs?.map(([key, detail]) => ({ name: stringOf(key), detail }));
  return fields?.every((each): each is typeof each & ListedField => each.name !== undefined) ? fields : undefined;
}

export function fieldsOfCall(
  { annotations }: Declarations,
  { args }: ast.Call,
  scope: Scope,
  kind: RecordKind,
  given = keywordArgument(args, "defaults"),
): RecordField[] {
  const listing = args[1]!.value;
  const listed = kind === "newType" ? [{ name: "", detail: listing }] : (listedFields(listing) ?? []);
  const defaults = given?.kind === "Tuple" || given?.kind === "List" ? given.items : undefined;
  const renames = booleanOf(keywordArgument(args, "rename"));
  return listed.map(({ name: written, detail }, index) => {
    const isValid = isFieldName(written) && listed.findIndex((each) => each.name === written) === index;
    const name = renames && !isValid ? `_${index}` : written;
    const fallback = defaults?.[index - listed.length + defaults.length];
    return {
      name,
      type: detail ? annotations.of(detail, scope) : UNKNOWN,
      optional: kind === "typedDict" || (defaults ? fallback : given) !== undefined,
      inConstructor: "standard",
      keyword: name,
      default: fallback,
    };
  });
}
