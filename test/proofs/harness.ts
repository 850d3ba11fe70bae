import { expect } from "vitest";
import { check, type CheckResult } from "../../src/index.js";

export const IMPORTS = [
  "from collections.abc import Callable, Sequence",
  "from dataclasses import dataclass",
  "from enum import Enum",
  "from typing import Annotated, Any, Generic, Literal, Optional, TypeVar, cast, final",
  "from annotated_types import Ge, Gt, Interval, Le, Lt, MultipleOf",
  "",
].join("\n");

export function prove(source: string): Promise<CheckResult> {
  return check({ files: { "main.py": source }, prove: true });
}

/** A comment holds the verdict of each claim on its line: `# proved`, `# undecided` or `# RULE: part of the message`. */
export async function expectVerdicts(source: string): Promise<void> {
  const { diagnostics, summary } = await prove(source);
  const refuted = source.split("\n").flatMap((text, index) => {
    const [, rule, words] = /# ([a-z]+(?:-[a-z]+)+)(?:: (.*))?$/.exec(text) ?? [];
    return rule ? [{ line: index + 1, rule, message: expect.stringContaining(words ?? "") as string }] : [];
  });
  const count = (word: string): number => source.match(new RegExp(`# ${word}\\b`, "g"))?.length ?? 0;
  expect(summary.warnings).toEqual([]);
  expect(
    diagnostics.map(({ line, rule, message }) => ({ line, rule, message })).sort((a, b) => a.line - b.line),
  ).toEqual(refuted);
  expect(summary.proofs).toEqual({ proved: count("proved"), refuted: refuted.length, undecided: count("undecided") });
}
