import { describe, expect, test } from "vitest";
import { staticOutcome } from "../../src/python/binding/static-conditions.js";
import { parseExpression } from "../../src/python/syntax/parse.js";
import { bind, symbols, uses } from "./support.js";

test.each([
  ["sys.version_info >= (3, 10)", true],
  ["sys.version_info > (3, 10)", true],
  ["sys.version_info >= (3, 10, 2)", true],
  ["sys.version_info < (3,)", false],
  ["sys.version_info[:2] > (3, 10)", false],
  ["sys.version_info[:2] == (3, 10)", true],
  ["sys.version_info[0] == 2", false],
  ["sys.version_info.minor < 11", true],
  ["(3, 8) <= sys.version_info < (3, 10)", false],
  ["sys.version_info >= MINIMUM", undefined],
  ["sys.platform != 'win32'", true],
  ["sys.platform in ('darwin', 'win32')", false],
  ["sys.platform.startswith(('aix', 'lin'))", true],
  ["os.name == 'nt'", false],
  ["not t.TYPE_CHECKING", false],
  ["compat.typing.TYPE_CHECKING", true],
  ["TYPE_CHECKING or flag", true],
  ["TYPE_CHECKING and flag", undefined],
  ["flag and sys.platform == 'win32'", false],
  ["''", false],
  ["None", false],
])("on 3.10 and Linux, %s is %s", (source, outcome) => {
  expect(staticOutcome(parseExpression(source), { version: [3, 10], platform: "linux" })).toBe(outcome);
});

describe("a platform test", () => {
  const source = `
    if sys.platform == "win32":
        def f(a): use(a)
        only_windows = 1
    else:
        def f(b): use(b)`;

  test("rules a library's other branch out", () => {
    expect(symbols(source, { role: "library" })).toEqual(["module: f@5", "function: b@5"]);
    expect(uses(source, { role: "library", platform: "win32" })).toEqual(["line 2", "unreachable"]);
  });

  test("leaves both branches of the program reachable, and prefers the target's declarations", () => {
    expect(symbols(source)).toEqual(["module: f@5 only_windows@3", "function: a@2", "function: b@5"]);
    expect(symbols(source, { platform: "win32" })[0]).toBe("module: f@2 only_windows@3");
    expect(uses(source)).toEqual(["line 2", "line 5"]);
  });

  test("chooses among star imports", () => {
    const { starImports } = bind("if os.name == 'nt':\n  from a import *\nelse:\n  from b import *");
    expect(starImports.map(({ module }) => module)).toEqual(["b"]);
  });
});

test("a chain of version tests keeps one declaration, and those outside it", () => {
  const source = "x = 0\nif sys.version_info >= (3, 12): x = 1\nelif sys.version_info >= (3, 9): x = 2\nelse: x = 3";
  const linesOn = (pythonVersion: string) => symbols(source, { pythonVersion })[0];
  expect(["3.8", "3.10", "3.13"].map(linesOn)).toEqual(["module: x@1,4", "module: x@1,3", "module: x@1,2"]);
});

describe("a name that holds the version", () => {
  const linesOfX = (above: string, below = "") =>
    /x@\S+/.exec(symbols(`${above}\nif v >= (3, 0): x = 1\nelse: x = 2\n${below}`)[0]!)?.[0];

  test("is followed to its one assignment above the test", () => {
    expect(linesOfX("v = sys.version_info")).toBe("x@2");
    expect(linesOfX("v: tuple = sys.version_info")).toBe("x@2");
    expect(linesOfX("v = sys.version_info", "v = None")).toBe("x@2");
  });

  test.each(["if legacy: v = (2, 7)", "from settings import v", "def pretend(): global v; v = (2, 7)"])(
    "is not followed after `%s`",
    (rebinding) => {
      expect(linesOfX(`v = sys.version_info\n${rebinding}`)).toBe("x@3,4");
    },
  );
});

test("TYPE_CHECKING is true in the program too", () => {
  expect(symbols("if TYPE_CHECKING: from a import A\nelse: A = B = object")).toEqual(["module: A@1"]);
});
