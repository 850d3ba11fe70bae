// The parameters of the constructor that a record gets.

import { takesPosition } from "../../syntax/argument-binding.js";
import { rewrite } from "../../types/algebra.js";
import { union, UNKNOWN } from "../../types/factory.js";
import type { Signature, SignatureParameter, Type } from "../../types/model.js";
import type { DeclaredClass, SourceClass } from "../classes.js";
import type { RecordField, RecordStyle } from "./model.js";
import { isModelBase, mayRewriteArguments } from "./pydantic.js";

/** The ways to call a class or function, without the receiver. */
function signaturesOf(value: Type | undefined): readonly Signature[] {
  if (value?.kind === "function") return value.function.signatures;
  if (value?.kind !== "class" || value.instance.kind !== "instance") return [];
  const info = value.instance.class as DeclaredClass;
  const own = info.findInMro((owner) => owner.ownMember("__init__") ?? owner.ownMember("__new__"));
  if (own?.kind !== "method") return [];
  return own.function.signatures.map((each) => ({ ...each, parameters: each.parameters?.slice(1) }));
}

/** What the constructor takes for a field, which a converter or a descriptor makes differ from what it holds. */
export function acceptedType(info: DeclaredClass, field: RecordField): Type {
  const { type, converter } = field;
  if (!converter) return type.kind === "instance" && type.class.has("__set__") ? UNKNOWN : type;
  const { declarations, scope } = info.ownerOfField(field) as SourceClass;
  const found = declarations.resolver.expression(converter, scope);
  const taken = signaturesOf(found && declarations.valueOf(found)).flatMap(({ parameters: [first, ...rest] = [] }) =>
    first && takesPosition(first) && rest.every((each) => each.optional || each.form.startsWith("*"))
      ? rewrite(first.type, (part) => (part.kind === "typeVariable" ? UNKNOWN : undefined))
      : [],
  );
  return taken.length === 0 || taken.includes(UNKNOWN) ? UNKNOWN : union(taken);
}

/** A field as its class declares it, seen from a subclass that gives that class its type arguments. */
function inheritedType(info: DeclaredClass, field: RecordField): Type {
  const owner = info.ownerOfField(field);
  const { args } = info.ancestor(owner)!;
  return rewrite(acceptedType(info, field), (part) =>
    part.kind === "typeVariable" ? args[owner.typeParameters.indexOf(part)] : undefined,
  );
}

/** Whether the fields that can be seen are all of them. pydantic also takes some from a base that is no model. */
export function hasKnownFields({ lineage, recordKind }: DeclaredClass): boolean {
  return lineage.every(({ record, node, inProgram, around, unknownBases }) => {
    const isMixin = recordKind === "pydantic" && inProgram && !record;
    if (isMixin && node?.body.some(({ kind }) => kind === "AnnAssign")) return false;
    return !around.module.isUntyped && unknownBases.every(isModelBase);
  });
}

/** One list for each way to call it, or undefined where the parameters cannot be known. */
export function constructorParameters(info: DeclaredClass, style: RecordStyle): SignatureParameter[][] | undefined {
  const { kind, validation } = style;
  const fields = info.fields.filter(({ inConstructor }) => inConstructor);
  if (kind === "typedDict" || !hasKnownFields(info) || fields.some(({ keyword }) => keyword === undefined))
    return undefined;
  // Older code gives a named tuple its defaults afterwards, through `Row.__new__.__defaults__`.
  const isLoose = validation
    ? mayRewriteArguments(info)
    : kind === "namedTuple" && info.around.module.text.includes(".__defaults__");
  const extra: SignatureParameter[] =
    validation && (isLoose || validation.extra !== "forbid")
      ? [{ name: "data", form: "**", type: UNKNOWN, optional: false }]
      : [];
  const named = (nameOf: (field: RecordField) => string): SignatureParameter[] => [
    ...(["standard", "keywordOnly"] as const).flatMap((form) =>
      fields
        .filter(({ inConstructor }) => inConstructor === form)
        .map((field) => ({
          name: nameOf(field),
          form,
          type: inheritedType(info, field),
          optional: field.optional || isLoose,
        })),
    ),
    ...extra,
  ];
  const byAlias = named(({ keyword }) => keyword!);
  const hasTwoNames = validation?.byName && fields.some(({ name, keyword }) => name !== keyword);
  return hasTwoNames ? [byAlias, named(({ name }) => name)] : [byAlias];
}
