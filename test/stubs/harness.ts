import { expect } from "vitest";
import { stubs, type StubsOptions } from "../../src/app/jobs/stubs.js";
import { GENERATED_MARK } from "../../src/python/project/overlay.js";

/** Takes the margin off an indented template literal. */
export function python(text: TemplateStringsArray): string {
  const lines = text.raw.join("").split("\n").slice(1, -1);
  const margin = lines[0]?.search(/\S/) ?? 0;
  return lines.map((line) => `${line.slice(margin)}\n`).join("");
}

/** The stubs by file, without their first line. */
export async function stubsOf(
  files: Record<string, string>,
  options: StubsOptions = {},
): Promise<Record<string, string>> {
  const result = await stubs({ files, ...options });
  expect(result.summary.skipped).toEqual([]);
  return Object.fromEntries(result.files.map(({ file, text }) => [file, text.replace(GENERATED_MARK, "").trimStart()]));
}

export async function stubOf(source: string, options: StubsOptions = {}): Promise<string> {
  return (await stubsOf({ "shop.py": source }, options))["shop.pyi"] ?? "";
}
