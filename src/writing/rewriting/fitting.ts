// Fits annotations into the lines of their statements: by wrapping, else by a simpler type, else by leaving one out.

import { groupBy } from "../../common/maps.js";
import type { Answer } from "../../inference/answers/model.js";
import type { SourceModule } from "../../python/project/model.js";
import type * as ast from "../../python/syntax/tree.js";
import type { Annotation } from "../spelling/annotations.js";
import { lineEnd, lineStart } from "../spelling/file-layout.js";
import { inferredVariablesIn } from "../spelling/type-variables.js";
import { annotationInsertions, type Insertion } from "./insertions.js";
import { type LineStyle, widthOf } from "./wrapping/line-style.js";
import { wrap, type Wrapped } from "./wrapping/wrap.js";

export interface Fitted {
  readonly annotations: readonly Annotation[];
  readonly insertions: readonly Insertion[];
  readonly crowdedOut: readonly Answer[];
}

const UP_TO_COLON = /(?:[\s)\\]|#[^\r\n]*)*/y;

/** The span to wrap. None if the statement shares its line, or is an assignment that is too long already. */
function wrappableSpan(text: string, statement: ast.Node, { width }: LineStyle): ast.Span | undefined {
  const start = lineStart(text, statement.start);
  if (!/^[ \t]*$/.test(text.slice(start, statement.start))) return undefined;
  if (statement.kind === "FunctionDef") {
    UP_TO_COLON.lastIndex = statement.returns?.end ?? statement.parametersEnd;
    UP_TO_COLON.test(text);
    return { start, end: UP_TO_COLON.lastIndex };
  }
  const endsLine = /^\s*(#|$)/.test(text.slice(statement.end, lineEnd(text, statement.end)));
  const firstLine = text.slice(start, Math.min(statement.end, lineEnd(text, start)));
  return endsLine && widthOf(firstLine) <= width ? statement : undefined;
}

function insertionsOf(annotations: readonly Annotation[]): Insertion[] {
  return annotations.flatMap(({ answer, text }) => annotationInsertions(answer, text));
}

/** The annotations that can be added without making a line too long, each simplified only as far as needed. */
function thatFit(
  annotations: readonly Annotation[],
  wrapped: (chosen: readonly Annotation[]) => Wrapped,
): Annotation[] {
  // Annotations with type variables are kept or dropped together, as a variable that is mentioned once means nothing.
  const isLinked = ({ answer }: Annotation): boolean => inferredVariablesIn(answer.type).length > 0;
  const linked = annotations.filter(isLinked);
  const chosen = wrapped(linked).fits ? linked : [];
  for (const annotation of annotations.filter((each) => !isLinked(each))) {
    let form: Annotation | undefined = annotation;
    while (form && !wrapped([...chosen, form]).fits) form = form.simpler();
    if (form) chosen.push(form);
  }
  return annotations.flatMap(({ answer }) => chosen.filter((each) => each.answer === answer));
}

export function fitAnnotations({ text }: SourceModule, wanted: readonly Annotation[], style: LineStyle): Fitted {
  const byStatement = groupBy(wanted, (each) => each.answer.statement ?? each.answer.scope.node);
  const forms = new Map<Answer, Annotation>();
  const insertions = [...byStatement].flatMap(([statement, own]) => {
    const span = wrappableSpan(text, statement, style);
    const wrapped = (chosen: readonly Annotation[]): Wrapped =>
      span ? wrap(text, span, insertionsOf(chosen), style) : { insertions: insertionsOf(chosen), fits: true };
    const whole = wrapped(own);
    const chosen = whole.fits || !style.isEnforced ? own : thatFit(own, wrapped);
    for (const each of chosen) forms.set(each.answer, each);
    return (chosen === own ? whole : wrapped(chosen)).insertions;
  });
  return {
    annotations: wanted.flatMap(({ answer }) => forms.get(answer) ?? []),
    insertions,
    crowdedOut: wanted.map(({ answer }) => answer).filter((answer) => !forms.has(answer)),
  };
}
