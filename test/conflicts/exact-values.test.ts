import { afterAll, describe, expect, it } from "vitest";
import { stopSolver } from "../../src/index.js";
import { py } from "../harness.js";
import { expectMarked } from "./marks.js";

afterAll(stopSolver);

describe("a value of a library's class", () => {
  it("has just that class's members and operators where it is constructed or returned", async () => {
    await expectMarked(py`
      import decimal, glob, os, re, time
      from datetime import date
      from pathlib import Path

      def a(): return Path("x").lower()  # certain
      def b(): return date.today() - 7  # certain
      def c(): return decimal.Decimal(1) * 1.5  # certain
      def d(): return re.compile("a").groups_of  # certain
      def e(table: dict): return table.values()[0]  # certain
      def f(): return glob.iglob("*")[0]  # certain
      def g(): return len(os.walk("."))  # certain
      def h(): return time.now()  # certain
      def i(): return ", ".join([len("a"), 2])  # certain
      def j(): return hash(("a", [1]))  # certain
      def k(): return {}.get({1})  # certain
      def l():
          try:
              return int("x")
          except ValueError as error:
              return error + "!"  # certain
    `);
  });

  it("may be more where it is only declared, or where the library is open", async () => {
    await expectMarked(py`
      import ast, codecs, logging, os, sys
      from urllib.parse import urlunsplit

      LEGACY = sys.version_info < (3,)

      def a(node: ast.AST): return node.lineno
      def b(): return ast.parse("1").body[0].value
      def c(): return logging.getLogger().verbose("x"), sys.frozen
      def d(): return {1} in {frozenset([1])}
      def e(parts): return ", ".join(parts), ", ".join([*parts, "a"])
      def f(): return codecs.getdecoder("unicode_escape")("a")
      def g(a, b): return urlunsplit((a, b, a, b, a)).lower() + "/"
      def i(table: dict): return dict.pop(table, "a")
      def h():
          if LEGACY:
              return {}.iteritems()
          try:
              return int("x")
          except Exception as error:
              return error.code
    `);
  });
});

it("knows just what a library's module, class or method has, and what a field of an f-string takes", async () => {
  await expectMarked(py`
    import datetime, hashlib, os

    def a(): return datetime.now()  # certain
    def b(): return datetime.datetime.now(), os.startfile
    class Span(datetime.timedelta):
        def whole(self): return self.hours
    def c(): return datetime.timedelta(1).hours  # certain
    def d(): return hashlib.md5().hexdigest.upper()  # certain
    def e(price: str): return f"{price:.2f}"  # certain
    def f(price: str, day: datetime.date): return f"{price:>8} {price!r:s} {len(price):d} {day:%d}"
  `);
});

it("knows what `isinstance` and a slice need", async () => {
  await expectMarked(py`
    import abc

    def a(value): return isinstance(str, value)  # certain
    def b(rows): return [isinstance((int, float), row) for row in rows]  # certain
    def c(value): return isinstance(value, [int, str])  # certain
    def d(text: str): return text[: len(text) / 2]  # certain
    def e(table, metaclass, pairs):
        found = [isinstance(list, kind) for list, kind in pairs]
        return table["a":"c"], isinstance(int, metaclass), isinstance(int, abc.ABCMeta), isinstance(int, type)
  `);
});

describe("dynamic code", () => {
  it("is excused where a subclass, another instance or `__getattr__` may answer", async () => {
    await expectMarked(py`
      class Editor:
          def add(self, index): ...
      class Eager(Editor):
          def add(self, index, at_once=False): ...
      def migrate(editor: Editor):
          editor.add(1, at_once=True)

      class Box:
          def __init__(self, value):
              self.value = value
      def is_negative(box):
          return box.value < 0
      Box("label")
      is_negative(Box(1))

      class Term:
          size: int = None
          def __hash__(self): return 1
      class Sum(Term):
          __hash__ = Term.__hash__
          def __len__(self): return 2
      def count(term: Term):
          return len(term), {Sum(): 1}

      class Options:
          def __getattr__(self, name):
              return "/" if name == "root" else globals()[name]
      print(Options().limit + 2)
    `);
  });

  it("is excused where a class is a mixin, a decorator is missing or a subclass fits an overload", async () => {
    await expectMarked(py`
      from missing import cached

      class Rounding:
          def floor(self):
              return self.copy(self.values)
      class Index:
          @cached
          def maker(self): ...
          def join(self):
              return self.maker(1, 2)

      class Node: ...
      class Branch(Node):
          def __iter__(self): yield 1
      def children(node: Node):
          return iter(node)
    `);
  });

  it("is excused where the receiver's class is a guess, or a test that we cannot read guards a default", async () => {
    await expectMarked(py`
      from missing import is_list_like

      class Field:
          def numer(self, value): ...
          def denom(self, value): ...
      class Fraction:
          def numer(self): ...
      def parts(field):
          return field.numer(), field.denom(1)

      def order(ascending=True):
          """:type ascending: bool"""
          if is_list_like(ascending):
              return len(ascending)
    `);
  });

  it("is excused where a call may have replaced an attribute's `None`, or an unknown receiver has such a method", async () => {
    await expectMarked(py`
      class Process:
          def __init__(self):
              self.child = None
              try:
                  self.start()
              except OSError:
                  raise
              self.pid = self.child.pid
          def start(self): raise NotImplementedError
          def replace(self, **changes): ...
      def renamed(pool, is_plain):
          member = "plain" if is_plain else pool.first
          return member.replace(name="a")
    `);
  });

  it("is excused where a proxy assigns its `__getattr__`, or a flag of the same call keeps a list away", async () => {
    await expectMarked(py`
      from proxies import make_lookup
      class Proxy:
          __getattr__ = make_lookup(getattr)
      print(Proxy().is_active)

      def draw(axes, is_grouped=False):
          if is_grouped:
              return len(axes)
          return axes.upper()
      draw("a")
      cells = [str(each) for each in range(3)]
      draw(cells, is_grouped=True)
    `);
  });

  it("gives a generic alias its arguments in the order that it names them", async () => {
    await expectMarked(py`
      from typing import TypeVar
      A = TypeVar("A")
      Z = TypeVar("Z")
      Old = list[Z] | A
      type New[Y, B] = B | list[Y]
      def old(value: Old[str, int]): ...
      def new(value: New[str, int]): ...
      old(1), new(1)
      old("a")  # certain
      new("a")  # certain
    `);
  });

  it("is excused where a test keeps `False` out", async () => {
    await expectMarked(py`
      def load(names):
          return tuple(names) if names else None
      load(False)
    `);
  });
});

describe("a message", () => {
  it("stands once for one value in one function, and for many calls that fail alike", async () => {
    await expectMarked(py`
      def load():
          return ["a"]
      def send():
          message = load()
          print(message.sender)  # certain
          print(message.subject)
      def shout(word):
          print(word.upper())
      shout("a")
      shout(1)  # certain
      shout(2)
      shout(3)
    `);
  });

  it("stands once for a member that is missing again and again, and lists the other places", async () => {
    const [{ related }] = await expectMarked(py`
      class Pair:
          def __init__(self): self.items = []
          def a(self): return self.left  # certain
          def b(self): return self.left
          def c(self): return self.left
    `);
    expect(related.map(({ line, message }) => `${line} ${message}`)).toEqual([
      "4 it fails here too",
      "5 it fails here too",
    ]);
  });

  it("does not silence its repeats with its own comment", async () => {
    await expectMarked(py`
      class Pair:
          def __init__(self): self.items = []
          def a(self): return self.left  # typesat: ignore
          def b(self): return self.left  # certain
          def c(self): return self.left  # certain
    `);
  });

  it("says to drop the parentheses of a property, and to make a list of an iterator", async () => {
    const found = await expectMarked(py`
      class Cart:
          @property
          def total(self):
              return 1
      Cart().total()  # certain
      map(str, [1])[0]  # certain
    `);
    expect(found.map(({ hint }) => hint)).toEqual([
      "`total` is a property; read it without the parentheses",
      "this is an iterator or a view, not a list; wrap it in `list(...)`",
    ]);
  });

  it("blames no constant for a receiver of the other kind of text, and shows where that was made", async () => {
    const [found] = await expectMarked(py`
      def fields(line):
          if line.startswith("#"):  # certain
              return line.split(",")
      fields("a".encode())
    `);
    expect(found).toMatchObject({ column: 8, related: [{ line: 4 }, { line: 3, message: "it fails here too" }] });
  });
});

it("with `strict` reports what no typing allows, the likeliest first", async () => {
  const found = await expectMarked(
    py`
      class Shape:
          def report(self):
              return self.area()  # possible
      class Square(Shape):
          def area(self): return 1
      sizes = [1, 2.5]
      sizes.append("big")  # possible
      row = [1, "one"]
      len(1)  # certain
    `,
    true,
  );
  expect(found.map(({ rule }) => rule)).toEqual(["type-mismatch", "needs-subclass", "mixed-container"]);
});
