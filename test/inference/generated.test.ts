import fc from "fast-check";
import { afterAll, expect, it } from "vitest";
import { stopSolver, types } from "../../src/index.js";
import { program } from "./generated-programs.js";

afterAll(stopSolver);

it("infers any program without a crash, and the same way twice", async () => {
  await fc.assert(
    fc.asyncProperty(program, async (source) => {
      const files = { "main.py": source };
      const first = await types({ files });
      expect(first.summary.skipped).toEqual([]);
      expect(first.slots.length).toBeGreaterThan(0);
      const second = await types({ files });
      expect(second.slots).toEqual(first.slots);
      expect(second.summary.conflicts).toBe(first.summary.conflicts);
    }),
    { seed: 484, numRuns: 40, endOnFailure: true },
  );
});
