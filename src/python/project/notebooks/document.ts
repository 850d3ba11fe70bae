// Finds the code cells in a notebook's JSON, and writes them back.

import { isUtf8 } from "node:buffer";
import { LineMap } from "../../syntax/lines.js";
import { causeOf, ForeignSource, UnreadableSource } from "../errors.js";
import { valueAt } from "../settings-files.js";
import { CellSource } from "./cell-source.js";
import { memberAt, childSpans } from "./json-spans.js";

const FORMAT = 4;
const PYTHON = /python|pyspark/i;
const MARK = "\ufeff";

export interface CodeCell {
  /** From 1, counting cells of every kind. */
  readonly number: number;
  readonly source: CellSource;
}

export interface NotebookDocument {
  /** Without a byte-order mark. */
  readonly json: string;
  readonly cells: readonly CodeCell[];
  /** The file's bytes, given one new source for each of `cells`. */
  encode(sources: readonly string[]): Uint8Array;
}

function parseJson(json: string): unknown {
  if (json.trim() === "") throw new UnreadableSource("it is empty, and so no notebook");
  try {
    return JSON.parse(json);
  } catch (error) {
    // Node's message and position differ between its versions, and some versions quote the text.
    const [, cause = "", offset] = /^(.*?)(?:(?: in JSON)? at position (\d+).*|, (?:\.{3})?".*)?$/s.exec(
      causeOf(error),
    )!;
    const line = offset === undefined ? undefined : new LineMap(json).position(Number(offset)).line;
    throw new UnreadableSource(`it is not valid JSON: ${cause}`, line);
  }
}

function cellsOf(notebook: unknown): readonly unknown[] {
  const format = valueAt(notebook, "nbformat");
  if (typeof format !== "number") throw new UnreadableSource("it is no notebook, as it has no `nbformat`");
  if (format !== FORMAT) {
    const remedy = format < FORMAT ? "; `jupyter nbconvert --to notebook --inplace` converts it" : "";
    throw new UnreadableSource(`it has nbformat ${format}, and only ${FORMAT} is read${remedy}`);
  }
  const language =
    valueAt(notebook, "metadata.kernelspec.language") || valueAt(notebook, "metadata.language_info.name");
  if (typeof language === "string" && language !== "" && !PYTHON.test(language))
    throw new ForeignSource(`its kernel's language is ${language}, not Python`);
  const cells = valueAt(notebook, "cells");
  if (!Array.isArray(cells)) throw new UnreadableSource("it is no notebook, as it has no list of `cells`");
  return cells;
}

/** VS Code lets a cell have a language of its own. */
function isPythonCell(cell: unknown): boolean {
  const language = valueAt(cell, "metadata.vscode.languageId");
  return valueAt(cell, "cell_type") === "code" && (typeof language !== "string" || PYTHON.test(language));
}

/** If the file is pure ASCII, new characters are escaped so that it stays so. */
function escaperFor(json: string): (character: string) => string {
  const plain = (character: string): string => JSON.stringify(character).slice(1, -1);
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return /[\x80-\uffff]/.test(json) ? plain : (character) => plain(character).replace(/[\x80-\uffff]/g, escaped);
}

/** Throws `UnreadableSource` for anything but a notebook of Python. */
export function openDocument(bytes: Uint8Array): NotebookDocument {
  if (!isUtf8(bytes)) throw new UnreadableSource("it is not valid UTF-8, which a notebook has to be");
  const whole = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  const mark = whole.startsWith(MARK) ? MARK : "";
  const json = whole.slice(mark.length);
  const values = cellsOf(parseJson(json));
  const spans = childSpans(json, memberAt(json, json.indexOf("{"), "cells")!.start);
  const cells = values.flatMap((cell, index): CodeCell[] => {
    if (!isPythonCell(cell)) return [];
    if (![valueAt(cell, "source")].flat().every((item) => typeof item === "string"))
      throw new UnreadableSource(`the \`source\` of cell ${index + 1} is neither a string nor a list of strings`);
    return [{ number: index + 1, source: new CellSource(json, memberAt(json, spans[index]!.start, "source")!) }];
  });
  const encode = (sources: readonly string[]): Uint8Array => {
    if (sources.length !== cells.length) throw new Error("the notebook would gain or lose a cell");
    const escape = escaperFor(json);
    const endOf = (index: number): number => cells[index]?.source.span.end ?? 0;
    const parts = cells.map(
      ({ source }, index) => json.slice(endOf(index - 1), source.span.start) + source.spell(sources[index]!, escape),
    );
    return Buffer.from(mark + parts.join("") + json.slice(endOf(cells.length - 1)));
  };
  return { json, cells, encode };
}
