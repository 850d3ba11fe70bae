// A notebook is one module, whose text is that of its code cells in order, each below a heading of our own.

import type { Position } from "../../syntax/lines.js";
import type { Module, Span } from "../../syntax/tree.js";

export interface CellPlace {
  /** From 1, counting cells of every kind. */
  readonly number: number;
  /** The line of the module's text on which its source starts. */
  readonly firstLine: number;
}

/** Its span ends with a line break that the source lacks. */
export interface NotebookCell extends CellPlace, Span {
  /** Whether an import can go into it, and then serves the later cells. */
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
  /** The cells that are left out of the tree. */
  readonly faults: readonly CellFault[];
  /** What was parsed: the text with all but Python blanked out, so that every offset holds in both. */
  readonly python: string;
  /** The same for an edited text, as it would be read once it is saved. Throws if it would be read otherwise. */
  reread(text: string): { readonly python: string; readonly tree: Module };
  /** Where an offset of the text lies in the JSON. */
  positionInFile(offset: number): Position;
}

export function isNotebookPath(path: string): boolean {
  return path.toLowerCase().endsWith(".ipynb");
}
