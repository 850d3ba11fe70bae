import { afterAll, expect, it } from "vitest";
import { annotate, stopSolver } from "../../src/index.js";
import { read, typesat } from "../cli/harness.js";
import { folderWith, runPython } from "../harness.js";

afterAll(stopSolver);

const FUTURE = "from __future__ import annotations\n";
const NODE = "def make():\n    return Node()\nclass Node: pass\n";
const TYPED = NODE.replace("make()", "make() -> Node");

async function postponed(source: string) {
  const { files, summary } = await annotate({ files: { "a.py": source }, futureAnnotations: true });
  expect(summary.skipped).toEqual([]);
  const { after } = files[0]!;
  runPython(folderWith({ "a.py": after }), "a.py");
  return { after, warnings: summary.warnings };
}

it.each([
  ["", `${FUTURE}\n\n`],
  ['#!/bin/python\n"""Doc."""\n', `#!/bin/python\n"""Doc."""\n\n${FUTURE}\n\n`],
  ['"""Doc."""\n\nimport os\n', `"""Doc."""\n\n${FUTURE}\nimport os\n`],
  ["from __future__ import division\nimport os\n", "from __future__ import annotations, division\nimport os\n"],
  [FUTURE, FUTURE],
])("replaces quotes with the import after %j", async (opening, expected) => {
  expect(await postponed(opening + NODE)).toEqual({ after: expected + TYPED, warnings: [] });
});

it("puts it above the other new imports", async () => {
  const { after } = await postponed("import os\ndef call(f): return f()\ncall(lambda: 1)\n");
  expect(after).toMatch(/^from __future__ import annotations\n\nimport os\nfrom collections.abc import Callable\n/);
});

it("leaves a module that gains nothing", async () => {
  expect((await postponed("print(1)\n")).after).toBe("print(1)\n");
});

it.each([
  ["def f(x: int): pass\nassert f.__annotations__['x'] is int\n", "read at run time"],
  ["import dataclasses\n@dataclasses.dataclass\nclass P:\n    x: int\n", "read at run time"],
  ["def f(x: print('defined')): pass\n", "read at run time"],
  ["annotations = 1\n", "the name `annotations`"],
  ['"""Doc."""; import os\n', "shares a line"],
])("keeps to quotes beside %j, and says why", async (opening, cause) => {
  const { after, warnings } = await postponed(opening + NODE);
  expect(after).not.toContain("__future__");
  expect(after).toContain('make() -> "Node"');
  expect(warnings).toEqual([expect.stringContaining(cause)]);
});

it("is offered as a flag", () => {
  const folder = folderWith({ "a.py": NODE });
  expect(typesat(folder, "annotate", ".", "--write", "--future-annotations").status).toBe(0);
  expect(read(folder, "a.py")).toBe(`${FUTURE}\n\n${TYPED}`);
});
