import { describe, expect, it } from "vitest";
import { type Files, py } from "../harness.js";
import { rewriteWith } from "./harness.js";

/** Each of `slots` is left alone for `cause`, and each of `others` is annotated. */
function expectLeftAlone(source: string | Files, cause: string, slots: string[], others: string[] = []) {
  const typed = (keys: string[]) => rewriteWith(source, Object.fromEntries(keys.map((key) => [key, "int"]))).tally;
  expect(typed(slots)).toMatchObject({ added: 0, leftAlone: { [cause]: slots.length } });
  expect(typed(others)).toMatchObject({ added: others.length });
}

describe("class bodies", () => {
  it.each([
    "from dataclasses import dataclass as record\n@record(frozen=True)\nclass A:",
    "import attr\n@attr.s(auto_attribs=True)\nclass A:",
    "import enum\nclass A(enum.IntFlag):",
    "from typing import NamedTuple\nclass A(NamedTuple):",
    "from typing import TypedDict\nclass A(TypedDict):",
    "from pydantic import BaseModel\nclass Base(BaseModel): pass\nclass A(Base):",
    "from absent import Model\nclass A(Model):",
    "class Meta(type): pass\nclass A(metaclass=Meta):",
  ])("keep their fields, but not their methods, bare in %j", (opening) => {
    expectLeftAlone(`${opening}\n    x = 1\n    def m(self, y): pass\n`, "class fields", ["A.x"], ["A.m.y"]);
  });

  it("stay bare in a model's mix-in and in a class handed to dataclass", () => {
    const source = py`
      import abc, dataclasses, pydantic
      class Mixin:
          x = 1
      class Model(Mixin, pydantic.BaseModel): pass
      class Late:
          x = 1
      dataclasses.dataclass(Late)
      class Plain(dict, metaclass=abc.ABCMeta):
          x = 1
    `;
    expectLeftAlone(source, "class fields", ["Mixin.x", "Late.x"], ["Plain.x"]);
  });
});

describe("assignments", () => {
  it("to global and nonlocal names stay bare", () => {
    const source = "def f():\n    global a\n    a = 1\n    b = 1\n    def g():\n        nonlocal b\n        b = 2\n";
    expectLeftAlone(source, "global or nonlocal names", ["f.a", "f.g.b"], ["f.b"]);
  });

  it("to chained, parenthesised and foreign targets stay bare", () => {
    expectLeftAlone("a = b = 1\n(c) = 1\nprint.d = 1\n", "targets that take no annotation", ["a", "c", "d"]);
  });

  it("of type aliases stay bare", () => {
    expect(rewriteWith("Number = int\n", { Number: "type[int]" }).tally.leftAlone).toEqual({ "type aliases": 1 });
    expectLeftAlone("import typing\nT = typing.TypeVar('T')\n", "type aliases", ["T"]);
  });

  it("and functions that have a type comment stay bare", () => {
    const source = "a = 1  # type: int\nb = 1  # type: ignore\ndef f(x):\n    # type: (int) -> None\n    pass\n";
    expectLeftAlone(source, "type comments", ["a", "f.x"], ["b"]);
  });
});

describe("annotations that are read at run time", () => {
  const cause = "annotations read at run time";

  it("by singledispatch", () => {
    const source = py`
      from functools import singledispatch, singledispatchmethod
      @singledispatch
      def show(x): pass
      @show.register(int)
      def show_int(x): pass
      class A:
          @singledispatchmethod
          def m(self, x): pass
          @m.register(int)
          def n(self, x): pass
    `;
    expectLeftAlone(source, cause, ["show.x", "show_int.x", "show_int.return", "A.m.x", "A.n.x"], ["show.return"]);
  });

  it("by a framework, whether or not it is installed", () => {
    const files = {
      "web.py": "import fastapi\ndef create():\n    return fastapi.FastAPI()\napp = create()\n",
      "main.py": py`
        import functools, typer
        from fastapi import Depends
        from web import app
        def session(x): pass
        @app.get("/")
        def index(x, db=Depends(session)): pass
        def cli(x): pass
        typer.run(cli)
        def mount(router):
            @router.post("/")
            def save(x): pass
        @functools.cache
        def helper(x): pass
      `,
    };
    expectLeftAlone(files, cause, ["session.x", "index.x", "cli.x", "mount.save.x"], ["helper.x", "mount.router"]);
  });

  it("by the program, through a registry", () => {
    const source = py`
      import inspect
      COMMANDS = {}
      def command(f):
          COMMANDS[f.__name__] = f
          return f
      def alias(f): return command(f)
      def logged(f): return f
      def dispatch(name):
          return [p.annotation for p in inspect.signature(COMMANDS[name]).parameters.values()]
      @command
      def a(x): pass
      def b(x): pass
      alias(b)
      def c(x): pass
      COMMANDS["c"] = c
      @logged
      def plain(x): pass
      sorted([], key=plain)
    `;
    expectLeftAlone(source, cause, ["a.x", "b.x", "c.x"], ["plain.x", "dispatch.name", "command.f"]);
  });

  it("by the program, through an object or a base class", () => {
    const source = py`
      from typing import get_type_hints
      class App:
          def route(self, f): self.handler = f
          def run(self): return get_type_hints(self.handler)
      @App().route
      def a(x): pass
      class Settings:
          def fields(self): return type(self).__annotations__
      class Mine(Settings):
          port = 80
      def b(x): pass
      print(b.__annotations__)
    `;
    expectLeftAlone(source, cause, ["a.x", "Mine.port", "b.x"], ["App.route.f"]);
  });

  it("by getargspec, which refuses a function that has any", () => {
    const source =
      "import inspect\ndef a(x): pass\ndef b(x): pass\ndef names(f): return inspect.getargspec(f)\nnames(a)\n";
    expectLeftAlone(source, cause, ["a.x"], ["b.x"]);
  });

  it("are not found in code that copies them or reads only parameter names", () => {
    const source = py`
      import inspect
      def wraps(f):
          def inner(): return list(inspect.signature(f).parameters)
          inner.__annotations__ = f.__annotations__
          return inner
      @wraps
      def a(x): pass
    `;
    expect(rewriteWith(source, { "a.x": "int" }).tally.added).toBe(1);
  });
});
