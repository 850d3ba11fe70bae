// Failures of typesat's own, injected into each stage that confines them.
// First, so that it gets the mocked operators rather than those that the mock itself loads.
import "../../src/inference/propagation/activation.js";

import { afterAll, afterEach, expect, it, vi } from "vitest";
import { annotate, check, stopSolver } from "../../src/index.js";
import { py } from "../harness.js";

const fault = vi.hoisted(() => ({ stage: "", scripts: 0, failsAt: 0 }));

vi.mock(import("../../src/inference/constraints/expressions.js"), async (original) => {
  const real = await original();
  const constrainExpression: typeof real.constrainExpression = (builder, node) => {
    if (fault.stage === "constraints" && node.kind === "BinOp") throw new Error("injected");
    return real.constrainExpression(builder, node);
  };
  return { ...real, constrainExpression };
});

vi.mock(import("../../src/inference/propagation/operators.js"), async (original) => {
  const real = await original();
  const applyOperator: typeof real.applyOperator = (...args) => {
    if (fault.stage === "candidates") throw new Error("injected");
    real.applyOperator(...args);
  };
  return { ...real, applyOperator };
});

vi.mock(import("../../src/inference/solver/z3.js"), async (original) => {
  const real = await original();
  const withSolver: typeof real.withSolver = (job, replies) =>
    real.withSolver(
      (run) =>
        job((script) => {
          if (++fault.scripts === fault.failsAt) throw new Error("injected");
          return run(script);
        }),
      replies,
    );
  return { ...real, withSolver };
});

afterEach(() => void Object.assign(fault, { stage: "", scripts: 0, failsAt: 0 }));
afterAll(stopSolver);

it.each(["constraints", "candidates"])("loses only the function in which %s fail, and says so", async (stage) => {
  fault.stage = stage;
  const source = py`
    def shout(text):
        return text.upper()
    def twice(n):
        print(n * 2)
    shout("a")
    twice(1)
  `;
  const { files, summary } = await annotate({ files: { "a.py": source }, variables: "needed" });
  expect(files[0]?.after).toBe(source.replace("shout(text)", "shout(text: str) -> str"));
  expect(summary.warnings).toEqual(["a.py:3: `twice` is left out, after an internal failure: injected"]);
  expect((await check({ files: { "a.py": source } })).diagnostics).toEqual([]);
});

it("loses only the slots of the Z3 instance that fails, and says so", async () => {
  const source = Array.from(
    { length: 16 },
    (_, n) =>
      `def f${n}(items${n}):\n    for item in items${n}: print(item)\n    return items${n}[0]\nf${n}([1])\nf${n}((2, 3))\n`,
  ).join("");
  const whole = await annotate({ files: { "a.py": source }, variables: "needed" });
  expect(fault.scripts).toBeGreaterThan(1);
  Object.assign(fault, { scripts: 0, failsAt: 1 });
  const { files, summary } = await annotate({ files: { "a.py": source }, variables: "needed" });
  expect(summary.warnings).toEqual([expect.stringMatching(/^1 of \d+ solver instances gave no model/)]);
  expect(summary.added).toBeLessThanOrEqual(whole.summary.added);
  expect(files[0]?.after).toMatch(/items\d+: "Sequence\[\w+\]"/);
});

it("spares the caller of a failing function that is applied again for each call", async () => {
  fault.stage = "candidates";
  const { files } = await annotate({
    files: { "a.py": "def twice(n):\n    return n * 2\ntwice(1)\nsize = 1\n" },
    variables: "needed",
  });
  expect(files[0]?.after).toContain("size: int = 1");
});

it("survives a failure of Z3 while it explains a conflict", async () => {
  fault.failsAt = 1;
  const source = 'def add(n):\n    return n + 1\nadd("a")\nsize = 1\n';
  const { files } = await annotate({ files: { "a.py": source }, variables: "needed" });
  expect(files[0]?.after).toContain("size: int = 1");
});
