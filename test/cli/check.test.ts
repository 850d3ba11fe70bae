import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { check, type CheckOptions, RULES, stopSolver, UsageError } from "../../src/index.js";
import { sarifErrors } from "../diagnostics/sarif-schema.js";
import { folderWith, py } from "../harness.js";
import { read, ROOT, typesat } from "./harness.js";

afterAll(stopSolver);

const ADDS = 'def add():\n    return 1 + "2"\n';
const CALLS = "def call():\n    return (1)()\n";
const MAYBE = py`
  def shout(loud):
      words = {"a": "a"}
      word = words.get(loud)
      print(words)
      return word.upper()
`;

async function found(options: CheckOptions) {
  return (await check(options)).diagnostics.map(({ file, line, rule }) => `${file}:${line} ${rule}`);
}

describe("the choice of rules", () => {
  const files = { "a.py": ADDS + CALLS + MAYBE };
  const [operands, callable, none] = ["a.py:2 unsupported-operands", "a.py:4 not-callable", "a.py:9 possible-none"];

  it.each([
    [{}, [operands, callable]],
    [{ strict: true }, [operands, callable, none]],
    [{ select: ["not-callable"] }, [callable]],
    [{ select: ["possible-none"] }, [none]],
    [{ strict: true, ignore: ["not-callable"] }, [operands, none]],
    [{ select: ["not-callable"], ignore: ["not-callable"] }, []],
  ])("with %j", async (options, expected) => {
    expect(await found({ files, ...options })).toEqual(expected);
  });

  it.each([
    [{ select: ["not-calable"] }, "there is no rule `not-calable`; the nearest is `not-callable`"],
    [{ ignore: ["operands"] }, "there is no rule `operands`; the nearest is `unsupported-operands`"],
    [{ select: [] }, "no rule is selected"],
    [{ updateBaseline: true }, "--update-baseline needs --baseline FILE"],
  ])("refuses %j", async (options, message) => {
    await expect(check({ files, ...options })).rejects.toEqual(new UsageError(message));
  });

  it("is documented in full", () => {
    const page = read(ROOT, "docs/commands.md");
    expect(RULES.filter(({ name }) => !page.includes(`\`${name}\``))).toEqual([]);
  });
});

it("honours a comment on another line of the core, and counts it", async () => {
  const source = py`
    def fee(n):
        return 1 + n  # typesat: ignore[unsupported-operands, bad-idnex]
    fee(1)
    fee("2")
  `;
  const { diagnostics, summary } = await check({ files: { "a.py": source + CALLS } });
  expect(diagnostics).toMatchObject([{ rule: "not-callable" }]);
  expect(summary).toMatchObject({ conflicts: 1, ignored: 1, warnings: [expect.stringContaining("bad-idnex")] });
});

describe("a baseline", () => {
  async function recorded(files: Record<string, string>) {
    const options = { cwd: folderWith(files), paths: ["."], baseline: "known.json" };
    expect(await found({ ...options, updateBaseline: true })).toEqual([]);
    const save = (file: string, text: string) => writeFileSync(join(options.cwd, file), text);
    return { options, save, content: () => JSON.parse(read(options.cwd, "known.json")) };
  }

  it("counts alike lines, and survives their moving", async () => {
    const twice = ADDS + ADDS.replace("add", "again");
    const { options, save, content } = await recorded({ "a.py": twice });
    expect(content()).toEqual({
      version: 1,
      entries: [{ file: "a.py", rule: "unsupported-operands", source: 'return 1 + "2"', count: 2 }],
    });
    save("a.py", `import os\n\n${twice.replaceAll("    ", "\t").replaceAll("\n", "\r\n")}`);
    expect(await check(options)).toMatchObject({ diagnostics: [], summary: { baselined: 2, fixed: 0 } });
    save("a.py", twice + ADDS.replace("add", "third"));
    expect(await found(options)).toEqual(["a.py:6 unsupported-operands"]);
  });

  it("covers neither an edited line nor another file", async () => {
    const { options, save } = await recorded({ "a.py": ADDS });
    save("a.py", ADDS.replace("1", "3"));
    save("b.py", ADDS);
    expect((await check(options)).summary).toMatchObject({ conflicts: 2, baselined: 0, fixed: 1 });
  });

  it("serves from another working folder", async () => {
    const { options } = await recorded({ "src/a.py": ADDS });
    expect(await found({ cwd: join(options.cwd, "src"), paths: ["."], baseline: "../known.json" })).toEqual([]);
  });

  it("keeps what an update did not look at, and drops deleted files", async () => {
    const { options, save, content } = await recorded({ "a.py": ADDS + CALLS, "b.py": ADDS, "c.py": ADDS });
    save("a.py", "");
    rmSync(join(options.cwd, "c.py"));
    await check({ ...options, paths: ["a.py"], ignore: ["not-callable"], updateBaseline: true });
    expect(content().entries).toMatchObject([{ file: "a.py", rule: "not-callable" }, { file: "b.py" }]);
  });

  it.each([
    ['{"version": 2, "findings": {}}', /has version 2, and this typesat reads only version 1/],
    ['{"version": 1, "entries": [{"file": "a.py"}]}', /is not a baseline/],
    ["null", /is not a baseline/],
    ["<<<<<<<", /cannot read the baseline known\.json/],
  ])("such as %s is refused, and not overwritten", async (text, message) => {
    const cwd = folderWith({ "a.py": ADDS, "known.json": text });
    await expect(check({ cwd, paths: ["."], baseline: "known.json", updateBaseline: true })).rejects.toThrow(message);
    expect(read(cwd, "known.json")).toBe(text);
  });

  it("is made and used from the command line", () => {
    const folder = folderWith({ "a.py": ADDS });
    const run = (...flags: string[]) => typesat(folder, "check", ".", "--baseline", "known.json", ...flags);
    expect(run()).toMatchObject({ status: 2, stderr: expect.stringContaining("no such baseline: known.json") });
    expect(run("--update-baseline")).toMatchObject({ status: 0, stderr: "Recorded 1 conflict in the baseline.\n" });
    expect(run()).toMatchObject({ status: 0, stdout: "", stderr: "No new conflicts (1 in the baseline).\n" });
  });
});

describe("the command", () => {
  const run = (...flags: string[]) => typesat(folderWith({ "a.py": ADDS + CALLS + MAYBE }), "check", ".", ...flags);

  it("shows the source by default, without colour in a pipe", () => {
    const { status, stdout } = run();
    expect(status).toBe(1);
    expect(stdout).toContain(py`
      error[unsupported-operands]: ${"`+` cannot combine `int` and `str`"}
        a.py:2:12
          2 |     return 1 + "2"
            |            ^^^^^^^
    `);
  });

  it("takes lists of rules, and prints one line for each conflict", () => {
    const { stdout } = run(
      "--strict",
      "--ignore",
      "bad-index,not-callable",
      "--ignore",
      "unsupported-operands",
      "--format",
      "concise",
    );
    expect(stdout).toMatch(/^a\.py:9:12: error\[possible-none\]: .*\n$/);
  });

  it("prints valid SARIF", () => {
    const log = JSON.parse(run("--strict", "--format", "sarif").stdout);
    expect(sarifErrors(log)).toEqual([]);
    expect(log.runs[0].results).toHaveLength(3);
  });

  it("prints GitHub annotations", () => {
    expect(run("--select", "not-callable", "--format", "github").stdout).toMatch(/^::error .*file=a\.py,line=4,.*\n$/);
  });
});
