// What the comparison with the local CPython cannot show.

import { describe, expect, test } from "vitest";
import { docstringOf } from "../../src/python/syntax/docstring.js";
import { LineMap } from "../../src/python/syntax/lines.js";
import { parseExpression, parseModule } from "../../src/python/syntax/parse.js";
import type { Node } from "../../src/python/syntax/tree.js";
import { walk } from "../../src/python/syntax/walk.js";

function textsOf(source: string, kind: Node["kind"]) {
  const texts: string[] = [];
  walk(parseModule(source), (node) => {
    if (node.kind === kind) texts.push(source.slice(node.start, node.end));
  });
  return texts;
}

describe("parseModule", () => {
  test("reads the t-strings and bare exception lists of Python 3.14", () => {
    expect(parseExpression('t"a{b:{c}}" Rt"\\{d}"')).toMatchObject({
      kind: "FormatString",
      template: true,
      values: [{ id: "b" }, { id: "c" }, { id: "d" }],
    });
    expect(parseModule("try: pass\nexcept A, B, C: pass").body).toMatchObject([
      { handlers: [{ type: { kind: "Tuple", items: [{ id: "A" }, { id: "B" }, { id: "C" }] }, name: undefined }] },
    ]);
  });

  test("reads type parameters and aliases", () => {
    expect(parseModule("type A[T: int = bool, *Ts = *a, **P] = T").body).toMatchObject([
      {
        kind: "TypeAlias",
        name: { id: "A" },
        typeParameters: [
          { form: "TypeVar", name: { text: "T" }, bound: { id: "int" }, default: { id: "bool" } },
          { form: "TypeVarTuple", name: { text: "Ts" }, default: { kind: "Starred" } },
          { form: "ParamSpec", name: { text: "P" } },
        ],
      },
    ]);
  });

  test.each(["x = 1", "import a", "# c\nx = 1", "def f(): pass", '"doc"', "\nx = 1"])(
    "passes over a byte order mark before %j",
    (source) => {
      const { kind, start, end } = parseModule(source).body[0]!;
      expect(parseModule(`\ufeff${source}`).body).toMatchObject([{ kind, start: start + 1, end: end + 1 }]);
    },
  );

  test("gives spans to the nodes that have none in CPython", () => {
    expect(textsOf("def f(a: int = (1), /, *b, **c): pass", "Parameter")).toEqual(["a: int = (1)", "*b", "**c"]);
    expect(textsOf("{(a): b, **c}", "DictEntry")).toEqual(["(a): b", "**c"]);
    expect(textsOf("[a for a in b if c for d in e]", "ForClause")).toEqual(["for a in b if c", "for d in e"]);
    expect(textsOf("with (a as b, c): pass", "WithItem")).toEqual(["a as b", "c"]);
    expect(textsOf("match a:\n  case b: c # d\n", "MatchCase")).toEqual(["case b: c"]);
  });

  test("says where the parameter list ends", () => {
    const head = "def f(a=(1), # )\n)";
    expect(parseModule(`${head} : pass`).body).toMatchObject([{ parametersEnd: head.length }]);
  });

  test("collects each comment once, in order", () => {
    const source = "#a\r\nx = ( # b\n '#') # c\n  # d\nf'{y # e\n}#'#f";
    const { comments } = parseModule(source);
    expect(comments.map(({ text }) => text)).toEqual(["#a", "# b", "# c", "# d", "# e", "#f"]);
    expect(comments.map(({ start, end }) => source.slice(start, end))).toEqual(comments.map(({ text }) => text));
  });
});

describe("parseExpression", () => {
  test("tolerates white space and line breaks, and keeps offsets", () => {
    expect(parseExpression("\n  int |\n None # c\n ")).toMatchObject({ kind: "BinOp", start: 3, end: 14 });
    expect(parseExpression("*Ts")).toMatchObject({ kind: "Starred" });
  });

  test.each(["", " ", "a b", "a\nb", "a; b", "a;", "a = 1", "pass", "a) + (b", "list[", "if a: b"])(
    "gives nothing for %j",
    (text) => expect(parseExpression(text)).toBeUndefined(),
  );
});

test("walk is pre-order, follows the source and can skip children", () => {
  const seen: string[] = [];
  walk(parseExpression("a if f(b) else [c, d]")!, (node) => {
    seen.push(node.kind === "Name" ? node.id : node.kind);
    return node.kind !== "Call";
  });
  expect(seen).toEqual(["IfExp", "a", "Call", "List", "c", "d"]);
});

test("a docstring is a text constant that comes first", () => {
  const sources = ['"a\\tb" "c"\nx', 'x\n"a"', 'b"a"', 'f"a"', ""];
  expect(sources.map((source) => docstringOf(parseModule(source).body))).toEqual([
    "a\tbc",
    ...Array(4).fill(undefined),
  ]);
});

test("LineMap knows three line ends and counts code points", () => {
  const text = "a\nb\r\n😀c\r\u2028\fd";
  const lines = new LineMap(text);
  expect([0, 1, 2, text.indexOf("c"), text.length].map((offset) => lines.position(offset))).toEqual([
    { line: 1, column: 1 },
    { line: 1, column: 2 },
    { line: 2, column: 1 },
    { line: 3, column: 2 },
    { line: 4, column: 4 },
  ]);
  expect([1, 2, 3, 4, 5].map((line) => lines.lineText(line))).toEqual(["a", "b", "😀c", "\u2028\fd", ""]);
  expect([1, 3, 9].map((line) => lines.lineStart(line))).toEqual([0, 5, text.length]);
});
