import { afterAll, describe, expect, it } from "vitest";
import { check, stopSolver } from "../../src/index.js";
import { expectVerdicts, IMPORTS, prove } from "./harness.js";

afterAll(stopSolver);

const CASES: Record<string, string> = {
  correlations: `
def nothing(x: int) -> Literal[0]:
    return x - x  # proved
def square(x: int) -> Annotated[int, Ge(0)]:
    return x * x  # proved
def wave(x: Annotated[int, Interval(ge=-20, le=20)]) -> Annotated[int, Interval(ge=-113, le=112)]:
    return (x + 20) * (x + 10) * x * (x - 10) * (x - 20) // 3200  # proved
def dip(x: Annotated[int, Interval(gt=-3, lt=3)]) -> Annotated[int, Gt(-4)]:
    return x * x - 4  # out-of-range: with x = 0 the result is -4`,
  "assignments, which keep what is known beyond the declaration": `
def go(flag: bool, low: Literal[-9, -7], high: Literal[7, 9]):
    either: Annotated[int, Interval(ge=-9, le=9)] = low if flag else high  # proved
    size: Literal[7, 9] = either if either > 0 else -either  # proved
    if True:
        either = 3  # proved
    three: Literal[3] = either  # proved
    three += 1  # out-of-range: \`three\` is 4
    four: Literal[4] = three  # proved`,
  Booleans: `
def go(a: bool, b: bool):
    never: Literal[False] = a & (not a)  # proved
    always: Literal[True] = (a ^ b) == (a != b)  # proved
    wrong: Literal[True] = a or b  # out-of-range: with a = False, b = False`,
  "division, as Python does it": `
def rest(x: int, m: Annotated[int, Gt(0)]) -> Annotated[int, "where 0 <= _ < m"]:
    return x % m  # proved
def negative(x: int) -> Literal[-2, -1, 0]:
    return x % -3  # proved
def half(x: Annotated[int, Lt(0)]) -> Annotated[int, Lt(0)]:
    return x // 2  # proved
def any_sign(x: int, m: int) -> Annotated[int, Ge(0)]:
    return x % m  # out-of-range
def even(x: int) -> Annotated[int, MultipleOf(2)]:
    if x > 0:
        return x * 6  # proved
    return x * 3  # out-of-range`,
  "bits and shifts": `
def masks(a: int, b: int):
    upper, lower = a & 0xF0, b & 0x0F
    none: Literal[0] = upper & lower  # proved
    byte: Annotated[int, Interval(ge=0, le=255)] = upper | lower  # proved
    moved: Literal[0] = upper & (lower << 1)  # out-of-range
    aligned: Annotated[int, MultipleOf(8)] = a & ~7  # proved
    wide: Annotated[int, Gt(2**64)] = 1 << 65  # proved
    sign: Annotated[int, Ge(0)] = a >> 70  # out-of-range
def unbounded(a: Annotated[int, Ge(0)], b: int) -> Annotated[int, "where 0 <= _ <= a"]:
    return a & b  # proved`,
  "dependent conditions": `
def smaller(a: int, b: int) -> Annotated[int, "where _ in (a, b) and _ <= a and _ <= b"]:
    return a if a < b else b  # proved
def expanded(x: int) -> Annotated[int, "where _ == x ** 3 - 3 * x * x + 2 * x"]:
    return x * (x - 1) * (x - 2)  # proved
def limit(n: int, low: int, high: int) -> Annotated[int, "where low <= _ <= high"]:
    return max(low, min(n, high))  # out-of-range
def span(start: int, stop: Annotated[int, "where _ >= start"] = 10): ...
span(stop=4, start=2)  # proved
span(11)  # out-of-range: \`stop\` is 10`,
  "lengths and loops": `
def at(items: list[int], index: Annotated[int, "where 0 <= _ < len(items)"]) -> int:
    return items[index]
def total(items: list[int]):
    for i in range(len(items)):
        at(items, i)  # proved
        at(items, i + 1)  # out-of-range: len(items) = 1
def shrinking(items: list[int]):
    for i in range(len(items)):
        items.pop()
        at(items, i)  # undecided
def digit(n: Annotated[int, Interval(ge=0, le=9)]): ...
def loops():
    count = 0
    for i in range(18, -1, -2):
        digit(i // 2)  # proved
        digit(count)  # undecided
        count += 1
    for i in range(99):
        digit(i)  # undecided
        if count:
            break
    while count > 9 or count < 0:
        count //= 2
    digit(count)  # proved`,
  "callees, aliases, defaults and fields": `
TOP = 6
Face = Annotated[int, Ge(1), Le(TOP)]
def roll() -> Face: ...
def two() -> Annotated[int, Interval(ge=2, le=12)]:
    return roll() + roll()  # proved
def same() -> Literal[0]:
    return roll() - roll()  # out-of-range
def cheat(face: Optional[Face] = 7): ...  # out-of-range: the default of \`face\` is 7
cheat(None)  # proved
@dataclass
class Die:
    face: Face
    def flip(self):
        self.face = 7 - self.face  # proved
    def bump(self, by: int):
        self.face = by  # out-of-range
    def set(self, face: Face): ...
Die(0)  # out-of-range
Die(1).set(6)  # proved  # proved`,
  "what is not known": `
def plain() -> int: ...
def go(x, y: int, z: float) -> Annotated[int, Ge(0)]:
    if y == 1:
        return x  # undecided
    if y == 2:
        return plain()  # undecided
    if z > 0:
        return y  # undecided
    return 0  # proved
def guarded(x: int) -> Annotated[int, Ge(0)]:
    try:
        if x < 0:
            return 0  # proved
        plain()
    except ValueError:
        pass
    return x  # undecided
def promise(low: int, high: int) -> Annotated[int, "where low <= _ <= high"]: ...
def refused(low: int, high: int) -> Annotated[int, "where _ <= high"]:
    try:
        result = promise(low, high)
    except ValueError:
        result = low
    return result  # undecided`,
};

describe("value ranges", () => {
  it.each(Object.keys(CASES))("%s", (name) => expectVerdicts(IMPORTS + CASES[name]));

  it("knows the markers under any import, and no namesakes", () =>
    expectVerdicts(`
import annotated_types as at
from annotated_types import Ge as AtLeast
from typing import Annotated
def Le(n): ...
a: Annotated[int, at.Ge(1)] = 0  # out-of-range
b: Annotated[int, AtLeast(1)] = 0  # out-of-range
c: Annotated[int, Le(1), "a note"] = 5`));

  it("warns of a condition that it cannot use", async () => {
    const { summary } = await prove(`from typing import Annotated
def a(n: int) -> Annotated[int, "where _ <"]: return n
def b(n: int) -> Annotated[int, "where _ < m"]: return n
def c(n: int) -> Annotated[int, "where _ < n"]:
    n -= 1
    return n`);
    expect(summary.proofs).toEqual({ proved: 0, refuted: 0, undecided: 3 });
    expect(summary.warnings).toEqual([
      "main.py:2: the condition cannot be read, so it stays undecided",
      "main.py:3: the condition names `m`, which is neither a parameter nor a constant, so it stays undecided",
      "main.py:4: the condition names `n`, which is reassigned, so it stays undecided",
    ]);
  });

  it("leaves undecided what the budget does not cover", () =>
    expectVerdicts(`${IMPORTS}
Big = Annotated[int, Ge(1)]
def cubes(a: Big, b: Big, c: Big) -> Literal[False]:
    return a**3 + b**3 == c**3  # undecided`));

  it("is chosen and silenced as any rule is", async () => {
    const files = {
      "main.py": `${IMPORTS}a: Literal[1] = 1 + 1\nb: Literal[1] = 2 + 1  # typesat: ignore[out-of-range]\n`,
    };
    const plain = await check({ files });
    expect([plain.diagnostics, plain.summary.proofs]).toEqual([[], undefined]);
    const selected = await check({ files, select: ["out-of-range"] });
    expect([selected.diagnostics.length, selected.summary.ignored]).toEqual([1, 1]);
    expect((await check({ files, prove: true, ignore: ["out-of-range"] })).diagnostics).toEqual([]);
  });
});
