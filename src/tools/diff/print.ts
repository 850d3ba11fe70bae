// Prints shapes as one-line declarations, and has the wording that messages share.

import type { DeclaredClass } from "../../python/declarations/classes.js";
import { isStarred } from "../../python/syntax/argument-binding.js";
import { isInstanceOf, partsOf } from "../../python/types/algebra.js";
import type { InstanceType, SignatureParameter, Type } from "../../python/types/model.js";
import { printType } from "../../python/types/print.js";
import { code } from "./model.js";
import type { AttributeShape, Overload, Shape } from "./shapes.js";

export function typeCode(type: Type): string {
  return code(printType(type));
}

/** What `await` gives, for the result of an `async def`. */
export function awaitedOf(type: Type): Type | undefined {
  const [yielded, sent, result] = isInstanceOf(type, "typing.Coroutine") ? partsOf(type) : [];
  return yielded?.kind === "unknown" && sent?.kind === "unknown" ? result : undefined;
}

export function starredName(parameter: SignatureParameter): string {
  return (isStarred(parameter) ? parameter.form : "") + parameter.name;
}

export function printParameters({ parameters }: Overload): string {
  const parts = parameters?.flatMap((parameter, index) => {
    const { form, type, optional } = parameter;
    const opensKeywords = form === "keywordOnly" && !["*", form].includes(parameters[index - 1]?.form ?? "");
    const closesPositions = form === "positionalOnly" && parameters[index + 1]?.form !== form;
    const annotation = type.kind === "unknown" ? "" : `: ${printType(type)}`;
    const fallback = optional ? (annotation ? " = ..." : "=...") : "";
    const text = (starredName(parameter) || "value") + annotation + fallback;
    return [...(opensKeywords ? ["*"] : []), text, ...(closesPositions ? ["/"] : [])];
  });
  return `(${parts?.join(", ") ?? "..."})`;
}

function printOverload(name: string, overload: Overload): string {
  const { guard, returns } = overload;
  const awaited = awaitedOf(returns);
  const result = guard
    ? `${guard.isExact ? "TypeIs" : "TypeGuard"}[${printType(guard.type)}]`
    : printType(awaited ?? returns);
  return `${awaited ? "async " : ""}def ${name}${printParameters(overload)} -> ${result}`;
}

function printAttribute(name: string, { form, read, write, isRequired }: AttributeShape): string {
  const type = printType(read);
  if (form === "enum member") return `${name} = ...`;
  if (form === "property") return `@property ${name}: ${type}${write ? `, set with ${printType(write)}` : ""}`;
  const guarded = write ? type : `${form === "key" ? "ReadOnly" : "Final"}[${type}]`;
  const wrapper = form === "class variable" ? "ClassVar" : isRequired === false ? "NotRequired" : undefined;
  return `${name}: ${wrapper ? `${wrapper}[${guarded}]` : guarded}`;
}

/** Leaves out each ancestor that another one in the list derives from. */
export function nearest(ancestors: readonly InstanceType[]): InstanceType[] {
  return ancestors.filter((each) => !ancestors.some((other) => other !== each && other.class.ancestor(each.class)));
}

function printClass(name: string, info: DeclaredClass): string {
  const bases = nearest(info.mro.slice(1)).filter((base) => !isInstanceOf(base, "builtins.object"));
  const written = info.recordKind === "typedDict" ? ["TypedDict"] : bases.map(printType);
  if (info.isProtocol) written.push("Protocol");
  const parameters = info.typeParameters.map(printType).join(", ");
  return `class ${name}${parameters && `[${parameters}]`}${written.length > 0 ? `(${written.join(", ")})` : ""}`;
}

export function printShape(name: string, shape: Shape): string {
  switch (shape.kind) {
    case "function": {
      const prefix =
        shape.receives === "class" ? "@classmethod " : shape.receives === "nothing" ? "@staticmethod " : "";
      return shape.signatures.map((overload) => prefix + printOverload(name, overload)).join("\n");
    }
    case "attribute":
      return printAttribute(name, shape);
    case "class":
      return printClass(name, shape.info);
    case "alias":
      return `type ${name} = ${printType(shape.type)}`;
    case "module":
      return `module ${shape.name}`;
  }
}

export function nounOf(shape: Shape): string {
  if (shape.kind === "function") return shape.receives ? "method" : "function";
  return shape.kind === "attribute" ? shape.form : shape.kind === "alias" ? "type alias" : shape.kind;
}

export function withArticle(noun: string): string {
  return `${/^[aeiou]/.test(noun) ? "an" : "a"} ${noun}`;
}
