// Writes the attributes of a record, so that a checker derives from the stub what Python does from the source.

import type { DeclaredClass } from "../../python/declarations/classes.js";
import type { RecordField, RecordStyle } from "../../python/declarations/records/model.js";
import { RecordOptions } from "../../python/declarations/records/options.js";
import { addModelSettings, MODEL_SETTINGS } from "../../python/declarations/records/pydantic.js";
import { keywordArgument } from "../../python/syntax/argument-binding.js";
import { lastName, manglingPrefix } from "../../python/syntax/names.js";
import type * as ast from "../../python/syntax/tree.js";
import { incomplete, referenceText, standardName, typeText } from "./expressions.js";
import { fullNameAt, type StubScope } from "./model.js";
import type { EntryOf } from "./outline.js";
import { propertyLines } from "./properties.js";
import { simpleValue, stringLiteral } from "./values.js";
import { aliasLines, typeOfVariable } from "./variables.js";

/** Checkers read the parameter of a named converter, and take a lambda to accept anything. */
function converterText(place: StubScope, converter: ast.Expression): string {
  const found = place.program.declarations.resolver.expression(converter, place.scope);
  const symbol = found?.kind === "symbol" ? found.symbol : undefined;
  const isNamed = symbol?.scope.kind === "module" && /^(function|class)$/.test(symbol.declarations[0]?.kind ?? "");
  return (isNamed ? referenceText(place, converter) : undefined) ?? "lambda value: value";
}

/** The options of its specifier that shape the constructor or the attribute. */
function optionsOf(place: StubScope, { kind }: RecordStyle, field: RecordField, { args }: ast.Call): string[] {
  const { name, keyword, converter } = field;
  const flags = ["init", "kw_only", "frozen"].flatMap((option) => {
    const value = keywordArgument(args, option);
    const text = value && simpleValue(value, place.scope.module);
    return text ? [`${option}=${text}`] : [];
  });
  const isAliased = keyword !== undefined && keyword !== (kind === "attrs" ? name.replace(/^_+/, "") : name);
  return [
    ...flags,
    ...(isAliased ? [`alias=${stringLiteral(keyword)}`] : []),
    ...(converter ? [`converter=${converterText(place, converter)}`] : []),
  ];
}

function valueText(place: StubScope, style: RecordStyle, field: RecordField): string {
  const { specifier } = field;
  const shown = (field.default && simpleValue(field.default, place.scope.module)) ?? "...";
  if (!specifier) return field.default || (field.optional && style.validation) ? ` = ${shown}` : "";
  const fallback = field.optional && field.inConstructor ? shown : undefined;
  const options = optionsOf(place, style, field, specifier);
  // In attrs the call itself may be what makes the field, and in a transform it may imply options.
  if (options.length === 0 && style.kind !== "attrs" && style.kind !== "transform")
    return fallback ? ` = ${fallback}` : "";
  // As an argument, `...` is a value like any other.
  const excuse = fallback === "..." ? "  # type: ignore" : "";
  const all = [...(fallback ? [`default=${fallback}`] : []), ...options];
  return ` = ${referenceText(place, specifier.callee)}(${all.join(", ")})${excuse}`;
}

function settingText({ scope }: StubScope, value: ast.Expression): string | undefined {
  return value.kind === "Attribute" && /^(allow|ignore|forbid)$/.test(value.name.text)
    ? stringLiteral(value.name.text)
    : simpleValue(value, scope.module);
}

/** A setting of a pydantic model keeps its value, be it in `model_config` or in a class `Config`. */
export function settingLines(place: StubScope, info: DeclaredClass, entry: EntryOf<"variable">): string[] | undefined {
  const { name, value } = entry;
  const isConfig = info.name === "Config" && info.around.kind === "class";
  if (!value || (isConfig ? info.declarations.classOf(info.around) : info).recordKind !== "pydantic") return undefined;
  if (isConfig) {
    const text = MODEL_SETTINGS.includes(name) ? settingText(place, value) : undefined;
    return text ? [`${name} = ${text}`] : undefined;
  }
  if (name !== "model_config") return undefined;
  const options = new RecordOptions();
  addModelSettings(options, info.node!);
  const pairs = MODEL_SETTINGS.flatMap((key) => {
    const given = options.value(key);
    const text = given && settingText(place, given);
    return text ? [`"${key}": ${text}`] : [];
  });
  return [`${name} = {${pairs.join(", ")}}`];
}

/** The name that Python gives `__x` in a class body, which the constructor takes too. Checkers do not derive it. */
function mangled(info: DeclaredClass, name: string): string {
  return name.startsWith("__") && !name.endsWith("__") ? manglingPrefix(info.name) + name : name;
}

/** `isInBody` is false for what is assigned to `self` or to the finished class. */
export function recordAttributeLines(
  place: StubScope,
  info: DeclaredClass,
  entry: EntryOf<"variable">,
  isInBody: boolean,
): string[] {
  const { name, node, annotation, value } = entry;
  const style = info.record!;
  const field = isInBody ? info.ownFields.find((each) => each.name === name) : undefined;
  if (field) {
    const given = field.specifier && keywordArgument(field.specifier.args, "type");
    const type = annotation ? typeOfVariable(place, entry) : given ? typeText(place, given) : incomplete(place);
    return [`${mangled(info, name)}: ${type}${valueText(place, style, field)}`];
  }
  // With an annotation, a constant would become a field. mypy objects to one without, in the source too.
  if (!annotation && style.kind === "namedTuple" && isInBody)
    return [`${name} = ${(value && simpleValue(value, place.scope.module)) ?? "..."}  # type: ignore[misc]`];
  if (!annotation && (style.kind === "namedTuple" || style.kind === "typedDict")) return [];
  const alias = annotation ? undefined : aliasLines(place, entry);
  if (alias) return alias;
  const type = typeOfVariable(place, entry);
  const head = annotation && fullNameAt(place, annotation.kind === "Subscript" ? annotation.value : annotation);
  const isMarked = head === "typing.ClassVar" || head === "dataclasses.KW_ONLY";
  if (isInBody && (isMarked || head === "typing.Final")) return [`${name}: ${type}${isMarked ? "" : " = ..."}`];
  const isOnClass = isInBody ? value !== undefined : node.kind === "Attribute" && lastName(node.value) === info.name;
  if (isOnClass) return [`${name}: ${standardName(place, "typing.ClassVar")}[${type}]`];
  // Declared plainly, it would become a parameter of the constructor.
  return style.kind === "dataclass"
    ? [`${name}: ${type} = ${standardName(place, "dataclasses.field")}(init=False)`]
    : propertyLines(place, name, type, type);
}
