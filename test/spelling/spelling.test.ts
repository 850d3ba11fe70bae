import { describe, expect, it } from "vitest";
import { py } from "../harness.js";
import { rewriteWith, rewriteAndRun } from "../rewriting/harness.js";

function spelled(type: string, pythonVersion = "3.10") {
  const { main } = rewriteAndRun("def f(): pass\n", { "f.return": type }, { pythonVersion });
  return /def f\(\)(?: -> (.*))?: pass/.exec(main)![1];
}

describe("spelling for the target version", () => {
  it.each([
    ["list[int] | None", "3.8", "Optional[List[int]]"],
    ["list[int] | None", "3.9", "Optional[list[int]]"],
    ["list[int] | None", "3.10", "list[int] | None"],
    ["int | str | None", "3.9", "Union[int, str, None]"],
    ["collections.deque[int]", "3.8", "Deque[int]"],
    ["type[int]", "3.8", "Type[int]"],
    ["Fixed[int, str]", "3.8", "Tuple[int, str]"],
    ["tuple[int]", "3.10", "tuple[int, ...]"],
    ["Fixed[()]", "3.10", "tuple[()]"],
    ["dict", "3.10", "dict[Any, Any]"],
    ["typing.Generator[int, None, None]", "3.13", "Generator[int, None, None]"],
    ["Callable[[int, str], None] | None", "3.10", "Callable[[int, str], None] | None"],
    ["Callable[Any, int]", "3.9", "Callable[..., int]"],
    ["'r' | 'w' | None", "3.10", 'Literal["r", "w"] | None'],
    ["'it\"s'", "3.10", "str"],
    ["Never", "3.10", "NoReturn"],
    ["slice", "3.10", "slice"],
    ["_collections_abc.dict_values[str, int]", "3.10", "ValuesView[int]"],
    ["enumerate[str]", "3.10", '"enumerate[str]"'],
    ["queue.Queue['a']", "3.10", "\"Queue[Literal['a']]\""],
  ])("%s on %s is %s", (type, version, expected) => {
    expect(spelled(type, version)).toBe(expected);
  });
});

describe("public import paths", () => {
  it.each([
    ["typing.Iterable[int]", "3.10", "from collections.abc import Iterable"],
    ["typing.Iterable[int]", "3.8", "from typing import Iterable"],
    ["typing.AbstractSet[int]", "3.10", "from typing import AbstractSet"],
    ["_io.BytesIO", "3.10", "from io import BytesIO"],
    ["re.Pattern[str]", "3.10", "from re import Pattern"],
    ["os.PathLike[str]", "3.10", "from os import PathLike"],
    ["asyncio.locks.Lock", "3.10", "    from asyncio import Lock"],
    ["concurrent.futures._base.Future[int]", "3.10", "    from concurrent.futures import Future"],
    ["_typeshed.SupportsWrite[str]", "3.10", "    from _typeshed import SupportsWrite"],
  ])("%s on %s", (type, pythonVersion, line) => {
    const { main } = rewriteAndRun("def f(): pass\n", { "f.return": type }, { pythonVersion });
    expect(main.split("\n")).toContain(line);
  });

  it.each(["list[argparse._SubParsersAction] | typing.Sized", "function"])("leaves out %s, and its imports", (type) => {
    const { main, tally } = rewriteWith("def f(): pass\n", { "f.return": type });
    expect(main).toBe("def f(): pass\n");
    expect(tally).toMatchObject({ added: 0, unnameable: 1 });
  });
});

describe("Self", () => {
  const source = py`
    class Box:
        def copy(self): pass
        @staticmethod
        def empty(): pass
  `;
  const wanted = { "Box.copy.return": "Self[main.Box]", "Box.empty.return": "Self[main.Box]" };

  it("comes from typing from 3.11 on, and is the class in a static method", () => {
    const { main } = rewriteWith(source, wanted, { pythonVersion: "3.11" });
    expect(main).toContain("from typing import Self\n");
    expect(main).toContain("def copy(self) -> Self:");
    expect(main).toContain('def empty() -> "Box":');
  });

  it("adds no run-time dependency before that", () => {
    const { main } = rewriteAndRun(source, wanted);
    expect(main).toContain("if TYPE_CHECKING:\n    from typing_extensions import Self\n");
    expect(main).toContain('def copy(self) -> "Self":');
  });
});

describe("type variables", () => {
  it("are declared once and shared by functions", () => {
    const source = "def first(xs): pass\ndef swap(a, b): pass\n";
    const wanted = {
      "first.xs": "list[T]",
      "first.return": "T",
      "swap.a": "T",
      "swap.b": "U",
      "swap.return": "Fixed[U, T]",
    };
    expect(rewriteAndRun(source, wanted).main).toBe(py`
      from typing import TypeVar

      _T = TypeVar("_T")
      _T2 = TypeVar("_T2")


      def first(xs: list[_T]) -> _T: pass
      def swap(a: _T, b: _T2) -> tuple[_T2, _T]: pass
    `);
  });

  it("keep their bounds and constraints", () => {
    const source = "def f(x): pass\ndef g(x): pass\nclass Node: pass\n";
    const wanted = { "f.x": "B[main.Node]", "f.return": "B", "g.x": "C[str, bytes]", "g.return": "C" };
    const { main } = rewriteAndRun(source, wanted);
    expect(main).toContain('_NodeT = TypeVar("_NodeT", bound="Node")\n_AnyStr = TypeVar("_AnyStr", str, bytes)\n');
  });

  it("reuse the module's own, except where a class has given it a meaning", () => {
    const source = py`
      from typing import Generic, TypeVar
      V = TypeVar("V")
      def same(x): pass
      class Box(Generic[V]):
          def echo(self, x): pass
    `;
    const { main } = rewriteAndRun(source, {
      "same.x": "T",
      "same.return": "T",
      "Box.echo.x": "T",
      "Box.echo.return": "T",
    });
    expect(main).toContain("def same(x: V) -> V:");
    expect(main).toContain("def echo(self, x: _T) -> _T:");
  });

  it("are not written where they link nothing", () => {
    const source = "class A:\n    def put(self, x, xs):\n        self.x = x\n";
    const { main } = rewriteWith(source, { "A.put.x": "T", "A.put.xs": "list[U]", "A.put.return": "None" });
    expect(main).toContain("def put(self, x, xs: list[Any]) -> None:");
    expect(main).not.toContain("TypeVar");
  });

  const decorator = "def logged(f):\n    def wrapper(*args, **kwargs): pass\n    return wrapper\n";
  const decoratorTypes = {
    "logged.f": "Callable[P, T]",
    "logged.return": "Callable[P, T]",
    "logged.wrapper.args": "P",
    "logged.wrapper.kwargs": "P",
    "logged.wrapper.return": "T",
  };

  it("include parameter specifications", () => {
    const { main } = rewriteAndRun(`${decorator}logged(print)\n`, decoratorTypes);
    expect(main).toContain('_P = ParamSpec("_P")');
    expect(main).toContain("def logged(f: Callable[_P, _T]) -> Callable[_P, _T]:");
    expect(main).toContain("def wrapper(*args: _P.args, **kwargs: _P.kwargs) -> _T:");
  });

  it("keep a parameter specification from running before 3.10", () => {
    const { main } = rewriteAndRun(`${decorator}logged(print)\n`, decoratorTypes, { pythonVersion: "3.9" });
    expect(main).toContain('    from typing_extensions import ParamSpec\n\n    _P = ParamSpec("_P")\n');
    expect(main).toContain('def wrapper(*args: "_P.args", **kwargs: "_P.kwargs") -> _T:');
  });
});
