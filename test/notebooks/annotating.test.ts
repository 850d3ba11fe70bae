import fc from "fast-check";
import { afterAll, describe, expect, it } from "vitest";
import { annotate, stopSolver } from "../../src/index.js";
import { annotated, codeCell, notebook, PROSE, sourcesOf, type TestCell } from "./harness.js";

afterAll(stopSolver);

const [TWICE, TWICE_TYPED] = ["def twice(n):\n    return n + n", "def twice(n: int) -> int:\n    return n + n"];
const [RUN, RUN_TYPED] = [
  "def run(f):\n    return f() + 1\nrun(lambda: 1)",
  "def run(f: Callable[[], int]) -> int:\n    return f() + 1\nrun(lambda: 1)",
];
const IMPORT = "from collections.abc import Callable";

async function expectChange(before: TestCell[], after: TestCell[]) {
  expect((await annotated(notebook(before))).after).toBe(notebook(after));
  expect((await annotated(notebook(after))).summary).toMatchObject({ added: 0 });
}

it("takes evidence from other cells, and changes nothing but the sources", async () => {
  const call = { ...codeCell(["twice(2)"]), outputs: [{ output_type: "stream", name: "stdout", text: [TWICE] }] };
  await expectChange([PROSE, TWICE, "def f(:", call], [PROSE, TWICE_TYPED, "def f(:", call]);
});

it("writes nothing into a magic", async () => {
  const cells = ["%time n = len('a')\n%timeit m = 1"];
  expect((await annotated(notebook(cells), { variables: "all" })).after).toBe(notebook(cells));
});

it("keeps escapes, spacing and the byte-order mark", async () => {
  const json = (source: string) =>
    `{"nbformat":4,\r\n"metadata":{"n":1.0e0},"cells":[{"source" : ${source},"cell_type":"code"}]}`;
  const source = (signature: string) =>
    String.raw`[ "# \u00E9\ud83d\ude00\/\r\n" , "def ", "", "${signature}:\r\n\treturn n \u002b n\r\ntwice(2)" ]`;
  const { after } = await annotated(`\ufeff${json(source("twice(n)"))}`);
  expect(after).toBe(`\ufeff${json(source("twice(n: int) -> int"))}`);
});

describe("an import", () => {
  it.each<[string, TestCell[], TestCell[]]>([
    ["opens the first cell with code", [PROSE, "", "!ls", RUN], [PROSE, "", "!ls", `${IMPORT}\n\n\n${RUN_TYPED}`]],
    ["follows a last line that has no end", ["import os", RUN], [`import os\n${IMPORT}`, RUN_TYPED]],
    ["follows a last line that has one", ["import os\n", RUN], [`import os\n${IMPORT}\n`, RUN_TYPED]],
    ["stays below a cell magic", [`%%time\n${RUN}`], [`%%time\n\n${IMPORT}\n\n\n${RUN_TYPED}`]],
    ["stays out of other languages", ["%%bash\nls", "pwd", RUN], ["%%bash\nls", "pwd", `${IMPORT}\n\n\n${RUN_TYPED}`]],
    [
      "stays out of cells that cannot take it",
      [`%%timeit\n${TWICE}\ntwice(2)`, " pass", RUN],
      [`%%timeit\n${TWICE}\ntwice(2)`, " pass", `${IMPORT}\n\n\n${RUN_TYPED}`],
    ],
    [
      "does not wait for a later `__future__` import",
      [RUN, "from __future__ import division"],
      [`${IMPORT}\n\n\n${RUN_TYPED}`, "from __future__ import division"],
    ],
    ["keeps a source that is one string", [codeCell(RUN)], [codeCell(`${IMPORT}\n\n\n${RUN_TYPED}`)]],
    [
      "takes the line ends of the cells",
      [RUN.replaceAll("\n", "\r\n")],
      [`${IMPORT}\n\n\n${RUN_TYPED}`.replaceAll("\n", "\r\n")],
    ],
  ])("%s", (_, before, after) => expectChange(before, after));

  it("does not take a name that a magic may bind", async () => {
    const { after } = await annotated(notebook(["%store -r Callable", RUN]));
    expect(after).not.toContain(IMPORT);
    expect(after).toContain(".Callable[");
  });

  it("never leads to a notebook", async () => {
    const files = {
      "lib.py": "def keep(x):\n    return [x.n]\n",
      "a.ipynb": notebook(["import lib\nclass A:\n    n = 1\nlib.keep(A())"]),
    };
    const result = await annotate({ files, minConfidence: 0 });
    expect(result.files.find(({ file }) => file === "lib.py")!.after).not.toMatch(/import A|ipynb/);
  });
});

it("only inserts into the sources of any notebook, and is then done", async () => {
  const cell = fc.record({
    opening: fc.constantFrom("", "", "%%time\n", "%%timeit\n", "%%bash\n", "\n", "!ls \\\n -l\n", "# %% cell 2\n"),
    code: fc.constantFrom(`${TWICE}\ntwice(2)`, RUN, "import os", "x = !ls", "é = ['😀']", "(", "", "'doc'", " y = []"),
    ending: fc.constantFrom("", "\n", "\n\n", "\r"),
    newline: fc.constantFrom("\n", "\r\n"),
    isList: fc.boolean(),
  });
  const isWithin = (before: string, after: string) =>
    [...after].reduce((at, each) => at + (before.startsWith(each, at) ? each.length : 0), 0) === before.length;
  const withoutSources = (json: string) =>
    JSON.stringify(JSON.parse(json), (key, value: unknown) => (key === "source" ? typeof value : value));
  const cells = fc.array(cell, { minLength: 1, maxLength: 4 });
  const property = fc.asyncProperty(cells, fc.boolean(), async (chosen, futureAnnotations) => {
    const before = notebook(
      chosen.map(({ opening, code, ending, newline, isList }) => {
        const source = (opening + code + ending).replaceAll("\n", newline);
        return isList ? source : codeCell(source);
      }),
    );
    const { after, summary } = await annotated(before, { futureAnnotations });
    expect(summary.skipped.filter(({ cell }) => cell === undefined)).toEqual([]);
    expect(isWithin(before, after)).toBe(true);
    expect(withoutSources(after)).toBe(withoutSources(before));
    for (const [index, source] of sourcesOf(before).entries()) {
      expect(isWithin(source, sourcesOf(after)[index])).toBe(true);
      expect(sourcesOf(after)[index].startsWith("%%")).toBe(source.startsWith("%%"));
    }
    expect((await annotated(after, { futureAnnotations })).after).toBe(after);
  });
  await fc.assert(property, { seed: 16, numRuns: 25, endOnFailure: true });
});
