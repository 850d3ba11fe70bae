import { afterAll, describe, expect, it } from "vitest";
import { check, stopSolver, types } from "../../src/index.js";
import { withSolver } from "../../src/inference/solver/z3.js";

afterAll(stopSolver);

const blamed = async (source: string) =>
  (await check({ files: { "main.py": source } })).diagnostics.map(({ line }) => line);
const marked = (source: string) =>
  source.split("\n").flatMap((text, index) => (text.endsWith("# fault") ? [index + 1] : []));

describe("blame", () => {
  it.each(
    Object.entries({
      "the one odd call, through a function that returns nothing": `
def shout(word):
    print(word.upper())
shout("a")
shout("b")
shout(3)  # fault`,
      "the operation, where all callers agree": `
def shout(word):
    print(word.upper())  # fault
shout(1)
shout(2)
shout(3)`,
      "each of two odd calls": `
def shout(word):
    print(word.upper())
shout("a")
shout(1)  # fault
shout(2.5)  # fault`,
      "a misspelt member, rather than the call that brought its receiver": `
class Cart:
    def total(self): return 1
def show(cart):
    print(cart.totl())  # fault
show(Cart())`,
      "a parameter that no call explains, by its docstring": `
def pad(text):
    """:param str text: what to pad"""
    return text + 1  # fault`,
      "a dropped result, rather than its use": `
def names():
    sorted(["b", "a"])  # fault
for name in names():
    print(name)`,
      "a coroutine that is never awaited": `
async def save(): ...
async def main():
    save()  # fault`,
    }),
  )("falls on %s", async (_, source) => {
    expect(await blamed(source)).toEqual(marked(source));
  });

  it("leaves the slots of a conflict empty, and types the rest", async () => {
    const source = "def shout(word):\n    print(word.upper())\ndef half(n):\n    return n / 2\nshout(1)\nhalf(4)\n";
    const { slots, summary } = await types({ files: { "main.py": source } });
    expect(summary.conflicts).toBe(1);
    expect(Object.fromEntries(slots.map(({ name, type }) => [name, type]))).toEqual({
      shout: "None",
      word: "Any",
      half: "float",
      n: "int",
    });
  });
});

describe("working code", () => {
  it.each(
    Object.entries({
      "a length that picks the shape":
        "def f(p):\n    if len(p) == 2:\n        a, b = p\n    else:\n        a, b, c = p\nf((1, 2))\nf((1, 2, 3))",
      "a test that picks the branch":
        "def f(x):\n    if x == 'a':\n        return x.upper()\n    return x\nf('a')\nf(1)",
      "another platform": "import sys\nif sys.platform == 'win32':\n    sys.getwindowsversion()",
      "a stream of one's own": "import json\nclass Sink:\n    def write(self, text): ...\njson.dump({}, Sink())",
      "a dataclass handed to its helpers":
        "import dataclasses as d\n@d.dataclass\nclass P:\n    x: int\nd.replace(P(1), x=2)\nd.fields(P(1))",
      "a constructor that a dataclass leaves alone":
        "import dataclasses as d\n@d.dataclass(init=False)\nclass P:\n    x: int\n    def __init__(self, y): ...\nP(y=1)",
      "formatting with a spread": "'{} {}'.format(*(1, 2))",
      "a keyword called self": "'{self}'.format(self=1)",
      "a tag that goes with the shape":
        "def f(tag, v):\n    if tag == 'pair':\n        a, b = v\n    print(v)\nf('pair', (1, 2))\nf('one', (1,))",
      "an attribute that a call fills in":
        "class A:\n    def __init__(self):\n        self.z = None\n    def start(self):\n        self.z = 'a'\n        return ''\n    def go(self):\n        if self.z is None:\n            return self.start() + self.z.upper()",
      "a mixin": "class SizeMixin:\n    def size(self):\n        return len(self.items)",
      "a placeholder attribute":
        "class A:\n    def __init__(self):\n        self.link = None\n    def send(self):\n        self.link.send()",
      "a last call that is there for its effect":
        "def f(out, text):\n    if not text:\n        return 0\n    out.write(text)\nf(open('x', 'w'), 'a')",
    }),
  )("raises no alarm: %s", async (_, source) => {
    expect(await blamed(source)).toEqual([]);
  });
});

describe("a core", () => {
  const steps = [
    "def inner(v):",
    "    return v.upper()",
    "def outer(w):",
    "    kept = w",
    "    return inner(kept)",
    "count = 3",
    "unrelated = outer",
    "outer(count)",
  ];

  it("is minimal: it is unsatisfiable, and satisfiable without any one step", async () => {
    const scripts: string[] = [];
    const { diagnostics } = await check({
      files: { "main.py": steps.join("\n") },
      onInstance: (_, text) => scripts.push(text),
    });
    const base = scripts[0].slice(0, scripts[0].indexOf("(check-sat-assuming"));
    const all = scripts[0].match(/\(check-sat-assuming \((.*)\)\)/)![1].split(" ");
    const needed = await withSolver((run) => {
      const verdict = (literals: string[]) => run(`${base}(check-sat-assuming (${literals.join(" ")}))`).trim();
      expect(verdict(all)).toBe("unsat");
      return all.filter((literal) => verdict(all.filter((other) => other !== literal)) === "sat");
    });
    expect(diagnostics[0].related).toHaveLength(needed.length - 1);
  });

  it("holds the value's own steps in the order that it travels, and nothing else", async () => {
    const { diagnostics } = await check({ files: { "main.py": steps.join("\n") } });
    expect(diagnostics.map(({ line, related }) => [line, related.map((step) => step.line)])).toEqual([
      [5, [6, 8, 4, 2]],
    ]);
  });
});

it("suggests `raise` for an exception that is made and dropped", async () => {
  const source = 'def size(n):\n    if n > 0:\n        return n\n    ValueError("negative")\n';
  const { diagnostics } = await check({ files: { "a.py": source } });
  expect(diagnostics.map(({ hint }) => hint)).toEqual([expect.stringContaining("put `raise` before it")]);
});
