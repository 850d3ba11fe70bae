// Programs whose lines say what `check` reports there, as in `x.upper()  # witnessed`.

import { expect } from "vitest";
import { check } from "../../src/index.js";

export async function expectMarked(source: string, strict = false) {
  const { diagnostics, summary } = await check({ files: { "main.py": source }, pythonVersion: "3.12", strict });
  const lines = source.split("\n");
  const found = diagnostics.toSorted((a, b) => a.line - b.line).map(({ line, certainty }) => `${line} ${certainty}`);
  const marked = lines.flatMap((text, index) => {
    const mark = /# (certain|witnessed|possible)$/.exec(text)?.[1];
    return mark && (strict || mark !== "possible") ? `${index + 1} ${mark}` : [];
  });
  expect({ found, warnings: summary.warnings }).toEqual({ found: marked, warnings: [] });
  return diagnostics;
}
