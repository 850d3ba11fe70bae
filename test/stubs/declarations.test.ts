import { describe, expect, it } from "vitest";
import { python, stubOf } from "./harness.js";

describe("a stub", { timeout: 60_000 }, () => {
  it("writes signatures with simple defaults, and Incomplete for what is unknown", async () => {
    const source = python`
      import os
      LIMIT = 10
      def pad(text, /, width=LIMIT, *, fill=' ', sides=(1, -1)):
          return text + fill * width
      def ignore(thing, *rest, **options): pass
      def _hidden(): return os.sep
      pad("a")
      if __name__ == "__main__":
          demo = 1
      if os.sep == "/" and __name__ == "__main__":
          other_demo = 1
    `;
    expect(await stubOf(source)).toBe(python`
      from _typeshed import Incomplete

      LIMIT: int

      def pad(text: str, /, width: int = ..., *, fill: str = " ", sides: tuple[int, int] = (1, -1)) -> str: ...
      def ignore(thing: Incomplete, *rest: Incomplete, **options: Incomplete) -> None: ...
    `);
  });

  it("declares class and instance attributes, properties and setters", async () => {
    const source = python`
      class Cart:
          currency = "EUR"
          def __init__(self, owner):
              self.owner, self.count = owner, 0
              self._total = 0.0
          @property
          def total(self): return self._total
          @total.setter
          def total(self, value): self._total = value
          @staticmethod
          def parse(text): return text.split(",")
          def size(self): return self.count
          __len__ = size
          def __repr__(self): return "cart"
      class Gift(Cart):
          def wrap(self):
              self.count = 1
              self.paper = "red"
      Cart.gift = Gift
      Cart("ann").total = 2.5
      Cart.parse("a,b")
    `;
    expect(await stubOf(source)).toBe(python`
      class Cart:
          currency: str
          owner: str
          count: int
          gift: type[Gift]
          def __init__(self, owner: str) -> None: ...
          @property
          def total(self) -> float: ...
          @total.setter
          def total(self, value: float) -> None: ...
          @staticmethod
          def parse(text: str) -> list[str]: ...
          def size(self) -> int: ...
          def __len__(self) -> int: ...

      class Gift(Cart):
          paper: str
          def wrap(self) -> None: ...
    `);
  });

  it("keeps overloads and drops their implementation", async () => {
    const source = python`
      import typing as t
      @t.overload
      def get(key: int) -> "t.List[int]": ...
      @t.overload
      def get(key: str) -> t.Optional[t.Literal['a']]: ...
      def get(key): return None
    `;
    expect(await stubOf(source)).toBe(python`
      from typing import Literal, overload

      @overload
      def get(key: int) -> list[int]: ...
      @overload
      def get(key: str) -> Literal["a"] | None: ...
    `);
  });

  it("keeps what makes the constructor of a dataclass", async () => {
    const source = python`
      from dataclasses import dataclass, field
      @dataclass(frozen=True)
      class Line:
          _key: str
          tags: list[str] = field(default_factory=list)
          count: int = field(default=1, kw_only=True, repr=False)
          unit = "kg"
          def __post_init__(self):
              self.label = "x"
    `;
    expect(await stubOf(source)).toBe(python`
      from dataclasses import dataclass, field
      from typing import ClassVar

      @dataclass(frozen=True)
      class Line:
          _key: str
          tags: list[str] = ...
          count: int = field(default=1, kw_only=True)
          unit: ClassVar[str]
          label: str = field(init=False)
          def __post_init__(self) -> None: ...
    `);
  });

  it("writes enums, named tuples, TypedDicts and aliases", async () => {
    const source = python`
      import enum
      from collections import namedtuple
      from typing import NamedTuple, TypedDict, Union
      class Size(enum.Enum):
          SMALL = 1
          LARGE = enum.auto()
      Point = namedtuple("Point", "x y", defaults=[0])
      class Span(namedtuple("Span", ["start"])): pass
      class Pair(NamedTuple):
          left: int
          right: str = ""
      Header = TypedDict("Header", {"content-type": str}, total=False)
      Key = Union[int, "Size"]
      Dot = Point
    `;
    expect(await stubOf(source)).toBe(python`
      import enum
      from _typeshed import Incomplete
      from typing import NamedTuple, TypeAlias, TypedDict, type_check_only

      class Size(enum.Enum):
          SMALL = 1
          LARGE = ...

      class Point(NamedTuple):
          x: Incomplete
          y: Incomplete = 0

      @type_check_only
      class _SpanBase(NamedTuple):
          start: Incomplete

      class Span(_SpanBase): ...

      class Pair(NamedTuple):
          left: int
          right: str = ""

      Header = TypedDict("Header", {"content-type": str}, total=False)
      Key: TypeAlias = int | Size
      Dot = Point
    `);
  });

  it("gives an inferred generic class its base", async () => {
    const source = python`
      class Box:
          def __init__(self, item):
              self.item = item
          def get(self):
              return self.item
      def same(value):
          return value
      number = Box(1).get() + same(1)
      text = Box("a").get() + same("a")
    `;
    expect(await stubOf(source)).toBe(python`
      from typing import Generic, TypeVar

      _T = TypeVar("_T")

      class Box(Generic[_T]):
          item: _T
          def __init__(self, item: _T) -> None: ...
          def get(self) -> _T: ...

      def same(value: _T) -> _T: ...

      number: int
      text: str
    `);
  });

  it("repeats version and platform branches, and no other test", async () => {
    const source = python`
      import os, sys
      WINDOWS = os.name == "nt"
      if sys.version_info[:2] > (3, 11):
          def fast(): return 1
      elif WINDOWS:
          def fast(): return ""
      else:
          def fast(): return b""
      if os.getenv("DEBUG"):
          level = 1
      else:
          level = 2
      try:
          import not_installed as backend
      except ImportError:
          backend = None
    `;
    expect(await stubOf(source)).toBe(python`
      import sys
      from _typeshed import Incomplete

      WINDOWS: bool

      if sys.version_info >= (3, 12):
          def fast() -> int: ...
      elif sys.platform == "win32":
          def fast() -> str: ...
      else:
          def fast() -> bytes: ...

      level: int
      backend: Incomplete | None
    `);
  });

  it.each([
    ["(3, 12) <= sys.version_info", "sys.version_info >= (3, 12)"],
    ["(3, 11) <= sys.version_info < (3, 13)", "sys.version_info >= (3, 11) and sys.version_info < (3, 13)"],
    ["sys.version_info[0:2] > (3, 11)", "sys.version_info >= (3, 12)"],
    ["sys.version_info[:3] > (3, 11)", "sys.version_info >= (3, 11)"],
    ["sys.platform in ('darwin',)", 'sys.platform == "darwin"'],
  ])("writes the test %s as %s", async (test, written) => {
    expect(await stubOf(`import sys\nif ${test}:\n    level = 1\n`)).toBe(
      `import sys\n\nif ${written}:\n    level: int\n`,
    );
  });

  it("declares the private names that public signatures need, and no others", async () => {
    const source = python`
      class _Token: pass
      class _Unused: pass
      def token(): return _Token()
      def local():
          class Failure(ValueError): pass
          return [Failure()]
    `;
    expect(await stubOf(source)).toBe(python`
      class _Token: ...

      def token() -> _Token: ...
      def local() -> list[ValueError]: ...
    `);
  });

  it("names a type that a member of the class hides", async () => {
    const source = python`
      class Item: pass
      class Shelf:
          def list(self): return [1]
          def Item(self): return Item()
    `;
    expect(await stubOf(source)).toBe(python`
      import builtins

      _Item = Item

      class Item: ...

      class Shelf:
          def list(self) -> builtins.list[int]: ...
          def Item(self) -> _Item: ...
    `);
  });

  it("tells coroutines from asynchronous generators", async () => {
    const source = python`
      from contextlib import contextmanager
      async def one(): return 1
      async def many(): yield 1
      @contextmanager
      def opened(): yield "a"
    `;
    expect(await stubOf(source)).toBe(python`
      from collections.abc import AsyncIterator, Generator
      from contextlib import contextmanager

      async def one() -> int: ...
      def many() -> AsyncIterator[int]: ...
      @contextmanager
      def opened() -> Generator[str, None, None]: ...
    `);
  });

  it("adds private names on request", async () => {
    const source = python`
      _count = 0
      class Cart:
          def _clear(self): self._open = False
    `;
    expect(await stubOf(source, { includePrivate: true })).toBe(python`
      _count: int

      class Cart:
          _open: bool
          def _clear(self) -> None: ...
    `);
  });

  it("keeps the text of docstrings and defaults", async () => {
    const source = python`
      """The shop."""
      def quote(mark='"\n', path=r"a\b", sign="é\u2028"):
          r'''Matches \d and """.

              Indented "text"
          '''
          return mark + path + sign
    `;
    expect(await stubOf(source, { docstrings: true })).toBe(python`
      """The shop."""

      def quote(mark: str = "\"\n", path: str = "a\\b", sign: str = "é\u2028") -> str:
          """Matches \\d and \""".

          Indented "text"
          """
    `);
  });

  it("declares a global that a function binds, and every key of a TypedDict", async () => {
    const source = python`
      from typing import TypedDict
      class Row(TypedDict):
          name: str
      class Stored(Row):
          _id: int
      def start():
          global port
          port = 80
    `;
    expect(await stubOf(source)).toContain(
      "class Stored(Row):\n    _id: int\n\ndef start() -> None: ...\n\nport: int\n",
    );
  });

  it("passes on a built-in that only newer versions have", async () => {
    const source = python`
      import sys
      if sys.version_info >= (3, 11):
          BaseExceptionGroup = BaseExceptionGroup
    `;
    expect(await stubOf(source)).toContain("    from builtins import BaseExceptionGroup as BaseExceptionGroup\n");
  });
});
