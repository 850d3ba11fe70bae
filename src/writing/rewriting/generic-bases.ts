// Decides which inferred generic classes may gain a `Generic` base, where it goes, and how the others are written.

import type { Answer } from "../../inference/answers/model.js";
import type { Scope } from "../../python/binding/model.js";
import { outwardsFrom } from "../../python/binding/scopes.js";
import type * as ast from "../../python/syntax/tree.js";
import { contains, rewrite } from "../../python/types/algebra.js";
import { instance, UNKNOWN } from "../../python/types/factory.js";
import type { ClassInfo, Type } from "../../python/types/model.js";
import type { Addition, Naming } from "../spelling/naming.js";
import { isOrdinaryClass } from "../spelling/runtime-classes.js";
import type { TypeVariables } from "../spelling/type-variables.js";
import type { Insertion } from "./insertions.js";

export interface GenericClasses {
  /** Every class whose type parameters are inferred. */
  readonly inferred: readonly ClassInfo[];
  /** The inferred classes that get a `Generic` base. */
  readonly based: readonly ClassInfo[];
}

export interface GenericBase extends Insertion {
  readonly needs: readonly Addition[];
}

/** Library classes that are known to mix with `Generic`. */
const PLAIN_BASES = new Set(["builtins.object", "abc.ABC", "typing.Sized", "typing.Hashable"]);
/** A class with one of these methods customises subscripting or subclassing, which `Generic` could disturb. */
const CLASS_HOOKS = ["__class_getitem__", "__init_subclass__"];
const EMPTY_PARENTHESES = /[\s\\]*\(/y;

/** Whether adding a `Generic` base is sure not to change how the class is created or behaves. */
export function takesGenericBase(info: ClassInfo): boolean {
  const isPlain = (each: ClassInfo): boolean =>
    each.inProgram
      ? each.node !== undefined &&
        (each === info || each.typeParameters.length === 0) &&
        !each.isProtocol &&
        each.node.args.every(({ form, name }) => form === "positional" || name?.text === "metaclass") &&
        !each.node.body.some((member) => member.kind === "FunctionDef" && CLASS_HOOKS.includes(member.name.text))
      : PLAIN_BASES.has(each.fullName);
  return (
    info.qualifiedName === info.name &&
    isOrdinaryClass(info, info.moduleName) &&
    !info.has("__class_getitem__") &&
    info.mro.every((ancestor) => isPlain(ancestor.class))
  );
}

/** Whether `Generic[...]` has to go before this argument: a keyword, or `object`, which must be the last base. */
export function followsGeneric({ form, value }: ast.Argument): boolean {
  return form === "keyword" || (value.kind === "Name" && value.id === "object");
}

function placeBase(source: string, { name, args }: ast.ClassDef, base: string): Insertion {
  const next = args.find(followsGeneric);
  if (next) return { offset: next.start, text: `${base}, ` };
  const last = args.at(-1);
  if (last) return { offset: last.end, text: `, ${base}` };
  EMPTY_PARENTHESES.lastIndex = name.end;
  return EMPTY_PARENTHESES.test(source)
    ? { offset: EMPTY_PARENTHESES.lastIndex, text: base }
    : { offset: name.end, text: `(${base})` };
}

export function genericBase(naming: Naming, variables: TypeVariables, info: ClassInfo, body: Scope): GenericBase {
  const node = body.node as ast.ClassDef;
  const position = { scope: naming.header.scope, offset: node.start };
  const references = [
    naming.refer("typing", "Generic", position, true),
    ...info.typeParameters.map((variable) => variables.refer(variable, body, position)),
  ].map((reference) => {
    if (!reference?.isBound) throw new Error(`\`Generic\` cannot be made a base of \`${info.name}\``);
    return reference;
  });
  const [generic, ...parameters] = references.map(({ text }) => text);
  const insertion = placeBase(naming.module.text, node, `${generic}[${parameters.join(", ")}]`);
  return { ...insertion, needs: references.flatMap(({ needs }) => needs) };
}

/** Removes from the answer's type the class type parameters that the source will not declare, and their arguments. */
export function asDeclared(answer: Answer, { inferred, based }: GenericClasses): Answer {
  if (inferred.length === 0) return answer;
  const around = [...outwardsFrom(answer.scope)].find(({ kind }) => kind === "class")?.node;
  const isUndeclared = (part: Type): boolean =>
    part.kind === "typeVariable" &&
    inferred.some((info) => info.typeParameters.includes(part) && !(info.node === around && based.includes(info)));
  const isBare = (part: Type): boolean =>
    part.kind === "instance" && !part.isSelf && inferred.includes(part.class) && !based.includes(part.class);
  if (!contains(answer.type, (part) => isUndeclared(part) || isBare(part))) return answer;
  const type = rewrite(answer.type, (part) => {
    if (part.kind === "instance") return part.isSelf ? part : isBare(part) ? instance(part.class) : undefined;
    return isUndeclared(part) ? UNKNOWN : undefined;
  });
  return { ...answer, type };
}
