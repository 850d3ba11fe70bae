import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { afterAll, expect, it } from "vitest";
import { check, stopSolver } from "../../src/index.js";
import { generatedProgram } from "./generated-programs.js";

afterAll(stopSolver);

const RUNS = Number(process.env.PROOF_PROGRAMS ?? 20);
const SEED = Number(process.env.PROOF_SEED ?? 8);

it("agrees with CPython on generated programs", { timeout: 5000 * RUNS }, async () => {
  const programs = fc.sample(generatedProgram, { seed: SEED, numRuns: RUNS, unbiased: true });
  const script = fileURLToPath(new URL("run_programs.py", import.meta.url));
  const input = JSON.stringify(programs);
  const outcomes = JSON.parse(execFileSync("python3", [script], { input, encoding: "utf8" })) as string[];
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
  expect(counts["proved, holds"]).toBeGreaterThan(RUNS / 20);
  expect(counts["undecided, fails"]).toBeGreaterThan(RUNS / 20);
});
