import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, readdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { afterAll, afterEach, beforeEach, expect, it, vi } from "vitest";
import { annotate, stopSolver, UsageError } from "../../src/index.js";
import { MAIN, read, ROOT, typesat } from "../cli/harness.js";
import { type Files, folderWith, py } from "../harness.js";
import { notebook } from "../notebooks/harness.js";

beforeEach(() => void vi.stubEnv("VIRTUAL_ENV", ""));
afterEach(() => void vi.unstubAllEnvs());
afterAll(stopSolver);

/** A project whose environment holds the fake checker. */
function project(settings: string, files: Files) {
  const cwd = folderWith({
    ...files,
    "mypy.ini": settings,
    ".venv/lib/python3.12/site-packages/empty.txt": "",
    ".venv/bin/mypy": `#!${process.execPath}\nimport("${new URL("fake-mypy.mjs", import.meta.url).href}");\n`,
  });
  chmodSync(join(cwd, ".venv/bin/mypy"), 0o755);
  return cwd;
}

const SOURCE = py`
  def pad(text, width):
      return text.ljust(width)
  def count(rows):
      return len(rows)
  pad("a", 3)
  count([1])
  print("far away")
`;

async function verified(settings: string, source = SOURCE) {
  const cwd = project(settings, { "a.py": source });
  const plain = await annotate({ cwd, paths: ["a.py"] });
  const { files, summary } = await annotate({ cwd, paths: ["a.py"], verify: "mypy" });
  expect(read(cwd, "a.py")).toBe(source);
  expect(summary.added + summary.verified!.withdrawn).toBe(plain.summary.added);
  return { plain: plain.files[0]!.after, after: files[0]!.after, ...summary.verified };
}

it.each(["a.ipynb", "."])("withdraws from a notebook, which the checker reads as a script, given %s", async (path) => {
  const cwd = project("width: int => 3)", { "a.ipynb": notebook(["!ls", SOURCE]) });
  const { files, summary } = await annotate({ cwd, paths: [path], verify: "mypy" });
  expect(summary.verified).toMatchObject({ withdrawn: 1 });
  expect(files[0]!.after).toContain("def pad(text: str, width) -> str:");
});

it("keeps everything where the errors were there before, also on lines that have moved", async () => {
  const { plain, after, withdrawn } = await verified(
    "print => print",
    `def call(f): return f()\ncall(lambda: 1)\n${SOURCE}`,
  );
  expect(plain).toMatch(/^from /);
  expect({ after, withdrawn }).toEqual({ after: plain, withdrawn: 0 });
});

it.each([
  ["the parameter that an argument does not fit", "width: int => 3)", ": int"],
  ["the result that a return does not fit", "-> str => text.ljust", " -> str"],
  ["what an expression reads, and gives back a wrong guess", "text: str => text.ljust", ": str"],
  ["a culprit that nothing points to", "-> int => print", " -> int"],
])("withdraws only %s", async (_, settings, lost) => {
  const { plain, after, withdrawn } = await verified(settings);
  expect({ after, withdrawn }).toEqual({ after: plain.replace(lost, ""), withdrawn: 1 });
});

it("withdraws the users of a new import that has an error", async () => {
  const { after } = await verified("import => import", "def call(f): return f()\ncall(lambda: 1)\nsize = 1\n");
  expect(after).not.toContain("import");
  expect(after).toContain("size: int = 1");
});

it("verifies files that are held in memory", async () => {
  const cwd = project("crash", {});
  const files = { "mypy.ini": "a: int => a", "pkg/__init__.py": "", "pkg/m.py": "a = 1\nb = 2\n" };
  const result = await annotate({ cwd, files, verify: "mypy" });
  expect(result.files.at(-1)?.after).toBe("a = 1\nb: int = 2\n");
});

it("names a checker that is missing, cannot start or fails", async () => {
  const attempt = (cwd: string) => annotate({ cwd, paths: ["a.py"], verify: "mypy" });
  const cwd = project("crash", { "a.py": SOURCE });
  await expect(attempt(cwd)).rejects.toThrow(/gave no result \(status 2\): mypy.ini: no such plugin/);
  chmodSync(join(cwd, ".venv/bin/mypy"), 0o644);
  await expect(attempt(cwd)).rejects.toThrow(/mypy cannot be run/);
  vi.stubEnv("PATH", "");
  await expect(attempt(folderWith({ "a.py": SOURCE }))).rejects.toEqual(
    new UsageError("cannot verify with mypy: it is not on PATH"),
  );
});

it("ends the checker and removes the scratch copy on Ctrl-C", async () => {
  const [cwd, TMPDIR] = [project("hang", { "a.py": SOURCE }), folderWith({})];
  const env = { ...process.env, TMPDIR, PID_FILE: join(cwd, "pid") };
  const child = spawn(process.execPath, [MAIN, "annotate", ".", "--write", "--verify", "mypy"], { cwd, env });
  await vi.waitFor(() => expect(read(cwd, "pid")).toMatch(/\d/), { timeout: 200_000 });
  expect(readdirSync(TMPDIR)).toHaveLength(1);
  child.kill("SIGINT");
  expect(await once(child, "close")).toEqual([null, "SIGINT"]);
  expect([readdirSync(TMPDIR), read(cwd, "a.py")]).toEqual([[], SOURCE]);
  // An orphan stays listed, as a zombie, until something collects it.
  const state = () => spawnSync("ps", ["-o", "stat=", "-p", read(cwd, "pid")], { encoding: "utf8" }).stdout;
  await vi.waitFor(() => expect(state()).toMatch(/^\s*(Z|$)/), { timeout: 200_000 });
});

it("follows the project's settings for pyright, whatever the paths are called", () => {
  const source = py`
    def size(text):
        return len(text)
    LIMIT = 3
    size("a")
  `;
  const cwd = folderWith({
    "pyrightconfig.json": '{ "reportUnnecessaryIsInstance": "error" }',
    "-my $(é)/a.py": `${source}def is_text(value):\n    return isinstance(value, str) is value.isupper()\nis_text("a")\nwrong: int = ""\n`,
  });
  vi.stubEnv("PATH", [join(ROOT, "node_modules/.bin"), process.env.PATH].join(delimiter));
  const { status, stderr } = typesat(cwd, "annotate", "./-my $(é)", "--write", "--verify", "pyright");
  expect(stderr).toContain("pyright finds no new error; 1 annotation withdrawn");
  expect(status).toBe(0);
  expect(read(cwd, "-my $(é)/a.py")).toContain("def is_text(value) -> bool:");
  expect(read(cwd, "-my $(é)/a.py")).toContain("LIMIT: int = 3");
});
