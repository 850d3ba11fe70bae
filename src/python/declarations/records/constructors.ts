// The parameters of the constructor that a record gets.

import { isStarred, takesPosition } from "../../syntax/argument-binding.js";
import { rewrite, substitute } from "../../types/algebra.js";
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

/** The type that the constructor takes for a field. With a converter or a descriptor, it is not the field's own. */
export function acceptedType(info: DeclaredClass, field: RecordField): Type {
  const { type, converter } = field;
  if (!converter) return type.kind === "instance" && type.class.has("__set__") ? UNKNOWN : type;
  const { declarations, scope } = info.ownerOfField(field) as SourceClass;
  const found = declarations.resolver.expression(converter, scope);
  const taken = signaturesOf(found && declarations.valueOf(found)).flatMap(({ parameters: [first, ...rest] = [] }) =>
    first && takesPosition(first) && rest.every((each) => each.optional || isStarred(each))
      ? rewrite(first.type, (part) => (part.kind === "typeVariable" ? UNKNOWN : undefined))
      : [],
  );
  return taken.length === 0 || taken.includes(UNKNOWN) ? UNKNOWN : union(taken);
}

/** The accepted type of a field, with the type arguments that `info` gives to the class that declares it. */
function inheritedType(info: DeclaredClass, field: RecordField): Type {
  const owner = info.ownerOfField(field);
  return substitute(acceptedType(info, field), owner.typeParameters, info.ancestor(owner)!.args);
}

/** Whether `fields` is complete. An unknown base may add some, and for pydantic so may a base that is no model. */
export function hasKnownFields({ lineage, recordKind }: DeclaredClass): boolean {
  return lineage.every(({ record, node, inProgram, around, unknownBases }) => {
    const isMixin = recordKind === "pydantic" && inProgram && !record;
    if (isMixin && node?.body.some(({ kind }) => kind === "AnnAssign")) return false;
    return !around.module.isUntyped && unknownBases.every(isModelBase);
  });
}

/** One list of parameters for each way to call the constructor, or undefined where they cannot be known. */
export function constructorParameters(info: DeclaredClass, style: RecordStyle): SignatureParameter[][] | undefined {
  const { kind, validation } = style;
  const fields = info.fields.filter(({ inConstructor }) => inConstructor);
  if (kind === "typedDict" || !hasKnownFields(info) || fields.some(({ keyword }) => keyword === undefined))
    return undefined;
  // Older code gives a named tuple its defaults afterwards, through `Row.__new__.__defaults__`.
  const mayOmitAny = validation
    ? mayRewriteArguments(info)
    : kind === "namedTuple" && info.around.module.text.includes(".__defaults__");
  const extra: SignatureParameter[] =
    validation && (mayOmitAny || validation.extra !== "forbid")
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
          optional: field.optional || mayOmitAny,
        })),
    ),
    ...extra,
  ];
  const byAlias = named(({ keyword }) => keyword!);
  const hasTwoNames = validation?.byName && fields.some(({ name, keyword }) => name !== keyword);
  return hasTwoNames ? [byAlias, named(({ name }) => name)] : [byAlias];
}
