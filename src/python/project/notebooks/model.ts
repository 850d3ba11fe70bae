// A notebook is one module, whose text is that of its code cells in order, each below a heading of our own.

import type { Position } from "../../syntax/lines.js";
import type { Module, Span } from "../../syntax/tree.js";

export interface CellStart {
  /** From 1, counting cells of every kind. */
  readonly number: number;
  /** The line of the module's text on which its source starts. */
  readonly firstLine: number;
}

/** A code cell. Its span in the module's text ends with a line break that the cell's own source lacks. */
export interface NotebookCell extends CellStart, Span {
  /** Whether an import can be added to the cell, and would then be visible in later cells. */
  readonly takesImports: boolean;
}

export interface CellFault {
  readonly cell: number;
  readonly line: number;
  readonly reason: string;
}

export interface Notebook {
  /** The code cells. */
  readonly cells: readonly NotebookCell[];
  /** The cells with a syntax error, which are left out of the tree. */
  readonly faults: readonly CellFault[];
  /** The text that was parsed: the module's, with IPython's syntax blanked out, so that offsets agree in both. */
  readonly python: string;
  /** Parses an edited text as it would be read after saving. Throws if saving would change it or break a cell. */
  reread(text: string): { readonly python: string; readonly tree: Module };
  /** Where an offset of the text lies in the JSON. */
  positionInFile(offset: number): Position;
}

export function isNotebookPath(path: string): boolean {
  return path.toLowerCase().endsWith(".ipynb");
}
