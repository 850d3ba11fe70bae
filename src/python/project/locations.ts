// Source positions as the user counts them: by file, line and column, and in a notebook also by cell.

import type { Position } from "../syntax/lines.js";
import type { Span } from "../syntax/tree.js";
import type { SourceModule } from "./model.js";
import type { CellStart } from "./notebooks/model.js";

export interface SourceSpan {
  readonly module: SourceModule;
  readonly span: Span;
}

export interface CellLine {
  /** Only in a notebook. From 1, counting cells of every kind. */
  readonly cell?: number;
  /** From 1; in a notebook, within the cell. */
  readonly line: number;
}

export interface Location extends CellLine {
  /** Relative to the working folder, with `/`. */
  readonly file: string;
  /** From 1, in code points. */
  readonly column: number;
}

export interface Extent extends Location {
  readonly endLine: number;
  /** Just past the last character. */
  readonly endColumn: number;
}

/** Converts a line of the module's text to a line of its cell. The heading that we put above a cell is line 0. */
export function cellLineOf(cells: readonly CellStart[] | undefined, line: number): CellLine {
  const cell = cells?.findLast(({ firstLine }) => firstLine - 1 <= line);
  return cell ? { cell: cell.number, line: line - cell.firstLine + 1 } : { line };
}

export function positionIn({ lines, notebook }: SourceModule, offset: number): CellLine & Position {
  const { line, column } = lines.position(offset);
  const inCell = cellLineOf(notebook?.cells, line);
  // A notebook's module starts at a heading, whose line 0 the user cannot see.
  return { ...inCell, line: Math.max(inCell.line, 1), column };
}

export function extentOf({ module, span }: SourceSpan): Extent {
  const end = positionIn(module, span.end);
  return { file: module.displayPath, ...positionIn(module, span.start), endLine: end.line, endColumn: end.column };
}

/** Like `extentOf`, but counts a notebook's lines in its JSON, for tools that show the raw file. */
export function extentInFile({ module, span }: SourceSpan): Extent {
  if (!module.notebook) return extentOf({ module, span });
  const [start, end] = [module.notebook.positionInFile(span.start), module.notebook.positionInFile(span.end)];
  return { file: module.displayPath, ...start, endLine: end.line, endColumn: end.column };
}

/** Such as `cart.py:12` or `cart.ipynb:cell 3:2`. */
export function renderLine(file: string, { cell, line }: Partial<CellLine>): string {
  return `${file}${cell === undefined ? "" : `:cell ${cell}`}${line === undefined ? "" : `:${line}`}`;
}

export function renderLineAt(module: SourceModule, offset: number): string {
  return renderLine(module.displayPath, positionIn(module, offset));
}

export function renderLocation(location: Location): string {
  return `${renderLine(location.file, location)}:${location.column}`;
}
