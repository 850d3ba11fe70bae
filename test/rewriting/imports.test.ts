import { describe, expect, it } from "vitest";
import { py } from "../harness.js";
import { rewriteAndRun, rewriteWith } from "./harness.js";

const F = "\n\ndef f(x): pass\n";
const THINGS = "class Thing: pass\ndef build(): pass\n";

/** The text above the function. */
function header(opening: string, type: string, others: Record<string, string> = {}) {
  const { main } = rewriteWith({ "main.py": opening + F, ...others }, { "f.x": type });
  return main.slice(0, main.indexOf("\n\ndef f("));
}

describe("a new import", () => {
  it.each([
    [
      "import os\nfrom functools import partial\n",
      "import os\nfrom decimal import Decimal\nfrom functools import partial\n",
    ],
    ["import requests\n", "from decimal import Decimal\n\nimport requests\n"],
    ["import os\n\nimport requests\n", "import os\nfrom decimal import Decimal\n\nimport requests\n"],
    ["from decimal import ROUND_UP, getcontext\n", "from decimal import ROUND_UP, Decimal, getcontext\n"],
    ["from decimal import Context as C\n", "from decimal import Context as C\nfrom decimal import Decimal\n"],
    ['__all__ = ["f"]\n\nimport os\n', '__all__ = ["f"]\n\nimport os\nfrom decimal import Decimal\n'],
    [
      "from decimal import (\n    Context,  # why\n    getcontext,\n)\n",
      "from decimal import (\n    Context,  # why\n    Decimal,\n    getcontext,\n)\n",
    ],
  ])("finds its place in %j", (before, after) => {
    expect(header(before, "decimal.Decimal")).toBe(after);
  });

  it.each([
    [
      "ruff.toml",
      "[lint.isort]\nforce-single-line = true",
      "from decimal import Context\n",
      "from decimal import Context\nfrom decimal import Decimal\n",
    ],
    [
      ".isort.cfg",
      "[settings]\nforce_sort_within_sections = True",
      "import os\n",
      "from decimal import Decimal\nimport os\n",
    ],
    ["setup.cfg", "[isort]\nprofile = attrs", "import os\n", "import os\n\nfrom decimal import Decimal\n"],
    [
      "pyproject.toml",
      "[tool.isort]\ncombine_as_imports = true",
      "from decimal import Context as C\n",
      "from decimal import Context as C, Decimal\n",
    ],
    [
      "ruff.toml",
      "line-length = 30",
      "from decimal import Context\n",
      "from decimal import (\n    Context,\n    Decimal,\n)\n",
    ],
    [
      "tox.ini",
      "[isort]\nline_length = 30",
      "from decimal import Context\n",
      "from decimal import (Context,\n                     Decimal)\n",
    ],
    ["setup.cfg", "not a settings file", "import os\n", "import os\nfrom decimal import Decimal\n"],
  ])("follows %s with %j", (file, settings, before, after) => {
    expect(header(before, "decimal.Decimal", { [file]: settings })).toBe(after);
  });

  it("keeps to the sections under a guard, and to the lines after the imports", () => {
    const others = { "things.py": THINGS, "ruff.toml": "[lint.isort]\nlines-after-imports = 2" };
    expect(header("import os\n", "things.Thing | smtplib.SMTP", others)).toBe(py`
      import os
      from typing import TYPE_CHECKING


      if TYPE_CHECKING:
          from smtplib import SMTP

          from things import Thing
    `);
  });

  it("is guarded where nothing evaluates it and the linter asks for that", () => {
    const opening = "from __future__ import annotations\n";
    expect(header(opening, "typing.Iterable[int]", { "ruff.toml": 'lint.select = ["TCH"]' })).toContain(
      "if TYPE_CHECKING:\n    from collections.abc import Iterable\n",
    );
  });

  it("leaves type variables below the last import", () => {
    const opening = "try:\n    import fast\nexcept ImportError:\n    fast = None\nimport os\n";
    const { main } = rewriteWith(opening + F, { "f.x": "T", "f.return": "T" });
    expect(main).toContain('import os\n\n_T = TypeVar("_T")\n\n\ndef f(');
  });
});

describe("a module that is imported anyway", () => {
  const annotated = (things: string, opening = "from things import build\n", others = {}) =>
    rewriteAndRun(
      { "main.py": "import things, user\n", "things.py": things, "user.py": opening + F, ...others },
      { "user:f.x": "things.Thing" },
    ).texts["user.py"];

  it("gives its class without a guard or quotes", () => {
    expect(annotated(THINGS)).toBe("from things import Thing, build\n\n\ndef f(x: Thing): pass\n");
    expect(annotated(THINGS, "import things\n")).toContain("x: things.Thing)");
  });

  it("does so in a cycle, if it has got past the class", () => {
    expect(annotated(`${THINGS}import user\n`)).toContain("x: Thing)");
  });

  it.each([
    ["a cycle", "def build(): pass\nimport user\nclass Thing: pass\n"],
    ["a cycle through a function", "def build():\n    import user\nbuild()\nclass Thing: pass\n"],
    ["a computed import", "def build(): pass\n__import__('us' + 'er')\nclass Thing: pass\n"],
    ["a class for checkers", "import typing\ndef build(): pass\nif typing.TYPE_CHECKING:\n    class Thing: pass\n"],
    ["a deleted class", `${THINGS}del Thing\n`],
  ])("does not with %s", (_, things) => {
    expect(annotated(things)).toMatch(/f\(x(: "Thing")?\)/);
  });

  it("does not where a stub hides the cycle", () => {
    const others = { "relay.py": "import user\n", "relay.pyi": "" };
    expect(annotated("def build(): pass\nimport relay\nclass Thing: pass\n", undefined, others)).toContain(
      'x: "Thing"',
    );
  });

  it("does not where the name would be listed, or collected as a test", () => {
    expect(annotated(THINGS, "from things import build\nnames = dir()\n")).toContain('x: "Thing"');
    const files = {
      "test_a.py": `from base import build\n${F}`,
      "base.py": "class TestBase: pass\ndef build(): pass\n",
    };
    expect(rewriteWith(files, { "test_a:f.x": "base.TestBase" }).texts["test_a.py"]).toContain('x: "TestBase"');
  });
});
