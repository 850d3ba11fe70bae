// Compares two declarations of one name, unless both are classes. The old one's types are already translated.

import { substitute, typeVariablesIn } from "../../python/types/algebra.js";
import type { Type } from "../../python/types/model.js";
import type { Subtyping } from "../../python/types/subtype.js";
import { compareOverloads } from "./compare-functions.js";
import { compareTypes, relationOf } from "./compare-types.js";
import { breaking, code, type Difference, safe, undecided } from "./model.js";
import { nounOf, withArticle } from "./print.js";
import type { AttributeShape, FunctionShape, Shape } from "./shapes.js";

const METHOD_KINDS = { instance: "an instance method", class: "a class method", nothing: "a static method" } as const;

export function isAbstract(shape: Shape): boolean {
  return "isAbstract" in shape && shape.isAbstract === true;
}

function isFinal(shape: Shape): boolean {
  return "isFinal" in shape && shape.isFinal === true;
}

export function compareShapes(subtyping: Subtyping, old: Shape, now: Shape): Difference[] {
  const differences = compareKinds(subtyping, old, now);
  if (isFinal(old) !== isFinal(now))
    differences.push(isFinal(now) ? breaking("it became final") : safe("it is no longer final"));
  if (isAbstract(old) === isAbstract(now)) return differences;
  return [...differences, isAbstract(now) ? breaking("it became abstract") : safe("it is no longer abstract")];
}

function compareKinds(subtyping: Subtyping, old: Shape, now: Shape): Difference[] {
  if (old.kind === "function" && now.kind === "function") return compareFunctions(subtyping, old, now);
  if (old.kind === "attribute" && now.kind === "attribute") return compareAttributes(subtyping, old, now);
  if (old.kind === "alias" && now.kind === "alias") return compareAliases(subtyping, old.type, now.type);
  if (old.kind === "module" && now.kind === "module")
    return old.name === now.name ? [] : [breaking(`it now stands for the module ${code(now.name)}`)];

  const [was, is] = [withArticle(nounOf(old)), withArticle(nounOf(now))];
  if (isUnknown(old)) return [{ impact: "known", text: `it became known as ${is}` }];
  if (isUnknown(now)) return [{ impact: "unknown", text: `it became unknown, and was ${was}` }];
  const text = `it was ${was} and is now ${is}`;
  if (old.kind === "function" && now.kind === "attribute") {
    const signatures = subtyping.signaturesOf(now.read);
    const kind = signatures?.every(({ parameters }) => parameters) ? safe(text) : undecided(text);
    if (signatures) return [kind, ...compareOverloads(subtyping, old.signatures, signatures)];
  }
  if (old.kind === "attribute" && old.read.kind === "callable" && now.kind === "function") {
    const kind = old.write && now.receives ? breaking(`${text}, which cannot be assigned`) : safe(text);
    return [kind, ...compareOverloads(subtyping, [old.read], now.signatures)];
  }
  return [breaking(text)];
}

function isUnknown(shape: Shape): boolean {
  return shape.kind === "attribute" && shape.form !== "property" && shape.read.kind === "unknown";
}

function compareFunctions(subtyping: Subtyping, old: FunctionShape, now: FunctionShape): Difference[] {
  const differences = compareOverloads(subtyping, old.signatures, now.signatures);
  if (!old.receives || !now.receives || old.receives === now.receives) return differences;
  const text = `it was ${METHOD_KINDS[old.receives]} and is now ${METHOD_KINDS[now.receives]}`;
  if (now.receives === "instance") return [breaking(text), ...differences];
  const isStricter = old.receives === "instance";
  return [isStricter ? undecided(`${text}, which breaks a call through the class`) : safe(text), ...differences];
}

function compareAttributes(subtyping: Subtyping, old: AttributeShape, now: AttributeShape): Difference[] {
  const read = relationOf(subtyping, old.read, now.read);
  const differences = compareForms(old, now);
  if (old.write === old.read && now.write === now.read)
    return [...differences, ...compareTypes(`the mutable ${now.form}`, "both", read)];
  differences.push(...compareTypes(`the ${now.form}`, "reads", read));
  if (old.write && now.write)
    differences.push(...compareTypes("the assigned type", "supplies", relationOf(subtyping, old.write, now.write)));
  else if (old.write) differences.push(breaking("it became read-only"));
  else if (now.write) differences.push(safe("it can now be assigned"));
  return differences;
}

/** An attribute and a property with a setter are the same thing to their users. */
function compareForms(old: AttributeShape, now: AttributeShape): Difference[] {
  if (old.form === "key" && now.form === "key" && old.isRequired !== now.isRequired)
    return [breaking(now.isRequired ? "the key became required" : "the key may now be missing")];
  if (old.isDeletable && now.form === "property" && !now.isDeletable) return [breaking("it can no longer be deleted")];
  if (old.form === now.form) return [];
  const text = `it was ${withArticle(old.form)} and is now ${withArticle(now.form)}`;
  if (now.form === "class variable" && old.write) return [breaking(`${text}, which instances cannot assign`)];
  if (old.form === "class variable") return [now.form === "property" ? breaking(text) : safe(text)];
  if (old.form === "enum member") return [breaking(text)];
  return now.form === "enum member" || now.form === "class variable" ? [safe(text)] : [];
}

/** Users write an alias in their own parameters and returns, so both widening and narrowing can break them. */
function compareAliases(subtyping: Subtyping, old: Type, now: Type): Difference[] {
  const [before, after] = [typeVariablesIn(old), typeVariablesIn(now)];
  const aligned = before.length === after.length ? substitute(old, before, after) : old;
  const relation = relationOf(subtyping, aligned, now);
  return compareTypes("the alias", relation.coversOld ? "reads" : "supplies", relation);
}
