import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import type { Log } from "sarif";
import { afterAll, expect, it } from "vitest";
import { annotate, check, diff, explain, report, stopSolver, stubs } from "../../src/index.js";
import { read, typesat } from "../cli/harness.js";
import { sarifErrors } from "../diagnostics/sarif-schema.js";
import { folderWith } from "../harness.js";
import { notebook, PROSE, sourcesOf } from "./harness.js";

afterAll(stopSolver);

const TWICE = "def twice(n):\n    return n + n";
const SOUND = notebook([PROSE, TWICE, "%time pass\ntwice(2)"]);
const FAULTY = notebook([PROSE, "n = 1", "!ls\nn + 'x'"]);

function git(cwd: string, ...args: string[]) {
  execFileSync("git", ["-c", "user.name=a", "-c", "user.email=a@example.com", ...args], { cwd, stdio: "pipe" });
}

it("shows a conflict by cell and line, in a notebook that it finds by itself", () => {
  const { status, stdout } = typesat(folderWith({ "a.ipynb": FAULTY }), "check");
  expect(status).toBe(1);
  expect(stdout).toContain("  a.ipynb:cell 3:2:1\n    2 | n + 'x'\n");
});

it("points GitHub and SARIF at the JSON", () => {
  const cwd = folderWith({ "a.ipynb": FAULTY });
  const line = FAULTY.split("\n").indexOf(`    "n + 'x'"`) + 1;
  expect(typesat(cwd, "check", ".", "--format", "github").stdout).toContain(
    `line=${line},endLine=${line},col=6,endColumn=13::a.ipynb:cell 3:2:1: `,
  );
  const log = JSON.parse(typesat(cwd, "check", ".", "--format", "sarif").stdout) as Log;
  expect(sarifErrors(log)).toEqual([]);
  expect(log.runs[0].results![0].locations).toMatchObject([
    { physicalLocation: { region: { startLine: line, startColumn: 6 } }, properties: { cell: 3, line: 2, column: 1 } },
  ]);
});

it("fails for a cell that it skips, but not for another language", () => {
  const cwd = folderWith({
    "a.ipynb": notebook([PROSE, "pass\ndef f(:"]),
    "r.ipynb": notebook(["x <- 1"], { language_info: { name: "R" } }),
  });
  expect(typesat(cwd, "check", "a.ipynb")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("skipped a.ipynb:cell 2:2: syntax error"),
  });
  expect(typesat(cwd, "check", "r.ipynb")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("skipped r.ipynb: "),
  });
});

it("prints a patch that makes what --write makes", () => {
  const [patched, written] = [folderWith({ "a.ipynb": SOUND }), folderWith({ "a.ipynb": SOUND })];
  execFileSync("git", ["apply"], { cwd: patched, input: typesat(patched, "annotate", ".").bytes });
  typesat(written, "annotate", ".", "--write");
  expect(read(written, "a.ipynb")).toBe(
    SOUND.replace('    "def twice(n):\\n",\n    "  ', '    "def twice(n: int) -> int:\\n",\n    "  '),
  );
  expect(read(patched, "a.ipynb")).toBe(read(written, "a.ipynb"));
});

it("keeps a baseline when cells move", async () => {
  const cwd = folderWith({ "a.ipynb": FAULTY });
  const options = { cwd, paths: ["."], baseline: "known.json" };
  await check({ ...options, updateBaseline: true });
  writeFileSync(join(cwd, "a.ipynb"), notebook(["n = 1", "n + 'x'"]));
  expect((await check(options)).summary).toMatchObject({ conflicts: 0, baselined: 1 });
});

it("annotates only the code that changed since a revision", async () => {
  const cwd = folderWith({ "a.ipynb": SOUND });
  for (const args of [["init"], ["add", "."], ["commit", "-m", "Start"]]) git(cwd, ...args);
  writeFileSync(join(cwd, "a.ipynb"), notebook(["def one():\n    return 1", PROSE, TWICE, "twice(2)"]));
  const { files } = await annotate({ cwd, paths: ["."], since: "HEAD" });
  expect(sourcesOf(files[0].after)).toMatchObject({ 0: "def one() -> int:\n    return 1", 2: TWICE });
});

it.each(["a.ipynb:cell 2:1:11", "a.ipynb:cell2:1:11", "a_ipynb.twice:n"])("explains %s", async (target) => {
  const { slots } = await explain({ files: { "a.ipynb": SOUND }, target });
  expect(slots).toMatchObject([{ name: "n", type: "int", cell: 2, line: 1 }]);
  expect(slots[0].evidence).toContainEqual(expect.objectContaining({ cell: 3, line: 2 }));
});

it.each([
  ["a.ipynb:1", "needs its cell"],
  ["a.ipynb:cell1:1", "has no code in cell 1"],
  ["a.ipynb:cell2:5", "(a.ipynb:cell 2:1:"],
])("refuses to explain %s", async (target, message) => {
  await expect(explain({ files: { "a.ipynb": SOUND }, target })).rejects.toThrow(message);
});

it("gives the report its cells", async () => {
  const { html } = await report({ files: { "a.ipynb": SOUND } });
  const packed = /id="report-data"[^>]*>([^<]+)/.exec(html)![1];
  expect(JSON.parse(gunzipSync(Buffer.from(packed, "base64")).toString())).toMatchObject({
    modules: [{ text: expect.stringContaining("%time pass"), cells: [{ number: 2 }, { number: 3 }], inferred: 2 }],
  });
});

it("leaves notebooks out of stubs and of interfaces", async () => {
  const cwd = folderWith({ "old/a.py": "n = 1\n", "old/a.ipynb": SOUND, "new/a.py": "n = 1\n", "new/b.ipynb": "{" });
  expect(await stubs({ cwd, paths: ["old"] })).toMatchObject({ files: [{ file: "a.pyi" }], summary: { skipped: [] } });
  expect(await stubs({ cwd, paths: ["old/a.ipynb"] })).toMatchObject({
    files: [],
    summary: { skipped: [{ isHarmless: true }] },
  });
  expect(await diff({ cwd, old: "old", new: "new" })).toMatchObject({ changes: [], summary: { skipped: [] } });
});

it("takes a named file for a notebook whatever the case of its ending", async () => {
  const { diagnostics } = await check({ files: { "A.IPYNB": notebook(["1 + 'x'"]) }, paths: ["A.IPYNB"] });
  expect(diagnostics).toMatchObject([{ file: "A.IPYNB", cell: 1 }]);
});
