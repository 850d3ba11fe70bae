// The open Python files, and the mapping from spans in analysed texts to the editor's current positions.

import { fileURLToPath, pathToFileURL } from "node:url";
import type { Location, Range } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { remember } from "../../common/maps.js";
import type { Span } from "../../python/syntax/tree.js";
import type { FileSpan } from "../jobs/editor/views.js";
import { realPathOf } from "../live/real-path.js";
import { Shift } from "./shift.js";

/** The real path, or undefined if the URI is not a local file. */
export function pathOfUri(uri: string): string | undefined {
  try {
    return realPathOf(fileURLToPath(uri));
  } catch {
    return undefined;
  }
}

/** Offsets count UTF-16 units, as the protocol's positions do. */
export function rangeOf(document: TextDocument, { start, end }: Span): Range {
  return { start: document.positionAt(start), end: document.positionAt(end) };
}

export function spanIn(document: TextDocument, { start, end }: Range): Span {
  return { start: document.offsetAt(start), end: document.offsetAt(end) };
}

export function touches(a: Span, b: Span): boolean {
  return a.start <= b.end && b.start <= a.end;
}

/** One version of an open file. */
export class OpenFile {
  readonly text: string;
  readonly document: TextDocument;
  private readonly shifts = new Map<string, Shift>();

  constructor(
    readonly path: string,
    changing: TextDocument,
  ) {
    this.text = changing.getText();
    this.document = TextDocument.create(changing.uri, changing.languageId, changing.version, this.text);
  }

  shiftFrom(analysed: string): Shift {
    return remember(this.shifts, analysed, () => new Shift(analysed, this.text));
  }
}

/** By real path. */
export type OpenFiles = ReadonlyMap<string, OpenFile>;

/** Turns the `FileSpan`s of one run into the editor's locations. */
export class Locator {
  private readonly closed = new Map<string, TextDocument>();
  private readonly realPaths = new Map<string, string>();

  constructor(
    readonly texts: ReadonlyMap<string, string>,
    private readonly open: OpenFiles,
  ) {}

  realPath(path: string): string {
    return remember(this.realPaths, path, () => realPathOf(path));
  }

  /** Undefined where the code has been typed over since. */
  locate(where: FileSpan): Location | undefined {
    const text = this.texts.get(where.path)!;
    const file = this.open.get(this.realPath(where.path));
    const span = file ? file.shiftFrom(text).span(where) : where;
    const document =
      file?.document ??
      remember(this.closed, where.path, () => TextDocument.create(pathToFileURL(where.path).href, "python", 0, text));
    return span && { uri: document.uri, range: rangeOf(document, span) };
  }
}
