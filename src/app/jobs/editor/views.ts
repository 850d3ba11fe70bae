// Slots and conflicts as plain data for the editor. Positions are offsets into texts that are sent with them.

import type { Certainty, Conflict } from "../../../checking/conflicts/model.js";
import { append } from "../../../common/maps.js";
import type { ReportedAnswer } from "../../../inference/answers/model.js";
import { describeSlot, toSlot } from "../../../inference/answers/slot-list.js";
import { lookUp } from "../../../python/binding/lookup.js";
import type { BoundModule, NameSymbol, Scope } from "../../../python/binding/model.js";
import { outermostFunction, outwardsFrom, pathOf, walkWithScopes } from "../../../python/binding/scopes.js";
import type { SourceSpan } from "../../../python/project/locations.js";
import { LineMap } from "../../../python/syntax/lines.js";
import type * as ast from "../../../python/syntax/tree.js";
import { printType } from "../../../python/types/print.js";
import type { Insertion } from "../../../writing/rewriting/insertions.js";
import { ignoreCommentFor } from "./ignore-comment.js";

export interface FileSpan extends ast.Span {
  readonly path: string;
}

export interface LocatedMessage {
  readonly message: string;
  readonly fileSpan?: FileSpan;
}

/** Where a slot lies in its file. */
export interface SlotPlaces {
  /** The slot's name. For a return, the function's name. */
  readonly name: ast.Span;
  /** The last token before the annotation. */
  readonly anchor: ast.Span;
  /** The other mentions of a parameter or variable. */
  readonly uses: readonly ast.Span[];
  /** The outermost function around the slot, or else its statement. An edit in there may change the slot's type. */
  readonly outerBlock: ast.Span;
  /** The innermost function around the slot. */
  readonly function?: ast.Span;
}

export interface SlotView extends SlotPlaces {
  readonly kind: ReportedAnswer["kind"];
  readonly label: string;
  readonly functionName?: string;
  /** Such as `label(sep: str | None)`. */
  readonly heading: string;
  /** Absent where no type was found. */
  readonly confidence?: number;
  /** As `annotate` writes it, if it does. */
  readonly annotation?: string;
  /** The imports and definitions that the annotation needs. */
  readonly needs: readonly string[];
  readonly evidence: readonly LocatedMessage[];
  readonly runnerUp?: LocatedMessage & { readonly type: string };
  readonly missing?: string;
}

export interface FindingView extends Required<LocatedMessage> {
  readonly certainty: Certainty;
  readonly rule: string;
  readonly hint?: string;
  readonly related: readonly Required<LocatedMessage>[];
  /** The comment that silences it, where one can stand. */
  readonly ignoreComment?: Insertion;
}

function spanOf({ start, end }: ast.Span): ast.Span {
  return { start, end };
}

/** Makes `FileSpan`s, and collects the texts that they point into. */
export class TextCollector {
  readonly byPath = new Map<string, string>();

  fileSpanOf({ module, span }: SourceSpan): FileSpan {
    const { path, notebook } = module;
    if (!this.byPath.has(path))
      this.byPath.set(path, notebook ? Buffer.from(module.encode(module.text)).toString() : module.text);
    if (!notebook) return { path, ...spanOf(span) };
    // The editor sees a notebook as its JSON, so offsets must point into that.
    const lines = new LineMap(this.byPath.get(path)!);
    const inFile = (offset: number): number => {
      const { line, column } = notebook.positionInFile(offset);
      return lines.lineStart(line) + [...lines.lineText(line)].slice(0, column - 1).join("").length;
    };
    return { path, start: inFile(span.start), end: inFile(span.end) };
  }
}

export function viewFinding(conflict: Conflict, texts: TextCollector): FindingView {
  const { rule, certainty = "certain", message, hint } = conflict;
  const related = conflict.related.map((place) => ({ message: place.message, fileSpan: texts.fileSpanOf(place) }));
  const [fileSpan, ignoreComment] = [texts.fileSpanOf(conflict), ignoreCommentFor(conflict)];
  return { rule, certainty, message, hint, fileSpan, related, ignoreComment };
}

interface ScopeIndex {
  readonly around: ReadonlyMap<ast.Node, { scope: Scope; parent: ast.Node }>;
  readonly mentions: ReadonlyMap<NameSymbol | undefined, readonly ast.Span[]>;
}

/** An answer's `scope` may belong to a later pass, so the scopes are looked up again in the user's text. */
function indexScopes(module: BoundModule, slots: ReadonlySet<ast.Node>): ScopeIndex {
  const around = new Map<ast.Node, { scope: Scope; parent: ast.Node }>();
  const mentions = new Map<NameSymbol | undefined, ast.Span[]>();
  walkWithScopes(module, (node, outer, parent) => {
    if (node.kind === "Name") append(mentions, lookUp(outer, node.id), spanOf(node));
    if (!slots.has(node)) return;
    const definition = node.kind === "Parameter" ? parent : node;
    around.set(node, { scope: definition.kind === "FunctionDef" ? module.scopes.get(definition)! : outer, parent });
  });
  mentions.delete(undefined);
  return { around, mentions };
}

export function viewSlots(
  module: BoundModule,
  answers: readonly ReportedAnswer[],
  needs: ReadonlyMap<ast.Node, readonly string[]>,
  texts: TextCollector,
): SlotView[] {
  const { around, mentions } = indexScopes(module, new Set(answers.map(({ node }) => node)));
  const located = ({ message, place }: { message: string; place?: SourceSpan }): LocatedMessage => ({
    message,
    fileSpan: place && texts.fileSpanOf(place),
  });
  const views = answers.map((answer): SlotView => {
    const { node, kind, annotation } = answer;
    const { scope, parent } = around.get(node)!;
    const slot = toSlot(answer);
    const { evidence, runnerUp, missing } = answer.explain();
    const name = spanOf("name" in node ? node.name : node);
    const identifier = node.kind === "Name" ? node.id : node.kind === "Parameter" ? node.name.text : undefined;
    const innermost = [...outwardsFrom(scope)].find((each) => each.kind === "function");
    return {
      kind,
      label: slot.name,
      name,
      anchor: node.kind === "FunctionDef" ? { start: node.parametersEnd - 1, end: node.parametersEnd } : name,
      uses: (identifier === undefined ? undefined : mentions.get(lookUp(scope, identifier))) ?? [],
      outerBlock: spanOf(outermostFunction(scope)?.node ?? parent),
      ...(innermost && { function: spanOf(innermost.node), functionName: pathOf(innermost) }),
      heading: describeSlot(slot),
      confidence: answer.type.kind === "unknown" ? undefined : slot.confidence,
      annotation,
      needs: needs.get(node) ?? [],
      evidence: evidence.map(located),
      runnerUp: runnerUp && { ...located(runnerUp), type: printType(runnerUp.type) },
      missing,
    };
  });
  return views.sort((a, b) => a.anchor.end - b.anchor.end);
}
