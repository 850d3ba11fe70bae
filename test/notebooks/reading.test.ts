import { afterAll, describe, expect, it } from "vitest";
import { check, stopSolver, types } from "../../src/index.js";
import { codeCell, findings, notebook, PROSE } from "./harness.js";

afterAll(stopSolver);

const BUG = "1 + 'x'";

describe("cells", () => {
  it("share their names, and count among cells of every kind", async () => {
    expect(await findings(PROSE, "n = 1", "", "pass\nn + 'x'")).toEqual(["4:2:1"]);
  });

  it("are read in order", async () => {
    expect(await findings("n = 1", "n = 'a'", "n + 'x'")).toEqual([]);
  });

  it.each(["def f(:", "x = (1,", "'''open", "x = 1 + \\", "@decorator", "print 'old'"])(
    "go on after %j",
    async (cell) => {
      expect(await findings(cell, BUG)).toEqual(["2:1:1", "skipped 1:1"]);
    },
  );

  it.each(["raise ValueError", "import sys\nsys.exit()", "while True: pass", "assert False"])(
    "run after %j",
    async (cell) => {
      expect(await findings("n = 1", cell, "n + 'x'")).toEqual(["3:1:1"]);
    },
  );

  it("take ignore comments", async () => {
    expect(await findings("pass", `${BUG}  # typesat: ignore`, BUG)).toEqual(["3:1:1"]);
    expect(await findings("# type: ignore", BUG)).toEqual([]);
  });

  it("count columns in code points", async () => {
    expect(await findings(`!echo 😀\r\n'😀'; ${BUG}`)).toEqual(["1:2:6"]);
  });

  it("may have a language of their own", async () => {
    expect(await findings({ ...codeCell("SELECT 1 FROM t"), metadata: { vscode: { languageId: "sql" } } })).toEqual([]);
  });
});

describe("IPython's syntax", () => {
  it.each([
    "%matplotlib inline",
    "!echo it's (open",
    "!pip install a \\\n    b",
    "files = !ls -l\nfiles.grep('a')",
    "a, b = %sx ls \\\n  more",
    "d = {}\nd['k'] = !ls",
    "n = None\n%time n, m = f()\nn + 1",
    "len?",
    "str.*find*??",
    "?len",
    "for i in range(2):\n    !echo {i}\n    %time f(i)",
    "if input():\n\tout = !ls\nelse:\n\tlen?",
    "x = (5\n  % 2)\ny = (x\n  != 2)\nz = 5 \\\n  % 2",
    "s = '''\n%d\n!what?\n'''  # why?",
    "import asyncio\nawait asyncio.sleep(1)\nasync with lock: pass",
    "display(1)\nget_ipython().system('ls')",
    "from __future__ import annotations",
    "%%time",
    "%%capture out\n%matplotlib inline",
    "  x = 1\n  if x:\n    !ls\n  !ls",
  ])("is no obstacle in %j", async (cell) => {
    const margin = /^ */.exec(cell)![0];
    const place = `2:${cell.split("\n").length + 1}:${margin.length + 1}`;
    expect(await findings("pass", `${cell}\n${margin}${BUG}`)).toEqual([place]);
  });

  it.each([`%%bash\n${BUG}`, `\n%%writefile a.py\n${BUG}`, "%%capture\n%%html\n<b>", "pip install a==1", "cd ..", "!"])(
    "is all there is in %j",
    async (cell) => {
      expect(await findings(cell, BUG)).toEqual(["2:1:1"]);
    },
  );

  it("does not take an assignment for a magic without its sign", async () => {
    expect(await findings("time = 1", "time + 'x'\npass")).toEqual(["2:1:1"]);
  });

  it("makes a captured output unknown", async () => {
    const { slots } = await types({ files: { "a.ipynb": notebook(["x = 1", "x = !ls"]) } });
    expect(slots).toMatchObject([
      { cell: 1, line: 1, type: "int" },
      { cell: 2, line: 1, type: "Any" },
    ]);
  });
});

it.each([
  ["", "it is empty"],
  ['{"cells": [\n{,', "it is not valid JSON: "],
  ["[]", "it has no `nbformat`"],
  ['{"nbformat": 3, "worksheets": []}', "it has nbformat 3, and only 4 is read"],
  ['{"nbformat": 4}', "it has no list of `cells`"],
  [notebook([PROSE, { cell_type: "code", source: [1] }]), "the `source` of cell 2"],
  [notebook(["x <- 1"], { kernelspec: { language: "R" } }), "language is R, not Python"],
  [Buffer.from([0xff, 0xfe]), "it is not valid UTF-8"],
])("says why it skips file %#", async (content, reason) => {
  const { summary } = await check({ files: { "a.ipynb": content } });
  expect(summary.skipped).toMatchObject([{ file: "a.ipynb", reason: expect.stringContaining(reason) }]);
});

it("reads a notebook whose outputs are larger than any source file", async () => {
  const outputs = [{ output_type: "stream", name: "stdout", text: '"\\\n'.repeat(3_000_000) }];
  expect(await findings({ ...codeCell(BUG), outputs })).toEqual(["1:1:1"]);
});

it("imports the module beside a notebook of the same name, and never a notebook", async () => {
  const files = {
    "a.py": "n = 1\n",
    "a.ipynb": notebook(["import a\nn = 'x'\na.n + n"]),
    "b.ipynb": notebook(["import a_ipynb, b"]),
    ".ipynb_checkpoints/a-checkpoint.ipynb": notebook([BUG]),
  };
  const { diagnostics, summary } = await check({ files });
  expect(diagnostics).toMatchObject([{ file: "a.ipynb", cell: 1, line: 3 }]);
  expect(summary.unresolvedImports).toEqual(["a_ipynb", "b"]);
});
