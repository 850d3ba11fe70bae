// Valid Python that is easy to misread, by topic. Each source is compared with CPython from `since` on.

interface Topic {
  readonly name: string;
  /** The minor version of Python 3 that first reads these sources as we do. */
  readonly since?: number;
  readonly sources: readonly string[];
}

const cases = (...patterns: string[]) => patterns.map((pattern) => `match x:\n  case ${pattern}: pass`);
const subjects = (...heads: string[]) => heads.map((head) => `match ${head}:\n  case 1: pass`);
const decorators = (...heads: string[]) => heads.map((head) => `@${head}\ndef f(): pass`);
const withs = (...heads: string[]) => heads.map((head) => `with ${head}:\n  x = 1\n  (y)\n-z`);
const lines = (text: TemplateStringsArray) => text.raw[0]!.trim().split(/\n\s*/);

export const TOPICS: readonly Topic[] = [
  {
    name: "numbers",
    sources: lines`
      x = 1., 1.e5, 1.j, 1..real, 1. + 2, .5, 1e-3, 1E+3J, 1e999
      x = 1. if a else 1. or y
      x = 0, 00, 0_0, 1_000, 0x_fF, 0o17, 0B1_0, 09.5, 007j, 123456789012345678901234567890
      x = 1if a else 0x1for b`,
  },
  {
    name: "yield and await",
    sources: lines`
      def f(): yield
      def f(): x = (yield); y += yield a, *b; yield from z
      x: int = yield
      async def f(): await a ** b; await a + b; -await a.b(c) * d | await e
      async def f(): return [x async for x in await y if await z]`,
  },
  {
    name: "precedence and grouping",
    sources: lines`
      not a and b or not not c and d
      a and not b < c is not d not in e or f
      (a or b) or (c and d) and (e < f) < g
      a | b ^ c & d << e + f * -g ** ~h ** i // j @ k % l - m >> n
      -(a) ** (b) + (c).d[(e)]((f))
      a if b else c if d else lambda: e if f else g
      lambda: (yield), lambda x=lambda: 1: x`,
  },
  {
    name: "stars",
    sources: lines`
      [a for a, *b in c]
      for x, in *a, *b: pass
      x += *a, b
      *a, (b, [*c]), d.e, f[0] = g = *h,
      f(a, *b or c, d, k=1, *e, **f, l=2,)
      {**a, 1: 2, **b}, {*a, b}`,
  },
  {
    name: "stars in subscripts and annotations",
    since: 11,
    sources: ["x[*a]", "x[*a, 1:2]", "def f(*a: *Ts): pass", "x: tuple[int, *Ts] = 1", "try: a\nexcept* B as c: d"],
  },
  { name: "slices", sources: ["x[:], x[::], x[a:], x[:b], x[::c], x[a:b:c, ...], x[a,], x[(a, b)], x[()]"] },
  {
    name: "parameters",
    sources: lines`
      lambda a, /, b: 0
      lambda a,: 0
      lambda *, a=1, b, **c,: 0
      def f(a, b: int = 1, /, c=2, *d: int, e, f=3, **g: str,) -> None: ...
      class A(B, *c, metaclass=D, **e): pass`,
  },
  {
    name: "assignment expressions",
    since: 10,
    sources: [
      "{x := 1}",
      "{y := x for x in z}",
      "f(x := 1, y)",
      "a[x := 1]",
      "f(y := x for x in z)",
      "while x := 1: y",
    ],
  },
  {
    name: "with items",
    since: 10,
    sources: withs(
      ...["a as (b, c)", "a as b.c, d as e[0]", "(a) as b", "(a or b).c()", "(a if x else b) as f", "(a), b"],
      ...["(x := f())", "(a as b, c as d)", "(a, b)", "(a, b,)", "(a, b as c, d,)", "(a as b)", "(a, b) as c"],
      ...["(a, *b)", "(a, b := c)", "()", "((a, b))", "(a, b), c", "(yield)", "(a for a in b)"],
    ),
  },
  { name: "decorators", sources: decorators("a[0]", "a().b", "(lambda f: f)", "a or b", "x := y", "a\n\n# c\n@b") },
  {
    name: "patterns",
    since: 10,
    sources: cases(
      ...["1 | 2 as y", "A()", "[]", "()", "{}", "{A.b: 1, -1: _, 'k': [x], **rest,}", "'a' 'b'", "1 if y := 2"],
      ...["(a)", "(a,)", "[a]", "a, *_", "*a,", "-1 - 2j", "None | True", "a.B(c, d=(e as f),)", "case", "match"],
    ),
  },
  {
    name: "match subjects",
    since: 10,
    sources: subjects("x, y", "x,", "a and b", "a < b", "y := x", "*a, b", "-x", "[x]", `(${"a, ".repeat(500)})`),
  },
  {
    name: "soft keywords and `print` as names",
    sources: lines`
      match = case = type = print = printé = 1
      match (a); match [a]; match -a; match * a
      match[a]: int = {case: type}
      case(x); type(m).x = 1; type if a else b; type in c; type not in d
      from type import type as match
      print, x = 1, 2
      print [0]; print - 1; print >> f, x; print`,
  },
  {
    name: "type parameters",
    since: 12,
    sources: ["type X = int", "if a: type type[T: int, *Ts, **P] = T", "x; type \\\n X = 1", "class A[T,](B): pass"],
  },
  {
    name: "type parameter defaults",
    since: 13,
    sources: ["def f[T: a = int](): pass", "class A[*Ts = *tuple[int]]: pass", "type X[**P = [int]] = int"],
  },
  {
    name: "strings",
    sources: [
      ...lines`
        "a" 'b' """c"d""" u'' R"\d\"" ''''e'''
        b"\x41\101\777\u1234\N{x}" Rb"\n"
        "\0\7\18\a\b\f\n\r\t\v\q\x41\u00e9\U0001F600\N{DIGIT ONE}"
        x = "😀é", y if"a"else"b"`,
      '"a\\\nb", "a\\\r\nb", r"a\\\r\nb", """a\r\nb\rc"""',
    ],
  },
  {
    name: "f-strings",
    sources: [
      ...lines`
        f"", f"{{}}", f"{a}{b!r}{c:>{d}.{e}}" "x" f'{f = }{g=!s:3}'
        f"{x:=5}", f"{(x:=5)}", f"{a!=b}{a==b}{a<=b}{a>b}", f"{a, *b}", f"{ {1: 2}[1] }"
        f"\{x}", rf"\{x}", rf"\{{", rf"\N{x}", f"\\{x}", f"\N{DIGIT ONE}{x}"
        f"{x:\N{DIGIT ONE}}", f"{x:#'}", f"{'#'}", f"{yield}"`,
      'f"""{\na\n}"{b:\n}"""',
    ],
  },
  {
    name: "f-strings that reuse their quotes",
    since: 12,
    sources: ['f"{f"{"a"}"}"', 'f"{a # }"\n}"', 'f"{a!r }"', 'f"{"\\n".join(a)}"'],
  },
  {
    name: "form feeds",
    sources: [
      ...["if a:\n  b\n\f\n  c", "if a:\n  b\n\f\nc", "if a:\n  b\n\f  c", "if a:\n  b\n  \fc", "\f\nx = 1"],
      "class A:\n  x = 1\n\f# c\n  y = 2",
    ],
  },
  {
    name: "line continuations",
    since: 11,
    sources: [
      "if a:\n  b\n\\\n  c",
      "if a:\n  b\n  \\\nc",
      "x = 1 \\\n\ny = 2",
      "\\\nx",
      "x = \\\r\n 1",
      "(a \\\n, b)",
    ],
  },
  {
    name: "line ends and indentation",
    sources: [
      ...["", "\n", "  ", "# c", "if a:\n  b\n    ", "if a:\r  b\r\r  c\rd", "if a:\r\n\tb\r\n# c\r\n\tc\r\n"],
      ...["if a: b; c;\nelif d: e\nelse:\n  f # c\n\n  # c\n", "if a:\n  (b.\nc)\n  d", "while a: b\nelse: c"],
      "try: a\nexcept B: c\nexcept (D, E) as f: g\nexcept: h\nelse: i\nfinally: j",
    ],
  },
  {
    name: "imports and other small statements",
    sources: lines`
      import a . b as c, d
      from .... import (a as b, c,)
      from .a.b import *
      global a, b; nonlocal c; del a, (b, [c.d]), e[0],; assert a, b; raise a from b
      ﬁ.ﬁ(ﬁ=é); (a): int`,
  },
];
