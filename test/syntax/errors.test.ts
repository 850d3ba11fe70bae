import { describe, expect, test } from "vitest";
import { LineMap } from "../../src/python/syntax/lines.js";
import { parseModule, PythonSyntaxError } from "../../src/python/syntax/parse.js";
import { readWithCPython } from "./cpython.js";

type Rejection = readonly [source: string, line: number, message: string];

const inCase = (pattern: string) => `match x:\n  case ${pattern}: pass`;

const INVALID: readonly Rejection[] = [
  ["1 = 2", 1, "cannot assign to a literal"],
  ["a = f() = 2", 1, "cannot assign to a call"],
  ["(a,\n b + 1) = c", 2, "cannot assign to this expression"],
  ["a = yield = 1", 1, "cannot assign to"],
  ["for f() in a: pass", 1, "cannot assign to a call"],
  ["[a for None in b]", 1, "cannot assign to a literal"],
  ["with a as f(): pass", 1, "cannot assign to a call"],
  ["a, b += 1", 1, "cannot apply `+=` to a tuple"],
  ["[a]: int", 1, "cannot annotate a list"],
  ["a: int = b = c", 1, "unexpected `=`"],
  ["del (a, *b)", 1, "cannot delete a starred expression"],
  ["(a.b := 1)", 1, "unexpected `:=`"],
  ["a.class", 1, "unexpected `class`"],
  ["(*a)", 1, "starred expression is not allowed"],
  ["[*a for a in b]", 1, "starred expression is not allowed"],
  ["{**a for a in b}", 1, "cannot unpack"],
  ["a < not b", 1, "unexpected `not`"],
  ["f(a=1,\n  b)", 2, "positional argument follows a keyword"],
  ["f(**a, *b)", 1, "`*` argument follows"],
  ["f(a for a in b, c)", 1, "its own parentheses"],
  ["class A(a for a in b): pass", 1, "its own parentheses"],
  ["def f(a=1,\n  b): pass", 2, "without a default follows"],
  ["def f(a=1, /, b): pass", 1, "without a default follows"],
  ["def f(*): pass", 1, "bare `*`"],
  ["def f(*, **a): pass", 1, "bare `*`"],
  ["def f(*a, *b): pass", 1, "only once"],
  ["def f(**a, b): pass", 1, "no parameter can follow"],
  ["def f(/, a): pass", 1, "`/` can appear once"],
  ["def f(a: *b): pass", 1, "starred annotation"],
  ["lambda *a=1: 0", 1, "cannot have a default"],
  ["def f[*T: int](): pass", 1, "cannot have a bound"],
  ["def f[T = *a](): pass", 1, "starred default"],
  ['a\nx = "abc\ny = "', 2, "never closed"],
  ["a\nx = '''abc\n\n", 2, "never closed"],
  ['f"{a}', 1, "never closed"],
  ['f"{a!x}"', 1, "conversion"],
  ['f"{}"', 1, "end of the f-string field"],
  ['f"a}"', 1, "must be doubled"],
  ['f"{a:b"', 1, "expected `}`"],
  ['"\\x4"', 1, "malformed `\\x`"],
  ['f"\\u12{a}"', 1, "malformed `\\u`"],
  ['"\\U00110000"', 1, "not a Unicode character"],
  ['b"é"', 1, "only ASCII"],
  ['("a"\n b"b")', 2, "cannot be joined"],
  ['f"a" b"b"', 1, "cannot be joined"],
  ['t"a" "b"', 1, "only to other t-strings"],
  ["1__0", 1, "malformed number"],
  ["1_.0", 1, "malformed number"],
  ["with 1as a: pass", 1, "malformed number"],
  ["a\nb = c€", 2, "U+20AC"],
  ["a = $", 1, "unexpected `$`"],
  ["a\n\0", 2, "null character"],
  ["a\nf(b,\nc", 2, "`(` is never closed"],
  ["(a\n]", 2, "does not match"],
  ["a)", 1, "nothing to close"],
  ["a \\ b", 1, "backslash"],
  ["a = \\\n", 1, "ends after a line continuation"],
  ["a = # c\n1", 1, "unexpected end of line"],
  ["@a\n\n", 1, "unexpected end of file"],
  ["if a:\n    b\n  c", 3, "matches no enclosing block"],
  ["if a:\n\tb\n        c", 3, "mixes tabs and spaces"],
  ["a\n  b", 2, "unexpected indentation"],
  [" a", 1, "unexpected indentation"],
  ["if a:\nb", 2, "expected an indented block"],
  ["if a:\n", 1, "expected an indented block"],
  ["if a: b\nelif: c", 2, "unexpected `:`"],
  ["if a: b\n else: c", 2, "unexpected indentation"],
  ["a\ntry: pass\nb", 2, "needs an `except` or a `finally`"],
  ["try: a\nelse: b\nfinally: c", 2, "needs an `except`"],
  ["try: a\nexcept* A: b\nexcept B: c", 3, "both `except` and `except*`"],
  ["try: a\nexcept A, B as c: d", 2, "need parentheses"],
  ["with a,: pass", 1, "unexpected `:`"],
  ["with (*a, b as c): pass", 1, "cannot be an item"],
  ["a;;", 1, "unexpected `;`"],
  ["import (a)", 1, "unexpected `(`"],
  ["from a import b.c", 1, "unexpected `.`"],
  ["from a import b,", 1, "unexpected end of line"],
  ["assert a, b, c", 1, "unexpected `,`"],
  ["match *a:\n  case 1: pass", 1, "starred expression"],
  [inCase("*a"), 2, "part of a sequence"],
  [inCase("a as _"), 2, "cannot be bound"],
  [inCase("{**a, 1: b}"), 2, "nothing can follow"],
  [inCase("A(b=1, c)"), 2, "positional pattern follows"],
  [inCase("1 + 2"), 2, "imaginary"],
];

const PYTHON_2: readonly Rejection[] = [
  ['a\nprint "b"', 2, "`print` is a function"],
  ["if a: print b, c", 1, "`print` is a function"],
  ["print not a", 1, "`print` is a function"],
  ['exec "a" in b', 1, "`exec` is a function"],
  ["a <> b", 1, "use `!=`"],
  ["a = 0777", 1, "`0o`"],
  ["a = 10L", 1, "cannot end in `L`"],
  ["a = 0xffL", 1, "cannot end in `L`"],
  ["raise A, b", 1, "one exception"],
  ["a = `b`", 1, "backticks"],
  ['a = ur"b"', 1, "not a string prefix"],
  ["def f(a, (b, c)): pass", 1, "cannot be a tuple"],
  ["lambda (a, b): a", 1, "cannot be a tuple"],
];

function rejectionOf(source: string) {
  try {
    parseModule(source);
  } catch (error) {
    if (!(error instanceof PythonSyntaxError)) throw error;
    return { line: new LineMap(source).position(error.offset).line, message: error.message };
  }
  return undefined;
}

describe("invalid Python is rejected on its line", () => {
  test.each(INVALID)("%j", (source, line, message) => {
    expect(rejectionOf(source)).toEqual({ line, message: expect.stringContaining(message) });
    expect(rejectionOf(source)?.message).not.toContain("Python 2");
  });
});

describe("Python 2 is named as such", () => {
  test.each(PYTHON_2)("%j", (source, line, message) => {
    expect(rejectionOf(source)).toEqual({ line, message: expect.stringContaining(message) });
    expect(rejectionOf(source)?.message).toContain("looks like Python 2");
  });
});

test("CPython rejects all of these too", () => {
  const sources = [...INVALID, ...PYTHON_2].map(([source]) => source);
  const readings = readWithCPython(sources);
  expect(sources.filter((_, index) => readings[index]!.error === undefined)).toEqual([]);
});
