import { readFileSync } from "node:fs";
import { afterAll, describe, expect, it } from "vitest";
import { renderTagGuards } from "../../src/tools/explain/explanations.js";
import { explain, stopSolver } from "../../src/index.js";
import { expectVerdicts } from "./harness.js";

afterAll(stopSolver);

const manual = readFileSync(new URL("../../docs/proofs.md", import.meta.url), "utf8");
const examples = [...manual.matchAll(/```python\n(.*?)```/gs)].map((match) => match[1]);

describe("docs/proofs.md", () => {
  it.each(examples)("gives the verdicts of example %#", expectVerdicts);

  it("shows the guards that explain prints", async () => {
    const { guards } = await explain({ files: { "main.py": examples.at(-1)! }, target: "main.Payment" });
    expect(manual).toContain(renderTagGuards("main.Payment", guards!));
  });
});
