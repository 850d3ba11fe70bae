// Random programs of lists, aliases, objects, generators, managers and calls. Each has one claim, in `f`.

import fc from "fast-check";

type Lines = readonly string[];

const oneOf = (...texts: string[]): fc.Arbitrary<string> => fc.constantFrom(...texts);

/** Fills each `<name>` of the template from `parts`. One that is alone on its line may give several lines. */
function fill(template: string, parts: Record<string, () => fc.Arbitrary<string>>): fc.Arbitrary<string> {
  const pieces = template.split(/<(\w+)>/);
  const choices = pieces.map((piece, index) => (index % 2 ? parts[piece]() : fc.constant(piece)));
  return fc.tuple(...choices).map((texts) =>
    texts.reduce((whole, text, index) => {
      const margin = index % 2 ? /(?:^|\n)( *)$/.exec(whole)?.[1] : undefined;
      return whole + (margin ? text.replaceAll("\n", `\n${margin}`) : text);
    }, ""),
  );
}

/** What a method or helper does before it gives its result. Lists stay short, so that every loop ends. */
const deed = (box: string): fc.Arbitrary<string> =>
  fc.oneof(
    oneOf("pass", `seen = ${box}.size + 1`, `seen = len(${box}.items)`, "seen = [1]\nseen.append(2)"),
    oneOf(
      `${box}.size += 1`,
      `${box}.size = 0`,
      `${box}.other = 1`,
      `${box}.items.clear()`,
      `${box}.items = []`,
      `del ${box}.items[:1]`,
      `if len(${box}.items) < 5:\n    ${box}.items.append(1)`,
      `${box}.__dict__["size"] = -1`,
      `setattr(${box}, "size", -2)`,
      `if ${box}.size > 1:\n    raise ValueError`,
    ),
  );

const MEMBERS = [
  "@property\ndef token(self) -> int:\n    <self>\n    return self.size",
  "@property\ndef level(self) -> int:\n    return self.size\n@level.setter\ndef level(self, value: int):\n    <self>",
  "def step(self) -> int:\n    <self>\n    return 1",
  "def __iter__(self):\n    yield 1\n    <self>\n    yield 2",
  "def __getitem__(self, key: int) -> int:\n    <self>\n    return [1, 2][key]",
  "def __contains__(self, key: int) -> bool:\n    <self>\n    return True",
  "def __add__(self, other: int) -> int:\n    <self>\n    return 1",
  "def __radd__(self, other: int) -> int:\n    <self>\n    return 1",
  "def __neg__(self) -> int:\n    <self>\n    return 1",
  "def __lt__(self, other: object) -> bool:\n    <self>\n    return True",
  "def __call__(self) -> int:\n    <self>\n    return 1",
  "def __enter__(self):\n    <self>\n    return self",
  "def __exit__(self, *details):\n    <self>\n    <swallows>",
];
const OPTIONAL_MEMBERS = [
  "def __len__(self) -> int:\n    <self>\n    return len(self.items)",
  "def __bool__(self) -> bool:\n    <self>\n    return self.size > 0",
  "def __repr__(self) -> str:\n    <self>\n    return 'box'",
  "def __eq__(self, other: object) -> bool:\n    <self>\n    return False\ndef __hash__(self) -> int:\n    <self>\n    return 1",
  "def __getattr__(self, name: str) -> int:\n    <self>\n    return 1",
];

const OPERATIONS = [
  // Lists and their aliases.
  ...["<list>.clear()", "<list>.pop()", "del <list>[0]", "<list>[:] = []", "<list>[0] = 1", "<list>.reverse()"],
  ...["if len(<list>) < 5:\n    <list>.append(1)", "zs = <list>\nzs *= 0", "zs = <list>\nzs.clear()", "k = <list>[0]"],
  ...["same(<list>).clear()", "[<list>][0].clear()", "cut = <list>.clear\ncut()", "look(<list>)", "k = <list> + ys"],
  ...["k = sum(<list>)", "k = sorted(<list>)", "k = max(<list>)", "print(<list>)", "k, j = <list>", "k = list(<list>)"],
  ...[
    "k = [each + 1 for each in <list>]",
    "k = sum(each for each in <list>)",
    "<box>.items = <list>",
    "k = n in <list>",
  ],
  ...["k = d[n]", "k = d.get(n)", "d[n] = 1", "k = n in d", "d.clear()", "k = 6 // n", "k = 1 << n"],
  // Objects.
  ...["k = <box>.token", "k = <box>.slot", "k = <box>.size", "k = <box>.missing", "k = <box>.level", "<box>.level = 1"],
  ...["<box>.size = n", "<box>.other = n", "<box>.size += 1", "<box>.size, k = 5, 1", "<box>.slot = 1", "<box>.step()"],
  ...[
    "k = <box> + 1",
    "k = 1 + <box>",
    "k = -<box>",
    "k = <box> < b",
    "k = <box> == b",
    "k = <box>[0]",
    "k = 1 in <box>",
  ],
  ...["k = not <box>", "k = <box> or 1", "k = len(<box>)", "k = bool(<box>)", "k = str(<box>)", "k = f'{<box>}'"],
  ...["print(<box>)", "print([<box>])", "k = '%s' % <box>", "k = sum(<box>)", "k = sorted([a, b])", "k = {<box>}"],
  ...["k = <box> in [b]", "k = [a] == [b]", "k = [*<box>]", "k, j = <box>", "<box>()", "k = hasattr(<box>, 'token')"],
  ...["k = isinstance(<box>, Sub)", "k = Box(<list>)", "k = max(a, b)", "k = {<box>: 1}", "k = '{}'.format(<box>)"],
  "match <box>:\n    case Box(token=0):\n        pass",
  "match <box>:\n    case 0:\n        pass",
  // Generators and calls.
  ...["k = next(g)", "k = list(g)", "k = sum(g)", "k = 1 in g", "k = walk(<box>)", "k = list(walk(<box>))"],
  ...["touch(<box>)", "k = touch(<box>)", "relay(<box>)", "k = list(map(touch, [a]))", "k = sorted([a], key=touch)"],
  ...["(lambda: touch(<box>))()", "def inner():\n    <list>.clear()\ninner()", "k = [touch(each) for each in (a, b)]"],
  ...["validate(n)", "k = validate(n)", "k = 1 + validate(n)", "k = math.isqrt(n)", "if n < 0:\n    fail()"],
];

const COMPOUNDS = [
  "if <test>:\n    <block>",
  "if <test>:\n    <block>\nelse:\n    <block>",
  "if <test>:\n    <block>\n    return",
  "for _ in <iterable>:\n    <block>",
  "for _ in <iterable>:\n    <block>\n    break",
  "for _ in range(2):\n    if <test>:\n        <block>\n        continue\n    <block>",
  "with <manager>:\n    <block>",
  "with <manager>:\n    <block>\n    raise ValueError",
  "try:\n    <block>\nexcept Exception:\n    <block>",
  "try:\n    <block>\n    raise ValueError\nexcept ValueError:\n    pass",
  "try:\n    <block>\nfinally:\n    <block>",
];

/** `@` stands for one measure throughout. */
const CLAIMS = [
  "old = @\n<block>\nassert @ == old",
  "old = @\n<block>\nassert @ == old",
  "if @ > 0:\n    <block>\n    need(@ - 1)",
  "old = @\nfor _ in <iterable>:\n    assert @ == old\n    <block>",
  "old = @\nwith <manager>:\n    assert @ == old",
  "with <manager>:\n    old = @\n    <block>\nassert @ == old",
  "old = @\nturn = 0\nwhile turn < 2:\n    turn += 1\n    assert @ == old\n    <block>",
  "if @ > 0:\n    late = (need(@ - 1) for _ in range(1))\n    <block>\n    list(late)",
  "if a:\n    <block>\n    assert a",
  "if xs:\n    <block>\n    need(len(xs) - 1)",
  "for _ in <iterable>:\n    <block>\n    need(len(xs) - 1)",
  "for index, _ in enumerate(xs):\n    <block>\n    need(len(xs) - index - 1)",
  "<block>\nneed(len(xs) - 1)",
  "<block>\nneed(n)",
  "<block>\nassert len(own) == 2",
  "ok = 0\nwith <manager>:\n    <block>\n    validate(n)\n    ok = 1\nassert ok == 1",
  "with <manager>, <manager>:\n    if n < 0:\n        raise ValueError\nneed(n)",
];

const MANAGERS = [
  "<box>\nyield",
  "yield\n<box>",
  "try:\n    yield\nfinally:\n    <box>",
  "try:\n    yield\nexcept ValueError:\n    <box>",
  "try:\n    yield\nexcept ValueError:\n    <box>\n    raise",
  "try:\n    yield\nexcept ValueError:\n    if box.size == 0:\n        return\n    raise",
  "with suppress(ValueError):\n    yield",
  "with box:\n    yield",
];

const PROGRAM = `import math
import threading
from collections import defaultdict
from contextlib import contextmanager, nullcontext, suppress
from typing import Annotated
class Slot:
    def __get__(self, box: "Box", owner: object = None) -> int:
        <box>
        return box.size
    def __set__(self, box: "Box", value: int):
        <box>
class Box:
    slot = Slot()
    def __init__(self, items: list[int], size: int = 1):
        self.items = items
        self.size = size
        self.other = 0
    <members>
class Sub(Box):
    <override>
def need(value: Annotated[int, "where _ >= 0"]): ...
def same(items: list[int]):
    return items
def look(items: list[int]):
    return len(items)
def touch(box: Box):
    <box>
    return 1
def relay(box: Box):
    return touch(box)
def walk(box: Box):
    yield 1
    <box>
def validate(value: int):
    if value < 0:
        raise ValueError
    return value
def fail():
    raise ValueError
@contextmanager
def managed(box: Box):
    <managed>
def f(<parameters>):
    own = [1, 2]
    <start>
    <claim>
def run(n: int, first: int, second: int, kind: int):
    xs = [1] * first
    ys = xs if second < 0 else [1] * second
    a = Sub(xs, n) if kind == 1 else Box([1, 1] if kind == 3 else xs, n)
    b = a if kind == 0 else Box(ys)
    d = defaultdict(a.step) if kind == 2 else {0: 1, 1: 1}
    f(n, xs, ys, a, b, d, walk(a))
`;

const from = (templates: Lines, parts: Parameters<typeof fill>[1]): fc.Arbitrary<string> =>
  fc.constantFrom(...templates).chain((template) => fill(template, parts));

const objects = { list: () => oneOf("xs", "xs", "ys", "own", "a.items"), box: () => oneOf("a", "a", "b") };
const deeds = {
  self: () => deed("self"),
  box: () => deed("box"),
  swallows: () => oneOf("pass", "return False", "return True", "return self.size > 0"),
};

function statementParts(depth: number): Parameters<typeof fill>[1] {
  return {
    test: () => from(["n > 0", "<box>", "<list>", "<box>.token > 0", "validate(n)", "n > 0 and <box>"], objects),
    iterable: () =>
      from(
        [
          "xs",
          "<list>",
          "<box>",
          "g",
          "walk(a)",
          "enumerate(xs)",
          "zip(xs, <box>)",
          "xs[1:]",
          "sorted(xs)",
          "range(n)",
        ],
        objects,
      ),
    manager: () => oneOf("a", "managed(a)", "managed(b)", "suppress(ValueError)", "nullcontext()", "threading.Lock()"),
    block: () => block(depth),
  };
}

function block(depth: number): fc.Arbitrary<string> {
  const simple = from(OPERATIONS, objects);
  const statement = depth === 0 ? simple : fc.oneof(simple, simple, simple, from(COMPOUNDS, statementParts(depth - 1)));
  return fc.oneof(
    statement,
    statement,
    fc.tuple(statement, statement).map((pair) => pair.join("\n")),
  );
}

const measure = oneOf(
  "len(xs)",
  "len(xs)",
  "a.size",
  "a.size",
  "len(a.items)",
  "len(own)",
  "len(d)",
  "len(a)",
  "a.slot",
);

export const generatedProgram: fc.Arbitrary<string> = fill(PROGRAM, {
  ...deeds,
  members: () => fc.subarray(OPTIONAL_MEMBERS).chain((more) => fill([...MEMBERS, ...more].join("\n"), deeds)),
  override: () => from(["pass", "pass", ...MEMBERS, ...OPTIONAL_MEMBERS], deeds),
  managed: () => from(MANAGERS, deeds),
  parameters: () =>
    oneOf(
      "n: int, xs: list[int], ys: list[int], a: Box, b: Box, d: dict[int, int], g",
      "n: int, xs: list[int], ys: list[int], a: Box, b: Box, d: dict[int, int], g",
      "n, xs, ys, a, b, d, g",
    ),
  start: () => oneOf("pass", "pass", "pass", "b.items = own", "ys = own", "ys = xs", "b = a"),
  claim: () => fc.tuple(from(CLAIMS, statementParts(2)), measure).map(([text, what]) => text.replaceAll("@", what)),
});
