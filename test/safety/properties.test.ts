import fc from "fast-check";
import { readdirSync } from "node:fs";
import { afterAll, expect, it } from "vitest";
import { annotate, stopSolver } from "../../src/index.js";
import { read, ROOT } from "../cli/harness.js";
import { py } from "../harness.js";
import { program } from "../inference/generated-programs.js";
import { mutated } from "../syntax/mutations.js";
import { TOPICS } from "../syntax/valid-sources.js";

afterAll(stopSolver);

const examples = readdirSync(`${ROOT}/examples/depot`)
  .filter((name) => name.endsWith(".py"))
  .map((name) => read(ROOT, "examples/depot", name));

function isSubsequence(part: string, whole: string) {
  let matched = 0;
  for (let index = 0; index < whole.length; index++) if (whole[index] === part[matched]) matched++;
  return matched === part.length;
}

it.each([
  ["generated programs", program, 12],
  ["mutated odd syntax", mutated(TOPICS.flatMap(({ sources }) => sources)), 150],
  ["mutated examples", mutated(examples), 20],
])("only inserts into %s, and a second run changes nothing", async (_, sources, numRuns) => {
  let changed = 0;
  const options = fc.record({ futureAnnotations: fc.boolean(), pythonVersion: fc.constantFrom("3.8", "3.12") });
  const property = fc.asyncProperty(sources, options, async (source, chosen) => {
    const { files, summary } = await annotate({ files: { "main.py": source }, ...chosen });
    expect(summary.warnings.filter((warning) => warning.includes("internal failure"))).toEqual([]);
    expect(summary.skipped.filter(({ reason }) => !reason.startsWith("syntax error"))).toEqual([]);
    for (const { before, after } of files.filter((file) => file.after !== file.before)) {
      changed++;
      expect(isSubsequence(before, after)).toBe(true);
      const second = await annotate({ files: { "main.py": after }, ...chosen });
      expect(second.files[0]?.after).toBe(after);
    }
  });
  await fc.assert(property, { seed: 6, numRuns, endOnFailure: true });
  expect(changed).toBeGreaterThan(4);
});

it("needs no second run for the key of a dictionary that nothing fills", async () => {
  const source = py`
    class Stock:
        def __init__(self):
            self._batches = {}
        def fresh(self, sku):
            if sku in self._batches:
                return self._batches[sku]
  `;
  const once = (await annotate({ files: { "main.py": source }, minConfidence: 0 })).files[0]!.after;
  expect((await annotate({ files: { "main.py": once }, minConfidence: 0 })).files[0]?.after).toBe(once);
  expect(once).toContain("sku: str");
  expect(
    (await annotate({ files: { "main.py": source }, minConfidence: 0, once: true })).files[0]?.after,
  ).not.toContain("sku: str");
});
