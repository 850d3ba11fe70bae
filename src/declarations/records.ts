// Classes whose constructor follows from their fields: dataclasses, attrs, named tuples and typed dicts.

import type { Scope } from "../binding/model.js";
import type * as ast from "../syntax/tree.js";
import { nextId, NONE, UNKNOWN } from "../types/factory.js";
import type { SignatureParameter, Type } from "../types/model.js";
import type { DeclaredClass, SourceClass } from "./classes.js";
import type { Declarations } from "./declarations.js";
import type { Member } from "./members.js";
import { isConstant, keywordArgument } from "./type-variables.js";

export type RecordKind = "dataclass" | "attrs" | "namedTuple" | "typedDict" | "newType";

export interface RecordField {
  readonly name: string;
  readonly type: Type;
  readonly optional: boolean;
  readonly inConstructor: "standard" | "keywordOnly" | undefined;
}

const ATTRS_DECORATOR = /(^|\.)attrs?\.(s|attrs|define|frozen|mutable|dataclass)$/;
const FIELD_CALL = /(^|\.)(field|ib|attrib)$/;

/** The expression as written, for libraries that may not be installed. */
function dottedName(expression: ast.Expression): string {
  if (expression.kind === "Call") return dottedName(expression.callee);
  if (expression.kind === "Attribute") return `${dottedName(expression.value)}.${expression.name.text}`;
  return expression.kind === "Name" ? expression.id : "";
}

function decoratorKind(info: SourceClass, decorator: ast.Expression): RecordKind | undefined {
  const head = decorator.kind === "Call" ? decorator.callee : decorator;
  const written = dottedName(head);
  const name =
    info.declarations.resolver.fullNameOf(head, info.around) ?? (written.includes(".") ? written : `attrs.${written}`);
  return name === "dataclasses.dataclass" ? "dataclass" : ATTRS_DECORATOR.test(name) ? "attrs" : undefined;
}

export function recordKindOf(info: SourceClass): RecordKind | undefined {
  if (info.baseNames.includes("typing.NamedTuple")) return "namedTuple";
  if (info.baseNames.includes("typing.TypedDict") || info.lineage[1]?.recordKind === "typedDict") return "typedDict";
  return info.node.decorators.map((decorator) => decoratorKind(info, decorator)).find(Boolean);
}

export function fieldsOfClass(info: SourceClass): RecordField[] {
  const { resolver, annotations } = info.declarations;
  let keywordOnly = info.node.decorators.some(
    (each) => each.kind === "Call" && isConstant(keywordArgument(each.args, "kw_only"), true),
  );
  const fields: RecordField[] = [];
  for (const { name, declarations } of info.scope.symbols.values()) {
    const statement = declarations[0]?.kind === "variable" ? declarations[0].statement : undefined;
    const options =
      statement?.value?.kind === "Call" && FIELD_CALL.test(dottedName(statement.value))
        ? statement.value.args
        : undefined;
    const annotation = statement?.kind === "AnnAssign" ? statement.annotation : undefined;
    if (!statement || !(annotation ?? (options && info.recordKind === "attrs"))) continue;
    const head =
      annotation && resolver.fullNameOf(annotation.kind === "Subscript" ? annotation.value : annotation, info.scope);
    keywordOnly ||= head === "dataclasses.KW_ONLY";
    if (head === "typing.ClassVar" || head === "dataclasses.KW_ONLY") continue;
    const hasDefault = options
      ? options.some((arg) => !arg.name || /default|factory/.test(arg.name.text))
      : statement.value !== undefined;
    const form =
      keywordOnly || info.recordKind === "typedDict" || isConstant(keywordArgument(options ?? [], "kw_only"), true)
        ? "keywordOnly"
        : "standard";
    fields.push({
      name,
      type: annotation ? annotations.of(annotation, info.scope) : UNKNOWN,
      // attrs may add a default by decorator, and a typed dict's keys may be optional in several ways.
      optional: hasDefault || info.recordKind === "attrs" || info.recordKind === "typedDict",
      inConstructor: isConstant(keywordArgument(options ?? [], "init"), false) ? undefined : form,
    });
  }
  return fields;
}

function textOf(expression: ast.Expression | undefined): string {
  return expression?.kind === "Constant" && expression.value.type === "str" ? expression.value.value : "";
}

export function fieldsOfCall(
  declarations: Declarations,
  call: ast.Call,
  scope: Scope,
  kind: RecordKind,
): RecordField[] | undefined {
  const listing = call.args[1]!.value;
  const optional = kind === "typedDict" || keywordArgument(call.args, "defaults") !== undefined;
  const field = (name: string, annotation?: ast.Expression): RecordField => {
    return {
      name,
      type: annotation ? declarations.annotations.of(annotation, scope) : UNKNOWN,
      optional,
      inConstructor: "standard",
    };
  };
  if (kind === "newType") return [field("", listing)];
  if (listing.kind === "Dict") return listing.entries.map(({ key, value }) => field(textOf(key), value));
  if (listing.kind === "List" || listing.kind === "Tuple") {
    return listing.items.map((item) =>
      item.kind === "Tuple" ? field(textOf(item.items[0]), item.items[1]) : field(textOf(item)),
    );
  }
  return textOf(listing)
    .match(/[^\s,]+/g)
    ?.map((name) => field(name));
}

/** The members that Python writes for a record. */
export function recordMember(owner: DeclaredClass, name: string): Member | undefined {
  if (name === "__dataclass_fields__" && owner.recordKind === "dataclass")
    return { kind: "declared", owner, name, type: UNKNOWN, onClass: true };
  const constructorName = name === "__init__" || name === "__new__";
  const isOrdering = /^__(lt|le|gt|ge)__$/.test(name);
  if (!constructorName && !isOrdering && owner.node) return undefined;
  const kind = owner.recordKind;
  if (!kind) return undefined;
  const parameter = (
    label: string,
    form: SignatureParameter["form"],
    type: Type,
    optional = false,
  ): SignatureParameter => ({ name: label, form, type, optional });
  const method = (parameters: SignatureParameter[] | undefined, returns: Type): Member => {
    const signatures = [
      { parameters: parameters && [parameter("", "positionalOnly", UNKNOWN), ...parameters], returns },
    ];
    return {
      kind: "method",
      owner,
      name,
      function: { id: nextId(), name, owner, signatures },
      receives: name === "__new__" ? "nothing" : "instance",
    };
  };
  if (isOrdering)
    return kind === "dataclass" || kind === "attrs"
      ? method(undefined, owner.declarations.standard("bool"))
      : undefined;
  if (!constructorName) {
    const field = kind === "namedTuple" ? owner.ownFields.find((each) => each.name === name) : undefined;
    return field && { kind: "declared", owner, name, type: field.type, onClass: true };
  }
  if (name !== (kind === "namedTuple" ? "__new__" : "__init__"))
    return kind === "dataclass" || kind === "attrs" ? undefined : method(undefined, UNKNOWN);
  if (
    owner.node?.decorators.some((each) => each.kind === "Call" && isConstant(keywordArgument(each.args, "init"), false))
  )
    return undefined;
  if (kind === "typedDict" || owner.hasUnknownBase) return method(undefined, NONE);
  const label = (field: RecordField): string => (kind === "attrs" ? field.name.replace(/^_+/, "") : field.name);
  const inForm = (form: RecordField["inConstructor"] & string): SignatureParameter[] =>
    owner.fields
      .filter((field) => field.inConstructor === form)
      .map((field) => parameter(label(field), form, field.type, field.optional));
  return method([...inForm("standard"), ...inForm("keywordOnly")], UNKNOWN);
}
