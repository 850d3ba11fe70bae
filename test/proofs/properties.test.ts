import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { afterAll, expect, it } from "vitest";
import { check, stopSolver } from "../../src/index.js";
import { satisfyWithZ3 } from "../../src/checking/symbolic/logic/satisfy.js";
import {
  and,
  calculate,
  equal,
  integer,
  integerVariable,
  not,
  valueIn,
} from "../../src/checking/symbolic/logic/terms.js";
import { type Generated, generatedFunction } from "./generated-functions.js";
import { generatedProgram } from "./generated-programs.js";

afterAll(stopSolver);

const [LOW, HIGH] = [-3, 4];
const RUNS = Number(process.env.PROOF_RUNS ?? 100);
const PROGRAMS = Number(process.env.PROOF_PROGRAMS ?? 20);

function runPython(name: string, job: unknown): unknown {
  const script = fileURLToPath(new URL(name, import.meta.url));
  return JSON.parse(execFileSync("python3", [script], { input: JSON.stringify(job), encoding: "utf8" }));
}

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
  const violations = runPython("run_functions.py", { low: LOW, high: HIGH, functions: sources }) as [
    number,
    number,
  ][][];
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

it("agrees with CPython on generated programs", { timeout: 5000 * PROGRAMS }, async () => {
  const programs = fc.sample(generatedProgram, { seed: 8, numRuns: PROGRAMS, unbiased: true });
  const outcomes = runPython("run_programs.py", programs) as string[];
  const counts: Record<string, number> = {};
  const wrong: string[] = [];
  for (const [index, source] of programs.entries()) {
    const { summary } = await check({ files: { "main.py": source }, select: ["out-of-range", "failing-assert"] });
    const [verdict, other] = Object.entries(summary.proofs!).filter(([, count]) => count > 0);
    expect([summary.warnings, verdict[1], other], source).toEqual([[], 1, undefined]);
    const result = `${verdict[0]}, ${outcomes[index]}`;
    counts[result] = (counts[result] ?? 0) + 1;
    if (/proved, fails|refuted, holds/.test(result)) wrong.push(`# ${result}\n${source}`);
  }
  if (process.env.PROOF_PROGRAMS) console.log(counts);
  expect(wrong).toEqual([]);
  expect(counts["proved, holds"]).toBeGreaterThanOrEqual(PROGRAMS / 20);
  expect(counts["undecided, fails"]).toBeGreaterThanOrEqual(PROGRAMS / 20);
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
