// The language server: it joins the protocol's messages to the workspace.
// Invariant: this thread infers nothing, so it answers at once.

import type { Readable, Writable } from "node:stream";
import { TextDocument } from "vscode-languageserver-textdocument";
import * as lsp from "vscode-languageserver/node";
import type { LiveSetup } from "../live/model.js";
import { ACTION_KINDS } from "./actions.js";
import { DiagnosticPublisher } from "./diagnostics.js";
import { OpenFile, pathOfUri } from "./documents.js";
import { Messenger } from "./messenger.js";
import { Requests } from "./requests.js";
import type { Session } from "./session.js";
import { Workspace } from "./workspace.js";

const CAPABILITIES: lsp.ServerCapabilities = {
  textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Incremental },
  hoverProvider: true,
  inlayHintProvider: { resolveProvider: true },
  codeActionProvider: { codeActionKinds: ACTION_KINDS, resolveProvider: true },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

function pathsOf(places: readonly { readonly uri: string }[]): string[] {
  return places.flatMap(({ uri }) => pathOfUri(uri) ?? []);
}

function sourcePathOf({ uri }: TextDocument): string | undefined {
  const path = pathOfUri(uri);
  return path !== undefined && /\.pyi?$/.test(path) ? path : undefined;
}

class Server {
  private readonly workspace: Workspace;
  private readonly messenger: Messenger;
  private readonly publisher: DiagnosticPublisher;
  private client: lsp.ClientCapabilities = {};

  constructor(
    private readonly connection: lsp.Connection,
    setup: LiveSetup,
  ) {
    this.messenger = new Messenger(connection);
    this.publisher = new DiagnosticPublisher((params) => void connection.sendDiagnostics(params));
    this.workspace = new Workspace(setup, {
      onProgress: (session, progress) => this.messenger.progress(session, progress),
      onNote: (message) => this.messenger.note(message),
      onFailure: (session) => this.showFailure(session),
      onFindings: () => this.publisher.publish(this.workspace),
      onInlayHints: () => this.refreshInlayHints(),
    });
    connection.onInitialize(({ capabilities, workspaceFolders, rootUri }) => {
      this.client = capabilities;
      const folders = workspaceFolders?.length ? workspaceFolders : rootUri ? [{ uri: rootUri }] : [];
      for (const path of pathsOf(folders)) this.workspace.folders.add(path);
      this.answerRequests();
      return { capabilities: CAPABILITIES, serverInfo: { name: "typesat", version: setup.version } };
    });
    connection.onInitialized(() => this.followFolders());
    connection.onShutdown(() => this.workspace.sessions.forEach((session) => session.stop()));
    this.followDocuments();
  }

  private answerRequests(): void {
    const { connection, workspace } = this;
    const requests = new Requests(workspace, this.client);
    connection.languages.inlayHint.on((params) => requests.inlayHints(params));
    connection.languages.inlayHint.resolve((hint) => requests.resolveInlayHint(hint));
    connection.onHover((params) => requests.hover(params));
    connection.onCodeAction((params) => requests.actions(params));
    connection.onCodeActionResolve((action) => requests.resolveAction(action));
    connection.onRequest("typesat/settled", () => workspace.settled());
  }

  private followFolders(): void {
    const { connection, workspace } = this;
    // The library's own listener is only there for editors that announce folders.
    connection.onNotification(lsp.DidChangeWorkspaceFoldersNotification.type, ({ event: { added, removed } }) => {
      for (const path of pathsOf(removed)) workspace.folders.delete(path);
      for (const path of pathsOf(added)) workspace.folders.add(path);
      workspace.syncSessions();
      this.publisher.publish(workspace);
      this.refreshInlayHints();
    });
    connection.onDidChangeWatchedFiles(({ changes }) => {
      for (const path of pathsOf(changes))
        for (const session of workspace.sessions) if (session.concerns(path)) session.job.watcher.noteChange(path);
    });
    workspace.syncSessions();
  }

  private followDocuments(): void {
    const { workspace } = this;
    const documents = new lsp.TextDocuments(TextDocument);
    documents.onDidChangeContent(({ document }) => {
      const path = sourcePathOf(document);
      if (path === undefined) return;
      const [file, isNew] = [new OpenFile(path, document), !workspace.open.has(path)];
      workspace.open.set(path, file);
      if (isNew) workspace.syncSessions();
      for (const session of workspace.sessions) {
        if (isNew) session.opened(file);
        else session.edited(file);
        this.showFailure(session);
      }
      this.publisher.publish(workspace);
    });
    documents.onDidClose(({ document }) => {
      const [path] = [...workspace.open].find(([, file]) => file.document.uri === document.uri) ?? [];
      if (path === undefined) return;
      workspace.open.delete(path);
      workspace.syncSessions();
      for (const session of workspace.sessions) session.closed(path);
      this.publisher.publish(workspace);
    });
    documents.listen(this.connection);
  }

  /** Stays quiet unless one of the project's files is open, as a workspace folder may have no Python at all. */
  private showFailure(session: Session): void {
    if (session.job.isSettled && [...this.workspace.open.keys()].some((path) => session.concerns(path)))
      this.messenger.showFailure(session);
  }

  private refreshInlayHints(): void {
    if (this.client.workspace?.inlayHint?.refreshSupport)
      this.connection.languages.inlayHint.refresh().catch(() => undefined);
  }
}

/** The thread ends when the editor says so, or goes away. */
export function serve(input: Readable, output: Writable, setup: LiveSetup): void {
  const connection = lsp.createConnection(input, output);
  new Server(connection, setup);
  connection.listen();
}
