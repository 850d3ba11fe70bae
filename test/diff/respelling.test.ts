import fc from "fast-check";
import { expect, test } from "vitest";
import { linesOf } from "./harness.js";

type Tree = string | { head: "union" | "list" | "dict" | "tuple" | "Sequence" | "Callable"; parts: Tree[] };

const { tree } = fc.letrec<{ tree: Tree }>((tie) => {
  const node = (head: Exclude<Tree, string>["head"], minLength: number, maxLength = minLength) =>
    fc.array(tie("tree"), { minLength, maxLength }).map((parts) => ({ head, parts }));
  const leaf = fc.constantFrom("int", "str", "bool", "float", "None", "Any", "Item", "$0", "$1");
  const nodes = [
    node("union", 2, 3),
    node("list", 1),
    node("dict", 2),
    node("tuple", 1, 2),
    node("Sequence", 1),
    node("Callable", 1, 3),
  ];
  return { tree: fc.oneof({ maxDepth: 3 }, { arbitrary: leaf, weight: 4 }, ...nodes) };
});

/** Writes the same declarations in whichever way `choices` says. */
function spell(declarations: Tree[][], choices: number[]): string {
  let next = 0;
  const choose = (count: number) => choices[next++ % choices.length]! % count;
  const pick = <T>(...options: T[]) => options[choose(options.length)]!;
  const shuffled = <T>(items: T[]) => {
    const rest = [...items];
    return items.map(() => rest.splice(choose(rest.length), 1)[0]!);
  };
  const typing = (name: string) => pick(name, `typing.${name}`, `t.${name}`);
  const variables = pick(["T", "S"], ["S", "T"], ["_K", "_V"]);
  const aliases: string[] = [];

  const direct = (type: Tree): string => {
    if (type === "Any") return pick(typing("Any"), "Incomplete");
    if (type === "bool") return pick("bool", `${typing("Literal")}[True, False]`);
    if (typeof type === "string") return type.startsWith("$") ? variables[Number(type[1])]! : type;
    const parts = type.parts.map(write);
    switch (type.head) {
      case "union": {
        const others = shuffled(parts.filter((part) => part !== "None"));
        const optional =
          others.length > 0 && others.length < parts.length ? [`${typing("Optional")}[${others.join(" | ")}]`] : [];
        return pick(shuffled(parts).join(" | "), `${typing("Union")}[${shuffled(parts).join(", ")}]`, ...optional);
      }
      case "Callable":
        return `${pick(typing("Callable"), "abc.Callable")}[[${parts.slice(1).join(", ")}], ${parts[0]}]`;
      case "Sequence":
        return `${pick(typing("Sequence"), "abc.Sequence")}[${parts[0]}]`;
      default:
        return `${pick(type.head, typing(type.head[0]!.toUpperCase() + type.head.slice(1)))}[${parts.join(", ")}]`;
    }
  };
  const write = (type: Tree): string => {
    const text = direct(type);
    if (JSON.stringify(type).includes("$") || choose(4) > 0) return text;
    aliases.push(`_A${aliases.length}${pick(`: ${typing("TypeAlias")}`, "")} = ${text}`);
    return `_A${aliases.length - 1}`;
  };
  const annotation = (type: Tree) => pick(write(type), `"${write(type)}"`);

  const blocks = declarations.map(([returns, ...parameters], index) => {
    const [first, ...keywords] = parameters.map((type, position) => `p${position}: ${annotation(type)}`);
    const list = [first, ...(keywords.length > 0 ? ["*", ...shuffled(keywords)] : [])].join(", ");
    if (index % 2 === 0) return `def f${index}(${list}) -> ${annotation(returns!)}: ...`;
    const members = [
      `x: ${annotation(returns!)}`,
      `def m(${pick("self", "this")}, ${list}) -> ${annotation(returns!)}: ...`,
    ];
    return `class C${index}(${typing("Generic")}[${variables.join(", ")}]):\n    ${shuffled(members).join("\n    ")}`;
  });
  return [
    "import typing\nimport typing as t\nfrom collections import abc\nfrom _typeshed import Incomplete",
    "from typing import Any, Callable, Dict, Generic, List, Literal, Optional, Sequence, Tuple, TypeAlias, Union",
    ...shuffled([
      ...variables.map((name) => `${name} = t.TypeVar("${name}")`),
      "class Item: ...",
      ...aliases,
      ...blocks,
    ]),
  ].join("\n");
}

test("respelling a stub never yields a change", async () => {
  const declarations = fc.array(fc.array(tree, { minLength: 2, maxLength: 4 }), { minLength: 1, maxLength: 4 });
  const choices = fc.array(fc.nat(59), { minLength: 40, maxLength: 40 });
  await fc.assert(
    fc.asyncProperty(declarations, choices, choices, async (model, first, second) => {
      const [old, now] = [spell(model, first), spell(model, second)];
      expect(await linesOf({ "m.pyi": old }, { "m.pyi": now })).toEqual([]);
    }),
    { seed: 5, numRuns: 200, endOnFailure: true },
  );
});

test.each([
  ["def f(x: int | bool): ...", "def f(x: int): ..."],
  ["def f(x, /): ...", "def f(__y): ..."],
  ["def f(*a, **k): ...", "def f(*args: Any, **kwargs: Any): ..."],
  ["def f(x: T, y: S) -> T | S: ...", "def f[B, A](x: A, y: B) -> B | A: ..."],
  ["async def f() -> int: ...", "def f() -> Coroutine[Any, Any, int]: ..."],
  ["class C:\n  def m(self: T) -> T: ...", "class C(object):\n  def m(self) -> Self: ..."],
  ["class C:\n  def __add__(self, a: int): ...", "class C:\n  def __add__(self, other: int, /): ..."],
  ["class C:\n  def __new__(cls, a: int) -> Self: ...", "class C:\n  def __init__(self, a: int) -> None: ..."],
  ["class C:\n  x: int", "class C:\n  @property\n  def x(self) -> int: ...\n  @x.setter\n  def x(self, v: int): ..."],
  ["class C(NamedTuple):\n  x: int", "C = NamedTuple('C', [('x', int)])"],
  ["class C(TypedDict, total=False):\n  x: int", "C = TypedDict('C', {'x': NotRequired[int]})"],
  ["X: Final = 1", "X: Final[int]"],
  ["A = Dog", "A: TypeAlias = Dog"],
  ["A = Optional[int]", "type A = None | int"],
  [
    "@overload\ndef f(x: int): ...\n@overload\ndef f(x: str): ...",
    "@overload\ndef f(x: str): ...\n@overload\ndef f(x: int): ...",
  ],
])("%j means %j", async (old, now) => {
  expect([await linesOf(old, now), await linesOf(now, old)]).toEqual([[], []]);
});
