import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { afterAll, expect, it } from "vitest";
import { check, stopSolver } from "../../src/index.js";
import { satisfyWithZ3 } from "../../src/proofs/logic/satisfy.js";
import { and, calculate, equal, integer, integerVariable, not, valueIn } from "../../src/proofs/logic/terms.js";
import { type Generated, generatedFunction } from "./generated-functions.js";

afterAll(stopSolver);

const [LOW, HIGH] = [-3, 4];
const RUNS = Number(process.env.PROOF_RUNS ?? 100);

function moduleOf(functions: readonly Generated[]): string {
  const definitions = functions.flatMap(({ body, claim }, index) => [
    `def f${index}(x: Small, y: Small) -> Annotated[int, "where ${claim}"]:`,
    ...body,
  ]);
  const header = [
    "from typing import Annotated",
    "from annotated_types import Interval",
    `Small = Annotated[int, Interval(ge=${LOW}, le=${HIGH})]`,
  ];
  return [...header, ...definitions, ""].join("\n");
}

it("agrees with CPython on generated functions", { timeout: 400 * RUNS }, async () => {
  const functions = fc.sample(generatedFunction, { seed: 8, numRuns: RUNS });
  const sources = functions.map(({ body, claim }) => [["def f(x, y):", ...body].join("\n"), claim]);
  const script = fileURLToPath(new URL("run_functions.py", import.meta.url));
  const input = JSON.stringify({ low: LOW, high: HIGH, functions: sources });
  const violations = JSON.parse(execFileSync("python3", [script], { input, encoding: "utf8" })) as [number, number][][];
  const run = (part: readonly Generated[]) => check({ files: { "main.py": moduleOf(part) }, select: ["out-of-range"] });

  const sound = await run(functions.filter((_, index) => violations[index].length === 0));
  expect(sound.summary.warnings).toEqual([]);
  expect(sound.diagnostics).toEqual([]);
  expect(sound.summary.proofs!.proved).toBeGreaterThan(RUNS / 5);

  const broken = functions.filter((_, index) => violations[index].length > 0);
  const { diagnostics, summary } = await run(broken);
  expect(summary.warnings).toEqual([]);
  expect(summary.proofs!.proved).toBe(0);
  expect(diagnostics.length).toBeGreaterThan(RUNS / 5);
  const lines = moduleOf(broken).split("\n");
  for (const { line, message } of diagnostics) {
    const generated = broken[lines.slice(0, line).filter((text) => text.startsWith("def ")).length - 1];
    if (generated.hasLoop) continue;
    // An input that the message leaves out must not matter.
    const [x, y] = ["x", "y"].map((name) => new RegExp(`\\b${name} = (-?\\d+)`).exec(message)?.[1]);
    const matching = violations[functions.indexOf(generated)].filter(
      ([a, b]) => Number(x ?? a) === a && Number(y ?? b) === b,
    );
    expect(matching.length, `${message}\n${generated.body.join("\n")}`).toBe(
      (HIGH - LOW + 1) ** [x, y].filter((value) => !value).length,
    );
  }
});

it.each(["//", "%", "&", "|", "^"] as const)("gives Z3 the same `%s` as the cheap test", async (operator) => {
  const pairs = fc.sample(fc.tuple(fc.bigInt(-9n, 9n), fc.bigInt(-40n, 40n)), { seed: 8, numRuns: 25 });
  const agreements = pairs.flatMap(([a, b]) => {
    const [narrow, wide] = [integerVariable("free", { low: -9n, high: 9n }), integerVariable("free")];
    const expected = integer(valueIn(new Map(), calculate(operator, integer(b), integer(a)))!);
    const results = [narrow, integer(a)].map((right) => equal(calculate(operator, wide, right), expected));
    return { given: and(equal(narrow, integer(a)), equal(wide, integer(b))), holds: and(...results) };
  });
  const differs = and(...agreements.map(({ given }) => given), not(and(...agreements.map(({ holds }) => holds))));
  expect(await satisfyWithZ3(differs)).toBe("unsat");
});
