import { describe, expect, test } from "vitest";
import { MAX_BLOCK_DEPTH, MAX_BRACKET_DEPTH } from "../../src/python/syntax/limits.js";
import { parseModule, PythonSyntaxError } from "../../src/python/syntax/parse.js";
import type { Node } from "../../src/python/syntax/tree.js";
import { walk } from "../../src/python/syntax/walk.js";

const LONG = 100_000;

function count(source: string, kind: Node["kind"]) {
  let found = 0;
  walk(parseModule(source), (node) => {
    if (node.kind === kind) found++;
  });
  return found;
}

const nested = (open: string, close: string, depth: number) => `${open.repeat(depth)}a${close.repeat(depth)}`;
const blocks = (depth: number) =>
  Array.from({ length: depth }, (_, level) => `${" ".repeat(level)}if a:\n`).join("") + `${" ".repeat(depth)}pass`;

describe("length has no limit", () => {
  test.each<[string, string, string, Node["kind"]]>([
    ["a", " + 1", "", "BinOp"],
    ["a", " ** -1", "", "BinOp"],
    ["a", " or 1", "", "Constant"],
    ["a", " < 1", "", "Constant"],
    ["a", ".b()", "", "Call"],
    ["a", " if b else c", "", "IfExp"],
    ["", "not ", "a", "UnaryOp"],
    ["", "-", "a", "UnaryOp"],
    ["", "a = ", "1", "Name"],
    ["[", "1, ", "]", "Constant"],
    ["{", "1: 2,\n", "}", "DictEntry"],
    ["f(", "a=1, ", ")", "Argument"],
    ["[a", " for a in b", "]", "ForClause"],
    ["f'", "{a}", "'", "Name"],
    ["if a: b\n", "elif a: pass\n", "", "Pass"],
    ["", "pass; ", "", "Pass"],
  ])("%j, then %j many times", (head, link, tail, kind) => {
    expect(count(head + link.repeat(LONG) + tail, kind)).toBe(LONG);
  });
});

describe("nesting", () => {
  test("is read up to CPython's limits", () => {
    expect(count(nested("[", "]", MAX_BRACKET_DEPTH), "List")).toBe(MAX_BRACKET_DEPTH);
    expect(count(nested("f(a, k=b or -", ")", MAX_BRACKET_DEPTH), "Call")).toBe(MAX_BRACKET_DEPTH);
    expect(count(blocks(MAX_BLOCK_DEPTH), "If")).toBe(MAX_BLOCK_DEPTH);
    expect(count(nested("lambda: ", "", 600), "Lambda")).toBe(600);
  });

  test.each([
    ["brackets", nested("(", ")", MAX_BRACKET_DEPTH + 1)],
    ["blocks", blocks(MAX_BLOCK_DEPTH + 1)],
    ["f-strings", nested("f'{", "}'", LONG)],
    ["format specs", `f'${nested("{a:", "}", LONG)}'`],
    ["lambdas", nested("lambda: ", "", LONG)],
    ["defaults", nested("lambda a=", ": 0", LONG)],
  ])("of %s is refused beyond them", (_, source) => {
    expect(() => parseModule(source)).toThrow(PythonSyntaxError);
    expect(() => parseModule(source)).toThrow(/nested/);
  });
});
