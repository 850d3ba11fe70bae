import { describe, expect, it } from "vitest";
import { rewriteAndRun, rewriteWith } from "../rewriting/harness.js";

const F = "def f(x): pass\n";
const FUTURE = "from __future__ import annotations\n";

function annotated(type: string, others: Record<string, string>, pythonVersion = "3.10", source = F) {
  return rewriteWith({ "main.py": source, ...others }, { "f.x": type }, { pythonVersion }).main;
}

describe("the project's habits", () => {
  const old = { "other.py": "from typing import List, Optional\ndef g(a: Optional[List[int]]): pass\n" };
  const upgrades = { "ruff.toml": 'lint.select = ["UP"]' };

  it("keep Optional and List, unless the linter forbids them", () => {
    expect(annotated("list[int] | None", old)).toContain("x: Optional[List[int]]");
    expect(annotated("list[int] | None", { ...old, ...upgrades })).toContain("x: list[int] | None");
  });

  it("import typing whole", () => {
    expect(annotated("list", { "other.py": "import typing as t\n" })).toBe(
      "import typing as t\n\n\ndef f(x: list[t.Any]): pass\n",
    );
  });

  it("postpone annotations, and then allow the newer spelling", () => {
    expect(annotated("int | None", { "other.py": FUTURE + F, ...upgrades }, "3.8")).toBe(
      `${FUTURE}\n\ndef f(x: int | None): pass\n`,
    );
    expect(annotated("int", { "other.py": FUTURE + F, "a.py": F, "b.py": F })).not.toContain(FUTURE);
  });

  it("postpone where the settings require it, if that is safe", () => {
    const required = { "ruff.toml": `lint.isort.required-imports = ["${FUTURE.trim()}"]` };
    expect(annotated("int", required, "3.10", `from __future__ import division\n${F}`)).toContain(
      "import annotations, division\n",
    );
    expect(annotated("int", required, "3.10", `${F}def g(a: print("seen")): pass\n`)).not.toContain(FUTURE);
  });

  it("choose the quotes", () => {
    expect(annotated("queue.Queue['a']", { "other.py": "print('a', 'b', 'c')\n" })).toContain(
      `x: 'Queue[Literal["a"]]'`,
    );
  });
});

describe("aliases", () => {
  it.each([
    ["Row = dict[str, int]\n", "list[dict[str, int]] | None", "list[Row] | None"],
    ["Key = int | str\n", "str | int | None", "Key | None"],
    ["from typing import TypeAlias\nRow: TypeAlias = 'list[int]'\n", "list[int] | None", '"Row | None"'],
    ["Row = list[int]\nColumn = list[int]\n", "list[int]", "list[int]"],
    ["from typing import Annotated\nRow = Annotated[list[int], 1]\n", "list[int]", "list[int]"],
  ])("after %j write %s as %s", (opening, type, text) => {
    expect(rewriteAndRun(opening + F, { "f.x": type }).main).toContain(`x: ${text})`);
  });

  it("come from a module that is imported anyway", () => {
    const others = { "rows.py": "Row = dict[str, int]\ndef read(): pass\n" };
    expect(annotated("dict[str, int]", others, "3.10", `from rows import read\n${F}`)).toBe(
      "from rows import Row, read\ndef f(x: Row): pass\n",
    );
  });
});

describe("a type that is too long to read", () => {
  it("loses its innermost arguments first", () => {
    const type = "dict[str, list[Fixed[dict[bytes, complex], frozenset[bytearray], memoryview, float]]]";
    expect(annotated(type.replace("memoryview", "list[int]"), {})).toContain(
      "dict[str, list[tuple[Any, frozenset[bytearray], list[int], float]]]",
    );
  });

  it("becomes the base of its classes", () => {
    const type = "ZeroDivisionError | FloatingPointError | OverflowError | UnicodeDecodeError | None";
    expect(annotated(type, {})).toContain("x: Exception | None");
  });
});

describe("a type variable", () => {
  it.each([
    ["dict[T, U]", "dict[U, T]", "x: dict[_KT, _VT]"],
    ["B[Callable[Any, Any]]", "B", "x: _F"],
  ])("in %s is named for its part", (parameter, result, text) => {
    expect(rewriteWith(F, { "f.x": parameter, "f.return": result }).main).toContain(text);
  });

  it("is the module's own where that has the same bound", () => {
    const source = `from typing import TypeVar\nN = TypeVar("N", bound=int)\n${F}`;
    expect(rewriteWith(source, { "f.x": "B[int]", "f.return": "B" }).main).toContain("def f(x: N) -> N:");
  });
});
