// Each way of saving a file, through the command and then through Python.

import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { read, typesat } from "../cli/harness.js";
import { folderWith, runPython } from "../harness.js";

/** Each file as its bytes, with what `annotate` has to insert between « and ». */
const MARKED: Record<string, string> = {
  "mark.py":
    "\xef\xbb\xbf«from collections.abc import Callable\n\n\n»def f(g«: Callable[[], int]»)« -> None»: print(g() + 1)\nf(lambda: 1)\n",
  "latin1.py": "# coding: latin-1\ncaf\xe9«: str» = '\xe9'; n«: int» = 1\n",
  "cp1252.py": "#!/usr/bin/python\n# -*- coding: cp1252 -*-\nsign«: str» = '\x80'; n«: int» = 1\n",
  "sjis.py": "# coding: shift_jis\n\x95\x5c«: str» = '\x95\x5c'; n«: int» = 1\n",
  "crlf.py":
    "import os\r\n«from collections.abc import Callable\r\n»def f(g«: Callable[[], int]»)« -> None»: print(g() + 1)\r\nf(lambda: 1)\r\n",
  "cr.py":
    "import os\r«from collections.abc import Callable\r»def f(g«: Callable[[], int]»)« -> None»: print(g() + 1)\rf(lambda: 1)\r",
  "mixed.py": "a«: int» = 1\r\nb«: str» = '''\r'''\rc«: int» = \\\r\n 1\n",
  "tabs.py": "class A:\n\tdef f(self)« -> int»:\n\t\treturn\t1\n",
  "feed.py": "\x0c\na«: int» = 1\n\x0cdef f()« -> int»:\n    return 1\n",
  "unended.py": "a«: int» = 1",
  "astral.py": "a«: str» = '\xf0\x9f\x90\x8d\xe2\x80\xa8'; b«: int» = 1\n",
  "nfkc.py": "def \xef\xac\x81t(\xc2\xb5«: bytes»)« -> None»: print(\xce\xbc.hex())\nfit(b'')\n",
  "my café/é a.py": "a«: int» = 1\n",
  "empty.py": "",
  "bin/tool": "#!/usr/bin/env python3\na«: int» = 1\n",
};

const saved = (replacement: string) =>
  Object.fromEntries(
    Object.entries(MARKED).map(([name, text]) => [
      name,
      Buffer.from(text.replace(/«([^»]*)»/g, replacement), "latin1"),
    ]),
  );

it("inserts into each form, keeps every other byte, and needs no second run", () => {
  const folder = folderWith(saved(""));
  expect(
    typesat(folder, "annotate", ".", "--variables=needed", "bin/tool", "--python-version=3.10", "--write").status,
  ).toBe(0);
  for (const [name, bytes] of Object.entries(saved("$1")))
    expect.soft(readFileSync(join(folder, name), "latin1"), name).toBe(bytes.toString("latin1"));
  const script = "import sys\nfor name in sys.argv[1:]: exec(compile(open(name, 'rb').read(), name, 'exec'), {})";
  runPython(folder, "-c", script, ...Object.keys(MARKED));
  expect(
    typesat(folder, "annotate", ".", "--variables=needed", "bin/tool", "--python-version=3.10", "--check"),
  ).toMatchObject({
    status: 0,
    stdout: "",
  });
});

it("leaves what Python refuses, what is ignored and what lies outside", () => {
  const untouched = {
    "in/wide.py": Buffer.from("\ufeffa = 1\n", "utf16le"),
    "in/invalid.py": Buffer.from("a = '\xe9'\n", "latin1"),
    "in/.gitignore": "made.py\r\n",
    ...Object.fromEntries(
      ["in/made.py", "in/old.py", "in/env/a.py", "in/env/pyvenv.cfg", "in/build/a.py", "in/tool", "out/a.py"].map(
        (name) => [name, "a = 1\n"],
      ),
    ),
  };
  const folder = folderWith({ ...untouched, "in/a.py": "a = 1\n" });
  symlinkSync(".", join(folder, "in/loop"));
  symlinkSync("../out", join(folder, "in/outside"));
  symlinkSync("../out/a.py", join(folder, "in/link.py"));
  const { status, stderr } = typesat(folder, "annotate", "in", "--variables=needed", "--exclude", "old.py", "--write");
  expect(stderr).toContain("skipped in/wide.py: it is saved as UTF-16");
  expect(stderr).toContain("skipped in/invalid.py:1: it is not valid UTF-8");
  expect([status, read(folder, "in/a.py")]).toEqual([1, "a: int = 1\n"]);
  for (const [name, content] of Object.entries(untouched))
    expect(readFileSync(join(folder, name)), name).toEqual(Buffer.from(content));
});
