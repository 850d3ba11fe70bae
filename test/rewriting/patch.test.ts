import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { unifiedDiff } from "../../src/writing/rewriting/patch.js";
import { folderWith } from "../harness.js";

it.each([
  ["plain text", "a.py", `${"# filler\n".repeat(9)}def f(x): pass\n${"# filler\n".repeat(9)}def g(x): pass\n`],
  ["CRLF and a byte-order mark", "a.py", "\xef\xbb\xbfdef f(x):\r\n\tpass\r\n"],
  ["CR alone", "a.py", "def f(x):\r\tpass\r"],
  ["mixed line ends", "a.py", "import os\ndef f(x):\r\n\tpass\n"],
  ["Latin-1", "a.py", "# coding: latin-1\ndef f(x): return '\xe9\x85'\n"],
  ["no final newline", "a.py", "import os\ndef f(x): pass"],
  ["spaces and accents in the path", "my café/a b.py", "def f(x): pass\n"],
  ["a quote in the path", 'a"b.py', "def f(x): pass\n"],
])("git applies a diff with %s", (_, file, text) => {
  const before = Buffer.from(text, "latin1");
  const after = Buffer.from(text.replaceAll("(x)", "(x: int)"), "latin1");
  const cwd = folderWith({ [file]: before });
  execFileSync("git", ["apply"], { cwd, input: unifiedDiff(file, before, after), stdio: "pipe" });
  expect(readFileSync(join(cwd, file))).toEqual(after);
});

it("shows only the lines that changed, with three around them", () => {
  const before = "\na = 1\nx\nx\nx\nx\nx\nx\nx\na = 1\na = 1";
  const after = `import b\n\n${before.replace("a =", "a: int =")}`.replace(/1$/, "1  # c");
  expect(unifiedDiff("a.py", Buffer.from(before), Buffer.from(after)).toString().split("\n").slice(2)).toEqual([
    ...["@@ -1,5 +1,7 @@", "+import b", " ", "-a = 1", "+", "+a: int = 1", " x", " x", " x"],
    ...["@@ -8,4 +10,4 @@", " x", " x", " a = 1", "-a = 1", "\\ No newline at end of file"],
    ...["+a = 1  # c", "\\ No newline at end of file", ""],
  ]);
});

it.each([
  ["different", (index: number) => `C${index} = 1\n\n`],
  ["equal", () => "C = 1\n"],
])("git applies a diff of 30,000 %s lines", (_, line) => {
  const lines = Array.from({ length: 30_000 }, (_, index) => line(index));
  const before = Buffer.from(lines.join(""));
  const after = Buffer.from(lines.map((each, index) => (index % 3 ? each.replace(" =", ": int =") : each)).join(""));
  const cwd = folderWith({ "a.py": before });
  execFileSync("git", ["apply"], { cwd, input: unifiedDiff("a.py", before, after), stdio: "pipe" });
  expect(readFileSync(join(cwd, "a.py")).equals(after)).toBe(true);
});
