// Finds which library makes a class a record, and reads the class's settings as that library does.

import type { Scope } from "../../binding/model.js";
import { booleanOf } from "../../syntax/constants.js";
import { lastName } from "../../syntax/names.js";
import type * as ast from "../../syntax/tree.js";
import type { SourceClass } from "../classes.js";
import { argumentsOf, calleeOf } from "../decorators.js";
import { plainStyle, type RecordKind, type RecordStyle } from "./model.js";
import { RecordOptions } from "./options.js";
import { pydanticDataclassValidation, pydanticStyle } from "./pydantic.js";
import { inheritedTransform, type Transform, transformOfDecorator } from "./transforms.js";

// A package may carry a copy of attrs, under any prefix.
const ATTRS_DECORATOR = /(?:^|\.)attrs?\.(?:\w+\.)?(s|attrs|attributes|dataclass|define|mutable|frozen)$/;
const ATTRS_FIELD = /(^|\.)attrs?\.(\w+\.)?(field|ib|attr|attrib)$/;
const PYDANTIC_DATACLASS = /^pydantic\.(v1\.)?dataclasses\.dataclass$/;
const DATACLASS_FIELD = /^dataclasses\.field$/;
const PYDANTIC_DATACLASS_FIELD = /^(dataclasses\.field|pydantic\.(\w+\.)*Field)$/;

export function isRecordDecorator(name: string): boolean {
  return name === "dataclasses.dataclass" || ATTRS_DECORATOR.test(name) || PYDANTIC_DATACLASS.test(name);
}

export function isSpecifierName(name: string): boolean {
  return ATTRS_FIELD.test(name) || PYDANTIC_DATACLASS_FIELD.test(name);
}

/** Returns `value` if it calls a function that describes a field, such as `field(...)`. */
export function specifierIn(
  { declarations: { resolver } }: SourceClass,
  { specifiers }: Pick<RecordStyle, "specifiers">,
  value: ast.Expression | undefined,
  scope: Scope,
): ast.Call | undefined {
  if (value?.kind !== "Call") return undefined;
  const isListed = (name: string): boolean =>
    "test" in specifiers ? specifiers.test(name) : specifiers.includes(name);
  return resolver.namesOf(value.callee, scope).some(isListed) ? value : undefined;
}

function hashOf(options: RecordOptions, hasEquality: boolean, frozen: boolean): RecordStyle["hash"] {
  const asked = options.flag("unsafe_hash", true) ?? options.flag("hash", true);
  if (asked) return "made";
  return !hasEquality ? "inherited" : frozen ? "made" : "removed";
}

/** Reads the settings of `dataclass`. A `dataclass_transform` has the same ones, and may change their defaults. */
function dataclassStyle(kind: RecordKind, options: RecordOptions, { defaults, specifiers }: Transform): RecordStyle {
  const flag = (name: string, ifUnread: boolean): boolean | undefined =>
    options.flag(name, ifUnread) ?? defaults.flag(`${name}_default`, ifUnread);
  const frozen = flag("frozen", false) ?? false;
  return {
    ...plainStyle(kind),
    specifiers,
    init: flag("init", true) ?? true,
    order: flag("order", true) ?? false,
    frozen,
    keywordOnly: flag("kw_only", false) ?? false,
    matchArgs: flag("match_args", true) ?? true,
    slots: booleanOf(options.value("slots")) ?? false,
    equality: flag("eq", true) ?? true,
    hash: hashOf(options, flag("eq", false) ?? true, frozen),
  };
}

function attrsStyle(info: SourceClass, maker: string, options: RecordOptions): RecordStyle {
  const isModern = /^(define|mutable|frozen)$/.test(maker);
  const specified = { specifiers: ATTRS_FIELD };
  const hasBareField = info.node.body.some(
    (each) => each.kind === "Assign" && specifierIn(info, specified, each.value, info.scope),
  );
  const compares = options.flag("cmp", true);
  const hasEquality = compares ?? options.flag("eq", true) ?? true;
  const frozen =
    maker === "frozen" ||
    options.flag("frozen", false) === true ||
    info.lineage.slice(1).some(({ record }) => record?.kind === "attrs" && record.frozen);
  const keepsOwn = options.flag("auto_detect", true) ?? isModern;
  const init = options.flag("init", true);
  const these = options.value("these");
  if (these) options.unread.add(these);
  return {
    ...plainStyle("attrs"),
    ...specified,
    takesAnnotated: options.flag("auto_attribs", true) ?? (isModern ? !hasBareField : maker === "dataclass"),
    init: these || init === false ? false : keepsOwn || "always",
    equality: hasEquality,
    order: compares ?? options.flag("order", true) ?? (!isModern && hasEquality),
    frozen,
    keywordOnly: options.flag("kw_only", false) ?? false,
    matchArgs: options.flag("match_args", true) ?? true,
    slots: booleanOf(options.value("slots")) ?? isModern,
    // attrs leaves exceptions to be compared by identity.
    hash:
      options.flag("hash", true) === false || (isModern && info.derivesFrom("builtins.BaseException"))
        ? "inherited"
        : hashOf(options, hasEquality, frozen),
  };
}

function styleOfDecorator(info: SourceClass, callee: ast.Expression, options: RecordOptions): RecordStyle | undefined {
  const names = info.declarations.resolver.namesOf(callee, info.around);
  const like = (specifiers: RegExp): RecordStyle =>
    dataclassStyle("dataclass", options, { defaults: new RecordOptions(), specifiers });
  if (names.includes("dataclasses.dataclass")) return like(DATACLASS_FIELD);
  if (names.some((name) => PYDANTIC_DATACLASS.test(name)))
    return { ...like(PYDANTIC_DATACLASS_FIELD), validation: pydanticDataclassValidation(options) };
  // A name that nothing binds may come from `from attrs import *`, where attrs is not installed.
  const maker = (names.length > 0 ? names : [`attrs.${lastName(callee)}`])
    .map((name) => ATTRS_DECORATOR.exec(name)?.[1])
    .find(Boolean);
  if (maker) return attrsStyle(info, maker, options);
  const transform = transformOfDecorator(info, callee);
  return transform && dataclassStyle("transform", options, transform);
}

export function recordStyleOf(info: SourceClass): RecordStyle | undefined {
  if (info.baseNames.includes("typing.NamedTuple")) return plainStyle("namedTuple");
  if (info.baseNames.includes("typing.TypedDict") || info.lineage[1]?.recordKind === "typedDict")
    return plainStyle("typedDict");
  for (const decorator of info.node.decorators) {
    const options = new RecordOptions(argumentsOf(decorator));
    const style = styleOfDecorator(info, calleeOf(decorator), options);
    if (style) return { ...style, decorator, unread: [...options.unread] };
  }
  const model = pydanticStyle(info);
  const transform = model ? undefined : inheritedTransform(info);
  if (!transform) return model;
  const options = new RecordOptions(info.node.args);
  return { ...dataclassStyle("transform", options, transform), unread: [...options.unread] };
}
