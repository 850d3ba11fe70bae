import { describe, expect, test } from "vitest";
import { lookUp, referenceKey } from "../../src/python/binding/lookup.js";
import { parseExpression } from "../../src/python/syntax/parse.js";
import { allScopes, bind, lineOf, symbols } from "./support.js";

/** The kind of scope in which the last scope of `source` finds `x`. */
function homeOfX(source: string): string | undefined {
  const innermost = allScopes(bind(source).scope).at(-1);
  return innermost && lookUp(innermost, "x")?.scope.kind;
}

describe("symbols", () => {
  test("imports bind their first name or their alias", () => {
    const source = "import a.b, c.d as e\nfrom f import g, h as i\nfrom j import *";
    expect(symbols(source)).toEqual(["module: a@1 e@1 g@2 i@2"]);
    expect(bind(source).starImports.map(({ module }) => module)).toEqual(["j"]);
  });

  test("global creates the module's symbol", () => {
    expect(symbols("def f():\n  global x, unassigned\n  x = 1")).toEqual(["module: f@1 x@3", "function:"]);
  });

  test("nonlocal finds a name that is bound further down", () => {
    const source = "def f():\n  def g():\n    nonlocal x\n    x = 1\n  x = 2";
    expect(symbols(source)).toEqual(["module: f@1", "function: g@2 x@4,5", "function:"]);
  });

  test("a walrus binds outside its comprehensions", () => {
    expect(symbols("def f(): [[(y := b) for b in a] for a in xs]")).toEqual([
      "module: f@1",
      "function: y@1",
      "comprehension: a@1",
      "comprehension: b@1",
    ]);
  });

  test("patterns and handlers declare variables", () => {
    const source = "match s:\n  case {1: [a, *b], **c} | C(d, k=e) as f: pass\ntry: pass\nexcept E as g: pass";
    const declarations = [...bind(source).scope.symbols.values()].map(
      ({ name, declarations: [first] }) => `${first?.kind ?? ""} ${name}`,
    );
    expect(declarations).toEqual(["a", "b", "c", "d", "e", "f", "g"].map((name) => `variable ${name}`));
  });

  test("only a whole target has its statement", () => {
    const { declarations = [] } = bind("x = y = 0\nx: int\nx, y = p\nx += 1").scope.symbols.get("x") ?? {};
    const statements = declarations.map((declaration) => "statement" in declaration && declaration.statement?.kind);
    expect(statements).toEqual(["Assign", "AnnAssign", undefined, undefined]);
  });

  test("type parameters have a scope of their own", () => {
    const source = "class C[T]:\n  def m[U](self): pass\ntype A[V] = list[V]";
    expect(symbols(source)).toEqual([
      "module: C@1 A@3",
      "typeParameters: T@1",
      "class: m@2",
      "typeParameters: U@2",
      "function: self@2",
      "typeParameters: V@3",
    ]);
    expect([...bind(source).scopes.values()].map(({ kind }) => kind).join()).toBe(
      "module,class,function,typeParameters",
    );
  });

  test("unreachable code declares nothing, yet makes locals and generators", () => {
    const source = "def f():\n  return 1\n  x = yield [i for i in xs]\n  def g(): pass\n  return 2";
    expect(symbols(source)).toEqual(["module: f@1", "function: x@ g@"]);
    const [body] = bind(source).scope.children;
    expect([body?.returns.length, body?.yields.length]).toEqual([1, 1]);
  });

  test("members are listed with the scope that assigns them", () => {
    const bound = bind("def f(self):\n  self.a = 0\n  self.b: int\n  self.c, self.d.e = p\n  del self.a");
    const members = bound.scope.children[0]?.memberAssignments.map(({ target, statement }) => [
      referenceKey(target),
      lineOf(bound, target),
      statement?.kind,
    ]);
    expect(members).toEqual([
      ["self.a", 2, "Assign"],
      ["self.b", 3, "AnnAssign"],
      ["self.c", 4, undefined],
    ]);
  });

  test("a stub has symbols and no flow graph", () => {
    const source = "class C:\n  x: int\n  def m(self, a: int = ...) -> None: ...";
    expect(symbols(source, { file: "m.pyi" })).toEqual(["module: C@1", "class: x@2 m@3", "function: self@3 a@3"]);
    expect(bind(source, { file: "m.pyi" }).flowAt.size).toBe(0);
  });
});

test.each([
  ["x = 0\nclass C:\n  x = 1", "class"],
  ["x = 0\nclass C:\n  x = 1\n  def m(self): pass", "module"],
  ["x = 0\nclass C:\n  x = 1\n  y = [i for i in xs]", "module"],
  ["x = 0\nclass C:\n  x = 1\n  type A[T] = x", "class"],
  ["x = 0\nclass C:\n  x = 1\n  def m[T](self): pass", "module"],
  ["def f(x):\n  class C:\n    global x\n    def m(self): pass", "function"],
  ["x = 0\ndef f(x):\n  def g():\n    global x\n    lambda: x", "module"],
  ["x = 0\ndef f():\n  del x", "function"],
  ["def f(): pass", undefined],
])("in %j, x belongs to: %s", (source, kind) => {
  expect(homeOfX(source)).toBe(kind);
});

test.each([
  ["x", "x"],
  ["self.a.b", "self.a.b"],
  ["x[0][-1]", "x[0][-1]"],
  ['x["k"].y', "x['k'].y"],
  [`x["a']['b"]`, String.raw`x['a\'][\'b']`],
  ["(x := f()).a", "x.a"],
  ["x[i]", undefined],
  ["f().a", undefined],
])("the key of %s is %s", (source, key) => {
  expect(referenceKey(parseExpression(source))).toBe(key);
});

describe("__all__", () => {
  test("follows assignments and changes", () => {
    const source = `
      __all__ = ["dropped"]
      __all__: list[str] = ["a", *first.__all__] + list(second.__all__)
      __all__ += ("b", "c")
      __all__.extend(pkg.third.__all__)
      __all__.append("d")
      __all__.remove("b")
      __all__ = __all__ + ["e"]`;
    const { exports } = bind(source);
    expect(exports?.names).toEqual(["a", "c", "d", "e"]);
    expect(exports?.includes.map((each) => each.kind !== "ImportFrom" && referenceKey(each))).toEqual([
      "first",
      "second",
      "pkg.third",
    ]);
  });

  test("keeps both sides of a run-time test, and the target's side of a platform test", () => {
    const branches = ':\n  __all__ = ["a"]\nelse:\n  __all__ = ["b"]';
    expect(bind(`if fast${branches}`).exports?.names).toEqual(["a", "b"]);
    expect(bind(`if sys.platform == "win32"${branches}`).exports?.names).toEqual(["b"]);
  });

  test.each(["x = 0", "__all__ = dir()", '__all__ = ["a"]\n__all__.extend(more)'])("is unknown in %j", (source) => {
    expect(bind(source).exports).toBeUndefined();
  });
});
