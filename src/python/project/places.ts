// Places as the user counts them: in a notebook, by the cell and the line within it.

import type { Position } from "../syntax/lines.js";
import type { SourceModule } from "./model.js";
import type { CellPlace } from "./notebooks/model.js";

export interface CellLine {
  /** Only in a notebook. From 1, counting cells of every kind. */
  readonly cell?: number;
  /** From 1; in a notebook, within the cell. */
  readonly line: number;
}

/** `line` is one of the module's text. A cell's heading is its line 0. */
export function cellLineOf(cells: readonly CellPlace[] | undefined, line: number): CellLine {
  const cell = cells?.findLast(({ firstLine }) => firstLine - 1 <= line);
  return cell ? { cell: cell.number, line: line - cell.firstLine + 1 } : { line };
}

export function positionIn({ lines, notebook }: SourceModule, offset: number): CellLine & Position {
  const { line, column } = lines.position(offset);
  const place = cellLineOf(notebook?.cells, line);
  // The module itself starts at a heading.
  return { ...place, line: Math.max(place.line, 1), column };
}

/** Such as `cart.py:12` or `cart.ipynb:cell 3:2`. */
export function renderLine(file: string, { cell, line }: Partial<CellLine>): string {
  return `${file}${cell === undefined ? "" : `:cell ${cell}`}${line === undefined ? "" : `:${line}`}`;
}

export function renderLineAt(module: SourceModule, offset: number): string {
  return renderLine(module.displayPath, positionIn(module, offset));
}
