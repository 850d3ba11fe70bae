import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseModule } from "../../src/python/syntax/parse.js";
import { disagreement, evaluatePython, pythonMinorVersion, readWithCPython } from "./cpython.js";
import { TOPICS } from "./valid-sources.js";

const LEFT_OUT = new Set(["site-packages", "dist-packages", "test", "tests", "idle_test", "__pycache__"]);
const FILES_PER_PROCESS = 100;

function pythonFiles(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return LEFT_OUT.has(entry.name) ? [] : pythonFiles(path);
    return entry.name.endsWith(".py") ? [path] : [];
  });
}

describe("our tree is CPython's", () => {
  test.each(TOPICS)("for $name", ({ since = 9, sources }) => {
    for (const source of sources) expect(() => parseModule(source), source).not.toThrow();
    if (pythonMinorVersion < since) return;
    readWithCPython(sources).forEach((reading, index) => {
      expect(disagreement(sources[index]!, reading), sources[index]).toBeUndefined();
    });
  });

  test("for the standard library", () => {
    const files = pythonFiles(evaluatePython("sysconfig.get_path('stdlib')"));
    expect(files.length).toBeGreaterThan(300);
    const differences: string[] = [];
    while (files.length > 0) {
      const batch = files.splice(0, FILES_PER_PROCESS);
      const sources = batch.map((file) => readFileSync(file, "utf8"));
      readWithCPython(sources).forEach((reading, index) => {
        const found = disagreement(sources[index]!, reading);
        if (found !== undefined) differences.push(`${batch[index]}: ${found}`);
      });
    }
    expect(differences).toEqual([]);
  });
});

test("the comparison notices a wrong tree, a wrong span and a wrong verdict", () => {
  const [sum, invalid] = readWithCPython(["a + b", "a +"]);
  expect(disagreement("a - b", sum!)).toContain(".operator");
  expect(disagreement("a  + b", sum!)).toContain(".end");
  expect(disagreement("a +", sum!)).toContain("only we reject it");
  expect(disagreement("a + b", invalid!)).toContain("only CPython rejects it");
});
