// Places in the source as files, lines and columns.

import type { Place } from "../inference/model.js";

export type Stretch = Pick<Place, "module" | "span">;

export interface Location {
  /** Relative to the working folder, with `/`. */
  readonly file: string;
  /** Lines and columns count from 1, and columns in code points. */
  readonly line: number;
  readonly column: number;
}

export interface Extent extends Location {
  readonly endLine: number;
  /** Just past the last character. */
  readonly endColumn: number;
}

export function extentOf({ module, span }: Stretch): Extent {
  const end = module.lines.position(span.end);
  return { file: module.displayPath, ...module.lines.position(span.start), endLine: end.line, endColumn: end.column };
}

export function renderLocation({ file, line, column }: Location): string {
  return `${file}:${line}:${column}`;
}
