// The jobs tell one story: of what `annotate` writes, and of the conflicts that `check` shows.

import fc from "fast-check";
import { afterAll, describe, expect, it } from "vitest";
import { annotate, check, explain, report, stopSolver, stubs, types } from "../../src/index.js";
import { parseModule } from "../../src/python/syntax/parse.js";
import type * as ast from "../../src/python/syntax/tree.js";
import { walk } from "../../src/python/syntax/walk.js";
import { typesat } from "../cli/harness.js";
import { folderWith, py } from "../harness.js";
import { program } from "../inference/generated-programs.js";

afterAll(stopSolver);

/** Where an annotation can stand, in the order of the text, less the type variables that `annotate` declares. */
function slotsIn(text: string) {
  const slots: { line: number; column: number; annotation?: string }[] = [];
  const add = ({ start }: ast.Span, annotation?: ast.Span) => {
    const lines = text.slice(0, start).split("\n");
    const place = { line: lines.length, column: lines.at(-1)!.length + 1 };
    slots.push({ ...place, annotation: annotation && text.slice(annotation.start, annotation.end) });
  };
  walk(parseModule(text), (node) => {
    if (node.kind === "Parameter") add(node.name, node.annotation);
    else if (node.kind === "FunctionDef") add(node.name, node.returns);
    else if (node.kind === "AnnAssign") add(node.target, node.annotation);
    else if (node.kind === "Assign" && text[node.start] !== "_") add(node.targets[0]);
  });
  return slots;
}

it("explains every annotation that is written, and counts as check does", async () => {
  const variables = fc.constantFrom("needed" as const, "all" as const);
  const property = fc.asyncProperty(program, variables, fc.boolean(), async (source, variables, strict) => {
    const options = { files: { "main.py": source }, pythonVersion: "3.11", minConfidence: 0, variables, strict };
    const { files, summary } = await annotate(options);
    const [before, after] = [slotsIn(source), slotsIn(files[0].after)];
    expect(after).toHaveLength(before.length);
    expect(after.filter(({ annotation }) => annotation)).toHaveLength(summary.added);
    for (const [index, { line, column }] of before.entries()) {
      const { annotation } = after[index];
      if (!annotation) continue;
      const { slots } = await explain({ ...options, target: `main.py:${line}:${column}` });
      expect(slots).toMatchObject([{ line, annotation }]);
      expect(slots[0]).not.toHaveProperty("missing");
      // These are spelled alike in an annotation and in an answer.
      if (/^(int|float|str|bool|None|list|dict|tuple|[[\], |])+$/.test(annotation))
        expect(slots[0].type).toBe(annotation);
    }

    const conflicts = (await check(options)).diagnostics.length;
    const { added, unknown, unnameable } = summary;
    expect(summary.conflicts).toBe(conflicts);
    expect((await types(options)).summary.conflicts).toBe(conflicts);
    expect((await report(options)).summary).toMatchObject({ conflicts, inferred: added, empty: unknown + unnameable });
    if (conflicts === 0) expect(summary.gaps).not.toHaveProperty("part of a conflict");
  });
  await fc.assert(property, { seed: 15, numRuns: 8, endOnFailure: true });
});

describe("the conflicts that are counted", () => {
  const fees = 'def add_fee(total, fee):\n    return total + fee\nadd_fee(10, "2")\n';

  it("include one that rests on an assumption of check", async () => {
    const source = py`
      def shout(word):
          """:type word: str"""
          return word + 1
    `;
    for (const job of [check, annotate, types, stubs, report])
      expect((await job({ files: { "a.py": source } })).summary.conflicts).toBe(1);
  });

  it("are where a slot that is part of one leads", async () => {
    const options = { files: { "a.py": fees }, target: "a.add_fee:fee" };
    expect((await annotate(options)).summary.gaps).toHaveProperty("part of a conflict");
    const [{ line, column, message }] = (await check(options)).diagnostics;
    const [{ evidence }] = (await explain(options)).slots;
    expect(evidence[0]).toMatchObject({ line, column, message: expect.stringContaining(message) });
  });

  it.each([
    { files: { "a.py": fees }, ignore: ["unsupported-operands"] },
    { files: { "a.py": fees.replace(/\n$/, "  # type: ignore\n") } },
    {
      files: { "a.py": fees.replace(/add_fee\(10.*/, ""), "t.py": 'import a\na.add_fee(10, "2")\n' },
      paths: ["a.py"],
      context: ["t.py"],
    },
  ])("leave out one that check does not show, and no slot refers to it (%#)", async (options) => {
    const { summary } = await annotate(options as Parameters<typeof annotate>[0]);
    expect(summary.conflicts).toBe(0);
    expect(summary.gaps).not.toHaveProperty("part of a conflict");
    const { slots } = await explain({ ...(options as Parameters<typeof annotate>[0]), target: "a.add_fee" });
    expect(JSON.stringify(slots)).not.toContain("typesat check");
  });

  it("follow the settings of check", () => {
    const folder = folderWith({
      "pyproject.toml": '[tool.typesat]\nignore = ["not-callable"]\nbaseline = "known.json"\n',
      "a.py": `${fees}(1)()\n[].pusj(1)\n`,
      "known.json": JSON.stringify({
        version: 1,
        entries: [{ file: "a.py", rule: "missing-member", source: "[].pusj(1)", count: 1 }],
      }),
    });
    expect(typesat(folder, "check").stderr).toContain("1 conflict (1 in the baseline).");
    expect(typesat(folder, "annotate").stderr).toContain("\n1 conflict; ");
    expect(typesat(folder, "annotate", "--no-settings").stderr).toContain("\n3 conflicts; ");
  });

  it("do not need a baseline that check could read", async () => {
    const { summary } = await types({ cwd: folderWith({ "a.py": fees, b: "{" }), paths: ["a.py"], baseline: "b" });
    expect(summary).toMatchObject({ conflicts: 1, warnings: [expect.stringContaining("cannot read the baseline")] });
  });
});

it("says how many answers are withheld, and explains by the settings of annotate", () => {
  const folder = folderWith({
    "pyproject.toml": "[tool.typesat]\nmin-confidence = 1\n",
    "a.py": "def shout(word): return word.upper()\n",
  });
  const note = /^\d answers? withheld for a confidence below 1; .*--min-confidence 0 writes them\.$/m;
  expect(typesat(folder, "annotate").stderr).toMatch(note);
  expect(typesat(folder, "stubs", "--out", "typings").stderr).toMatch(note);
  expect(typesat(folder, "explain", "a.shout:word").stdout).toMatch(/^shout\(word: str\) {2}\[.*, withheld\]\n/);
});
