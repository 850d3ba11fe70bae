import { describe, expect, it } from "vitest";
import { py } from "../harness.js";
import { rewriteWith, rewriteAndRun } from "../rewriting/harness.js";

describe("the file's own names", () => {
  it("are reused, with their aliases", () => {
    const source = py`
      import decimal as dec
      import typing as t
      from fractions import Fraction as Ratio
      def f(a, b, c): pass
    `;
    const wanted = { "f.a": "decimal.Decimal | None", "f.b": "fractions.Fraction", "f.c": "typing.Iterable[Any]" };
    expect(rewriteAndRun(source, wanted, { pythonVersion: "3.8" }).main).toBe(
      source.replace("a, b, c", "a: t.Optional[dec.Decimal], b: Ratio, c: t.Iterable[t.Any]"),
    );
  });

  it("include a class that its module's demonstration imports again", () => {
    const files = {
      "main.py": "from pkg.tables import Table\ndef show(table): pass\n",
      "pkg/__init__.py": "",
      "pkg/tables.py": 'class Table: pass\nif __name__ == "__main__":\n    from pkg.tables import Table\n',
    };
    expect(rewriteWith(files, { "show.table": "pkg.tables.Table" }).texts["main.py"]).toContain("table: ");
  });

  it("include a sibling module, which a cycle may have left half imported", () => {
    const files = {
      "main.py": "import pkg.nodes\n",
      "pkg/__init__.py": "",
      "pkg/nodes.py": "from . import walk\nclass Name: pass\n",
      "pkg/walk.py": "from . import nodes\ndef visit(node): pass\n",
    };
    const { texts } = rewriteAndRun(files, { "pkg.walk:visit.node": "pkg.nodes.Name" });
    expect(texts["pkg/walk.py"]).toBe('from . import nodes\ndef visit(node: "nodes.Name"): pass\n');
  });

  it.each([
    ["deleted", "from decimal import Decimal\ndel Decimal\n"],
    ["rebound", "from decimal import Decimal\nDecimal = None\n"],
  ])("are passed over when %s", (_, opening) => {
    const { main } = rewriteAndRun(`${opening}def f(x): pass\n`, { "f.x": "decimal.Decimal | None" });
    expect(main).toContain("from decimal import Decimal as _Decimal");
    expect(main).toContain('x: "_Decimal | None"');
  });
});

describe("quotes", () => {
  it("go around forward references only", () => {
    const source = "def a(x): pass\nclass Trail:\n    def b(self, x): pass\ndef c(x): pass\n";
    const type = "main.Trail | None";
    expect(rewriteAndRun(source, { "a.x": type, "Trail.b.x": type, "c.x": type }).main).toBe(py`
      def a(x: "Trail | None"): pass
      class Trail:
          def b(self, x: "Trail | None"): pass
      def c(x: Trail | None): pass
    `);
  });

  it("are not needed where Python does not evaluate the annotation", () => {
    const wanted = { "f.x": "main.Late", "f.seen": "list[main.Late]" };
    const source = "def f(x):\n    seen = []\nf(1)\nclass Late: pass\n";
    expect(rewriteAndRun(source, wanted).main).toContain('def f(x: "Late"):\n    seen: list[Late] = []');
    expect(rewriteAndRun(`from __future__ import annotations\n${source}`, wanted).main).toContain("def f(x: Late):");
  });

  it.each([
    ["a class that may not be defined", "import sys\nif len(sys.argv) > 5:\n    class A: pass\n", "main.A"],
    ["a class that its decorator replaces", "@(lambda c: c())\nclass A: pass\n", "main.A | None"],
    ["a factory that the stub calls a class", "from threading import Lock\n", "_thread.LockType | None"],
    ["a class that is generic only in its stub", "from itertools import count\n", "itertools.count[int]"],
  ])("protect %s", (_, opening, type) => {
    expect(rewriteAndRun(`${opening}def f(x): pass\n`, { "f.x": type }).main).toMatch(/def f\(x(: ".*")?\): pass/);
  });
});

it("quotes a class that an optional import may have left as None", () => {
  const files = {
    "main.py": "from compat import Fast\ndef f(x): pass\n",
    "compat.py": "try:\n    from fast import Fast\nexcept ImportError:\n    Fast = None\n",
    "fast.py": "import absent\nclass Fast: pass\n",
  };
  expect(rewriteAndRun(files, { "f.x": "fast.Fast | None" }).main).toContain('x: "Fast | None"');
});

describe("shadowed names", () => {
  it("reach a built-in past a method or a parameter", () => {
    const source = py`
      class Pantry:
          def list(self, type):
              kinds = []
          def ordered(self): pass
    `;
    const { main } = rewriteAndRun(source, {
      "Pantry.ordered.return": "list[str]",
      "Pantry.list.kinds": "list[type[int]]",
    });
    expect(main).toMatch(/^import builtins\n/);
    expect(main).toContain("def ordered(self) -> builtins.list[str]:");
    expect(main).toContain("kinds: list[builtins.type[int]] = []");
  });

  it("reach typing past the module's own Optional", () => {
    const { main } = rewriteAndRun(
      "class Optional: pass\ndef f(x): pass\n",
      { "f.x": "int | None" },
      { pythonVersion: "3.9" },
    );
    expect(main).toBe("import typing\n\n\nclass Optional: pass\ndef f(x: typing.Optional[int]): pass\n");
  });

  it("tell apart two classes with one name", () => {
    const files = {
      "main.py": "def f(a, b): pass\n",
      "xml_tree.py": "class Node: pass\n",
      "graph.py": "class Node: pass\n",
    };
    const { main } = rewriteAndRun(files, { "f.a": "xml_tree.Node", "f.b": "graph.Node" });
    expect(main).toContain("    from graph import Node as _Node\n    from xml_tree import Node\n");
    expect(main).toContain('def f(a: "Node", b: "_Node"):');
  });

  it("name nested and local classes where they are in scope", () => {
    const source = py`
      class Outer:
          class Inner: pass
          def a(self, x): pass
      def b(x): pass
      def make():
          class Local: pass
          def use(x): pass
      make()
    `;
    const inner = "main.Outer.Inner";
    const local = "main.make.Local";
    const { main, tally } = rewriteAndRun(source, {
      "Outer.a.x": inner,
      "b.x": inner,
      "make.use.x": local,
      "make.return": local,
    });
    expect(main).toContain("def a(self, x: Inner):");
    expect(main).toContain('def b(x: "Outer.Inner"):');
    expect(main).toContain("def make():");
    expect(main).toContain("def use(x: Local):");
    expect(tally.unnameable).toBe(1);
  });
});

describe("added names", () => {
  it("do not hide one that a star import brings", () => {
    const files = { "main.py": "from words import *\ndef f(x): pass\nprint(eval('Any'))\n", "words.py": "Any = 1\n" };
    expect(rewriteAndRun(files, { "f.x": "list" }).main).toContain("x: list[typing.Any]");
  });

  it("do not replace one in a module that imports this one with a star", () => {
    const files = { "main.py": "Any = 1\nfrom tools import *\nprint(Any)\n", "tools.py": "def f(x): pass\n" };
    expect(rewriteAndRun(files, { "tools:f.x": "list" }).texts["tools.py"]).toContain("x: list[typing.Any]");
  });

  it("are private in a module that lists its own names", () => {
    const source = "def f(x): pass\nprint([name for name in dir() if not name.startswith('_')])\n";
    const { main } = rewriteAndRun(source, { "f.x": "typing.Iterable[decimal.Decimal]" });
    expect(main).toContain("import typing as _typing\n\nif _typing.TYPE_CHECKING:");
  });

  it.each([
    "show(vars(tools))",
    "show(dir(tools))",
    "show(tools.__dict__.keys())",
    "show(dict(inspect.getmembers(tools)))",
    "show(dir(sys.modules['tools']))",
    "loaded = importlib.import_module('tools')\nshow(vars(loaded))",
    "for each in (sys, tools): show(dir(each))",
    "[show(dir(each)) for each in [tools]]",
    "def names(module): return dir(module)\nshow(names(tools))",
    "import facade\nshow(dir(facade))",
    "show(dir(__import__('tools')))",
    "from sys import modules as loaded\nshow(dir(loaded['tools']))",
    "from inspect import getmembers as members\nshow(dict(members(tools, callable)))",
    "def get(): return tools\nshow(dir(get()))",
    "class Plugin:\n  def __init__(self, module): self.module = module\nshow(vars(Plugin(tools).module))",
    "for names in map(dir, [tools]): show(names)",
  ])("are private in a module whose names another lists, as in %j", (listing) => {
    const show = "def show(names): print([name for name in names if name[0] != '_'])";
    const files = {
      "main.py": `import importlib, inspect, sys, tools\n${show}\n${listing}\n`,
      "tools.py": "def f(x): pass\n",
      "facade.py": "from tools import *\n",
    };
    const { texts } = rewriteAndRun(files, { "tools:f.x": "typing.Iterable[int]" });
    expect(texts["tools.py"]).toContain("def f(x: _typing.Iterable[int])");
  });

  it("are private in a module that goes to more overrides than are followed one by one", () => {
    const overrides = [..."ABCDEFGHIJKL"].map((name) => `class ${name}(Low):\n  def show(self, module): pass\n`);
    const source = py`
      import tools
      class Top:
        def show(self, module): print([name for name in dir(module) if name[0] != "_"])
      class High(Top): pass
      class Middle(High): pass
      class Low(Middle):
        def run(self): self.show(tools)
      Low().run()
    `;
    const files = { "main.py": source + overrides.join(""), "tools.py": "def f(x): pass\n" };
    expect(rewriteAndRun(files, { "tools:f.x": "typing.Iterable[int]" }).texts["tools.py"]).toContain("_typing");
  });

  it.each([
    "vars(tools)['f']",
    "tools.__dict__.get('f')",
    "dir(tools.f)",
    "def g(dir): dir(tools)",
    "a = b; b = a; dir(a)",
  ])("stay public in spite of %j", (use) => {
    const files = { "main.py": `import tools\n${use}\n`, "tools.py": "def f(x): pass\n" };
    expect(rewriteWith(files, { "tools:f.x": "typing.Iterable[int]" }).texts["tools.py"]).toContain("x: Iterable[int]");
  });

  it("may repeat what a function imports for itself", () => {
    const source = "def f():\n    from decimal import Decimal\n    return Decimal(1)\n";
    expect(rewriteAndRun(source, { "f.return": "decimal.Decimal" }).main).toContain("def f() -> Decimal:");
  });

  it("are not imported from tests or from context that the package never imports", () => {
    const files = {
      "pkg/__init__.py": "def f(a, b): pass\n",
      "pkg/test_f.py": "class Fake: pass\n",
      "demo.py": "class Toy: pass\n",
    };
    const wanted = { "pkg:f.a": "pkg.test_f.Fake", "pkg:f.b": "demo.Toy" };
    expect(rewriteWith(files, wanted, { paths: ["pkg"], context: ["demo.py"] }).tally).toMatchObject({
      added: 0,
      unnameable: 2,
    });
  });

  it.each([
    ["from . import other", "from ..model import Item"],
    ["import pkg.sub.other", "from pkg.model import Item"],
  ])("follow the style of `%s`", (opening, added) => {
    const files = {
      "pkg/__init__.py": "",
      "pkg/model.py": "class Item: pass\n",
      "pkg/sub/__init__.py": "",
      "pkg/sub/other.py": "",
      "pkg/sub/user.py": `${opening}\ndef f(x): pass\n`,
    };
    expect(rewriteWith(files, { "pkg.sub.user:f.x": "pkg.model.Item" }).texts["pkg/sub/user.py"]).toContain(added);
  });

  it("are left out where the file's encoding cannot hold them", () => {
    const files = { "main.py": "# coding: latin-1\ndef f(x): pass\n", "shapes.py": "class Круг: pass\n" };
    expect(rewriteWith(files, { "f.x": "shapes.Круг" }).tally).toMatchObject({ added: 0, unnameable: 1 });
  });
});
