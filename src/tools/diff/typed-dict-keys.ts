// The keys of a typed dict, as members and as the keywords that `**options: Unpack[...]` stands for.

import { firstAssignment } from "../../python/binding/lookup.js";
import { qualifiersOf } from "../../python/declarations/annotations.js";
import { type DeclaredClass, SourceClass } from "../../python/declarations/classes.js";
import type { Declarations } from "../../python/declarations/declarations.js";
import type { DeclaredFunction } from "../../python/declarations/functions.js";
import { keywordArgument } from "../../python/syntax/argument-binding.js";
import { booleanOf, stringOf } from "../../python/syntax/constants.js";
import type * as ast from "../../python/syntax/tree.js";
import { substitute } from "../../python/types/algebra.js";
import type { SignatureParameter } from "../../python/types/model.js";
import type { AttributeShape } from "./shapes.js";

/** Undefined unless the function's `**` parameter unpacks a typed dict whose keys are all known. */
export function unpackedKeywords(
  { annotations, resolver }: Declarations,
  { node, scope }: DeclaredFunction,
): SignatureParameter[] | undefined {
  const annotation = node.parameters.find(({ form }) => form === "**")?.annotation;
  if (annotation?.kind !== "Subscript" || !resolver.namesOf(annotation.value, scope.parent!).includes("typing.Unpack"))
    return undefined;
  const type = annotations.of(annotation.index, scope.parent!);
  if (type.kind !== "instance") return undefined;
  const info = type.class as DeclaredClass;
  if (info.recordKind !== "typedDict" || info.hasUnknownBase) return undefined;
  return info.fields.map((field) => {
    const owner = info.ownerOfField(field);
    const inherited = substitute(field.type, owner.typeParameters, info.ancestor(owner)!.args);
    return {
      name: field.name,
      form: "keywordOnly",
      type: substitute(inherited, info.typeParameters, type.args),
      optional: !keyShape(owner, field.name)!.isRequired,
    };
  });
}

export function keyShape(owner: DeclaredClass, name: string): AttributeShape | undefined {
  const field = owner.ownFields.find((each) => each.name === name);
  if (!field) return undefined;
  const { annotation, args } = keySyntax(owner, name);
  const qualifiers = qualifiersOf(owner.declarations, annotation, owner.around);
  const isTotal = booleanOf(keywordArgument(args, "total")) !== false;
  const isRequired = qualifiers.includes("typing.Required") || (isTotal && !qualifiers.includes("typing.NotRequired"));
  const write = qualifiers.includes("typing.ReadOnly") ? undefined : field.type;
  return { kind: "attribute", form: "key", read: field.type, write, isRequired };
}

/** A key's annotation and the typed dict's arguments, from either its class statement or its `TypedDict(...)` call. */
function keySyntax(owner: DeclaredClass, name: string): { annotation?: ast.Expression; args: readonly ast.Argument[] } {
  if (owner instanceof SourceClass) {
    const statement = firstAssignment(owner.scope.symbols.get(name));
    return { annotation: statement?.kind === "AnnAssign" ? statement.annotation : undefined, args: owner.node.args };
  }
  const call = firstAssignment(owner.around.symbols.get(owner.name))?.value;
  const args = call?.kind === "Call" ? call.args : [];
  const listing = args[1]?.value;
  const entry = (listing?.kind === "Dict" ? listing.entries : []).find(({ key }) => stringOf(key) === name);
  return { annotation: entry?.value, args };
}
