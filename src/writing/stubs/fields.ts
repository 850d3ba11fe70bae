// Writes the attributes of a record (a dataclass or the like), so that a checker derives the right constructor.

import type { DeclaredClass } from "../../python/declarations/classes.js";
import type { RecordField, RecordStyle } from "../../python/declarations/records/model.js";
import { RecordOptions } from "../../python/declarations/records/options.js";
import { addModelSettings, MODEL_SETTINGS } from "../../python/declarations/records/pydantic.js";
import { keywordArgument } from "../../python/syntax/argument-binding.js";
import { lastName, manglingPrefix } from "../../python/syntax/names.js";
import type * as ast from "../../python/syntax/tree.js";
import { incomplete, referenceText, standardName, typeText } from "./expressions.js";
import { fullNameAt, type StubEnv } from "./model.js";
import type { EntryOf } from "./outline.js";
import { propertyLines } from "./properties.js";
import { simpleValue, stringLiteral } from "./values.js";
import { aliasLines, typeOfVariable } from "./variables.js";

/** Checkers read the parameter of a named converter, and take a lambda to accept anything. */
function converterText(env: StubEnv, converter: ast.Expression): string {
  const found = env.program.declarations.resolver.expression(converter, env.scope);
  const symbol = found?.kind === "symbol" ? found.symbol : undefined;
  const isNamed = symbol?.scope.kind === "module" && /^(function|class)$/.test(symbol.declarations[0]?.kind ?? "");
  return (isNamed ? referenceText(env, converter) : undefined) ?? "lambda value: value";
}

/** The arguments of the field's specifier, such as `field(kw_only=True)`, that affect the constructor or attribute. */
function optionsOf(env: StubEnv, { kind }: RecordStyle, field: RecordField, { args }: ast.Call): string[] {
  const { name, keyword, converter } = field;
  const flags = ["init", "kw_only", "frozen"].flatMap((option) => {
    const value = keywordArgument(args, option);
    const text = value && simpleValue(value, env.scope.module);
    return text ? [`${option}=${text}`] : [];
  });
  const isAliased = keyword !== undefined && keyword !== (kind === "attrs" ? name.replace(/^_+/, "") : name);
  return [
    ...flags,
    ...(isAliased ? [`alias=${stringLiteral(keyword)}`] : []),
    ...(converter ? [`converter=${converterText(env, converter)}`] : []),
  ];
}

function valueText(env: StubEnv, style: RecordStyle, field: RecordField): string {
  const { specifier } = field;
  const shown = (field.default && simpleValue(field.default, env.scope.module)) ?? "...";
  if (!specifier) return field.default || (field.optional && style.validation) ? ` = ${shown}` : "";
  const fallback = field.optional && field.inConstructor ? shown : undefined;
  const options = optionsOf(env, style, field, specifier);
  // In attrs the call itself may be what makes the field, and in a transform it may imply options.
  if (options.length === 0 && style.kind !== "attrs" && style.kind !== "transform")
    return fallback ? ` = ${fallback}` : "";
  // In `default=...`, a checker takes `...` for a real value and reports that it has the wrong type.
  const pragma = fallback === "..." ? "  # type: ignore" : "";
  const all = [...(fallback ? [`default=${fallback}`] : []), ...options];
  return ` = ${referenceText(env, specifier.callee)}(${all.join(", ")})${pragma}`;
}

function settingText({ scope }: StubEnv, value: ast.Expression): string | undefined {
  return value.kind === "Attribute" && /^(allow|ignore|forbid)$/.test(value.name.text)
    ? stringLiteral(value.name.text)
    : simpleValue(value, scope.module);
}

/** A setting of a pydantic model keeps its value, be it in `model_config` or in a class `Config`. */
export function settingLines(env: StubEnv, info: DeclaredClass, entry: EntryOf<"variable">): string[] | undefined {
  const { name, value } = entry;
  const isConfig = info.name === "Config" && info.around.kind === "class";
  if (!value || (isConfig ? info.declarations.classOf(info.around) : info).recordKind !== "pydantic") return undefined;
  if (isConfig) {
    const text = MODEL_SETTINGS.includes(name) ? settingText(env, value) : undefined;
    return text ? [`${name} = ${text}`] : undefined;
  }
  if (name !== "model_config") return undefined;
  const options = new RecordOptions();
  addModelSettings(options, info.node!);
  const pairs = MODEL_SETTINGS.flatMap((key) => {
    const given = options.value(key);
    const text = given && settingText(env, given);
    return text ? [`"${key}": ${text}`] : [];
  });
  return [`${name} = {${pairs.join(", ")}}`];
}

/** Python renames `__x` in class `C` to `_C__x`, in the constructor too. Checkers do not, so the stub has to. */
function mangled(info: DeclaredClass, name: string): string {
  return name.startsWith("__") && !name.endsWith("__") ? manglingPrefix(info.name) + name : name;
}

/** `isInBody` is false for what is assigned to `self` or to the finished class. */
export function recordAttributeLines(
  env: StubEnv,
  info: DeclaredClass,
  entry: EntryOf<"variable">,
  isInBody: boolean,
): string[] {
  const { name, node, annotation, value } = entry;
  const style = info.record!;
  const field = isInBody ? info.ownFields.find((each) => each.name === name) : undefined;
  if (field) {
    const given = field.specifier && keywordArgument(field.specifier.args, "type");
    const type = annotation ? typeOfVariable(env, entry) : given ? typeText(env, given) : incomplete(env);
    return [`${mangled(info, name)}: ${type}${valueText(env, style, field)}`];
  }
  // With an annotation, a constant would become a field. mypy objects to one without, in the source too.
  if (!annotation && style.kind === "namedTuple" && isInBody)
    return [`${name} = ${(value && simpleValue(value, env.scope.module)) ?? "..."}  # type: ignore[misc]`];
  if (!annotation && (style.kind === "namedTuple" || style.kind === "typedDict")) return [];
  const alias = annotation ? undefined : aliasLines(env, entry);
  if (alias) return alias;
  const type = typeOfVariable(env, entry);
  const head = annotation && fullNameAt(env, annotation.kind === "Subscript" ? annotation.value : annotation);
  const isMarked = head === "typing.ClassVar" || head === "dataclasses.KW_ONLY";
  if (isInBody && (isMarked || head === "typing.Final")) return [`${name}: ${type}${isMarked ? "" : " = ..."}`];
  const isOnClass = isInBody ? value !== undefined : node.kind === "Attribute" && lastName(node.value) === info.name;
  if (isOnClass) return [`${name}: ${standardName(env, "typing.ClassVar")}[${type}]`];
  // Declared plainly, it would become a parameter of the constructor.
  return style.kind === "dataclass"
    ? [`${name}: ${type} = ${standardName(env, "dataclasses.field")}(init=False)`]
    : propertyLines(env, name, type, type);
}
