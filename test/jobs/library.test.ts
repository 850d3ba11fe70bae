import { afterAll, expect, it } from "vitest";
import { annotate, check, stopSolver, types, UsageError } from "../../src/index.js";

afterAll(stopSolver);

const files = { "a.py": "def twice(n): return n + n\ntwice(21)\n", "empty.py": "" };

it("annotates files in memory, and returns plain data", async () => {
  const result = await annotate({ files });
  expect(result.files).toEqual([
    { file: "a.py", before: files["a.py"], after: "def twice(n: int) -> int: return n + n\ntwice(21)\n" },
    { file: "empty.py", before: "", after: "" },
  ]);
  expect(result.summary).toMatchObject({ added: 2, conflicts: 0, skipped: [] });
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
});

it("finds conflicts", async () => {
  const { diagnostics } = await check({ files: { "a.py": '1 + "2"\n' } });
  expect(diagnostics).toMatchObject([{ file: "a.py", line: 1 }]);
});

it("treats a type below the minimum confidence as unknown", async () => {
  const guess = { "a.py": "def shout(word): return word.upper()\n" };
  const [word] = (await types({ files: guess, minConfidence: 0 })).slots.filter((slot) => slot.name === "word");
  expect(word.type).not.toBe("Any");
  expect(word.confidence).toBeLessThan(1);
  const strict = { files: guess, minConfidence: 1 };
  expect((await types(strict)).slots).toContainEqual({ ...word, type: "Any" });
  expect((await annotate(strict)).files[0].after).toContain("shout(word)");
});

it("rejects a wrong option", async () => {
  await expect(types({ files, minConfidence: 2 })).rejects.toThrow(UsageError);
  await expect(annotate({ files, paths: ["absent.py"] })).rejects.toThrow(UsageError);
});
