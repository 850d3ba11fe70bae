// Answers the editor's questions about an open file, in the way that this editor can take.

import * as lsp from "vscode-languageserver";
import type { Span } from "../../python/syntax/tree.js";
import type { Insertion } from "../../writing/rewriting/insertions.js";
import type { SlotView } from "../jobs/views.js";
import { annotationOffers, silencingOffers, textEditsOf } from "./actions.js";
import { annotationOf } from "./carrying.js";
import { type OpenFile, pathOfUri, rangeOf, spanIn, touches } from "./documents.js";
import { describe } from "./hover.js";
import type { Session } from "./session.js";
import type { Workspace } from "./workspace.js";

/** For an editor that cannot ask for a hint's edit later. The work is the hints times the program's characters. */
const MAX_EAGER_WORK = 500_000;

/** What a hint or an action carries, so that its edit can be made once it is wanted. */
interface Ticket {
  readonly uri: string;
  readonly version: number;
  readonly within?: Span;
}

interface Subject {
  readonly file: OpenFile;
  readonly session: Session;
  readonly slots: readonly SlotView[];
}

function ticketFor({ document: { uri, version } }: OpenFile, within?: Span): Ticket {
  return { uri, version, within };
}

export class Requests {
  constructor(
    private readonly workspace: Workspace,
    private readonly client: lsp.ClientCapabilities,
  ) {}

  async hints({ textDocument: { uri }, range }: lsp.InlayHintParams): Promise<lsp.InlayHint[]> {
    // An editor that cannot be told to ask again would be left with provisional hints.
    if (!this.client.workspace?.inlayHint?.refreshSupport) await this.sessionOf(uri)?.job.settled();
    const subject = this.subjectOf(uri);
    if (!subject) return [];
    const { file, session } = subject;
    const span = spanIn(file.document, range);
    const slots = subject.slots.filter(({ annotation, anchor }) => annotation && touches(anchor, span));
    const hints = slots.map((slot): lsp.InlayHint => ({
      position: file.document.positionAt(slot.anchor.end),
      label: annotationOf(slot).trimStart(),
      kind: lsp.InlayHintKind.Type,
      paddingLeft: slot.kind === "return",
      data: ticketFor(file, slot.name),
    }));
    const asksLater = this.client.textDocument?.inlayHint?.resolveSupport?.properties.includes("textEdits");
    const work = hints.length * (session.answers?.size ?? 0);
    if (asksLater || !session.isFinal(file) || work > MAX_EAGER_WORK) return hints;
    return Promise.all(hints.map((hint) => this.resolveHint(hint)));
  }

  async resolveHint(hint: lsp.InlayHint): Promise<lsp.InlayHint> {
    const ticket = hint.data as Ticket | undefined;
    const written = await this.write(ticket);
    const subject = written && this.subjectOf(ticket!.uri);
    const slot = subject?.slots.find(({ name }) => name.start === ticket!.within?.start);
    // Nobody accepts one type in order to get another.
    if (!subject || !slot || annotationOf(slot).trimStart() !== hint.label) return hint;
    return { ...hint, textEdits: textEditsOf(subject.file, written!), tooltip: this.describe(subject, slot) };
  }

  /** It never waits for a run, as the editor may hold back other servers' replies for this one. */
  hover({ textDocument: { uri }, position }: lsp.HoverParams): lsp.Hover | null {
    const subject = this.subjectOf(uri);
    if (!subject) return null;
    const { document } = subject.file;
    const offset = document.offsetAt(position);
    for (const slot of subject.slots) {
      const span = [slot.name, slot.anchor, ...slot.uses].find(({ start, end }) => start <= offset && offset < end);
      if (span) return { contents: this.describe(subject, slot), range: rangeOf(document, span) };
    }
    return null;
  }

  async actions({ textDocument: { uri }, range, context: { only } }: lsp.CodeActionParams): Promise<lsp.CodeAction[]> {
    const asksLater = this.client.textDocument?.codeAction?.resolveSupport?.properties.includes("edit");
    if (!asksLater) await this.sessionOf(uri)?.job.settled();
    const subject = this.subjectOf(uri);
    if (!subject) return [];
    const { file, session, slots } = subject;
    const span = spanIn(file.document, range);
    const canAnnotate = session.isFinal(file) || !session.job.isSettled;
    const offers = [...silencingOffers(session, file, span), ...(canAnnotate ? annotationOffers(slots, span) : [])];
    const actions: lsp.CodeAction[] = [];
    for (const { action, within, insertions } of offers) {
      if (only && !only.some((kind) => `${action.kind}.`.startsWith(`${kind}.`))) continue;
      const ticket = ticketFor(file, within);
      const known = insertions ?? (asksLater ? undefined : await this.write(ticket));
      if (known?.length) actions.push({ ...action, edit: this.editOf(file, known) });
      else if (asksLater) actions.push({ ...action, data: ticket });
    }
    return actions;
  }

  async resolveAction(action: lsp.CodeAction): Promise<lsp.CodeAction> {
    const ticket = action.data as Ticket | undefined;
    if (!ticket) return action;
    const written = await this.write(ticket);
    const file = this.fileOf(ticket.uri);
    if (file?.document.version !== ticket.version)
      throw new lsp.ResponseError(
        lsp.LSPErrorCodes.ContentModified,
        "The file has changed since the action was offered.",
      );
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

  private subjectOf(uri: string): Subject | undefined {
    const [file, session] = [this.fileOf(uri), this.sessionOf(uri)];
    return file && session && { file, session, slots: session.answers?.slotsIn(file) ?? [] };
  }

  private async write(ticket: Ticket | undefined): Promise<readonly Insertion[] | undefined> {
    const file = ticket && this.fileOf(ticket.uri);
    if (!file || file.document.version !== ticket.version) return undefined;
    return this.sessionOf(ticket.uri)?.write(file, ticket.within);
  }

  private describe({ file, session }: Subject, slot: SlotView): lsp.MarkupContent {
    const formats = this.client.textDocument?.hover?.contentFormat ?? ["markdown"];
    const kind = formats.includes("markdown") ? "markdown" : "plaintext";
    return describe(slot, session.answers!.locator, session.isFinal(file), kind);
  }

  private editOf(file: OpenFile, insertions: readonly Insertion[]): lsp.WorkspaceEdit {
    const { uri, version } = file.document;
    const edits = textEditsOf(file, insertions);
    return this.client.workspace?.workspaceEdit?.documentChanges
      ? { documentChanges: [{ textDocument: { uri, version }, edits }] }
      : { changes: { [uri]: edits } };
  }
}
