import { describe, expect, test } from "vitest";
import type { FlowNode } from "../../src/python/binding/model.js";
import { bind, uses } from "./support.js";

function fallsOffTheEnd(body: string): boolean {
  const bound = bind(`def f(x):\n${body.replace(/^/gm, "  ")}`);
  return bound.scope.children[0]?.end.kind !== "unreachable";
}

describe("conditions", () => {
  test("each branch knows the tests that led to it", () => {
    expect(uses("x = 0\nif a: use(x)\nelif b: x = 1\nelse: use(x)\nuse(x)")).toEqual([
      "line 1, a",
      "line 1, not a, not b",
      "line 1, a | line 1, not a, not b | line 3",
    ]);
  });

  test("not, and and or are taken apart", () => {
    expect(uses("if not (a or b) and c: use(x)\nelse: use(x)")).toEqual([
      "start, not a, not b, c",
      "start, a | start, not a, b | start, not a, not b, not c",
    ]);
  });

  test.each([
    ["y = a and use(x)", "start, a"],
    ["y = [a or b or use(x)]", "start, not a, not b"],
    ["y = use(x) if a else 0", "start, a"],
    ["y = 0 if a else 1 if b else use(x)", "start, not a, not b"],
    ["y = [use(x) for x in xs if x if b]", "line 1, x, b"],
    ["assert a\nuse(x)", "start, a"],
    ["assert a, use(x)", "start, not a"],
    ["assert False\nuse(x)", "unreachable"],
    ["if a and (x := f()): use(x)", "line 1, x := f()"],
    ["stop()\nuse(x)", "start, stop()"],
  ])("%j", (source, expected) => {
    expect(uses(source)).toEqual([expected]);
  });
});

describe("assignments", () => {
  test("the value is read before the target is bound", () => {
    expect(uses("x = 0\nx = use(x)\nuse(x)")).toEqual(["line 1", "line 2"]);
  });

  test("paths are followed, and a bare annotation assigns nothing", () => {
    expect(uses("a.b = 0\na['k'], *c = d\na.b: int\nuse(a.b)\nuse(a['k'])\ndel a.b\nuse(a.b)")).toEqual([
      "line 1",
      "line 2",
      "deleted 6",
    ]);
  });

  test("an augmented target is read, then assigned", () => {
    const bound = bind("x = 0\nx += 1");
    const statement = bound.source.tree.body[1];
    const target = statement?.kind === "AugAssign" ? statement.target : undefined;
    expect(target && bound.flowAt.get(target)).toMatchObject({ kind: "assignment", node: { start: 0 } });
    expect(bound.scope.end.kind === "assignment" && bound.scope.end.node).toBe(target);
  });

  test("an assignment has the symbol of its first name, even one that is bound further down", () => {
    const { scope } = bind("def f():\n  unknown.a = 0\n  later.a = 0\nlater = g()");
    const end = scope.children[0]?.end;
    expect(end?.kind === "assignment" && end.symbol).toBe(scope.symbols.get("later"));
    expect(end?.kind === "assignment" && end.antecedent).toMatchObject({ key: "unknown.a", symbol: undefined });
  });

  test("a function starts afresh with its parameters, and a class continues the flow around it", () => {
    const source = "x = 0\ndef f(p=use(x)):\n  use(p)\n  use(x)\nclass C:\n  use(x)";
    expect(uses(source)).toEqual(["line 1", "line 2", "start", "line 1"]);
  });

  test("a function's start leads to the flow at its definition", () => {
    const start = bind("if a:\n  g = lambda: 0").scope.children[0]?.end;
    expect(start?.kind === "start" && start.definedAt).toMatchObject({ kind: "condition", outcome: true });
  });
});

describe("loops", () => {
  test("the body sees the previous round", () => {
    expect(uses("x = 0\nfor i in xs:\n  use(x)\n  x = 1\nuse(x)")).toEqual(["line 1 | line 4", "line 1 | line 4"]);
  });

  test("break skips the else block, and continue goes to the head", () => {
    const source = `
      x = 0
      while a:
          x = 1
          if b: break
          if c: continue
          x = 2
      else:
          use(x)
          x = 3
      use(x)`;
    expect(uses(source)).toEqual(["line 1, not a | line 3, not b, c, not a | line 6, not a", "line 3, b | line 9"]);
  });

  test("while True ends only by break", () => {
    expect(uses("x = 0\nwhile True:\n  x = 1\n  if a: break\nuse(x)")).toEqual(["line 3, a"]);
    expect(uses("while 1: pass\nuse(x)")).toEqual(["unreachable"]);
  });

  test("a comprehension may run no round", () => {
    expect(uses("y = 0\n[(y := b) for a in xs for b in a]\nuse(y)")).toEqual(["line 1 | line 2"]);
  });
});

describe("exceptions", () => {
  test("a handler is reached from the start and after each assignment, but not from else", () => {
    const source = "x = 0\ntry:\n  x = 1\n  x = 2\nexcept E:\n  use(x)\nelse:\n  use(x)\n  x = 3";
    expect(uses(source)).toEqual(["line 1 | line 3 | line 4", "line 4"]);
  });

  test("an outer handler sees the assignments of an inner try", () => {
    const source = "try:\n  try: x = 1\n  except A: x = 2\nexcept B: use(x)";
    expect(uses(source)).toEqual(["line 2 | line 3 | start"]);
  });

  test("the exception's name ends with its handler", () => {
    expect(uses("try: pass\nexcept E as e: use(e)\nuse(e)")).toEqual(["line 2", "deleted 2 | start"]);
  });

  test("one except* clause may follow another", () => {
    expect(uses("try: pass\nexcept* A: x = 1\nexcept* B: use(x)")).toEqual(["line 2 | start"]);
  });

  test("finally sees every way in, and what follows sees only the normal one", () => {
    const source = "x = 0\ntry:\n  x = 1\n  assert a\nfinally:\n  use(x)\n  if b: x = 2\nuse(x)";
    expect(uses(source)).toEqual(["line 1 | line 3 | line 3, a", "line 3, a, not b | line 7"]);
  });

  test("a loop inside finally survives the copy", () => {
    const source = "try: x = 1\nfinally:\n  for i in xs: x = 2\nuse(x)";
    expect(uses(source)).toEqual(["line 1 | line 3"]);
  });

  test("break passes through finally", () => {
    expect(uses("while True:\n  try:\n    x = 1\n    break\n  finally: x = 2\nuse(x)")).toEqual(["line 5"]);
  });

  test("a manager may swallow an exception", () => {
    expect(uses("x = 0\nwith lock: x = 1\nuse(x)")).toEqual([
      "line 1, swallowed by lock | line 2 | line 2, swallowed by lock",
    ]);
    expect(uses("x = 0\nwith contextlib.suppress(E): x = 1\nuse(x)")).toEqual([
      "line 1, swallowed by contextlib.suppress(E) | line 2 | line 2, swallowed by contextlib.suppress(E)",
    ]);
  });
});

test("a case is reached when those before it missed", () => {
  const source = "match s:\n  case 1: use(x)\n  case [x] if g: use(x)\n  case _: use(x)";
  expect(uses(source)).toEqual([
    "start, case 1",
    "line 3, g",
    "line 3, not g, case _ | start, not case 1, not case [x], case _",
  ]);
});

test.each([
  ["try: return x\nfinally: close()", false],
  ["try: return x\nexcept E: pass", true],
  ["try: return x\nexcept E: raise", false],
  ["try: pass\nfinally: return x", false],
  ["with lock: return x", true],
  ["with pytest.raises(E): raise E", true],
  ["for i in x: return i", true],
  ["for i in x: return i\nelse: raise E", false],
  ["match x:\n  case 1: return 1", true],
  ["match x:\n  case 1: return 1\n  case (2 | _) as other: return 2", false],
  ["match x:\n  case other if other: return 1", true],
])("%j falls off the end: %s", (body, expected) => {
  expect(fallsOffTheEnd(body)).toBe(expected);
});

describe("long code", () => {
  const repeat = (count: number, piece: (index: string) => string): string =>
    Array.from({ length: count }, (_, index) => piece(String(index))).join("");
  const width = (flow: FlowNode): number => (flow.kind === "join" ? flow.antecedents.length : 1);

  test("an elif chain ends in one join", () => {
    const bound = bind(`if a: x = 0\n${repeat(5000, (index) => `elif a == ${index}: x = ${index}\n`)}`);
    expect(width(bound.scope.end)).toBe(5002);
  });

  test.each([
    ["operators", " + a", 20_002],
    ["methods", ".m(a)", 20_002],
    ["short circuits", " or a", 20_002],
  ])("a chain of %s", (_, link, reads) => {
    const { flowAt } = bind(`a${link.repeat(20_000)}`);
    expect([...flowAt.keys()].filter(({ kind }) => kind !== "Attribute")).toHaveLength(reads);
  });

  test("finally inside finally does not double without end", () => {
    const source = repeat(40, (index) =>
      `try: x = ${index}\nfinally:\n`.replace(/^(?=.)/gm, " ".repeat(Number(index))),
    );
    expect(bind(`${source}${" ".repeat(40)}y = 0`).scope.end).toMatchObject({ kind: "assignment", key: "y" });
  });
});
