// Lines such as `size: int` in a class or module, for the names that have no assignment there to carry a type.

import { append } from "../../common/maps.js";
import type { Answer } from "../../inference/answers/model.js";
import type { Scope } from "../../python/binding/model.js";
import { lastName } from "../../python/syntax/names.js";
import type * as ast from "../../python/syntax/tree.js";
import type { Readers } from "../runtime-readers/model.js";
import type { Annotation } from "../spelling/annotations.js";
import { firstDefinitionIn, indentationOf, startWithComments, startWithDecorators } from "../spelling/layout.js";
import type { Addition, Naming } from "../spelling/naming.js";
import type { Insertion } from "./insertions.js";
import { type LineStyle, widthOf } from "./wrapping/line-style.js";

/** Above the first definition, and the comments that lead up to it. */
function placeIn(scope: Scope): { offset: number; indent: string } | undefined {
  const { text } = scope.module;
  const { body, start } = scope.node as ast.ClassDef | ast.Module;
  const definition = firstDefinitionIn(scope);
  const indent = definition && indentationOf(text, definition);
  if (!definition || indent === undefined) return undefined;
  const top = body[body.indexOf(definition) - 1]?.end ?? start;
  return { offset: startWithComments(text, startWithDecorators(text, definition), top), indent };
}

interface Block extends Insertion {
  readonly annotations: readonly Annotation[];
  readonly needs: readonly Addition[];
}

export function declaredName({ node }: Answer): string {
  return lastName(node as ast.Expression);
}

function blockOf(naming: Naming, scope: Scope, own: readonly Annotation[], style: LineStyle, isRead: boolean): Block[] {
  const place = placeIn(scope);
  if (!place) return [];
  const references = (isRead ? ["TYPE_CHECKING", "cast"] : []).map((name) =>
    naming.refer("typing", name, { scope, offset: place.offset }, true),
  );
  if (!references.every((each) => each?.isBound)) return [];
  const [guard, cast] = references;
  const lineOf = ({ answer, text }: Annotation): string =>
    cast
      ? `${place.indent}${style.indent}${declaredName(answer)} = ${cast.text}(${text}, ...)`
      : `${place.indent}${declaredName(answer)}: ${text}`;
  const fitted = (form: Annotation | undefined): Annotation[] =>
    !form ? [] : style.isEnforced && widthOf(lineOf(form)) > style.width ? fitted(form.simpler()) : [form];
  const annotations = own.flatMap(fitted);
  const lines = [...(guard ? [`${place.indent}if ${guard.text}:`] : []), ...annotations.map(lineOf)];
  const text = lines.join(style.newline) + style.newline.repeat(scope.kind === "module" ? 3 : 2);
  const needs = references.flatMap((each) => each!.needs);
  return annotations.length > 0 ? [{ offset: place.offset, text, annotations, needs }] : [];
}

/**
 * Where something reads a scope's annotations, the names get a `cast` under `if TYPE_CHECKING` instead. An annotation
 * would add the key `__annotations__` even there.
 */
export function declarationBlocks(
  naming: Naming,
  wanted: readonly Annotation[],
  style: LineStyle,
  { variables }: Readers,
): Block[] {
  const byScope = new Map<Scope, Annotation[]>();
  for (const annotation of wanted) append(byScope, annotation.answer.scope, annotation);
  return [...byScope].flatMap(([scope, own]) => blockOf(naming, scope, own, style, variables.has(scope)));
}
