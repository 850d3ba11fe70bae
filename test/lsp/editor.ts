// An editor for tests: it talks to a real server over its standard streams.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import * as lsp from "vscode-languageserver-protocol/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { MAIN } from "../cli/harness.js";
import type { Files } from "../harness.js";

const MODERN: lsp.ClientCapabilities = {
  window: { workDoneProgress: true },
  workspace: { workspaceFolders: true, inlayHint: { refreshSupport: true }, workspaceEdit: { documentChanges: true } },
  textDocument: {
    hover: { contentFormat: ["markdown"] },
    inlayHint: { resolveSupport: { properties: ["textEdits", "tooltip"] } },
    codeAction: { resolveSupport: { properties: ["edit"] } },
  },
};

interface Start {
  readonly files: Files;
  readonly folders?: readonly string[];
  readonly capabilities?: lsp.ClientCapabilities;
  readonly command?: readonly string[];
  readonly env?: NodeJS.ProcessEnv;
}

/** Files go by their names under `root`. */
export class Editor {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), "typesat (lsp) ")));
  readonly diagnostics = new Map<string, lsp.Diagnostic[]>();
  readonly messages: string[] = [];
  readonly progress: string[] = [];
  readonly connection: lsp.ProtocolConnection;
  /** Called whenever the server has new hints. */
  onRefresh?: () => void;
  private readonly server;
  private readonly ended;
  private readonly documents = new Map<string, TextDocument>();
  private stderr = "";

  static async start(start: Start) {
    const { folders = ["."], capabilities = MODERN } = start;
    const editor = new Editor(start);
    const workspaceFolders = folders.map((name) => ({ name, uri: editor.uri(name) }));
    const params = { processId: null, rootUri: null, capabilities, workspaceFolders };
    await editor.connection.sendRequest(lsp.InitializeRequest.type, params);
    await editor.connection.sendNotification(lsp.InitializedNotification.type, {});
    return editor;
  }

  private constructor({ files, command: [program, ...args] = [process.execPath, MAIN, "lsp", "--stdio"], env }: Start) {
    for (const [name, content] of Object.entries(files)) this.save(name, content);
    this.server = spawn(program!, args, { cwd: tmpdir(), env });
    this.ended = once(this.server, "close");
    this.server.stderr.on("data", (chunk) => (this.stderr += chunk));
    const connection = (this.connection = lsp.createProtocolConnection(this.server.stdout, this.server.stdin));
    connection.onClose(() => connection.dispose());
    connection.onNotification(lsp.PublishDiagnosticsNotification.type, ({ uri, diagnostics }) => {
      this.diagnostics.set(this.nameOf(uri), diagnostics);
    });
    connection.onNotification(lsp.ShowMessageNotification.type, ({ message }) => void this.messages.push(message));
    connection.onRequest(lsp.InlayHintRefreshRequest.type, () => this.onRefresh?.());
    connection.onRequest(lsp.WorkDoneProgressCreateRequest.type, ({ token }) => {
      connection.onProgress(lsp.WorkDoneProgress.type, token, ({ kind }) => void this.progress.push(kind));
    });
    connection.listen();
  }

  uri(name: string) {
    return pathToFileURL(join(this.root, name)).href;
  }

  nameOf(uri: string) {
    return relative(this.root, fileURLToPath(uri));
  }

  save(name: string, content: string | Uint8Array) {
    mkdirSync(dirname(join(this.root, name)), { recursive: true });
    writeFileSync(join(this.root, name), content);
  }

  text(name: string) {
    return this.documents.get(name)?.getText() ?? readFileSync(join(this.root, name), "utf8");
  }

  async open(name: string, text = this.text(name)) {
    const textDocument = { uri: this.uri(name), languageId: "python", version: 1, text };
    this.documents.set(name, TextDocument.create(textDocument.uri, "python", 1, text));
    await this.connection.sendNotification(lsp.DidOpenTextDocumentNotification.type, { textDocument });
  }

  async closeAll() {
    for (const { uri } of this.documents.values())
      await this.connection.sendNotification(lsp.DidCloseTextDocumentNotification.type, { textDocument: { uri } });
    this.documents.clear();
  }

  /** Replaces the first place that has `old`. */
  async type(name: string, old: string, text: string) {
    const document = this.documents.get(name)!;
    const contentChanges = [{ range: this.rangeOf(name, old), text }];
    TextDocument.update(document, contentChanges, document.version + 1);
    const textDocument = { uri: document.uri, version: document.version };
    await this.connection.sendNotification(lsp.DidChangeTextDocumentNotification.type, {
      textDocument,
      contentChanges,
    });
  }

  async settled() {
    await this.connection.sendRequest("typesat/settled");
  }

  hints(name: string) {
    const params = { textDocument: { uri: this.uri(name) }, range: this.rangeOf(name, this.text(name)) };
    return this.connection.sendRequest(lsp.InlayHintRequest.type, params).then((hints) => hints!);
  }

  /** The text as it is displayed, with each hint in «». */
  async shown(name: string) {
    const edits = (await this.hints(name)).map(({ position, label }) => ({
      range: { start: position, end: position },
      newText: `«${label}»`,
    }));
    return this.after(name, edits);
  }

  async hover(name: string, at: string) {
    const params = { textDocument: { uri: this.uri(name) }, position: this.rangeOf(name, at).start };
    const hover = await this.connection.sendRequest(lsp.HoverRequest.type, params);
    return (hover?.contents as lsp.MarkupContent | undefined)?.value;
  }

  async actions(name: string, at: string, only?: string[]) {
    const { start } = this.rangeOf(name, at);
    const params = { textDocument: { uri: this.uri(name) }, range: { start, end: start } };
    const context = { diagnostics: [], only };
    return (await this.connection.sendRequest(lsp.CodeActionRequest.type, { ...params, context })) as lsp.CodeAction[];
  }

  /** The text that the action would leave. */
  async act(name: string, at: string, title: string) {
    const action = (await this.actions(name, at)).find((each) => each.title.startsWith(title));
    if (!action) throw new Error(`no action "${title}" at "${at}"`);
    const { edit } = action.edit
      ? action
      : await this.connection.sendRequest(lsp.CodeActionResolveRequest.type, action);
    const versioned = edit!.documentChanges?.[0] as { edits: lsp.TextEdit[] } | undefined;
    return this.after(name, versioned?.edits ?? edit!.changes![this.uri(name)]!);
  }

  after(name: string, edits: lsp.TextEdit[]) {
    return TextDocument.applyEdits(this.documentOf(name), edits);
  }

  textAt({ uri, range }: lsp.Location) {
    return this.documentOf(this.nameOf(uri)).getText(range);
  }

  /** The rule and the blamed text of each. */
  findings(name: string) {
    const uri = this.uri(name);
    return (this.diagnostics.get(name) ?? []).map(({ code, range }) => `${code}: ${this.textAt({ uri, range })}`);
  }

  /** Without `isPolite` it only goes away. */
  async stop(isPolite = true) {
    if (isPolite) {
      await this.connection.sendRequest(lsp.ShutdownRequest.type);
      await this.connection.sendNotification(lsp.ExitNotification.type);
    } else this.server.stdin.end();
    const [status] = await this.ended;
    rmSync(this.root, { recursive: true, force: true });
    return { status, stderr: this.stderr };
  }

  private documentOf(name: string) {
    return TextDocument.create("", "python", 0, this.text(name));
  }

  private rangeOf(name: string, part: string) {
    const [document, start] = [this.documentOf(name), this.text(name).indexOf(part)];
    if (start < 0) throw new Error(`${name} has no "${part}"`);
    return { start: document.positionAt(start), end: document.positionAt(start + part.length) };
  }
}
