import { expect, test } from "vitest";
import { parseModule } from "../../src/python/syntax/parse.js";
import type { Assign, FunctionDef } from "../../src/python/syntax/tree.js";
import { typeCommentOfAssignment, typeCommentOfFunction } from "../../src/python/syntax/type-comments.js";
import { typeText, typeTexts } from "./type-text.js";

test.each([
  ["def f(a, b):  # type: (int, Dict[str, int]) -> bool\n  pass", { a: "int", b: "Dict[str, int]", return: "bool" }],
  ["def f(self, *a, **k):\n  # type: (*int, **str) -> None  # noqa\n  pass", { a: "int", k: "str", return: "None" }],
  ["def f(a,  # type: int\n  b=1  # type: str\n):\n  # type: (...) -> A\n  pass", { a: "int", b: "str", return: "A" }],
  ["def f(a,  # type: int\n  b):\n  pass", { a: "int" }],
  ["def f(a, b, c):\n  # type: (int) -> str\n  pass", { return: "str" }],
  ["def f(a):  # type: ignore[misc]\n  pass", undefined],
  ["def f(a):\n  # type: the usual one\n  pass", undefined],
  ["def f(a):\n  def g(b):\n    # type: (int) -> int\n    pass", undefined],
])("the signature in %j", (text, expected) => {
  const module = parseModule(text);
  const found = typeCommentOfFunction(module, text, module.body[0] as FunctionDef);
  expect(found && { ...typeTexts(found.parameters), return: typeText(found.returns) }).toEqual(expected);
});

test.each([
  ["x = []  # type: List[int]  # why", "List[int]"],
  ["x = (\n  1\n)  # type: int", "int"],
  ["x, y = f()  # type: int, str", "int, str"],
  ["x = 1  # type: ignore", undefined],
  ["x = 1\n# type: int", undefined],
  ["x = 1; y = 2  # type: int", undefined],
])("the assignment in %j", (text, expected) => {
  const module = parseModule(text);
  expect(typeText(typeCommentOfAssignment(module, text, module.body[0] as Assign))).toBe(expected);
});
