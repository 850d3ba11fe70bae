import { describe, expect, it } from "vitest";
import { findUnsafeChange } from "../../src/writing/rewriting/unsafe-changes.js";
import { parseModule } from "../../src/python/syntax/parse.js";
import { py } from "../harness.js";
import { rewriteWith, rewriteAndRun } from "./harness.js";

const NEEDS_IMPORTS = { "f.x": "typing.Iterable[smtplib.SMTP]" };

describe("annotations", () => {
  it("go on every kind of parameter, and space out a default", () => {
    const source = "def f(a, /, b=1, *c, d =2, e= 3, **g) : pass\n";
    const wanted = Object.fromEntries([..."abcdeg", "return"].map((name) => [`f.${name}`, "int"]));
    expect(rewriteAndRun(source, wanted).main).toBe(
      "def f(a: int, /, b: int = 1, *c: int, d: int = 2, e: int = 3, **g: int) -> int : pass\n",
    );
  });

  it("go on variables and attributes", () => {
    const source = "xs=[]; n = 0\nclass A:\n    def m(self):\n        self.y = None\n";
    expect(rewriteAndRun(source, { xs: "list[int]", "A.m.y": "str | None" }).main).toBe(
      "xs: list[int] = []; n = 0\nclass A:\n    def m(self):\n        self.y: str | None = None\n",
    );
  });

  it("skip lambdas, unknown types and what is annotated already", () => {
    const source = "g = lambda x: x\ndef f(a, b: int) -> int: pass\n";
    const { main, tally } = rewriteWith(source, { "lambda.x": "int", "f.a": "Any", "f.b": "str", "f.return": "str" });
    expect(main).toBe(source);
    expect(tally).toEqual({
      added: 0,
      assumedReaders: [],
      unknown: 1,
      gaps: { "its value is unknown": 1 },
      coverage: { slots: 3, before: 2, after: 2 },
      unnameable: 0,
      leftAlone: {},
      genericClasses: { baseAdded: 0, baseWithheld: 0, baseUnsafe: 0 },
    });
  });
});

describe("new imports", () => {
  it("follow the shebang, coding line, docstring and future imports", () => {
    const opening = '#!/usr/bin/env python3\n# coding: utf-8\n"""Doc."""\nfrom __future__ import division  # old\n';
    expect(rewriteAndRun(`${opening}\n\ndef f(x): print(__doc__)\nf(1)\n`, NEEDS_IMPORTS).main).toBe(
      opening +
        py`

          from collections.abc import Iterable
          from typing import TYPE_CHECKING

          if TYPE_CHECKING:
              from smtplib import SMTP


          def f(x: "Iterable[SMTP]"): print(__doc__)
          f(1)
        `,
    );
  });

  it("join the file's own import lines and guard", () => {
    const source = py`
      import os
      from typing import TYPE_CHECKING, List

      if TYPE_CHECKING:
        from io import StringIO

      def f(x): pass
    `;
    const { main } = rewriteAndRun(source, { "f.x": "dict[_io.BytesIO, Any]", "f.return": "smtplib.SMTP" });
    expect(main).toBe(py`
      import os
      from typing import TYPE_CHECKING, Any, List

      if TYPE_CHECKING:
        from io import BytesIO, StringIO
        from smtplib import SMTP

      def f(x: "dict[BytesIO, Any]") -> "SMTP": pass
    `);
  });

  it("do not lean on an import that comes after set-up code", () => {
    const source = "import sys\nsys.path.append('x')\nfrom typing import TYPE_CHECKING\ndef f(x): pass\n";
    expect(rewriteAndRun(source, { "f.x": "smtplib.SMTP" }).main).toContain(
      "import typing\n\nif typing.TYPE_CHECKING:",
    );
  });

  it("keep a comment with the definition that it describes", () => {
    const source = "# Licence.\n\n# About f.\n@staticmethod\ndef f(x): pass\n";
    expect(rewriteAndRun(source, { "f.x": "list" }).main).toBe(
      "# Licence.\n\nfrom typing import Any\n\n\n# About f.\n@staticmethod\ndef f(x: list[Any]): pass\n",
    );
  });

  it.each(['"""Doc."""; x = []\n', '"""Doc."""; x = []', "import os; x = []\n", "import os; import re\nx = []"])(
    "leave %j running",
    (source) => {
      expect(rewriteAndRun(source, { x: "list" }).main).toContain("from typing import Any\n");
    },
  );

  it.each(["\r\n", "\r"])("use the file's tabs and its line end %j", (newline) => {
    const { main } = rewriteAndRun(`def f(x):${newline}\tpass`, NEEDS_IMPORTS);
    expect(main).toContain(`if TYPE_CHECKING:${newline}\tfrom smtplib import SMTP${newline}`);
    expect(main.replaceAll(newline, "")).not.toMatch(/[\r\n]/);
    expect(main.endsWith("\tpass")).toBe(true);
  });
});

describe("the check before writing", () => {
  const harm = (before: string, after: string, added = "") =>
    findUnsafeChange(parseModule(before), after, [
      { start: after.indexOf(added), end: after.indexOf(added) + added.length },
    ]);

  it("accepts annotations and their imports", () => {
    expect(
      harm("x = 1\ndef f(a): pass\n", "import typing\nx: int = 1\ndef f(a: int) -> None: pass\n", "import typing\n"),
    ).toBeUndefined();
  });

  it.each([
    ["a changed value", "x = 1\n", "x: int = 12\n", ""],
    ["a changed annotation", "def f(a: int): pass\n", "def f(a: int | None): pass\n", ""],
    ["an added statement", "x = 1\n", "print()\nx = 1\n", "print()\n"],
    [
      "an added future import",
      "x = 1\n",
      "from __future__ import annotations\nx = 1\n",
      "from __future__ import annotations\n",
    ],
    ["a displaced docstring", "'Doc'\n", "import typing\n'Doc'\n", "import typing\n"],
    ["a new comment", "x = 1\n", "x: int = 1  # noqa\n", ""],
    [
      "a second future name",
      "from __future__ import division\n",
      "from __future__ import annotations, division\n",
      "annotations, ",
    ],
    ["broken syntax", "a = b = 1\n", "a: int = b = 1\n", ""],
  ])("refuses %s", (_, before, after, added) => {
    expect(harm(before, after, added)).toBeTypeOf("string");
  });
});
