// What a class gets from a decorator, a base or a call in its body. No package is installed.

import { expect, it } from "vitest";
import { python, stubOf, stubsOf } from "./harness.js";

it("keeps what makes the fields of attrs, pydantic and a transform", async () => {
  const source = python`
    import attr
    from typing import Annotated, dataclass_transform
    from pydantic import BaseModel, ConfigDict, Field
    def _size(text: str) -> int: return int(text)
    @attr.s(frozen=True)
    class Crate:
        _key = attr.ib()
        size = attr.ib(type=int, converter=_size)
        tags: list[str] = attr.ib(factory=list, converter=lambda tags: list(tags))
        unit: str = "kg"
    class Jar(BaseModel):
        model_config = ConfigDict(frozen=True, title="jar")
        name: str = Field(..., min_length=1)
        size: Annotated[int, Field(default=3, alias="Size")]
    def column(*, init: bool = True) -> object: ...
    @dataclass_transform(field_specifiers=(column,))
    class Table: ...
    class Row(Table):
        key: int = column(init=False)
  `;
  expect((await stubOf(source, { pythonVersion: "3.11" })).replace(/^[^]*?(?=def _size)/, "")).toBe(python`
    def _size(text: str) -> int: ...

    @attr.s(frozen=True)
    class Crate:
        _key: Incomplete = attr.ib()
        size: int = attr.ib(converter=_size)
        tags: list[str] = attr.ib(default=..., converter=lambda value: value)  # type: ignore
        unit: ClassVar[str]

    class Jar(BaseModel):
        model_config = {"frozen": True}
        name: str
        size: int = Field(default=3, alias="Size")

    def column(*, init: bool = True) -> object: ...

    @dataclass_transform(field_specifiers=(column,))
    class Table: ...

    class Row(Table):
        key: int = column(init=False)
  `);
});

it("writes what is rebound, copied or lost as what it has become", async () => {
  const source = python`
    import six
    from collections import namedtuple
    from enum import Enum
    Row = namedtuple("Row", "name while name", rename=True)
    class Side(Enum):
        LEFT, RIGHT = range(2)
    class Meta(type): ...
    @six.add_metaclass(Meta)
    class Box:
        def _parse(text: str) -> int: ...
        parse = staticmethod(_parse)
        def make(cls) -> int: ...
        make = classmethod(make)
        def size(self) -> int: ...
        size = property(size)
        def __eq__(self, other: object) -> bool: ...
        __reduce__ = object.__reduce__
    class Big(Box):
        @Box.size.setter
        def size(self, value: int | str) -> None: ...
  `;
  expect((await stubOf(source)).replace(/^[^]*?(?=Row =)/, "")).toBe(python`
    Row = namedtuple("Row", ["name", "_1", "_2"], rename=True)

    class Side(Enum):
        LEFT = ...
        RIGHT = ...

    class Meta(type): ...

    class Box(metaclass=Meta):
        @staticmethod
        def parse(text: str) -> int: ...
        @classmethod
        def make(cls) -> int: ...
        @property
        def size(self) -> int: ...
        def __eq__(self, other: object) -> bool: ...
        __reduce__ = object.__reduce__
        __hash__: ClassVar[None]  # type: ignore[assignment]

    class Big(Box):
        @property
        def size(self) -> int: ...
        @size.setter
        def size(self, value: int | str) -> None: ...
  `);
});

it("gives a function with type parameters no other variable", async () => {
  const source = 'def tag[T](item: T, extra):\n    return extra\ntag(1, 2), tag(1, "a"), tag(1, [1])\n';
  expect(await stubOf(source, { pythonVersion: "3.12", minConfidence: 0 })).not.toContain("TypeVar");
});

it("passes on an imported `__all__`, and an import that a star brings", async () => {
  const files = await stubsOf({
    "shop/__init__.py": "from .cart import *\nfrom .cart import __all__\n",
    "shop/cart.py": '__all__ = ["load"]\ndef load() -> None:\n    global json\n    import json\n',
    "till/__init__.py": 'from .front import *\n__all__ = ["load"]\n',
    "till/front.py": "from shop.cart import load\n",
  });
  expect(files["shop/__init__.pyi"]).toContain('__all__ = ["load"]');
  expect(files["shop/cart.pyi"]).not.toContain("json");
  expect(files["till/front.pyi"]).toBe("from shop.cart import load as load\n");
});

it("shows what helpers, descriptors and later calls make of a class", async () => {
  const source = python`
    import functools
    from dataclasses import dataclass
    _record = dataclass(order=True)
    class _lazy_property:
        def __init__(self, getter): self.getter = getter
        def __get__(self, owner, kind): return self.getter(owner)
    @_record
    class Jar:
        size: int
        @_lazy_property
        def label(self) -> str: return "jam"
        def lid(self) -> int: return 1
        lid = functools.cached_property(lid)
        def _weigh(self) -> int: return 1
        weight = property(_weigh, None, print)
  `;
  expect((await stubOf(source)).replace(/^[^]*?(?=class Jar)/, "")).toBe(python`
    class Jar:
        size: int
        label: str
        @functools.cached_property
        def lid(self) -> int: ...
        @property
        def weight(self) -> int: ...
        @weight.deleter
        def weight(self) -> None: ...
        def __init__(self, *args: Incomplete, **kwargs: Incomplete) -> None: ...
  `);
});

it("shows what is left of a class body once it has run", async () => {
  const source = python`
    import abc, attr, enum
    from dataclasses import dataclass
    from typing import NamedTuple
    @attr.s
    class Pair:
        left, right = attr.ib(), attr.ib(default=1)
    class Table:
        step = 1
        size = step + 1
        def fill(self) -> None: ...
        reset = fill
        del step, fill
    class Codec(abc.ABC):
        @abc.abstractstaticmethod
        def parse(text: str) -> int: ...
    class Level(enum.Enum):
        LOW = 1
        count = enum.nonmember(2)
    class Row(NamedTuple):
        key: int
        WIDTH = 3
    @dataclass
    class Vault:
        __code: int
  `;
  expect((await stubOf(source, { pythonVersion: "3.11" })).replace(/^[^]*?(?=class Pair)/, "")).toBe(python`
    class Pair:
        left: Incomplete = attr.ib()
        right: Incomplete = attr.ib(default=1)

    class Table:
        size: int
        def reset(self) -> None: ...

    class Codec(ABC):
        @staticmethod
        @abstractmethod
        def parse(text: str) -> int: ...

    class Level(enum.Enum):
        LOW = 1
        count: int

    class Row(NamedTuple):
        key: int
        WIDTH = 3  # type: ignore[misc]

    @dataclass
    class Vault:
        _Vault__code: int
  `);
});
