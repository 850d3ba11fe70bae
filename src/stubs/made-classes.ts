// Writes the classes and type variables that a call makes, such as `namedtuple(...)`.

import { stringOf } from "../binding/static-conditions.js";
import { keywordArgument } from "../declarations/type-variables.js";
import type * as ast from "../syntax/tree.js";
import { incomplete, referenceText, simpleKeywords, standardName, typeText } from "./expressions.js";
import { fullNameAt, indented, type Place } from "./model.js";
import { simpleValue, stringLiteral } from "./values.js";

interface Field {
  readonly name: string;
  /** Its type, or for an enum its value. */
  readonly detail?: ast.Expression | undefined;
}

const IDENTIFIER =
  /^(?!(class|def|from|import|in|is|for|if|else|not|and|or|as|with|pass|return|lambda)$)\p{ID_Start}\p{ID_Continue}*$/u;

function fieldsOf(node: ast.Expression | undefined): Field[] | undefined {
  if (!node) return undefined;
  const names = stringOf(node);
  if (names !== undefined) return names.match(/[^\s,]+/g)?.map((name) => ({ name })) ?? [];
  const pairs =
    node.kind === "Dict"
      ? node.entries.map(({ key, value }) => [key, value])
      : node.kind === "List" || node.kind === "Tuple"
        ? node.items.map((item) => (item.kind === "Tuple" || item.kind === "List" ? item.items : [item]))
        : undefined;
  const fields = pairs?.map(([key, detail]) => ({ name: key && stringOf(key), detail }));
  return fields?.every((each): each is typeof each & Field => each.name !== undefined) ? fields : undefined;
}

function classLines(name: string, base: string, body: readonly string[]): string[] {
  return body.length === 0 ? [`class ${name}(${base}): ...`] : [`class ${name}(${base}):`, ...indented(body)];
}

function namedTupleLines(
  outer: Place,
  name: string,
  fields: readonly Field[],
  args: readonly ast.Argument[],
): string[] {
  const place = { ...outer, members: new Set(fields.map((field) => field.name)) };
  const given = keywordArgument(args, "defaults");
  const defaults = given?.kind === "Tuple" || given?.kind === "List" ? given.items : [];
  const body = fields.map((field, index) => {
    const fallback = defaults[index - fields.length + defaults.length];
    const value = fallback ? ` = ${simpleValue(fallback, place.scope.module) ?? "..."}` : "";
    // `rename=True` numbers the fields that have no valid name.
    const shown = IDENTIFIER.test(field.name) ? field.name : `_${index}`;
    return `${shown}: ${field.detail ? typeText(place, field.detail) : incomplete(place)}${value}`;
  });
  return classLines(name, standardName(outer, "typing.NamedTuple"), body);
}

/** `undefined` where the call makes no type, or its fields are computed. */
export function madeTypeLines(place: Place, name: string, { callee, args }: ast.Call): string[] | undefined {
  const maker = fullNameAt(place, callee);
  if (/^typing\.(TypeVar|ParamSpec|TypeVarTuple|NewType)$/.test(maker)) {
    const rest = args.slice(1).map(({ name: keyword, value }) => {
      const isFlag = value.kind === "Constant" && value.value.type === "bool";
      return (
        (keyword ? `${keyword.text}=` : "") + (isFlag ? simpleValue(value, place.scope.module) : typeText(place, value))
      );
    });
    const factory = keywordArgument(args, "default") ? maker.replace("typing", "typing_extensions") : maker;
    return [`${name} = ${standardName(place, factory)}(${[`"${name}"`, ...rest].join(", ")})`];
  }
  const fields = fieldsOf(args[1]?.value);
  if (!fields) return undefined;
  if (maker === "collections.namedtuple" || maker === "typing.NamedTuple")
    return namedTupleLines(place, name, fields, args);
  if (maker === "typing.TypedDict") {
    // Its keys need not be names, so it stays a call.
    const items = fields.map(
      (each) => `${stringLiteral(each.name)}: ${each.detail ? typeText(place, each.detail) : incomplete(place)}`,
    );
    const all = [`"${name}"`, `{${items.join(", ")}}`, ...simpleKeywords(place, args)];
    return [`${name} = ${standardName(place, maker)}(${all.join(", ")})`];
  }
  if (!/^enum\.(Int|Str)?(Enum|Flag)$/.test(maker)) return undefined;
  const members = fields
    .filter((each) => IDENTIFIER.test(each.name))
    .map((each) => `${each.name} = ${(each.detail && simpleValue(each.detail, place.scope.module)) ?? "..."}`);
  return classLines(name, referenceText(place, callee) ?? incomplete(place), members);
}
