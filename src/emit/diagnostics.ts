// Conflicts as plain data and as text.

import type { Conflict, Place } from "../inference/model.js";

export interface Location {
  /** Relative to the working folder, with `/`. */
  readonly file: string;
  /** Lines and columns count from 1. */
  readonly line: number;
  readonly column: number;
}

export interface RelatedPlace extends Location {
  readonly message: string;
}

export interface Diagnostic extends Location {
  readonly rule: string;
  readonly message: string;
  /** The other places that take part in the conflict. */
  readonly related: readonly RelatedPlace[];
}

function locate({ module, span }: Place): Location {
  const { line, column } = module.lines.position(span.start);
  return { file: module.displayPath, line, column };
}

export function toDiagnostic(conflict: Conflict): Diagnostic {
  return {
    rule: conflict.rule,
    message: conflict.message,
    ...locate(conflict),
    related: conflict.related.map((place) => ({ ...locate(place), message: place.message })),
  };
}

export function renderLocation({ file, line, column }: Location): string {
  return `${file}:${line}:${column}`;
}

export function renderDiagnostics(diagnostics: readonly Diagnostic[]): string {
  return diagnostics
    .flatMap((diagnostic) => [
      `${renderLocation(diagnostic)}: error[${diagnostic.rule}]: ${diagnostic.message}\n`,
      ...diagnostic.related.map((place) => `  ${renderLocation(place)}: ${place.message}\n`),
    ])
    .join("");
}
