// Adds lines such as `size: int` to a class or module, for names that have no assignment there to annotate.

import { groupBy } from "../../common/maps.js";
import type { Answer } from "../../inference/answers/model.js";
import type { Scope } from "../../python/binding/model.js";
import { lastName } from "../../python/syntax/names.js";
import type * as ast from "../../python/syntax/tree.js";
import type { Readers } from "../runtime-readers/model.js";
import type { Annotation } from "../spelling/annotations.js";
import { firstDefinitionIn, indentationOf, startWithComments, startWithDecorators } from "../spelling/file-layout.js";
import type { Addition, Naming } from "../spelling/naming.js";
import type { Insertion } from "./insertions.js";
import { type LineStyle, widthOf } from "./wrapping/line-style.js";

/** The declarations go above the scope's first `def` or `class`, and above the comments that belong to it. */
function insertionPointIn(scope: Scope): { offset: number; indent: string } | undefined {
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
  const point = insertionPointIn(scope);
  if (!point) return [];
  const references = (isRead ? ["TYPE_CHECKING", "cast"] : []).map((name) =>
    naming.refer("typing", name, { scope, offset: point.offset }, true),
  );
  if (!references.every((each) => each?.isBound)) return [];
  const [typeChecking, cast] = references;
  const lineOf = ({ answer, text }: Annotation): string =>
    cast
      ? `${point.indent}${style.indent}${declaredName(answer)} = ${cast.text}(${text}, ...)`
      : `${point.indent}${declaredName(answer)}: ${text}`;
  const fitted = (form: Annotation | undefined): Annotation[] =>
    !form ? [] : style.isEnforced && widthOf(lineOf(form)) > style.width ? fitted(form.simpler()) : [form];
  const annotations = own.flatMap(fitted);
  const lines = [...(typeChecking ? [`${point.indent}if ${typeChecking.text}:`] : []), ...annotations.map(lineOf)];
  const text = lines.join(style.newline) + style.newline.repeat(scope.kind === "module" ? 3 : 2);
  const needs = references.flatMap((each) => each!.needs);
  return annotations.length > 0 ? [{ offset: point.offset, text, annotations, needs }] : [];
}

/**
 * If a runtime reader sees the scope's annotations, each name gets `size = cast(int, ...)` in a `TYPE_CHECKING` block
 * instead. An annotation would add the key `__annotations__` to the namespace even inside that block.
 */
export function declarationBlocks(
  naming: Naming,
  wanted: readonly Annotation[],
  style: LineStyle,
  { variables }: Readers,
): Block[] {
  const byScope = groupBy(wanted, (annotation) => annotation.answer.scope);
  return [...byScope].flatMap(([scope, own]) => blockOf(naming, scope, own, style, variables.has(scope)));
}
