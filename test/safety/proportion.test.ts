import { afterAll, expect, it } from "vitest";
import { annotate, stopSolver } from "../../src/index.js";

afterAll(stopSolver);

const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join("");

const SHAPES: [string, number, (size: number) => string, string][] = [
  ["a literal", 2000, (n) => `TABLE = {\n${lines(n, (i) => `  "k${i}": ${i}.5,\n`)}}\n`, "TABLE: dict[str, float]"],
  [
    "an elif chain",
    100,
    (n) => `def f(x):\n  if x < 0:\n    return 0\n${lines(n, (i) => `  elif x == ${i}:\n    return x + 1\n`)}f(1)\n`,
    "def f(x: int) -> int | None:",
  ],
  ["an operator chain", 100, (n) => `def f(x):\n  return x${" + x".repeat(n)}\nf(1)\n`, "def f(x: int) -> int:"],
  [
    "a hierarchy",
    50,
    (n) =>
      `class C0:\n  def m(self, x):\n    return x + 1\n` +
      lines(n, (i) => `class C${i + 1}(C${i}):\n  def m(self, x):\n    return super().m(x)\nC${i + 1}().m(1)\n`),
    "def m(self, x: int) -> int:",
  ],
  [
    "containers that hold themselves",
    10,
    (n) => lines(n, (i) => `def f${i}():\n  a = []\n  a.append(a)\n  return {"k": [a, f${(i + 1) % n}()]}\n`),
    "def f0() -> dict[str, ",
  ],
];

it.each(SHAPES)("keeps the work for %s in proportion to its size", async (_, size, generate, expected) => {
  const factsFor = async (n: number) => {
    const { files, summary } = await annotate({
      files: { "a.py": generate(n) },
      once: true,
      pythonVersion: "3.10",
      variables: "needed",
    });
    expect(files[0]?.after).toContain(expected);
    expect(summary.warnings).toEqual([]);
    return summary.statistics.counts.facts!;
  };
  expect(await factsFor(4 * size)).toBeLessThan(5 * (await factsFor(size)));
});
