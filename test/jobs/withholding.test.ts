// Each test states which answers are doubtful, so none depends on the fitted confidence or on the default's value.

import { afterAll, describe, expect, it, vi } from "vitest";
import { renderExplanations } from "../../src/tools/explain/explanations.js";
import { renderSlots, toSlot } from "../../src/inference/answers/slot-list.js";
import { annotate, diff, explain, report, stopSolver, stubs, types } from "../../src/index.js";
import type { Answer } from "../../src/inference/answers/model.js";
import { findAnswers } from "../../src/app/jobs/explain.js";
import { py } from "../harness.js";
import { dataOf } from "../report/sample.js";

let isDoubtful: (answer: Answer) => boolean;
let doubtsOnlyArguments = false;

vi.mock(import("../../src/app/pipeline/infer.js"), async (original) => {
  const real = await original();
  const judged = (answer: Answer) => ({
    ...answer,
    confidence: isDoubtful(answer) ? 0.01 : 1,
    plainer: answer.plainer?.map(({ type }) => ({ type, confidence: doubtsOnlyArguments ? 1 : 0.01 })),
  });
  const infer: typeof real.infer = async (...args) => {
    const inference = await real.infer(...args);
    return { ...inference, answers: inference.answers.map(judged), extraAnswers: inference.extraAnswers.map(judged) };
  };
  return { ...real, infer };
});
afterAll(stopSolver);

function doubting(names: string[], source: string, onlyArguments = false) {
  doubtsOnlyArguments = onlyArguments;
  isDoubtful = (answer) => names.includes(toSlot(answer).name);
  return { files: { "a.py": source }, pythonVersion: "3.11" };
}

describe("an unlikely answer", () => {
  const source = "def twice(n): return n + n\ndef _half(n): return n / 2\ntwice(21)\n_half(1.5)\n";

  it("is not written unless every answer is asked for", async () => {
    const options = doubting(["n"], source);
    const some = await annotate(options);
    expect(some.files[0].after).toContain("def twice(n) -> int:");
    expect(some.summary.withheld).toBe(2);
    const all = await annotate({ ...options, minConfidence: 0 });
    expect(all.files[0].after).toContain("def twice(n: int) -> int:");
    expect(all.summary.withheld).toBe(0);
  });

  it("is left out of a stub, which counts only what it declares", async () => {
    const options = doubting(["n"], source);
    const { files, summary } = await stubs(options);
    expect(files[0].text).toContain("def twice(n: Incomplete) -> int:");
    expect(summary.withheld).toBe(1);
    expect((await stubs({ ...options, minConfidence: 0 })).files[0].text).toContain("n: int");
  });

  it("is not counted where the slot is left alone anyway", async () => {
    const { summary } = await annotate({
      ...doubting(["kind"], "class A: pass\ndef f(): return A\nkind = f()\n"),
      variables: "needed",
    });
    expect(summary).toMatchObject({ withheld: 0, leftAlone: { "type aliases": 1 } });
  });

  it("still counts for diff", async () => {
    const sides = { old: { files: { "a.pyi": "def twice(n: int) -> int: ...\n" } }, new: doubting(["n"], source) };
    expect((await diff(sides)).changes).toEqual([]);
    expect((await diff({ ...sides, minConfidence: 1 })).changes).not.toEqual([]);
  });

  it("is marked by types, or hidden where a minimum is given", async () => {
    const options = doubting(["n"], source);
    const { slots } = await types(options);
    expect(slots.filter(({ withheld }) => withheld).map(({ type }) => type)).toEqual(["int", "float"]);
    expect(renderSlots(slots)).toContain("twice(n: int)  [0.01, withheld]\n");
    const hidden = (await types({ ...options, minConfidence: 0.5 })).slots.find(({ name }) => name === "n");
    expect(hidden?.type).toBe("Any");
    expect(hidden).not.toHaveProperty("withheld");
  });

  it("is shown by explain and report", async () => {
    const options = { ...doubting(["n"], source), minConfidence: 0.5 };
    const [slot] = (await explain({ ...options, target: "a.twice:n" })).slots;
    expect(slot).toMatchObject({ type: "int", withheld: true, missing: expect.stringContaining("minimum of 0.5") });
    expect(slot).not.toHaveProperty("annotation");
    const { html, summary } = await report(options);
    expect(summary).toMatchObject({ inferred: 2, empty: 2, withheld: 2 });
    expect(dataOf(html).slots[0]).toMatchObject({ label: "twice(n)", withheld: "int" });
  });
});

describe("a type variable", () => {
  const pick = py`
    def pick(a, b, first=True):
        return a if first else b
    pick(1, 2)
    pick("x", "y")
    pick([1], [2])
  `;
  const logged = py`
    def logged(function):
        def wrapper(*args, **kwargs):
            return function(*args, **kwargs)
        return wrapper
    @logged
    def one(n: int) -> int: return n
    @logged
    def two(s: str, t: str) -> str: return s
  `;

  it.each(["a", "b", "pick"])("goes from the whole signature where %s is withheld", async (name) => {
    expect((await annotate(doubting([], pick))).files[0].after).toContain("pick(a: _T, b: _T, first: bool");
    const { files, summary } = await annotate(doubting([name], pick));
    expect(files[0].after).toBe(pick.replace("first=True", "first: bool = True"));
    expect(summary).toMatchObject({ withheld: 3, unnameable: 0 });
    expect((await stubs(doubting([name], pick))).files[0].text).not.toContain("_T");
  });

  it.each(["*args", "**kwargs", "function"])("leaves no half of a ParamSpec where %s is withheld", async (name) => {
    expect((await annotate(doubting([], logged))).files[0].after).toContain("*args: _P.args, **kwargs: _P.kwargs");
    const { after } = (await annotate(doubting([name], logged))).files[0];
    expect(after).not.toMatch(/_P\.(kw)?args/);
    expect(after.includes("Callable[_P")).toBe(name !== "function");
  });
});

describe("a slot that only a later pass fills", () => {
  const source = py`
    def first(items):
        return items[0]
    def late(n=None):
        return n
    late(first([1]))
    late(first((2, 3)))
  `;
  const inSecondPass = () => {
    const options = doubting([], source);
    isDoubtful = (answer) => toSlot(answer).name === "n" && answer.module.text === source;
    return options;
  };

  it.each([undefined, 2])("is explained at the user's own places, in pieces of %s nodes", async (pieceSize) => {
    const options = { ...inSecondPass(), pieceSize, target: "a.late:n" };
    expect((await annotate(options)).files[0].after).toMatch(/^from [^]*late\(n: int \| None = None\)/);
    const [slot] = (await explain(options)).slots;
    expect(slot).toMatchObject({ line: 3, column: 10, annotation: "int | None", pass: 2 });
    expect(slot.evidence[0].message).toContain("earlier pass");
    expect(slot.evidence).toContainEqual(expect.objectContaining({ line: 3, column: 12, endColumn: 16 }));
    expect(slot.evidence).toContainEqual(expect.objectContaining({ line: 5, column: 6, endColumn: 16 }));
    const text = renderExplanations((await findAnswers(options)).answers, (_, words) => words);
    expect(text).toContain("3 | def late(n=None):\n");
  });

  it("is withheld with `once`, and costs no second pass for its neighbours", async () => {
    const [slot] = (await explain({ ...inSecondPass(), once: true, target: "a.late:n" })).slots;
    expect(slot.withheld).toBe(true);
    const { summary } = await explain({ ...inSecondPass(), target: "a.first" });
    expect(summary.statistics.counts).not.toHaveProperty("passes");
  });

  it("is in the report", async () => {
    const { html, summary } = await report(inSecondPass());
    expect(summary).toMatchObject({ inferred: 4, empty: 0, withheld: 0 });
    const slot = dataOf(html).slots.find(({ label }) => label === "late(n)");
    expect(slot).toMatchObject({ annotation: "int | None", offset: source.indexOf("=None") });
  });
});

describe("a type of which only an argument is unlikely", () => {
  const source = "def shout(words):\n    return [word.upper() for word in words]\nshout(['a'])\n";

  it("is written with `Any` for that argument", async () => {
    const options = doubting(["words"], source, true);
    expect((await annotate(options)).files[0].after).toContain("words: Iterable[Any]");
    expect((await annotate({ ...options, minConfidence: 0 })).files[0].after).toContain("words: Iterable[str]");
    const [slot] = (await explain({ ...options, target: "a.shout:words" })).slots;
    expect(slot.missing).toBe("more evidence for the type arguments of `Iterable[str]`");
  });

  it("is withheld whole as a result", async () => {
    expect((await annotate(doubting(["shout"], source, true))).files[0].after).toContain("Iterable[str]):");
  });
});
