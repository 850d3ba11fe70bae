import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { unifiedDiff } from "../../src/rewriting/patch.js";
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
