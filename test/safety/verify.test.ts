import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, readdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { afterAll, afterEach, beforeEach, expect, it, vi } from "vitest";
import { annotate, stopSolver, UsageError } from "../../src/index.js";
import { MAIN, read, ROOT, typesat } from "../cli/harness.js";
import { folderWith, py } from "../harness.js";
import { notebook } from "../notebooks/harness.js";
import { project } from "./fake-checker.js";

beforeEach(() => void vi.stubEnv("VIRTUAL_ENV", ""));
afterEach(() => void vi.unstubAllEnvs());
afterAll(stopSolver);

const SOURCE = py`
  def pad(text, width):
      return text.ljust(width)
  def count(rows):
      return len(rows)
  pad("a", 3)
  count([1])
  print("far away")
`;

async function verified(settings: string, source = SOURCE, minConfidence?: number) {
  const cwd = project(settings, { "a.py": source });
  const options = { cwd, paths: ["a.py"], variables: "needed", minConfidence } as const;
  const plain = await annotate(options);
  const { files, summary } = await annotate({ ...options, verify: "mypy" });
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

it.each([
  ["a keyword that has the name of a positional-only parameter", "text=3"],
  ["a mapping of keywords", "**options"],
])("suspects `**named` at once for %s", async (_, argument) => {
  const source = py`
    def pad(text, /, **named):
        return text.ljust(sum(named.values()))
    options = {"width": 3}
    pad("a", width=2)
    pad("a", ${argument})
  `;
  const { plain, after, runs } = await verified(`named: int => ${argument})`, source, 0);
  expect({ after, runs }).toEqual({ after: plain.replace("named: int", "named"), runs: 3 });
});

it("withdraws for many errors at once", async () => {
  const numbers = [...Array(12).keys()];
  const source = numbers.map((n) => `def pad${n}(text, w${n}):\n    return text.ljust(w${n})\npad${n}("a", 1${n})\n`);
  const { withdrawn, runs } = await verified(numbers.map((n) => `w${n}: int => 1${n})`).join("\n"), source.join(""));
  expect(withdrawn).toBe(12);
  expect(runs).toBeLessThanOrEqual(3);
});

it("follows a value back through variables to the annotation that it comes from", async () => {
  const source = py`
    def first(text, width):
        rest = text.strip()
        for part in rest.split():
            print(part.title(), width + 1)
    first("a", 3)
  `;
  const { after, runs } = await verified('text: str => part.title => "str" has no attribute "title"', source);
  expect(after).toContain("def first(text, width: int) -> None:");
  expect(runs).toBeLessThanOrEqual(3);
});

it("goes by types to the method and the parameter that a call means", async () => {
  const others = [..."ABCDE"].map((name) => `class ${name}:\n    def size(self):\n        return 1\n`);
  const source = py`
    class Label:
        def size(self):
            return "large"
    def pad(text, width):
        return text.ljust(width)
    label, fill = Label(), pad
    print(label.size().title())
    fill("a", 3)
  `;
  const settings = 'size(self) -> str => label.size => "str" is wrong\nwidth: int => 3)';
  const { plain, after, runs } = await verified(settings, others.join("") + source);
  expect(after).toBe(plain.replace("size(self) -> str", "size(self)").replace("width: int", "width"));
  expect(runs).toBeLessThanOrEqual(4);
});

it("leaves a function bare if any annotation makes the checker read its faulty body, and a second run agrees", async () => {
  const source =
    'def old(text):\n    print("fault")\n    return len(text)\ndef new(n):\n    return n + 1\nold("a")\nnew(1)\n';
  const settings = 'text: => "fault"\nold(text) -> => "fault"';
  const { after } = await verified(settings, source);
  expect(after).toBe(source.replace("new(n)", "new(n: int) -> int"));
  expect((await verified(settings, after)).after).toBe(after);
});

it("lists the errors that look like bugs, at their places in the user's text", async () => {
  const source = py`
    def call(f): return f()
    def size(text=None): return text.upper() + text.lower()
    def careful(word=None):
        if not word: print("none")
        return word.title()
    def name(label): return label.decode()
    call(lambda: 1), size("a"), careful("a"), name("a").x
    def extra(n): return careful("a", n)
    def rebound():
        parts = []
        parts.append("a")
        parts = "".join(parts)
  `;
  const none = 'Item "None" of "str | None" has no attribute';
  const settings = [
    `size(text: => text.upper => ${none} "upper"`,
    `size(text: => text.lower => ${none} "lower"`,
    `word: => word.title => ${none} "title"`,
    'f: => label.decode => "str" has no attribute "decode"',
    'f: => careful("a", n) => Too many arguments for "careful"',
    'f: => parts.append => Item "str" of "str | list[Any]" has no attribute "append"',
    "f: => f() => Incompatible return value type",
  ];
  const { likelyBugs } = await verified(settings.join("\n"), source, 0);
  expect(likelyBugs!.map(({ kind, line, column }) => `${line}:${column} ${kind}`)).toEqual([
    "2:29 possible-none",
    "6:25 missing-member",
    "8:22 wrong-arguments",
  ]);
});

it("withdraws the users of a new import that has an error", async () => {
  const { after } = await verified("import => import", "def call(f): return f()\ncall(lambda: 1)\nsize = 1\n");
  expect(after).not.toContain("import");
  expect(after).toContain("size: int = 1");
});

it("verifies files that are held in memory", async () => {
  const cwd = project("crash", {});
  const files = { "mypy.ini": "a: int => a", "pkg/__init__.py": "", "pkg/m.py": "a = 1\nb = 2\n" };
  const result = await annotate({ cwd, files, variables: "needed", verify: "mypy" });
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
  const { status, stderr } = typesat(
    cwd,
    "annotate",
    "./-my $(é)",
    "--write",
    "--variables=needed",
    "--verify",
    "pyright",
  );
  expect(stderr).toContain("pyright finds no new error; 1 annotation withdrawn");
  expect(status).toBe(0);
  expect(read(cwd, "-my $(é)/a.py")).toContain("def is_text(value) -> bool:");
  expect(read(cwd, "-my $(é)/a.py")).toContain("LIMIT: int = 3");
});

it.each([
  ["on one line", 120],
  ["wrapped", 50],
])("blames a variable's annotation for an error inside it, %s", async (_, width) => {
  const source = py`
    def pad(text, width):
        return text.ljust(width)
    class Registry:
        def __init__(self):
            self.all_the_widths_by_their_names = {}
        def add(self, name):
            self.all_the_widths_by_their_names[name] = [len(pad(name, 3))]
    Registry().add("a")
  `;
  const cwd = project("list[int] => list[int]", { "a.py": source, "ruff.toml": `line-length = ${width}` });
  const plain = (await annotate({ cwd, paths: ["a.py"] })).files[0]!.after;
  expect(/^ +str, list\[int\]$/m.test(plain)).toBe(width === 50);
  const { files, summary } = await annotate({ cwd, paths: ["a.py"], verify: "mypy" });
  expect(files[0]!.after).toBe(plain.replace(/: dict\[[^=]*\]/, ""));
  expect(summary.verified).toMatchObject({ withdrawn: 1, runs: 3 });
});

it("takes an old error for old where its signature is wrapped", async () => {
  const source = py`
    def pad_to_the_width(the_text_to_be_padded, the_width_to_pad_it_to, fill=" "):
        return the_text_to_be_padded.ljust(the_width_to_pad_it_to, fill)
    pad_to_the_width("a", 3)
  `;
  const cwd = project("fill => fill", { "a.py": source, "ruff.toml": "line-length = 50" });
  const { files, summary } = await annotate({ cwd, paths: ["a.py"], verify: "mypy" });
  expect(files[0]!.after).toContain('\n    fill: str = " ",\n');
  expect(summary.verified).toMatchObject({ withdrawn: 0 });
});
