// Notebooks for tests, laid out as Jupyter saves them.

import { annotate, type AnnotateOptions, check } from "../../src/index.js";

/** A string is the source of a code cell. */
export type TestCell = string | Record<string, unknown>;

export const PROSE = { cell_type: "markdown", metadata: {}, source: ["def twice(n):\n", "é"] };

export function codeCell(source: string | string[]) {
  return { cell_type: "code", execution_count: null, metadata: {}, outputs: [], source };
}

export function notebook(cells: readonly TestCell[], metadata = {}) {
  const whole = cells.map((cell) => (typeof cell === "string" ? codeCell(cell.match(/[^\n]*\n|[^\n]+/g) ?? []) : cell));
  return `${JSON.stringify({ cells: whole, metadata, nbformat: 4, nbformat_minor: 4 }, undefined, 1)}\n`;
}

export function sourcesOf(json: string) {
  return (JSON.parse(json) as { cells: { source: string | string[] }[] }).cells.map(({ source }) =>
    [source].flat().join(""),
  );
}

export async function annotated(json: string, options: AnnotateOptions = {}) {
  const { files, summary } = await annotate({
    files: { "a.ipynb": json },
    pythonVersion: "3.10",
    minConfidence: 0,
    ...options,
  });
  return { after: files[0].after, summary };
}

/** Each conflict as `cell:line:column`, and then each thing that is skipped. */
export async function findings(...cells: TestCell[]) {
  const { diagnostics, summary } = await check({ files: { "a.ipynb": notebook(cells) } });
  return [
    ...diagnostics.map(({ cell, line, column }) => `${cell}:${line}:${column}`),
    ...summary.skipped.map(({ cell, line }) => `skipped ${cell}:${line}`),
  ];
}
