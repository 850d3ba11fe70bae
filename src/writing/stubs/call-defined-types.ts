// Writes the classes and type variables that a call creates, such as `Point = namedtuple(...)`.

import { fieldsOfCall, isFieldName, type ListedField, listedFields } from "../../python/declarations/records/calls.js";
import { laterDefaults } from "../../python/declarations/records/indirect.js";
import type { RecordField } from "../../python/declarations/records/model.js";
import { keywordArgument } from "../../python/syntax/argument-binding.js";
import { booleanOf } from "../../python/syntax/constants.js";
import type * as ast from "../../python/syntax/tree.js";
import { incomplete, referenceText, simpleKeywords, standardName, typeText } from "./expressions.js";
import { fullNameAt, indented, type StubEnv } from "./model.js";
import { simpleValue, stringLiteral } from "./values.js";

function classLines(name: string, base: string, body: readonly string[]): string[] {
  return body.length === 0 ? [`class ${name}(${base}): ...`] : [`class ${name}(${base}):`, ...indented(body)];
}

function namedTupleLines(outer: StubEnv, name: string, listed: readonly ListedField[], call: ast.Call): string[] {
  const { program, scope } = outer;
  const fields = fieldsOfCall(program.declarations, call, scope, "namedTuple", laterDefaults(scope, name));
  const env = { ...outer, members: new Set(fields.map((field) => field.name)) };
  const defaultOf = (field: RecordField): string =>
    (field.default && simpleValue(field.default, scope.module)) ?? "...";
  if (fields.some((field) => field.name.startsWith("_"))) {
    // A class statement cannot have the numbered fields that `rename=True` makes.
    const defaults = fields.filter(({ optional }) => optional).map(defaultOf);
    const args = [`"${name}"`, `[${fields.map((each) => stringLiteral(each.name)).join(", ")}]`, "rename=True"];
    if (defaults.length > 0) args.push(`defaults=[${defaults.join(", ")}]`);
    return [`${name} = ${standardName(outer, "collections.namedtuple")}(${args.join(", ")})`];
  }
  const body = fields.map((field, index) => {
    const { detail } = listed[index]!;
    const type = detail ? typeText(env, detail) : incomplete(env);
    return `${field.name}: ${type}${field.optional ? ` = ${defaultOf(field)}` : ""}`;
  });
  return classLines(name, standardName(outer, "typing.NamedTuple"), body);
}

/** `undefined` where the call makes no type, or its fields are computed. */
export function callDefinedTypeLines(env: StubEnv, name: string, call: ast.Call): string[] | undefined {
  const { callee, args } = call;
  const maker = fullNameAt(env, callee);
  if (/^typing\.(TypeVar|ParamSpec|TypeVarTuple|NewType)$/.test(maker)) {
    const rest = args.slice(1).map(({ name: keyword, value }) => {
      const text = booleanOf(value) === undefined ? typeText(env, value) : simpleValue(value, env.scope.module);
      return (keyword ? `${keyword.text}=` : "") + text;
    });
    const factory = keywordArgument(args, "default") ? maker.replace("typing", "typing_extensions") : maker;
    return [`${name} = ${standardName(env, factory)}(${[`"${name}"`, ...rest].join(", ")})`];
  }
  const fields = listedFields(args[1]?.value);
  if (!fields) return undefined;
  if (maker === "collections.namedtuple" || maker === "typing.NamedTuple")
    return namedTupleLines(env, name, fields, call);
  if (maker === "typing.TypedDict") {
    // The keys of a `TypedDict` need not be identifiers, so it stays a call.
    const items = fields.map(
      (each) => `${stringLiteral(each.name)}: ${each.detail ? typeText(env, each.detail) : incomplete(env)}`,
    );
    const all = [`"${name}"`, `{${items.join(", ")}}`, ...simpleKeywords(env, args)];
    return [`${name} = ${standardName(env, maker)}(${all.join(", ")})`];
  }
  if (!/^enum\.(Int|Str)?(Enum|Flag)$/.test(maker)) return undefined;
  const members = fields
    .filter((each) => isFieldName(each.name))
    .map((each) => `${each.name} = ${(each.detail && simpleValue(each.detail, env.scope.module)) ?? "..."}`);
  return classLines(name, referenceText(env, callee) ?? incomplete(env), members);
}
