import { readFileSync } from "node:fs";
import fc from "fast-check";
import { afterAll, describe, expect, it } from "vitest";
import { stopSolver, types } from "../../src/index.js";
import { program } from "./generated-programs.js";

afterAll(stopSolver);

const example = (name) => readFileSync(new URL(`../../examples/depot/${name}.py`, import.meta.url), "utf8");
/** Large enough to be cut into parts, and to have its dominated candidates dropped. */
const DEPOT = Object.fromEntries(
  ["__init__", "catalog", "orders", "pricing", "stock"].map((name) => [`depot/${name}.py`, example(name)]),
);
const PROGRAMS = [DEPOT, ...fc.sample(program, { seed: 17, numRuns: 12 }).map((text) => ({ "main.py": text }))];

/** Sorted, and without places. */
async function answersOf(files, isKept = ({ scope }) => !scope.includes("spare")) {
  const { slots } = await types({ files });
  return slots
    .filter(isKept)
    .map(({ file, scope, kind, name, type, confidence }) => [file, scope, kind, name, type, confidence].join(" "))
    .sort();
}

const mapTexts = (files, edit) => Object.fromEntries(Object.entries(files).map(([name, text]) => [name, edit(text)]));

/** Shuffles each run of undecorated functions or methods that stand side by side. */
function shuffled(text, seed) {
  const reorder = (run, indent) => {
    const definitions = run.split(new RegExp(`^(?=${indent}def )`, "m"));
    const all = fc.shuffledSubarray(definitions, { minLength: definitions.length });
    return fc.sample(all, { seed, numRuns: 1 })[0].join("");
  };
  const runOf = (indent) => new RegExp(`(?<!@.*\\n)(^${indent}def .*\\n(${indent} .*\\n|\\n)+)+`, "gm");
  return ["    ", ""].reduce((all, indent) => all.replace(runOf(indent), (run) => reorder(run, indent)), text);
}

describe("no answer or confidence changes", () => {
  it("with an uncalled function", async () => {
    const spare = fc.constantFrom(
      "def a_spare(blob, wide=None):\n    return [blob.decode(), wide or 2.5, b'', (1, 2, 3, 4, 5)]\n",
      "def spare(one, two, three, four, five, six):\n    return one + two if three else {four: five(six)}\n",
      "def z_spare(digits):\n    for digit in digits:\n        yield int(digit) or str(digit)\n",
    );
    const property = fc.asyncProperty(fc.constantFrom(...PROGRAMS, DEPOT, DEPOT), spare, async (files, added) => {
      expect(await answersOf(mapTexts(files, (text) => added + text))).toEqual(await answersOf(files));
    });
    await fc.assert(property, { seed: 17, numRuns: 15, endOnFailure: true });
  });

  it("with the order of definitions", async () => {
    let moved = 0;
    for (const [seed, files] of [...PROGRAMS, DEPOT, DEPOT].entries()) {
      const reordered = mapTexts(files, (text) => shuffled(text, seed));
      if (Object.values(reordered).join() !== Object.values(files).join()) moved++;
      expect(await answersOf(reordered)).toEqual(await answersOf(files));
    }
    expect(moved).toBeGreaterThan(5);
  });

  it("with the name of a local", async () => {
    const withLocal = (name) => (text) =>
      text.replace(
        /^( +)return (.+[^,([{\n])$/gm,
        (_, indent, value) => `${indent}${name} = ${value}\n${indent}return ${name}`,
      );
    const names = fc.sample(fc.stringMatching(/^v[a-z]{3,8}$/), { seed: 17, numRuns: PROGRAMS.length });
    for (const [index, files] of PROGRAMS.entries()) {
      const answersWith = (local) => answersOf(mapTexts(files, withLocal(local)), ({ name }) => name !== local);
      expect(await answersWith(names[index])).toEqual(await answersWith("result_text"));
    }
  });
});
