// The code actions at a place: to annotate a slot, a function or the file, and to silence a conflict.

import { type CodeAction, CodeActionKind, type TextEdit } from "vscode-languageserver";
import type { Span } from "../../python/syntax/tree.js";
import type { Insertion } from "../../writing/rewriting/insertions.js";
import type { SlotView } from "../jobs/editor/views.js";
import { placeDiagnostic } from "./diagnostics.js";
import { type OpenFile, rangeOf, touches } from "./documents.js";
import type { Session } from "./session.js";

const ANNOTATE_FILE = `${CodeActionKind.Source}.annotate.typesat`;
export const ACTION_KINDS = [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite, ANNOTATE_FILE];

export interface Offer {
  readonly action: CodeAction;
  /** The part of the file to annotate. Absent for the whole file. */
  readonly within?: Span;
  /** The edit, for an action that needs no inference. */
  readonly insertions?: readonly Insertion[];
}

/** Editors differ in how they order edits at one position, so those are joined. */
export function textEditsOf({ document }: OpenFile, insertions: readonly Insertion[]): TextEdit[] {
  const byOffset = new Map<number, string>();
  for (const { offset, text } of insertions.toSorted((a, b) => a.offset - b.offset))
    if (text !== "") byOffset.set(offset, (byOffset.get(offset) ?? "") + text);
  return [...byOffset].map(([at, newText]) => ({ range: rangeOf(document, { start: at, end: at }), newText }));
}

export function annotationOffers(all: readonly SlotView[], span: Span): Offer[] {
  const slots = all.filter(({ annotation }) => annotation);
  if (slots.length === 0) return [];
  const offer = (title: string, within: Span): Offer => ({
    action: { title: `Annotate ${title}`, kind: CodeActionKind.RefactorRewrite },
    within,
  });
  const slot = slots.find(({ name }) => touches(name, span)) ?? slots.find(({ anchor }) => touches(anchor, span));
  const [around] = slots
    .filter((each) => each.function && touches(each.function, span))
    .sort((a, b) => b.function!.start - a.function!.start);
  const subject = slot?.kind === "return" ? `the result of ${slot.label}` : slot?.label;
  return [
    ...(slot ? [offer(`${subject} as ${slot.annotation}`, slot.name)] : []),
    ...(around ? [offer(`the function ${around.functionName}`, around.function!)] : []),
    { action: { title: "Annotate this file", kind: ANNOTATE_FILE } },
  ];
}

export function silencingOffers({ conflicts }: Session, file: OpenFile, span: Span): Offer[] {
  if (!conflicts) return [];
  const { findings, locator, texts } = conflicts;
  const { start, end } = rangeOf(file.document, span);
  return findings.flatMap((finding) => {
    const { fileSpan, ignoreComment, rule } = finding;
    const diagnostic = locator.realPath(fileSpan.path) === file.path && placeDiagnostic(finding, locator)?.diagnostic;
    if (!diagnostic || !ignoreComment) return [];
    if (diagnostic.range.start.line > end.line || diagnostic.range.end.line < start.line) return [];
    // On a line that has changed, the comment might land in the middle of code.
    const shift = file.shiftFrom(texts.get(fileSpan.path)!);
    const code = shift.span({ start: fileSpan.start, end: ignoreComment.offset });
    if (!code || shift.changes.some((change) => change.start <= code.end && change.end > code.start)) return [];
    const action = { title: `Silence ${rule} on this line`, kind: CodeActionKind.QuickFix, diagnostics: [diagnostic] };
    return { action, insertions: [{ offset: code.end, text: ignoreComment.text }] };
  });
}
