import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { py } from "../harness.js";
import { rewriteWith } from "./harness.js";

const NARROW = { "ruff.toml": "line-length = 40" };

function wrapped(source: string, wanted: Record<string, string>, settings: Record<string, string> = NARROW) {
  return rewriteWith({ "main.py": source, ...settings }, wanted).main;
}

function all(type: string, ...names: string[]) {
  return Object.fromEntries(names.map((name) => [`f.${name}`, type]));
}

describe("a signature that outgrows its line", () => {
  it.each([
    ["def f(first, second):", all("int", "first", "second", "return"), "def f(first: int, second: int) -> int:"],
    [
      "def f(first, second):",
      all("float", "first", "second", "return"),
      "def f(\n    first: float, second: float\n) -> float:",
    ],
    [
      "def f(first, /, *, second=(1, 2)):",
      all("list[int]", "first", "second"),
      "def f(\n    first: list[int],\n    /,\n    *,\n    second: list[int] = (1, 2),\n):",
    ],
    [
      "def f(only):",
      all("dict[str, int]", "only", "return"),
      "def f(\n    only: dict[str, int],\n) -> dict[str, int]:",
    ],
    [
      "def f():",
      all("dict[str, dict[str, list[int]]]", "return"),
      "def f() -> (\n    dict[str, dict[str, list[int]]]\n):",
    ],
    [
      "def f(a):",
      all("dict[str, dict[bytes, list[complex]]]", "return"),
      "def f(\n    a,\n) -> dict[\n    str, dict[bytes, list[complex]]\n]:",
    ],
    [
      "def f(first, second,\n      third):",
      all("list[float]", "first", "second"),
      "def f(first: list[float],\n      second: list[float],\n      third):",
    ],
  ])("is wrapped from %j", (before, wanted, after) => {
    expect(wrapped(`${before}\n    pass\n`, wanted)).toBe(`${after}\n    pass\n`);
  });

  it("keeps tabs and line ends", () => {
    expect(wrapped("def f(first, second):\r\n\tpass\r\n", all("float", "first", "second", "return"))).toBe(
      "def f(\r\n\tfirst: float, second: float\r\n) -> float:\r\n\tpass\r\n",
    );
  });

  it.each([
    ["# noqa: C901", "def f(  # noqa: C901\n    first: float, second: float\n) -> float:  # noqa: C901"],
    [
      "# noqa: N803",
      "def f(\n    first: float,  # noqa: N803\n    second: float,  # noqa: N803\n) -> float:  # noqa: N803",
    ],
    ["# why", "def f(\n    first: float, second: float\n) -> float:  # why"],
  ])("keeps %s over what it covered", (comment, after) => {
    const source = `def f(first, second):  ${comment}\n    pass\n`;
    expect(wrapped(source, all("float", "first", "second", "return"))).toBe(`${after}\n    pass\n`);
  });

  it("comes out the same whether it is annotated at once or in two passes", () => {
    const slot = fc.record({
      length: fc.integer({ min: 1, max: 9 }),
      type: fc.constantFrom("int", "list[str]", "bytes | None"),
      isLate: fc.boolean(),
    });
    const property = fc.property(fc.array(slot, { minLength: 1, maxLength: 4 }), (slots) => {
      const named = slots.map((each, index) => ({
        ...each,
        name: index === 0 ? "return" : "abcd"[index]!.repeat(each.length),
      }));
      const source = `def f(${["self", ...named.slice(1).map(({ name }) => name)].join(", ")}):\n    pass\n`;
      const wanted = (chosen: typeof named) => Object.fromEntries(chosen.map(({ name, type }) => [`f.${name}`, type]));
      const atOnce = wrapped(source, wanted(named));
      expect(wrapped(wrapped(source, wanted(named.filter(({ isLate }) => !isLate))), wanted(named))).toBe(atOnce);
    });
    fc.assert(property, { seed: 18, numRuns: 25 });
  });
});

describe("an assignment that outgrows its line", () => {
  const type = { totals: "dict[str, list[float]]" };

  it.each([
    ["totals = dict(a=1, b=2)", "totals: dict[str, list[float]] = dict(\n    a=1, b=2\n)"],
    ["totals = {1: 2, 3: 4}", "totals: dict[str, list[float]] = {\n    1: 2,\n    3: 4,\n}"],
    ["totals = given or others", "totals: dict[str, list[float]] = (\n    given or others\n)"],
    ["totals = given  # why", "totals: dict[str, list[float]] = (\n    given  # why\n)"],
  ])("is wrapped from %j", (before, after) => {
    expect(wrapped(`${before}\n`, type)).toBe(`${after}\n`);
  });

  it("is wrapped as its own formatter does, where the two differ", () => {
    const wanted = { totals: "dict[bytes, list[complex]]" };
    expect(wrapped("totals = {}  # a\n", wanted)).toBe("totals: dict[\n    bytes, list[complex]\n] = {}  # a\n");
    expect(wrapped("totals = {}  # a\n", wanted, { "pyproject.toml": "[tool.black]\nline-length = 40" })).toBe(
      "totals: dict[bytes, list[complex]] = (\n    {}\n)  # a\n",
    );
  });

  it("gets a simpler type, or none, where it cannot be wrapped", () => {
    expect(wrapped("totals = compute(\n    1,\n)\n", type)).toContain("totals: dict[str, Any] = compute(\n");
    const files = { "main.py": "totals = compute_all_of_the_totals(\n    1,\n)\n", ...NARROW };
    expect(rewriteWith(files, type).tally).toMatchObject({
      added: 0,
      unnameable: 0,
      leftAlone: { "no room on the line": 1 },
    });
  });
});

describe("the line length", () => {
  const source = `def f(${"a".repeat(35)}, ${"b".repeat(35)}):\n    pass\n`;
  const wanted = all("list[int]", "return");

  it.each([
    [{}, true],
    [{ "pyproject.toml": "[tool.black]\nline-length = 100" }, false],
    [{ ".flake8": "[flake8]\nmax-line-length = 100" }, false],
    [{ ".flake8": "[flake8]\nmax-line-length = 100", ".pre-commit-config.yaml": "- id: black" }, true],
    [{ ".ruff.toml": 'extend = "base.toml"', "base.toml": "line-length = 100" }, false],
  ])("comes from %j", (settings, isWrapped) => {
    expect(wrapped(source, wanted, settings).startsWith("def f(\n")).toBe(isWrapped);
  });

  it("is otherwise judged from the file, like the way to wrap", () => {
    expect(wrapped(`${source}print(${"1, ".repeat(30)}1)\n`, wanted, {})).toMatch(/^def f\(a+, b+\) ->/);
    const aligned = py`
      def g(a,
            b): pass
    `;
    expect(wrapped(source + aligned, wanted, {})).toMatch(/^def f\(a+,\n {6}b+\) ->/);
  });
});
