// What frameworks pass to the functions that they call. These rest on the program's text, so nothing is installed.

import { describe, expect, it } from "vitest";
import { py } from "../harness.js";
import { signaturesOf } from "./harness.js";

describe("Flask", () => {
  it("passes what a route's converters give, and the error that is handled", async () => {
    const program = py`
      from flask import Flask
      app = Flask(__name__)
      @app.route("/<int:a>/<float:b>/<path:c>/<d>/<roman:e>")
      def show(a, b, c, d, e): return render(a, b, c, d, e)
      @app.errorhandler(KeyError)
      def missing(problem): return ""
      @app.route("/", defaults={"page": None})
      @app.route("/<int:page>")
      def listing(page): return render(page)
    `;
    expect(await signaturesOf(program)).toMatchObject({
      "show.a": "int",
      "show.b": "float",
      "show.c": "str",
      "show.d": "str",
      "show.e": "Any",
      "missing.problem": "KeyError",
      "listing.page": "int | None",
    });
  });
});

describe("click", () => {
  it.each([
    ['option("--zq")', "str | None"],
    ['option("-z", "--zq", default=3)', "int"],
    ['option("--other", "zq", type=float, required=True)', "float"],
    ['option("--zq/--no-zq")', "bool"],
    ['option("--zq", count=True)', "int"],
    ['option("--zq", multiple=True, type=click.Choice(["a", "b"]))', "tuple[str, ...]"],
    ['argument("zq", type=click.Path())', "str"],
    ['argument("zq", nargs=-1, type=int)', "tuple[int, ...]"],
    ['option("--zq", callback=parse)', "Any"],
  ])("%s passes %s", async (decorator, type) => {
    const program = `import click\n@click.command()\n@click.${decorator}\ndef run(zq): start(zq)\n`;
    expect((await signaturesOf(program))["run.zq"]).toBe(type);
  });
});

it("does not go by the name of what a framework converts", async () => {
  const program = 'import click\n@click.option("--name", type=click.File())\ndef run(name): start(name)\n';
  expect((await signaturesOf(program))["run.name"]).toBe("Any");
});

it("does not know an attribute of a namespace that the program replaces", async () => {
  const program = py`
    import argparse
    def read(args: argparse.Namespace): return args.zq
    parser = argparse.ArgumentParser()
    parser.add_argument("zq")
    parsed = parser.parse_args()
    parsed.zq = int(parsed.zq)
  `;
  expect((await signaturesOf(program)).read).toBe("Any");
});

describe("argparse", () => {
  it.each([
    ['"zq"', "str"],
    ['"-z", "--zq", type=int', "int | None"],
    ['"--other", dest="zq", type=float, default=1', "float"],
    ['"--zq", action="store_true"', "bool"],
    ['"zq", nargs="+", type=int', "list[int]"],
    ['"--zq", action="append"', "list[str] | None"],
    ['"--zq", type=parse', "Any"],
    ['"--zq", nargs="+", default=[1]', "Any"],
  ])("add_argument(%s) gives %s", async (args, type) => {
    const program = py`
      import argparse
      def read():
          parser = argparse.ArgumentParser()
          parser.add_argument(${args})
          return parser.parse_args().zq
    `;
    expect((await signaturesOf(program)).read).toBe(type);
  });
});

describe("pytest", () => {
  it("passes the nearest fixture, a built-in one, and parameters", async () => {
    const files = {
      "conftest.py": py`
        import pytest
        class Shop: pass
        @pytest.fixture
        def store():
            yield Shop()
        @pytest.fixture
        def zq(): return "far"
      `,
      "tests/test_shop.py": py`
        import pytest
        @pytest.fixture
        def zq(): return 1.5
        @pytest.mark.parametrize("given, wanted", [(1, b"a"), pytest.param(2, None, id="x")])
        def test_it(store, zq, tmp_path, given, wanted): run(store, zq, tmp_path, given, wanted)
      `,
    };
    expect(await signaturesOf(files)).toMatchObject({
      "test_it.store": "Shop",
      "test_it.zq": "float",
      "test_it.tmp_path": "Path",
      "test_it.given": "int",
      "test_it.wanted": "bytes | None",
    });
  });
});

describe("SQLAlchemy", () => {
  it("gives a column's value on an instance", async () => {
    const program = py`
      from sqlalchemy import Column, Integer, String
      from base import Base
      class User(Base):
          id = Column(Integer, primary_key=True)
          nick = Column("nickname", String(20))
      def key(user: User): return user.id
      def nick(user: User): return user.nick
      def condition(): return User.id == 1
    `;
    expect(await signaturesOf(program)).toMatchObject({ key: "int", nick: "str | None", condition: "Any" });
  });
});
