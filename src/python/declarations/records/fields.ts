// The fields that the body of a record declares, and those that it inherits.

import { firstAssignment } from "../../binding/lookup.js";
import type { NameSymbol, Scope } from "../../binding/model.js";
import { keywordArgument } from "../../syntax/argument-binding.js";
import { booleanOf, isEllipsis, isNone, stringOf } from "../../syntax/constants.js";
import { lastName } from "../../syntax/names.js";
import type * as ast from "../../syntax/tree.js";
import { membersOf, NONE, UNKNOWN } from "../../types/factory.js";
import { qualifiersOf, subscriptArguments } from "../annotations.js";
import type { DeclaredClass, SourceClass } from "../classes.js";
import type { RecordField, RecordStyle } from "./model.js";
import { specifierIn } from "./styles.js";

/** The libraries' own words for "no default". */
const MISSING = /^(dataclasses\.MISSING|attrs?\.NOTHING|pydantic\w*\.(\w+\.)?(Pydantic)?Undefined)$/;

/** The argument that a call such as `field(...)` gives a parameter, or else that parameter's default. */
function argumentOf(info: SourceClass, { callee, args }: ast.Call, name: string): ast.Expression | undefined {
  const written = keywordArgument(args, name);
  if (written) return written;
  const isTransform = info.recordKind === "transform";
  const found = isTransform ? info.declarations.resolver.expression(callee, info.scope) : undefined;
  const own = found?.kind === "symbol" ? info.declarations.functionOfSymbol(found.symbol)?.node.parameters : undefined;
  if (name === "init" || name === "kw_only") return own?.find((each) => each.name.text === name)?.default;
  const takesFirst = name === "default" && (!own || own[0]?.name.text === name);
  return takesFirst && args[0]?.form === "positional" ? args[0].value : undefined;
}

/** attrs also takes a default from a method under `@name.default`. */
function hasDefaultMethod({ node }: SourceClass, name: string): boolean {
  const isMark = (each: ast.Expression): boolean =>
    each.kind === "Attribute" && each.name.text === "default" && lastName(each.value) === name;
  return node.body.some((each) => each.kind === "FunctionDef" && each.decorators.some(isMark));
}

function isMissing({ declarations, scope }: SourceClass, value: ast.Expression | undefined): boolean {
  return value !== undefined && declarations.resolver.namesOf(value, scope).some((name) => MISSING.test(name));
}

function annotatedSpecifiers(
  info: SourceClass,
  style: RecordStyle,
  annotation: ast.Expression,
  scope: Scope,
): ast.Call[] {
  const extras = annotation.kind === "Subscript" ? subscriptArguments(annotation).slice(1).toReversed() : [];
  return extras.flatMap((each) => specifierIn(info, style, each, scope) ?? []);
}

/** The calls that describe a field. For pydantic, `Field(...)` may also stand inside `Annotated`. */
function specifiersOf(info: SourceClass, style: RecordStyle, statement: ast.Assign | ast.AnnAssign): ast.Call[] {
  const own = specifierIn(info, style, statement.value, info.scope);
  const isAnnotated = style.validation && statement.kind === "AnnAssign";
  return [
    ...(own ? [own] : []),
    ...(isAnnotated ? annotatedSpecifiers(info, style, statement.annotation, info.scope) : []),
  ];
}

/** The `Field(...)` calls in an alias that a field is annotated with: `Size = Annotated[int, Field(default=1)]`. */
export function aliasedSpecifiers(
  info: SourceClass,
  style: RecordStyle,
  annotation: ast.Expression | undefined,
): ast.Call[] {
  const found = style.validation && annotation && info.declarations.resolver.expression(annotation, info.scope);
  if (found?.kind !== "symbol") return [];
  const value = firstAssignment(found.symbol)?.value;
  return value ? annotatedSpecifiers(info, style, value, found.symbol.scope) : [];
}

function fieldOf(
  info: SourceClass,
  style: RecordStyle,
  name: string,
  statement: ast.Assign | ast.AnnAssign,
): RecordField {
  const { kind, validation } = style;
  const calls = specifiersOf(info, style, statement);
  const option = (...names: string[]): ast.Expression | undefined =>
    names.flatMap((each) => calls.flatMap((call) => argumentOf(info, call, each) ?? [])).find((each) => !isNone(each));
  const annotation = statement.kind === "AnnAssign" ? statement.annotation : option("type");
  const type = annotation ? info.declarations.annotations.of(annotation, info.scope) : UNKNOWN;

  const plain = statement.value === calls[0] ? undefined : statement.value;
  const given = plain ?? calls.map((call) => argumentOf(info, call, "default")).find(Boolean);
  // pydantic writes `...` for "required", and a stub for "some default".
  const isAbsent = (value: ast.Expression | undefined): boolean =>
    !value || isMissing(info, value) || (validation !== undefined && isEllipsis(value) && !info.scope.module.isStub);
  const fallback = isAbsent(given) ? undefined : given;
  const isOptional =
    fallback !== undefined ||
    aliasedSpecifiers(info, style, annotation).some(
      (call) => !isAbsent(argumentOf(info, call, "default")) || keywordArgument(call.args, "default_factory"),
    ) ||
    option("default_factory", "factory") !== undefined ||
    (kind === "attrs" && hasDefaultMethod(info, name)) ||
    (validation?.isLegacy === true && !given && (type === UNKNOWN || membersOf(type).includes(NONE))) ||
    // The keys of a typed dict may be optional in several ways.
    kind === "typedDict";

  const alias = validation ? option("validation_alias", "alias") : option("alias");
  const unaliased = validation?.generatesAliases ? undefined : kind === "attrs" ? name.replace(/^_+/, "") : name;
  const isKeywordOnly = kind === "pydantic" || booleanOf(option("kw_only")) === true;
  const isPositional = !isKeywordOnly && (!style.keywordOnly || booleanOf(option("kw_only")) === false);
  const isLeftOut = booleanOf(option("init")) === false;
  return {
    name,
    type,
    optional: isOptional,
    inConstructor: isLeftOut ? undefined : isPositional ? "standard" : "keywordOnly",
    keyword: alias ? stringOf(alias) : unaliased,
    specifier: calls[0],
    default: fallback,
    converter: option("converter"),
    isFrozen: booleanOf(option("frozen")) === true,
    isInitOnly: qualifiersOf(info.declarations, annotation, info.scope)[0] === "dataclasses.InitVar",
  };
}

/** For a name of `a, b = x, y`, the assignment that it would have alone. */
function pairedStatement({ node }: SourceClass, { declarations: [first] }: NameSymbol): ast.Assign | undefined {
  for (const statement of node.body) {
    if (statement.kind !== "Assign") continue;
    const [target, value] = [statement.targets[0]!, statement.value];
    if (target.kind !== "Tuple" || value.kind !== "Tuple" || target.items.length !== value.items.length) continue;
    const index = target.items.findIndex((item) => item === first?.node);
    if (index >= 0) return { ...statement, targets: [target.items[index]!], value: value.items[index]! };
  }
  return undefined;
}

/** A dataclass that annotates an inherited field again keeps the default, which is an attribute of the base. */
function keepsDefault({ lineage }: SourceClass, field: RecordField): boolean {
  const inherited = lineage.slice(1).flatMap(({ ownFields }) => ownFields.filter(({ name }) => name === field.name));
  return !field.specifier && inherited.some((each) => each.default);
}

export function fieldsOfClass(info: SourceClass, style: RecordStyle): RecordField[] {
  const fields: RecordField[] = [];
  for (const symbol of info.scope.symbols.values()) {
    const { name } = symbol;
    const statement = firstAssignment(symbol) ?? pairedStatement(info, symbol);
    if (!statement) continue;
    const annotation = statement.kind === "AnnAssign" ? statement.annotation : undefined;
    const qualifiers = qualifiersOf(info.declarations, annotation, info.scope);
    if (qualifiers[0] === "dataclasses.KW_ONLY") style = { ...style, keywordOnly: true };
    if (qualifiers[0] === "dataclasses.KW_ONLY" || qualifiers.includes("typing.ClassVar")) continue;
    const isSetting = name.startsWith("_") || name === "model_config";
    if (style.kind === "pydantic" && (isSetting || (qualifiers[0] === "typing.Final" && statement.value))) continue;
    const isSpecified = style.kind === "attrs" && specifierIn(info, style, statement.value, info.scope);
    if (!isSpecified && !(annotation && style.takesAnnotated)) continue;
    const field = fieldOf(info, style, name, statement);
    fields.push(style.kind === "dataclass" && keepsDefault(info, field) ? { ...field, optional: true } : field);
  }
  return fields;
}

/** All fields, inherited ones first. A field that is declared again keeps its position, except in attrs. */
export function allFields({ lineage, recordKind }: DeclaredClass): RecordField[] {
  const byName = new Map<string, RecordField>();
  for (const field of lineage.toReversed().flatMap(({ ownFields }) => ownFields)) {
    if (recordKind === "attrs") byName.delete(field.name);
    byName.set(field.name, field);
  }
  return [...byName.values()];
}
