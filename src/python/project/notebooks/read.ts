// Joins the code cells of a notebook into one module, and takes an edited text apart again.

import { LineMap, type Position } from "../../syntax/lines.js";
import { parseModule, PythonSyntaxError } from "../../syntax/parse.js";
import type { SourceModule } from "../model.js";
import { type CodeCell, openDocument } from "./document.js";
import { blank, maskCell, type MaskedCell } from "./ipython.js";
import type { NotebookCell, CellFault, Notebook } from "./model.js";

type ParsedNotebook = Pick<SourceModule, "text" | "lines" | "tree" | "encode"> & { readonly notebook: Notebook };

/** A heading that occurs in no cell, so that an edited text can be split into cells at it. */
function headingFor(sources: readonly string[]): string {
  let heading = "# %% cell ";
  while (sources.some((source) => source.includes(heading))) heading = `#${heading}`;
  return heading;
}

/** Each cell is parsed alone first, as IPython does, so that an open bracket cannot swallow the next one. */
function readCell({ number, source }: CodeCell, newline: string): MaskedCell & { fault?: CellFault } {
  const masked = maskCell(source.text);
  try {
    parseModule(masked.python + newline);
    return masked;
  } catch (error) {
    if (!(error instanceof PythonSyntaxError)) throw error;
    const { line } = new LineMap(source.text).position(error.offset);
    const fault = { cell: number, line, reason: `syntax error: ${error.message}` };
    return { python: blank(source.text), takesImports: false, fault };
  }
}

/** Throws `UnreadableSource` for anything but a notebook of Python. */
export function parseNotebook(bytes: Uint8Array): ParsedNotebook {
  const document = openDocument(bytes);
  const sources = document.cells.map(({ source }) => source.text);
  const heading = headingFor(sources);
  const newline = /\r\n?|\n/.exec(sources.join(" "))?.[0] ?? "\n";

  let [text, python] = ["", ""];
  const parts = document.cells.map((cell) => {
    const masked = readCell(cell, newline);
    const opening = `${heading}${cell.number}${newline}`;
    const start = text.length + opening.length;
    text += opening + cell.source.text + newline;
    python += blank(opening) + masked.python + newline;
    return { ...masked, number: cell.number, start, end: text.length };
  });
  const lines = new LineMap(text);
  const cells = parts.map(({ number, start, end, takesImports }): NotebookCell => {
    return { number, start, end, takesImports, firstLine: lines.position(start).line };
  });

  const encode = (edited: string): Uint8Array => {
    const [, ...chunks] = edited.split(new RegExp(`${heading}\\d+${newline}`));
    return document.encode(chunks.map((chunk) => chunk.slice(0, -newline.length)));
  };
  const faults = parts.flatMap(({ fault }) => fault ?? []);
  const reread: Notebook["reread"] = (edited) => {
    const { text: saved, tree, notebook } = parseNotebook(encode(edited));
    if (saved !== edited) throw new Error("some of the new text would lie outside the cells");
    if (notebook.faults.length !== faults.length) throw new Error("a cell would no longer parse");
    return { python: notebook.python, tree };
  };
  let fileLines: LineMap | undefined;
  const positionInFile = (offset: number): Position => {
    const index = cells.findLastIndex(({ start }) => start <= offset);
    const offsets = document.cells[index]?.source.offsets;
    const inFile = offsets?.[offset - cells[index]!.start] ?? offsets?.at(-1) ?? 0;
    return (fileLines ??= new LineMap(document.json)).position(inFile);
  };
  return {
    text,
    lines,
    tree: parseModule(python),
    encode,
    notebook: { cells, faults, python, reread, positionInFile },
  };
}
