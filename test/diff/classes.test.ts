// Classes whose members are generated or rebound, from source. No package is installed.

import { beforeAll, expect, test } from "vitest";
import { type Change, compatibilityOf } from "../../src/tools/diff/model.js";
import { stubs } from "../../src/app/jobs/stubs.js";
import { changesOf } from "./harness.js";

const PRELUDE = `import attr, attrs, enum, functools
from abc import ABC, abstractmethod
from collections import namedtuple
from dataclasses import KW_ONLY, InitVar, dataclass, field
from typing import Annotated, Generic, Protocol, Self, TypedDict, TypeVar, Unpack, dataclass_transform
from elsewhere import Base, register
from pydantic import BaseModel, ConfigDict, Field
FLAG = True
_K = TypeVar("_K")
_V = TypeVar("_V")
class Meta(type): ...
@dataclass_transform(kw_only_default=True)
class ModelMeta(type): ...
class Model(metaclass=ModelMeta): ...
class Job(ABC):
    @abstractmethod
    def run(self) -> None: ...
class Keyed(TypedDict):
    key: int
`;

/** `{old|new}` marks what differs, and `; ` starts a line of the body. */
const CASES: [source: string, verdict: string, words?: string][] = [
  ["@attrs.define\nclass C:; a: int{|; b: int}", "breaking", "`b` is new and required"],
  ["@attrs.define\nclass C:; a: int{|; b: list[int] = attrs.Factory(list)}", "safe"],
  ["@attr.s\nclass C:; a = attr.ib(){|; _b = attr.ib()}", "breaking", "`b` is new and required"],
  ["@attr.s\nclass C:; a = attr.ib(){|; b = attr.ib(); @b.default; def _b(self): return 1}", "safe"],
  ["@attr.s\nclass C:; a = attr.ib(){|; b: int}", "safe"],
  ["@{attr.s|attrs.define}\nclass C:; a: int = attr.ib()", "breaking", "method was removed"],
  ["@attrs.{define|frozen}\nclass C:; a: int", "breaking", "read-only"],
  ["@attrs.define\nclass C:; a: int = attrs.field({converter=int|})", "breaking", "`a` narrowed"],
  ["@attrs.define\nclass C:; a: int = attrs.field({converter=lambda v: 1|})", "undecided", "converter of `a` is gone"],
  ["class C(BaseModel):; a: int{|; b: int = Field(..., gt=0)}", "breaking", "`b` is new and required"],
  ["class C(BaseModel):; a: int{|; b: Annotated[int, Field(default=1)]; _c: int}", "safe"],
  ["class C(BaseModel):; a: int = {1|...}", "breaking", "became required"],
  ["class C(BaseModel):; a: int = Field(1{|, alias='A'})", "breaking", "`a` was removed"],
  ["class C(BaseModel):; a: int = Field(1{|, alias='A'}); model_config = ConfigDict(populate_by_name=True)", "safe"],
  ["class C(BaseModel):; {a: int; b: int|b: int; a: int}", "none"],
  ["class C(BaseModel):; a: int{|; model_config = ConfigDict(frozen=True)}", "breaking", "read-only"],
  ["class C(BaseModel):; a: int{|; class Config:;     extra = 'forbid'}", "breaking", "closed to other keywords"],
  ["class C(BaseModel):; a: int{|; b: int}; def __init__(self, **data: object): ...", "undecided", "fields changed"],
  ["class C(Model):; a: int{|; b: int}", "breaking", "`b` is new and required"],
  ["@dataclass\nclass C:; a: int{|; _: KW_ONLY}; b: int", "breaking", "keyword-only"],
  ["@dataclass\nclass C:; a: {int|InitVar[int]}", "breaking", "attribute was removed"],
  ["@dataclass({eq=False|})\nclass C:; a: int", "breaking", "no longer hashable"],
  ["@dataclass({|order=True})\nclass C:; a: int", "safe"],
  ["@dataclass(order={True|FLAG})\nclass C:; a: int", "breaking"],
  ["{@functools.total_ordering\n|}class C:; def __lt__(self, other: int) -> bool: ...", "breaking", "removed"],
  ["C = namedtuple('C', {'a b'|'a b c', defaults=[0]})", "breaking", "3 items instead of 2"],
  ["class C(tuple[int, {int|str}]): ...", "breaking", "item 2"],
  ["class C({|Job}): ...", "breaking", "new and abstract"],
  ["class C({TypedDict|Keyed}):; a: int", "breaking", "new and required"],
  ["class C(Protocol):; def m(self) -> {int|bool}: ...", "breaking", "no longer fits"],
  ["@register\nclass C:; a: int{|; b: int = 1}", "undecided", "fields changed under the decorator `register`"],
  ["@register\nclass C:; a: int{ = 1|}", "undecided", "fields changed"],
  ["@register\nclass C:; a: int{|; def m(self) -> None: ...}", "safe"],
  ["@register({1|2})\nclass C: ...", "undecided", "`register` changed"],
  ["@register({'a'| \"a\", })\nclass C: ...", "none"],
  ["{|@register\n}def C() -> None: ...", "undecided", "`register` is new"],
  ["class C:; @register(times={1|2}); def m(self) -> None: ...", "undecided", "`register` changed"],
  ["class C:; a: int{|; b: int}\nC = dataclass(C)", "undecided", "fields changed under the decorator `dataclass`"],
  ["C = attr.make_class('C', ['a'{|, 'b'}])", "undecided", "the call of `make_class` changed"],
  ["@dataclass_transform({|kw_only_default=True})\nclass C: ...", "undecided", "`dataclass_transform` changed"],
  ["{@dataclass(kw_only=True)\n|}class C({|Model}):; a: int", "breaking", "subclasses are models too"],
  ["class C(Base):; a: int{|; b: int}", "undecided", "a base that is not known"],
  ["class C(Base{|, frozen=True}):; a: int", "undecided", "keyword `frozen` is new"],
  ["class C(metaclass=Meta):; a = register(){|; b = register()}", "undecided", "its metaclass"],
  ["@dataclass{|(eq=False)}\nclass C:; a: int", "breaking", "no longer compares"],
  ["@dataclass\nclass C:; a: int = field({|kw_only=FLAG})", "undecided", "computed option of `a`"],
  ["@attr.s\nclass C:; a = attr.ib(default={1|attr.NOTHING})", "breaking", "became required"],
  ["@attrs.define{|(on_setattr=attrs.setters.frozen)}\nclass C:; a: int", "undecided", "computed option"],
  ["def _quiet(): return attr.ib()\n@attr.s\nclass C:; a = attr.ib(){|; b = _quiet()}", "undecided", "describes `b`"],
  ["_record = dataclass({order=True|})\n@_record\nclass C:; a: int", "undecided", "`_record` changed"],
  ["class _Auto:; def __init_subclass__(cls): dataclass(cls)\nclass C(_Auto):; a: int{|; b: int}", "undecided"],
  ["_Size = Annotated[int, Field(default=1)]\nclass C(BaseModel):; a: int{|; b: _Size}", "safe"],
  ["_NAMES = 'a{| b}'\nclass C(namedtuple('C', _NAMES)): ...", "undecided", "changed"],
  ["C = namedtuple('C', 'a b')\nC.__new__.__defaults__ = ({1,|})", "breaking", "`b` became required"],
  ["class C(Base[{int|str}]): ...", "undecided", "changed"],
  ["def _send(a{|, b}): ...\nC = functools.partial(_send)", "undecided", "what `partial` wraps changed"],
  ["{@functools.cache\n|}def C(a: int) -> int: ...", "breaking", "cache_clear"],
  ["class L:; def f(self): ...\nclass R:; def f(self, a): ...\nclass C({L, R|R, L}): ...", "breaking", "`a` is new"],
  ["class C{|(ABC)}:; @abstractmethod; def f(self) -> None: ...", "breaking", "instantiated"],
  ["class C(ABC):; def f(self) -> None: ...{|; f = abstractmethod(f)}", "breaking", "became abstract"],
  ["class C:; def __new__(cls{|, a}): ...; def __init__(self, *a): ...", "breaking", "`a` is new"],
  ["class C(list[int]):; {pass|__iter__ = None}", "breaking"],
  ["class C:; def _a(self) -> int: ...; a = property(_a, {print|None}, None)", "breaking", "read-only"],
  ["class C:; def _a(self) -> int: ...; a = property(_a{, fdel=print|})", "breaking", "deleted"],
  ["class C(enum.{Enum|IntEnum}):; A = 1", "safe"],
  ["class _Keys(TypedDict):; a: int{|; b: int}\ndef C(**keys: Unpack[_Keys]) -> None: ...", "breaking", "`b` is new"],
  ["def C({*, key: int|**keys: Unpack[Keyed]}) -> None: ...", "none"],
  ["_U = TypeVar('_U'{|, int, str})\nclass C(Generic[_U]): ...", "breaking", "constraints"],
  ["class C(Generic[_K]):; def f(self) -> Self: ...; def g(self, a: _V) -> tuple[Self, _V]: ...", "none"],
  ["class C(Generic[_K]):; def g(self, a: _V) -> tuple[{Self|'C[_K]'}, _V]: ...", "breaking", "widened"],
  ["def _made(cls):; {|'A record.'; }return dataclass(cls)\n@_made\nclass C:; a: int", "none"],
  ["class C:; {a = 1|def __init__(self): self.a = 1}", "undecided", "read from the class"],
  ["class C:; {a = 1|@property; def a(self) -> int: ...; @a.setter; def a(self, v: int): ...}", "undecided", "class"],
  ["class C:; {a: int|def __init__(self): self.a = 1}", "none"],
  ["class _C:; {pass|a = 1}\nclass C(_C):; {a = 1|pass}", "none"],
  ["class C:; {def f(self)|@staticmethod; def f()} -> None: ...", "undecided", "a call through the class"],
  ["def C(a: int, {|b: int = 0, }*rest: int) -> None: ...", "breaking", "went to `*rest`"],
  ["def C({|b: int = 0, }*args: int, **kwargs: int) -> None: ...", "undecided", "went to `*args`"],
  ["def C(*rest: int{|, b: int = 0}) -> None: ...", "safe"],
  ["@dataclass({|slots=True})\nclass C:; a: int", "undecided", "slots"],
  ["class C:; {pass|__slots__ = ()}", "undecided", "slots"],
  ["@dataclass({|slots=True})\nclass C(Job):; a: int", "none"],
  ["class C(Protocol):; def f(self) -> int: {return 1|...}", "breaking", "default body"],
  ["class C:; def __getitem__(self, i: int) -> int: ...{|; __iter__ = None}", "breaking", "`__getitem__`"],
  ["class C(BaseModel):; a: int; {class Config:;     frozen = True|model_config = ConfigDict(frozen=True)}", "none"],
  ["class C(BaseModel):; a: int; class Config:;     frozen = {False|True}", "breaking", "frozen"],
  ["class C:; @{functools.cached_property|property}; def a(self) -> int: ...", "breaking", "read-only"],
  ["class {_C|C_}: ...\n{|_C = C_\n}def C() -> {_C|C_}: ...", "none"],
];

function sourceOf(side: 1 | 2): Record<string, string> {
  const classes = CASES.map(([source], index) =>
    source
      .replace(/\{([^|]*)\|([^}]*)\}/g, `$${side}`)
      .replaceAll("; ", "\n    ")
      .replace(/\b_?C(?=_?\b)/g, `$&${index}`),
  );
  return { "m.py": `${PRELUDE}${classes.join("\n")}\n` };
}

let changes: readonly Change[];
beforeAll(async () => {
  changes = await changesOf(sourceOf(1), sourceOf(2));
});

test.each(CASES.map((each, index) => [...each.slice(0, 2), index] as [string, string, number]))(
  "%j is %s",
  (_, verdict, index) => {
    const findings = changes
      .filter(({ symbol }) => symbol.split(".")[1] === `C${index}`)
      .flatMap((each) => each.findings);
    const verdicts: string[] = findings.map(compatibilityOf);
    expect(["breaking", "undecided", "safe", "unknown"].find((each) => verdicts.includes(each)) ?? "none").toBe(
      verdict,
    );
    expect(findings.map(({ text }) => text).join("\n")).toContain(CASES[index]![2] ?? "");
    if (verdict === "undecided") expect(verdicts).not.toContain("safe");
  },
);

test("a first `__all__` may take names from a star import", async () => {
  const source = "def load(): ...\ndef save(): ...\n";
  const listing = (names: string) => changesOf({ "m.py": source }, { "m.py": `__all__ = [${names}]\n${source}` });
  expect((await listing("'load'")).flatMap(({ findings }) => findings)).toEqual([
    { impact: "unknown", undecided: true, text: "`__all__` is new, so `import *` no longer gives `save`" },
  ]);
  expect(await listing("'load', 'save'")).toEqual([]);
});

test("source does not differ from its own stubs, though they lack its decorators", async () => {
  const { files } = await stubs({ files: sourceOf(2), minConfidence: 0 });
  expect(await changesOf({ "m.pyi": files[0]!.text }, sourceOf(2))).toEqual([]);
});
