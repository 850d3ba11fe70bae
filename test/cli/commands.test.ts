import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { folderWith, py } from "../harness.js";
import { MAIN, read, typesat } from "./harness.js";

const TWICE = "def twice(n):\n    return n + n\n\n\ntwice(21)\n";
const TYPED = TWICE.replace("twice(n)", "twice(n: int) -> int");
const CONFLICT = 'def total():\n    return 1 + "2"\n';

describe("a call", () => {
  it.each([[[]], [["annotate"]], [["types"]], [["check"]], [["explain"]], [["stubs"]], [["diff"]], [["report"]]])(
    "for help on %j shows an example",
    (command) => {
      const { status, stdout } = typesat(".", ...command, "--help");
      expect(status).toBe(0);
      expect(stdout).toMatch(/Examples:\n {2}typesat /);
    },
  );

  it.each([
    ["explain", /missing required argument/],
    ["annotate absent.py", /no such file or folder: absent\.py/],
    ["annotate . --write --check", /cannot be used with/],
    ["annotate . --write --min-confidence 2", /from 0 to 1/],
    ["annotate . --write --python-version two", /two/],
    ["annotate . --out .", /would overwrite the source/],
    ["types . --format xml", /Allowed choices/],
    ["types . --without luck", /must be one of .*docstrings/],
    ["check . --select bad-idnex", /the nearest is `bad-index`/],
    ["explain a.twise", /nearest: a\.twice/],
  ])("such as `%s` is refused with status 2", (line, message) => {
    const folder = folderWith({ "a.py": TWICE });
    const { status, stdout, stderr } = typesat(folder, ...line.split(" "));
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    expect(stderr).toMatch(message);
    expect(read(folder, "a.py")).toBe(TWICE);
  });
});

describe("annotate", () => {
  it("prints a diff that git applies, whatever the encoding", () => {
    const saved = (text: string) => ({
      "bom.py": Buffer.from(`\ufeff${text.trimEnd().replaceAll("\n", "\r\n")}`),
      "sub folder/latin.py": Buffer.from(`# coding: latin-1\n# café\n${text}`, "latin1"),
    });
    const cwd = folderWith(saved(TWICE));
    const { status, bytes, stderr } = typesat(cwd, "annotate", ".", "--python-version", "3.10");
    const coverage = "Coverage of parameters and returns: 0% before, 100% after (4 of 4).\n";
    expect({ status, stderr }).toEqual({ status: 0, stderr: `Would add 4 annotations to 2 files.\n${coverage}` });
    execFileSync("git", ["apply"], { cwd, input: bytes, stdio: "pipe" });
    for (const [file, expected] of Object.entries(saved(TYPED)))
      expect(readFileSync(join(cwd, file))).toEqual(expected);
  });

  it("fails --check until --write has run", () => {
    const folder = folderWith({ "a.py": TWICE });
    expect(typesat(folder, "annotate", ".", "--check")).toMatchObject({ status: 1, stdout: "a.py\n" });
    expect(read(folder, "a.py")).toBe(TWICE);
    expect(typesat(folder, "annotate", ".", "--write")).toMatchObject({ status: 0, stdout: "" });
    expect(read(folder, "a.py")).toBe(TYPED);
    expect(typesat(folder, "annotate", ".", "--check")).toMatchObject({ status: 0, stdout: "" });
  });

  it("writes a copy with --out, and does not read it back", () => {
    const folder = folderWith({ "a.py": TWICE, "typed/a.py": "stale = 1\n" });
    expect(typesat(folder, "annotate", ".", "--out", "typed").status).toBe(0);
    expect(readdirSync(join(folder, "typed"))).toEqual(["a.py"]);
    expect([read(folder, "a.py"), read(folder, "typed/a.py")]).toEqual([TWICE, TYPED]);
  });

  it("learns from --context without editing it, and honours --exclude", () => {
    const test = "from lib import twice\ndef test(): twice(b'x')\n";
    const folder = folderWith({ "lib.py": "def twice(n):\n    return n + n\n", "tests/t.py": test, "old.py": TWICE });
    typesat(folder, "annotate", ".", "--context", "tests", "--exclude", "old.py", "--write");
    expect(read(folder, "lib.py")).toContain("n: bytes");
    expect([read(folder, "tests/t.py"), read(folder, "old.py")]).toEqual([test, TWICE]);
  });

  it("chooses variables with --variables, and spelling with --python-version", () => {
    const source = py`
      count = len("a")
      def fill():
          size = len("a")
          names = []
          names.append("a")
    `;
    const folder = folderWith({ "a.py": source });
    const added = (...flags: string[]) =>
      typesat(folder, "annotate", ".", ...flags).stdout.match(/(?<=^\+ *)\w+: \S+/gm);
    expect(added()).toBeNull();
    expect(added("--variables", "none")).toBeNull();
    expect(added("--variables", "needed")).toEqual(["count: int", "names: list[str]"]);
    expect(added("--variables", "all", "--python-version", "3.8")).toEqual([
      "count: int",
      "size: int",
      "names: List[str]",
    ]);
  });

  it("reports a file that it has to skip, and does the rest", () => {
    const folder = folderWith({
      "a.py": `import absent\n${TWICE}`,
      "b.py": "import absent\n",
      "old.py": '\nprint "x"\n',
    });
    const { status, stderr } = typesat(folder, "annotate", ".", "--write");
    expect(status).toBe(1);
    expect(stderr).toMatch(/^skipped old\.py:2: \w/m);
    expect(stderr.match(/absent/g)).toHaveLength(1);
    expect(read(folder, "a.py")).toContain(TYPED);
  });

  it("counts a conflict and still succeeds", () => {
    const { status, stdout, stderr } = typesat(folderWith({ "a.py": TWICE + CONFLICT }), "annotate", ".");
    expect(status).toBe(0);
    expect(stdout).toContain("+def twice(n: int) -> int:");
    expect(stderr).toContain("1 conflict;");
  });

  it("is quiet when its reader has gone", async () => {
    const child = spawn(process.execPath, [MAIN, "annotate", ".", "--python-version=3.10"], {
      cwd: folderWith({ "a.py": TWICE }),
    });
    child.stdout.destroy();
    let stderr = "";
    child.stderr.on("data", (chunk) => (stderr += chunk));
    const [status] = await once(child, "close");
    const coverage = "Coverage of parameters and returns: 0% before, 100% after (2 of 2).\n";
    expect({ status, stderr }).toEqual({ status: 0, stderr: `Would add 2 annotations to 1 file.\n${coverage}` });
  });
});

describe("types", () => {
  const source = py`
    class Cart:
        def add(self, item, *more):
            self.last = item
    Cart().add("a", 1)
    size, half = 2, lambda n: n / 2
  `;

  it("lists every slot as JSON", () => {
    const { status, stdout } = typesat(folderWith({ "cart.py": source }), "types", ".", "--format", "json");
    const { version, slots } = JSON.parse(stdout);
    expect({ status, version }).toEqual({ status: 0, version: 1 });
    for (const slot of [
      { file: "cart.py", line: 2, column: 19, kind: "parameter", scope: "Cart.add", name: "item", type: "str" },
      { line: 2, kind: "parameter", name: "*more", type: "int" },
      { line: 2, kind: "return", name: "add", type: "None", confidence: expect.any(Number) },
      { line: 3, kind: "attribute", name: "last", type: "str" },
      { line: 5, kind: "variable", scope: "", name: "size", type: "int" },
      { line: 5, kind: "return", name: "lambda" },
    ]) {
      expect(slots).toContainEqual(expect.objectContaining(slot));
    }
  });

  it("shows each confidence as text, and the stages with --stats", () => {
    const { stdout, stderr } = typesat(folderWith({ "cart.py": source }), "types", ".", "--stats", "--solve", "whole");
    expect(stdout).toMatch(/^cart\.py:2:19: Cart\.add\(item: str\) {2}\[[01]\.\d\d\]$/m);
    expect(stderr).toMatch(/ {2}loading +\d+ ms\n[^]* {2}emitting +\d+ ms\n/);
  });

  it("leaves out a source of evidence with --without", () => {
    const folder = folderWith({ "a.py": 'def f(x):\n    """:type x: bytes"""\n' });
    expect(typesat(folder, "types", ".").stdout).toContain("f(x: bytes)");
    expect(typesat(folder, "types", ".", "--without", "docstrings").stdout).toMatch(/f\(x: (?!bytes)/);
  });

  it("writes the instances with --dump-smt", () => {
    const folder = folderWith({ "a.py": "def size(items):\n    return len(items)\nsize([1])\nsize((1, 2))\n" });
    expect(typesat(folder, "types", ".", "--solve", "whole", "--dump-smt", "smt").status).toBe(0);
    const [first] = readdirSync(join(folder, "smt"));
    expect(read(folder, "smt", first)).toContain("(assert");
  });
});

describe("check", () => {
  it("passes a sound program", () => {
    expect(typesat(folderWith({ "a.py": TWICE }), "check", ".")).toMatchObject({ status: 0, stdout: "" });
  });

  it("reports a conflict as text and as JSON", () => {
    const folder = folderWith({ "a.py": CONFLICT });
    expect(typesat(folder, "check", ".")).toMatchObject({ status: 1, stdout: expect.stringContaining("a.py:2:") });
    const { status, stdout } = typesat(folder, "check", ".", "--format", "json");
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({
      version: 1,
      diagnostics: [{ rule: "unsupported-operands", file: "a.py", line: 2, related: expect.any(Array) }],
    });
  });
});
