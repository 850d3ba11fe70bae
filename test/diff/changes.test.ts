import { describe, expect, test } from "vitest";
import { IMPACTS } from "../../src/tools/diff/model.js";
import { changesOf, linesOf } from "./harness.js";

const f = (signature: string) => `def f${signature}: ...`;
const inClass = (header: string, ...body: string[]) =>
  `class ${header}:\n${body.map((line) => `    ${line}`).join("\n")}`;
const c = (...body: string[]) => inClass("C", ...body);
const overloads = (...signatures: string[]) => signatures.map((each) => `@overload\n${f(each)}`).join("\n");
const getter = (type: string) => ["@property", `def x(self) -> ${type}: ...`];
const setter = (type: string) => ["@x.setter", `def x(self, value: ${type}) -> None: ...`];
const closer = `${inClass("_Closer(Protocol)", "def close(self) -> int: ...")}\n${inClass("File", "def close(self) -> bool: ...")}\n${inClass("Door", "def close(self) -> str: ...")}\n`;
const record = `${inClass("Point(TypedDict)", "x: int", "y: int")}\n${inClass("Spot(TypedDict)", "x: int")}\n`;
const box = (member: string) => `${inClass("Box[U]", member)}\n`;

/** Old, new, the verdict and words from its reason, then the same for the way back. */
const CHANGES: [string, string, string, string][] = [
  [f("(x: int | str)"), f("(x: int)"), "breaking: `x` narrowed", "safe: `x` widened"],
  [f("(x: Animal)"), f("(x: Dog)"), "breaking: narrowed", "safe: widened"],
  [f("(x: float)"), f("(x: int)"), "breaking: narrowed", "safe: widened"],
  [f("(x: int)"), f("(x: str)"), "breaking: changed", "breaking: changed"],
  [f("(x: Iterable[int])"), f("(x: list[int])"), "breaking: narrowed", "safe: widened"],
  [f("(x: list[Dog])"), f("(x: list[Animal])"), "breaking: changed", "breaking: changed"],
  [f("(x: Sequence[Animal])"), f("(x: Sequence[Dog])"), "breaking: narrowed", "safe: widened"],
  [f("(x: Mapping[str, Animal])"), f("(x: dict[str, Dog])"), "breaking: narrowed", "safe: widened"],
  [f("(x: Callable[[Dog], int])"), f("(x: Callable[[Animal], int])"), "breaking: narrowed", "safe: widened"],
  [f("(x: Callable[[], Animal])"), f("(x: Callable[[], Dog])"), "breaking: narrowed", "safe: widened"],
  [f("(x: Callable[[], Animal])"), f("(x: type[Dog])"), "breaking: narrowed", "safe: widened"],
  [f("(x: str)"), f("(x: Literal['a', 'b'])"), "breaking: narrowed", "safe: widened"],
  [f("(x: tuple[int, ...])"), f("(x: tuple[int, int])"), "breaking: narrowed", "safe: widened"],
  [f("(x: type[Animal])"), f("(x: type[Dog])"), "breaking: narrowed", "safe: widened"],
  [f("(x: Sized)"), f("(x: str)"), "breaking: narrowed", "safe: widened"],
  [f("(x: SupportsAbs[int])"), f("(x: int)"), "breaking: narrowed", "safe: widened"],
  [closer + f("(x: _Closer)"), closer + f("(x: File)"), "breaking: narrowed", "safe: widened"],
  [closer + f("(x: _Closer)"), closer + f("(x: Door)"), "breaking: changed", "breaking: changed"],
  [record + f("(x: Mapping[str, object])"), record + f("(x: Point)"), "breaking: narrowed", "safe: widened"],
  [record + f("(x: Spot)"), record + f("(x: Point)"), "breaking: narrowed", "safe: widened"],
  [record + f("(x: Point)"), record + f("(x: dict[str, int])"), "breaking: changed", "breaking: changed"],
  [
    f("(a=..., b=..., c=...)"),
    f("(z=..., a=..., b=..., c=...)"),
    "breaking: and the next 2 with it",
    "breaking: `z` was removed",
  ],
  ["x: int", "def __getattr__(name: str) -> object: ...", "breaking: gives `object`", "breaking: function was removed"],
  [f("(*x: object)"), f("(*x: int)"), "breaking: `*x` narrowed", "safe: `*x` widened"],
  [f("() -> int"), f("() -> int | None"), "breaking: return type widened", "safe: return type narrowed"],
  [f("() -> list[Any]"), f("() -> Sequence[int]"), "breaking: widened", "safe: narrowed"],
  [f("() -> NoReturn"), f("() -> None"), "breaking: widened", "safe: narrowed"],
  [f("() -> tuple[int, int]"), f("() -> tuple[int, int, int]"), "breaking: changed", "breaking: changed"],
  [f("(x) -> TypeGuard[int]"), f("(x) -> bool"), "breaking: no longer narrows", "safe: now narrows"],
  [f("(x: int)"), f("(y: int)"), "breaking: `x` was renamed to `y`", "breaking: `y` was renamed to `x`"],
  [f("(x, y=...)"), f("(x)"), "breaking: `y` was removed", "safe: `y` is new and optional"],
  [f("(x)"), f("(x, y)"), "breaking: `y` is new and required", "breaking: `y` was removed"],
  [f("(x, y)"), f("(y, x)"), "breaking: `x` moved from position 1 to 2", "breaking: `y` moved"],
  [f("(x=...)"), f("(x)"), "breaking: became required", "safe: became optional"],
  [f("(x)"), f("(*, x)"), "breaking: became keyword-only", "safe: passed by position"],
  [f("(x)"), f("(x, /)"), "breaking: became positional-only", "safe: passed by keyword"],
  [f("(**rest)"), f("()"), "breaking: `**rest` was removed", "safe: `**rest` is new"],
  [f("(**rest: int)"), f("(*, x: int = ...)"), "breaking: `**rest` was removed", "safe: `x` now goes to `**rest`"],
  [f("() -> int"), `async ${f("() -> int")}`, "breaking: became async", "breaking: no longer async"],
  [f("()"), `async ${f("()")}`, "breaking: became async", "breaking: no longer async"],
  [`async ${f("() -> int")}`, f("() -> Awaitable[int]"), "breaking: no longer async", "safe: narrowed"],
  [f("(x: T) -> T"), f("(x: int) -> int"), "breaking: narrowed", "safe: widened"],
  [f("(x: T) -> T"), f("(x: object) -> object"), "breaking: return type widened", "safe: narrowed"],
  ["def f[U: Animal](x: U) -> U: ...", "def f[U: Dog](x: U) -> U: ...", "breaking: narrowed", "safe: widened"],
  [f("(x: AnyStr) -> AnyStr"), f("(x: str) -> str"), "breaking: narrowed", "safe: widened"],
  [f("(x: T, y: S) -> T"), f("(x: T, y: S) -> S"), "breaking: return type changed", "breaking: return type changed"],
  [
    overloads("(x: int) -> int", "(x: str) -> str"),
    f("(x: int) -> int"),
    "breaking: in overload 2",
    "safe: 2 overloads",
  ],
  [
    overloads("(x: int) -> int", "(x: str) -> str"),
    f("(x: int | str) -> int | str"),
    "breaking: widened",
    "safe: split",
  ],
  [
    overloads("(x: Dog) -> int", "(x: Animal) -> object"),
    overloads("(x: Animal) -> object", "(x: Dog) -> int"),
    "breaking: hidden",
    "safe: no longer hidden",
  ],
  [f("()"), "", "breaking: function was removed", "safe: function is new"],
  [c("x: int"), c("x: int | None"), "breaking: mutable attribute widened", "breaking: rejects assignments"],
  [c("x: Final[int]"), c("x: Final[int | None]"), "breaking: widened", "safe: narrowed"],
  [c("x: int"), c(...getter("int")), "breaking: read-only", "safe: can now be assigned"],
  [c(...getter("Dog")), c(...getter("Animal")), "breaking: widened", "safe: narrowed"],
  [c(...getter("int"), ...setter("int | str")), c("x: int"), "breaking: assigned type narrowed", "safe: widened"],
  [c(...getter("int")), c("def x(self) -> int: ..."), "breaking: is now a method", "breaking: is now a property"],
  [c("x: int"), c("x: ClassVar[int]"), "breaking: instances cannot assign", "safe: was a class variable"],
  [c("@staticmethod", "def m(): ..."), c("def m(self): ..."), "breaking: instance method", "unknown: static method"],
  [c("def m(self): ..."), c("@abstractmethod", "def m(self): ..."), "breaking: became abstract", "safe: no longer"],
  [c("def m(self) -> Self: ..."), c("def m(self) -> C: ..."), "breaking: widened", "safe: narrowed"],
  [c("..."), c("def __init__(self, x: int): ..."), "breaking: new and required", "breaking: was removed"],
  ["class C(Dog): ...", "class C(Animal): ...", "breaking: no longer derives from `Dog`", "safe: now derives"],
  ["class C(list[int]): ...", "class C(list[str]): ...", "breaking: base changed", "breaking: base changed"],
  ["class C: ...", "@final\nclass C: ...", "breaking: now final", "safe: no longer final"],
  ["class C(Generic[T]): ...", "class C: ...", "breaking: type parameters", "safe: type parameters"],
  [inClass("C(Protocol)", "..."), inClass("C(Protocol)", "x: int"), "breaking: now needs it", "breaking: removed"],
  [inClass("C(Enum)", "A = 1", "B = 2"), inClass("C(Enum)", "A = 1"), "breaking: enum member was removed", "safe: new"],
  [
    inClass("C(TypedDict)", "x: int", "y: NotRequired[int]"),
    inClass("C(TypedDict)", "x: int"),
    "breaking: key was removed",
    "safe: new",
  ],
  [
    inClass("C(TypedDict)", "x: int"),
    inClass("C(TypedDict, total=False)", "x: int"),
    "breaking: missing",
    "breaking: required",
  ],
  [`@dataclass\n${c("x: int = ...")}`, `@dataclass\n${c("x: int")}`, "breaking: became required", "safe: optional"],
  [
    `@dataclass\n${c("x: int")}`,
    `@dataclass(frozen=True)\n${c("x: int")}`,
    "breaking: read-only",
    "breaking: no longer hashable",
  ],
  [
    box("def get(self) -> U: ...") + f("(x: Box[Animal])"),
    box("def get(self) -> U: ...") + f("(x: Box[Dog])"),
    "breaking: narrowed",
    "safe: widened",
  ],
  [
    box("item: U") + f("(x: Box[Animal])"),
    box("item: U") + f("(x: Box[Dog])"),
    "breaking: changed",
    "breaking: changed",
  ],
  ["Id: TypeAlias = int", "Id: TypeAlias = int | str", "breaking: alias widened", "breaking: alias narrowed"],
  [f("(x)"), f("(x: int)"), "known: became known", "unknown: became unknown"],
  [f("() -> Incomplete"), f("() -> T"), "known: became known", "unknown: became unknown"],
  [f("(x: list[Any])"), f("(x: list[int])"), "known: better known", "unknown: less known"],
  [f("(x: Incomplete | None)"), f("(x: str | None)"), "known: better known", "unknown: less known"],
  [c("x: Any"), c("x: int"), "known: became known", "unknown: became unknown"],
  ["f: Incomplete", f("()"), "known: as a function", "unknown: was a function"],
];

async function expectVerdict(old: string, now: string, expected: string) {
  const [impact, words] = expected.split(/: (.*)/);
  const changes = await changesOf(old, now);
  expect(IMPACTS.find((each) => changes.some((change) => change.impact === each))).toBe(impact);
  expect(changes.some(({ breaking }) => breaking)).toBe(impact === "breaking");
  expect(changes.map(({ reason }) => reason).join("\n")).toContain(words);
}

test.each(CHANGES)("%j to %j", async (old, now, forward, backward) => {
  await expectVerdict(old, now, forward);
  await expectVerdict(now, old, backward);
});

describe("what moves", () => {
  test("a method that moves to a base class is not removed", async () => {
    const old = `class B: ...\n${inClass("C(B)", "def m(self) -> int: ...")}`;
    const now = `${inClass("B(Generic[T])", "def m(self) -> T: ...")}\nclass C(B[int]): ...`;
    expect((await linesOf(old, now)).filter((line) => /^breaking|C\.m/.test(line))).toEqual([]);
  });

  test("a private base is no part of the interface, but its members are", async () => {
    const now = `${inClass("_B", "def m(self) -> object: ...")}\nclass C(_B): ...`;
    expect(await linesOf(c("def m(self) -> int: ..."), now)).toEqual([
      "breaking m.C.m: the return type widened from `int` to `object`",
    ]);
  });

  test("a class that moves but is re-exported is the same class", async () => {
    const old = { "p/__init__.pyi": "class C: ...\ndef f(x: C) -> list[C]: ..." };
    const now = { "p/__init__.pyi": "from ._c import C as C\ndef f(x: C) -> list[C]: ...", "p/_c.pyi": "class C: ..." };
    expect([await linesOf(old, now), await linesOf(now, old)]).toEqual([[], []]);
  });

  test("a change is listed once, where it is defined", async () => {
    const tree = (text: string) => ({ "p/__init__.pyi": "from .a import *", "p/a.pyi": `${text}\nclass D(C): ...` });
    expect(await linesOf(tree(`${f("()")}\n${c("x: int")}`), tree(`${f("(x=...)")}\n${c("...")}`))).toEqual([
      "breaking p.a.C.x: the attribute was removed",
      "safe p.a.f: parameter `x` is new and optional",
    ]);
  });

  test("a class that is gone still fits its bases", async () => {
    expect(await linesOf(`class _Pup(Dog): ...\n${f("(x: _Pup)")}`, f("(x: Dog)"))).toEqual([
      "safe m.f: parameter `x` widened from `_Pup` to `Dog`",
    ]);
  });

  test("a private class counts once a public signature mentions it", async () => {
    const stub = (member: string) => `${inClass("_R", member)}\n${inClass("_Unused", member)}\n${f("() -> _R")}`;
    expect(await linesOf(stub("x: int"), stub("..."))).toEqual(["breaking m._R.x: the attribute was removed"]);
  });

  test("private names count on request", async () => {
    expect(await linesOf("_x: int", "")).toEqual([]);
    expect(await linesOf("_x: int", "", { includePrivate: true })).toEqual(["breaking m._x: the variable was removed"]);
  });

  test("modules and `__all__`", async () => {
    const old = { "p/__init__.pyi": "__all__ = ['x']\nx: int", "p/a.pyi": "" };
    expect(await linesOf(old, { "p-stubs/__init__.pyi": "__all__ = []\nx: int", "p-stubs/b.pyi": "" })).toEqual([
      "breaking p: `__all__` no longer lists `x`",
      "breaking p.a: the module was removed",
      "safe p.b: the module is new",
    ]);
  });
});
