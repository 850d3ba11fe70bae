// Answers the editor's requests about an open file, according to the capabilities that it has declared.

import * as lsp from "vscode-languageserver";
import type { Span } from "../../python/syntax/tree.js";
import type { Insertion } from "../../writing/rewriting/insertions.js";
import type { SlotView } from "../jobs/editor/views.js";
import { annotationOffers, silencingOffers, textEditsOf } from "./actions.js";
import { type OpenFile, pathOfUri, rangeOf, spanIn, touches } from "./documents.js";
import { hoverContent } from "./hover.js";
import type { Session } from "./session.js";
import { annotationOf } from "./shift-slots.js";
import type { Workspace } from "./workspace.js";

/** Caps inlay hints times program characters, where an editor needs all their edits computed up front. */
const MAX_EAGER_WORK = 500_000;

/** The `data` of an inlay hint or a code action, from which its edit is computed on demand. */
interface ResolveData {
  readonly uri: string;
  readonly version: number;
  readonly within?: Span;
}

interface FileContext {
  readonly file: OpenFile;
  readonly session: Session;
  readonly slots: readonly SlotView[];
}

function resolveDataFor({ document: { uri, version } }: OpenFile, within?: Span): ResolveData {
  return { uri, version, within };
}

export class Requests {
  constructor(
    private readonly workspace: Workspace,
    private readonly client: lsp.ClientCapabilities,
  ) {}

  async inlayHints({ textDocument: { uri }, range }: lsp.InlayHintParams): Promise<lsp.InlayHint[]> {
    // An editor without refresh support would keep provisional inlay hints, so it has to wait.
    if (!this.client.workspace?.inlayHint?.refreshSupport) await this.sessionOf(uri)?.job.settled();
    const context = this.contextOf(uri);
    if (!context) return [];
    const { file, session } = context;
    const span = spanIn(file.document, range);
    const slots = context.slots.filter(({ annotation, anchor }) => annotation && touches(anchor, span));
    const inlayHints = slots.map((slot): lsp.InlayHint => ({
      position: file.document.positionAt(slot.anchor.end),
      label: annotationOf(slot).trimStart(),
      kind: lsp.InlayHintKind.Type,
      paddingLeft: slot.kind === "return",
      data: resolveDataFor(file, slot.name),
    }));
    const resolvesLazily = this.client.textDocument?.inlayHint?.resolveSupport?.properties.includes("textEdits");
    const work = inlayHints.length * (session.answers?.size ?? 0);
    if (resolvesLazily || !session.isFinal(file) || work > MAX_EAGER_WORK) return inlayHints;
    return Promise.all(inlayHints.map((hint) => this.resolveInlayHint(hint)));
  }

  async resolveInlayHint(hint: lsp.InlayHint): Promise<lsp.InlayHint> {
    const data = hint.data as ResolveData | undefined;
    const written = await this.write(data);
    const context = written && this.contextOf(data!.uri);
    const slot = context?.slots.find(({ name }) => name.start === data!.within?.start);
    // If the type has changed since the inlay hint was shown, accepting it must not insert the new one.
    if (!context || !slot || annotationOf(slot).trimStart() !== hint.label) return hint;
    return { ...hint, textEdits: textEditsOf(context.file, written!), tooltip: this.hoverContent(context, slot) };
  }

  /** Never waits for a run, as the editor may hold back other servers' hovers until this one arrives. */
  hover({ textDocument: { uri }, position }: lsp.HoverParams): lsp.Hover | null {
    const context = this.contextOf(uri);
    if (!context) return null;
    const { document } = context.file;
    const offset = document.offsetAt(position);
    for (const slot of context.slots) {
      const span = [slot.name, slot.anchor, ...slot.uses].find(({ start, end }) => start <= offset && offset < end);
      if (span) return { contents: this.hoverContent(context, slot), range: rangeOf(document, span) };
    }
    return null;
  }

  async actions({ textDocument: { uri }, range, context: { only } }: lsp.CodeActionParams): Promise<lsp.CodeAction[]> {
    const resolvesLazily = this.client.textDocument?.codeAction?.resolveSupport?.properties.includes("edit");
    if (!resolvesLazily) await this.sessionOf(uri)?.job.settled();
    const context = this.contextOf(uri);
    if (!context) return [];
    const { file, session, slots } = context;
    const span = spanIn(file.document, range);
    const canAnnotate = session.isFinal(file) || !session.job.isSettled;
    const offers = [...silencingOffers(session, file, span), ...(canAnnotate ? annotationOffers(slots, span) : [])];
    const actions: lsp.CodeAction[] = [];
    for (const { action, within, insertions } of offers) {
      if (only && !only.some((kind) => `${action.kind}.`.startsWith(`${kind}.`))) continue;
      const data = resolveDataFor(file, within);
      const known = insertions ?? (resolvesLazily ? undefined : await this.write(data));
      if (known?.length) actions.push({ ...action, edit: this.editOf(file, known) });
      else if (resolvesLazily) actions.push({ ...action, data });
    }
    return actions;
  }

  async resolveAction(action: lsp.CodeAction): Promise<lsp.CodeAction> {
    const data = action.data as ResolveData | undefined;
    if (!data) return action;
    const written = await this.write(data);
    const file = this.fileOf(data.uri);
    if (file?.document.version !== data.version) {
      const message = "The file has changed since the action was offered.";
      throw new lsp.ResponseError(lsp.LSPErrorCodes.ContentModified, message);
    }
    if (written?.length) return { ...action, edit: this.editOf(file, written) };
    const cause = written ? "it has no annotation for this place any more" : "it cannot infer the file as it is now";
    throw new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, `typesat wrote nothing, as ${cause}.`);
  }

  private fileOf(uri: string): OpenFile | undefined {
    return this.workspace.open.get(pathOfUri(uri) ?? "");
  }

  private sessionOf(uri: string): Session | undefined {
    const file = this.fileOf(uri);
    return file && this.workspace.sessionOf(file.path);
  }

  private contextOf(uri: string): FileContext | undefined {
    const [file, session] = [this.fileOf(uri), this.sessionOf(uri)];
    return file && session && { file, session, slots: session.answers?.slotsIn(file) ?? [] };
  }

  private async write(data: ResolveData | undefined): Promise<readonly Insertion[] | undefined> {
    const file = data && this.fileOf(data.uri);
    if (!file || file.document.version !== data.version) return undefined;
    return this.sessionOf(data.uri)?.write(file, data.within);
  }

  private hoverContent({ file, session }: FileContext, slot: SlotView): lsp.MarkupContent {
    const formats = this.client.textDocument?.hover?.contentFormat ?? ["markdown"];
    const kind = formats.includes("markdown") ? "markdown" : "plaintext";
    return hoverContent(slot, session.answers!.locator, session.isFinal(file), kind);
  }

  private editOf(file: OpenFile, insertions: readonly Insertion[]): lsp.WorkspaceEdit {
    const { uri, version } = file.document;
    const edits = textEditsOf(file, insertions);
    return this.client.workspace?.workspaceEdit?.documentChanges
      ? { documentChanges: [{ textDocument: { uri, version }, edits }] }
      : { changes: { [uri]: edits } };
  }
}
