import { expect, it } from "vitest";
import type { Files } from "../harness.js";
import { rewriteAndRun } from "../rewriting/harness.js";

const METHOD = "class A:\n    def f(self): pass\n";

function written(type: string, files: Files = {}, opening = "") {
  const all = { "main.py": opening + METHOD, ...files };
  const { main } = rewriteAndRun(all, { "A.f.return": type }, { pythonVersion: undefined });
  return /def f\(self\) -> (.*): pass/.exec(main)?.[1];
}

it.each([
  ["int", "int"],
  ["str | None", '"str | None"'],
  ["list[int]", '"list[int]"'],
  ["typing.Iterable[int]", '"Iterable[int]"'],
  ["Callable[[int], str]", '"Callable[[int], str]"'],
  ["Self[main.A]", '"Self"'],
])("writes %s as %s where the version is only assumed", (type, text) => {
  expect(written(type)).toBe(text);
});

const MATCH = "match 1:\n    case _: pass\n";

it.each([
  [MATCH, "list[int] | None"],
  ["import recent\n", "list[int] | None"],
  ["def g(x: int | None): pass\n", "list[int] | None"],
  ["try:\n    import recent\nexcept SyntaxError: pass\n", '"list[int] | None"'],
  ["def g():\n    x: int | None = 1\n", '"list[int] | None"'],
  ["x: list[int] = []\n", '"list[int] | None"'],
])("after %j writes %s", (opening, text) => {
  expect(written("list[int] | None", { "recent.py": MATCH }, opening)).toBe(text);
});

it("subscripts a built-in class where the module already does", () => {
  expect(written("list[int]", {}, "x: dict[str, int] = {}\n")).toBe("list[int]");
});

it("imports nothing at run time that a supported Python lacks", () => {
  expect(written("'a'", { "setup.cfg": "[options]\npython_requires = >=3.7" })).toBe(`"Literal['a']"`);
  expect(written("Self[main.A]", { ".python-version": "3.13" })).toBe('"Self"');
});
