// Places in the source as files, lines and columns.

import type { Span } from "../syntax/tree.js";
import type { SourceModule } from "./model.js";
import { positionIn, renderLine } from "./places.js";

export interface SourceSpan {
  readonly module: SourceModule;
  readonly span: Span;
}

export interface Location {
  /** Relative to the working folder, with `/`. */
  readonly file: string;
  /** Only in a notebook, where lines count within it. From 1, counting cells of every kind. */
  readonly cell?: number;
  /** Lines and columns count from 1, and columns in code points. */
  readonly line: number;
  readonly column: number;
}

export interface Extent extends Location {
  readonly endLine: number;
  /** Just past the last character. */
  readonly endColumn: number;
}

export function extentOf({ module, span }: SourceSpan): Extent {
  const end = positionIn(module, span.end);
  return { file: module.displayPath, ...positionIn(module, span.start), endLine: end.line, endColumn: end.column };
}

/** For the tools that show a notebook as the JSON that it is. */
export function extentInFile(place: SourceSpan): Extent {
  const { module, span } = place;
  if (!module.notebook) return extentOf(place);
  const [start, end] = [module.notebook.positionInFile(span.start), module.notebook.positionInFile(span.end)];
  return { file: module.displayPath, ...start, endLine: end.line, endColumn: end.column };
}

export function renderLocation(location: Location): string {
  return `${renderLine(location.file, location)}:${location.column}`;
}
