import { afterAll, describe, it } from "vitest";
import { stopSolver } from "../../src/index.js";
import { expectVerdicts, IMPORTS } from "./harness.js";

afterAll(stopSolver);

const HEADER = `${IMPORTS}
import argparse, contextlib, logging, math, os, sys, threading
from collections import defaultdict, deque
Nat = Annotated[int, Ge(0)]
def use(n: Nat): ...
`;

const CASES: Record<string, string> = {
  "None where the declaration leaves it out": `
limit: int = None  # type: ignore
@dataclass
class Row:
    first: int = None
    second: int = 0
class Page:
    def __init__(self):
        self.size: int = None  # type: ignore
def positive(n: int) -> Nat:
    if n > 0:  # type: ignore
        return n  # proved
def checked(n: int) -> Nat:
    if n > 0:
        return n  # proved
    raise ValueError
def claims(row: Row, page: Page):
    assert limit is not None  # undecided
    assert row.first is not None  # undecided
    assert row.second is not None  # proved
    assert page.size is not None  # undecided
    assert positive(0) is not None  # undecided
    use(checked(0))  # proved`,
  "escaped surrogates": String.raw`
assert len("\ud83d\ude00") == 1  # undecided
assert len("\U0001f600") == 1  # proved`,
  "what del and a cached property set off": `
import functools
class Cell:
    @functools.cached_property
    def value(self) -> int: return 1
def filling(items: list[int]):
    try:
        yield
    finally:
        items.append(1)
def dropped(items: list[int], n: int):
    running = filling(items)
    next(running)
    count = len(items)
    del n
    assert len(items) == count  # proved
    del running
    assert len(items) == count  # undecided
def cached(cell: Cell, names: dict[str, int]):
    count = len(names)
    cell.value
    assert len(names) == count  # undecided`,
  "the range of an InitVar": `
from dataclasses import InitVar
@dataclass
class Pool:
    size: InitVar[Nat]
Pool(1)  # proved
Pool(-1)  # out-of-range`,
  "arguments that an operation refuses": `
def wait(n: int):
    while n < 0: pass
${["data.append(n)", "data[0] = n", "unknown.level = n", "unknown[0] = n", "wait(n)"]
  .map(
    (statement, index) => `def refused${index}(n: int, data: bytearray, unknown) -> Nat:
    ${statement}
    return n  # undecided`,
  )
  .join("\n")}
def split(text: str, separator: str) -> Nat:
    text.split(separator)
    return len(separator) - 1  # undecided
def words(text: str) -> Nat:
    text.split(" ")
    return len(text) - 1  # out-of-range
def sliced(text: str, step: Nat):
    text[::step]
    use(step - 1)  # undecided
    use(step - 2)  # out-of-range: step = 1
def counted(step: Nat) -> Nat:
    range(0, 5, step)
    return step - 1  # undecided
def backwards(n: Nat) -> Nat:
    range(n, 0, -1)
    return n - 1  # out-of-range: n = 0`,
  "classes that are not what their bodies say": `
import abc, enum, functools
class Mixed(Enum):
    A = enum.auto()
    B = 1
class Pair(Enum):
    A = 0
    B, C = 1, 2
class Same(Enum):
    A = 1
    B = 1.0
class Maker(type):
    def __call__(cls): return None
class Made(metaclass=Maker): ...
class Shape(abc.ABC): ...
class Dot: ...
Shape.register(Dot)
class Switch:
    count: int = 0
    if os.getpid():
        def flip(self): self.count += 1
    else:
        def flip(self): return 0
def claims(pair: Pair, switch: Switch):
    assert Mixed.A is not Mixed.B  # undecided
    assert pair is Pair.A  # undecided
    assert Same.A is Same.B  # proved
    assert Made() is not None  # undecided
    assert not isinstance(Dot(), Shape)  # undecided
    count = switch.count
    switch.flip()
    assert switch.count == count  # undecided
`,
  "namespaces, and code that only checkers see": `
from typing import TYPE_CHECKING
class Bag: ...
def grows(bag: Bag, names: dict[str, int]):
    count = len(names)
    bag.size = 1
    assert len(names) == count  # undecided
def reached():
    own = [1]
    locals()["own"].append(2)
    assert len(own) == 1  # undecided
def hidden():
    n = 0
    if TYPE_CHECKING:
        n = 1
    assert n == 1  # undecided
def ordinary(STRICT_TYPE_CHECKING: bool):
    n = 0
    if STRICT_TYPE_CHECKING:
        n = 1
    assert n <= 1  # proved
`,
  "arguments that something checks on the way": `
import decimal
from elsewhere import validated
@validated
def wrapped(n: int) -> Nat:
    return n  # undecided
def limited(n: int) -> Nat:
    deque(maxlen=n)
    return n  # undecided
def stored(n: int, context: decimal.Context) -> Nat:
    context.prec = n
    return n  # undecided
def paired(a: list[int], b: list[int]) -> Nat:
    list(zip(a, b, strict=True))
    return len(a) - len(b)  # undecided
`,
  "a range that is supplied out of sight": `
import dataclasses
@dataclass
class Stock:
    count: Nat
    def size(self) -> Nat:
        return self.count  # proved
class Debt(Stock):
    count = -1  # out-of-range
    def size(self):  # undecided
        return -1
def supplies(stock: Stock, numbers: list[int], n: Nat):
    use(*numbers)  # undecided
    list(map(use, numbers))  # undecided
    dataclasses.replace(stock, count=-1)  # undecided
    with contextlib.nullcontext(-1) as n:  # undecided
        pass
`,
  "what runs behind an attribute": `
class Ticket:
    def __get__(self, queue: "Queue", owner: object) -> int:
        queue.served += 1
        return 0
class Queue:
    ticket = Ticket()
    limit = 5
    served: int
    waiting: int
    def __init__(self):
        self.served = self.waiting = 0
    @property
    def total(self):
        return self.served + self.waiting
    @property
    def head(self):
        self.served += 1
    @head.setter
    def head(self, value):
        self.served = 0
class Lazy:
    served: int
    def __getattr__(self, name):
        self.served = 0
class Plain:
    served: int
    label: str
class Counting(Plain):
    @property
    def label(self):
        self.served += 1
def pure(queue: Queue):
    old = queue.served
    print(queue.total, queue.limit)
    queue.waiting = 3
    assert queue.served == old  # proved
def getter(queue: Queue):
    old, waiting = queue.served, queue.waiting
    queue.head
    assert queue.waiting == waiting  # proved
    assert queue.served == old  # undecided
def setter(queue: Queue):
    old = queue.served
    queue.head = 1
    assert queue.served == old  # undecided
def descriptor(queue: Queue):
    old = queue.served
    queue.ticket
    assert queue.served == old  # undecided
def twice(queue: Queue):
    assert queue.ticket == queue.ticket  # undecided
def fallback(lazy: Lazy):
    old = lazy.served
    lazy.anything
    assert lazy.served == old  # undecided
def overridden(plain: Plain):
    old = plain.served
    plain.label
    assert plain.served == old  # undecided
def unknown(queue: Queue, other):
    old = queue.served
    other.name
    assert queue.served == old  # undecided
def namespace(queue: Queue, fields: dict[str, int]):
    old = queue.served
    fields["served"] = 1
    assert queue.served == old  # undecided
def swapped(queue: Queue):
    queue.served, queue.waiting = queue.waiting, (old := queue.served)
    assert queue.served == old  # undecided`,
  "operators and built-ins": `
def known(items: list[int], names: list[str], table: dict[str, int], n: int):
    size = len(items)
    print(sum(items), sorted(names), f"{items} {n}", ", ".join(names), table.get("a"), n in items, items[1:] + items)
    total = max(len(name) for name in names) + sum(each * 2 for each in items)
    for key, value in table.items():
        print(key.upper(), value)
    if items == [n]:
        print("one")
    assert len(items) == size  # proved
${[
  ...["len(it)", "str(it)", "print(it)", "sum(it)", "sorted(it)", "not it", "it + 1", "1 < it", "it[0]", "1 in it"],
  ...["f'{it}'", "[*it]", "a, b = it", "{it}", "'%s' % it", "print([it])", "list(zip(items, it))", "items.count(it)"],
  ...["sorted(items, key=it)", "print(1, file=it)", "isinstance(1, it)", "items[it]", "import json"],
]
  .map(
    (operation, index) => `def unknown${index}(items: list[int], it):
    size = len(items)
    ${operation}
    assert len(items) == size  # undecided`,
  )
  .join("\n")}`,
  "lists under other names": `
def at(items: list[int], index: Annotated[int, "where 0 <= _ < len(items)"]) -> int:
    return items[index]
def same(items: list[int]):
    return items
def aliased(items: list[int], other: list[int]):
    size = len(items)
    other[0] = 1
    assert len(items) == size  # proved
    other.append(1)
    assert len(items) == size  # undecided
def collected(items: list[int]):
    out = []
    for index in range(len(items)):
        out.append(at(items, index))  # proved
    return out
def own(hook):
    pair = [1, 2]
    hook()
    at(pair, 1)  # proved
    pair.pop()
    at(pair, 1)  # undecided
def returned():
    pair = [1, 2]
    same(pair).pop()
    at(pair, 1)  # undecided
def captured():
    pair = [1, 2]
    drop = lambda: pair.pop()
    drop()
    at(pair, 1)  # undecided
def filled(index: defaultdict[str, int], table: dict[str, int]):
    size = len(index)
    index["a"]
    assert len(index) == size  # undecided
    size = len(table)
    table["a"]
    assert len(table) == size  # undecided
def untyped(key, hook):
    table = {}
    table[1] = hook()
    assert len(table) == 0  # undecided
    pair = [hook(), 2]
    pair[0] = 1
    assert len(pair) == 2  # proved
    pair[key] += [1]
    assert len(pair) == 2  # undecided
def viewed():
    table = {1: 1}
    keys = table.keys()
    size = len(keys)
    table[2] = 2
    assert len(keys) == size  # undecided
def last(items: list[int]) -> Annotated[int, "where _ == len(items)"]:
    try:
        return len(items)  # undecided
    finally:
        items.clear()`,
  "the order of things": `
def store(items: list[int], out: list[int]):
    if items:
        out[use(len(items) - 1) or 0] = items.pop()  # undecided
def branches(items: list[int], flag: bool):
    size = len(items)
    if flag:
        items.clear()
        return
    assert len(items) == size  # proved
    for _ in range(3):
        assert len(items) == size  # undecided
        items.pop()
def handled(items: list[int]):
    size = len(items)
    try:
        if size > 3:
            items.clear()
            raise ValueError
    except ValueError:
        assert len(items) == size  # undecided
def later(items: list[int]):
    if items:
        checks = (use(len(items) - 1) for _ in "a")  # undecided
        items.clear()
        list(checks)
def resumed(items: list[int], index: Annotated[int, "where _ < len(items)"]):
    assert index < len(items)  # undecided
    yield
def drain(items: list[int]):
    yield items.pop()
def count():
    yield 1
def generators(items: list[int]):
    size = len(items)
    rest = drain(items)
    for _ in count():
        assert len(items) == size  # proved
    for _ in rest:
        assert len(items) == size  # undecided
def reset(to: int):
    global level
    level = to
def retune(module):
    module.pitch = 2
pitch = 1
retune(sys.modules[__name__])
assert pitch == 1  # undecided
def rebound():
    old = level
    reset(3)
    assert level == old  # undecided`,
  "a tagged object that a call replaces": `
class Token:
    def __init__(self, kind):
        self.kind = kind
def word():
    token = Token(1)
    token.text = "a"
    return token
class Parser:
    def __init__(self):
        self.token = word()
    def advance(self):
        self.token = Token(2)
    def parse(self):
        if self.token.kind == 1:
            print(self.token.text)  # proved
            self.advance()
            print(self.token.text)  # undecided`,
  "managers that may swallow": `
class Quiet:
    def __enter__(self): ...
    def __exit__(self, *details):
        return details[0] is KeyError
class Loud:
    def __enter__(self): ...
    def __exit__(self, *details):
        return False
@contextlib.contextmanager
def timed():
    try:
        yield
    finally:
        print("done")
@contextlib.contextmanager
def nested():
    with Quiet():
        yield
${Object.entries({
  undecided: ["Quiet()", "quiet", "nested()", "unknown", "unknown()", "contextlib.ExitStack()", "loud, quiet"],
  proved: ["Loud()", "loud", "timed()", "open('a')", "threading.Lock()"],
})
  .flatMap(([verdict, managers]) =>
    managers.map(
      (manager, index) => `def ${verdict}${index}(quiet: Quiet, loud: Loud, unknown):
    ok = 0
    with ${manager}:
        unknown()
        ok = 1
    assert ok == 1  # ${verdict}`,
    ),
  )
  .join("\n")}
def after(unknown) -> Nat:
    with unknown:
        return 1  # proved
    return -1  # undecided
def regardless(unknown, n: Nat) -> Nat:
    with unknown:
        pass
    return n - 1  # out-of-range`,
  "containers that are not empty": `
def loops(items: list[int], text: str, table: dict[str, int], rest: Sequence[int]):
    for _ in items:
        use(len(items) - 1)  # proved
        use(len(items) - 2)  # out-of-range: len(items) = 1
    for index, _ in enumerate(items):
        use(len(items) - index - 1)  # proved
    for _ in zip(reversed(rest), sorted(table.values())):
        use(len(rest) * len(table) - 1)  # proved
    [use(len(text) - 1) for _ in text]  # proved
    for _ in items[1:]:
        use(len(items) - 2)  # undecided
    use(len(items) - 1)  # out-of-range: len(items) = 0
def over_anything(rows, n: Nat):
    for _ in rows:
        use(n - 1)  # out-of-range
class Stack:
    def __init__(self):
        self.items: list[int] = []
    def __len__(self):
        return len(self.items)
class Pair:
    def __len__(self):
        return 2
def truths(queue: deque[int], index: defaultdict[str, int], stack: Stack, pair: Pair):
    use(len(pair) - 1)  # undecided
    if queue and index and stack:
        use(len(queue) * len(index) * len(stack) - 1)  # proved
    use(len(queue) - 1)  # out-of-range
def always_true(parser: argparse.ArgumentParser, n: int) -> Nat:
    if not parser:
        return -1  # undecided
    return n  # out-of-range`,
  "calls that may not return": `
def validate(n):
    if n < 0:
        raise ValueError(n)
    return n
class Gauge:
    @property
    def level(self): ...
    @level.setter
    def level(self, value: int):
        assert value >= 0  # undecided
    def fail(self):
        raise SystemExit
def declared(parser: argparse.ArgumentParser, n: int) -> Nat:
    if n < 0:
        parser.error("negative")
    return n  # proved
def namesake(other, n: int) -> Nat:
    if n < 0:
        other.fail()
    return n  # undecided
${[
  ...["kept = validate(n)", "print([validate(n)])", "math.isqrt(n)", "bytes(n)", "gauge.level = n", "await check(n)"],
  ...["with check(n): pass", "for _ in 'a': check(n)", "[check(each) for each in [n]]", "copy = n; check(copy)"],
  ...["{0: 'a'}[n]", "print(1 << n)", "if n < 0: os.kill(0, 9)"],
]
  .map(
    (statement, index) => `async def refused${index}(n: int, gauge: Gauge, check) -> Nat:
    ${statement}
    return n  # undecided`,
  )
  .join("\n")}
def left(n: int, parser) -> Nat:
    if n >= 0:
        return n  # proved
    parser.error("negative")
    return -1  # undecided
def accepted(n: int, paths: list[str], seen: list[int]) -> Nat:
    for path in paths:
        os.stat(path)
    print(n)
    logging.info("%d", n)
    seen.append(n)
    return n  # out-of-range: n = -1
def elsewhere(n: int) -> Nat:
    if n > 5:
        validate(n)
    return n  # out-of-range: n = -1
def stored(items: list[int]):
    items[0] += 1
    use(len(items) - 1)  # undecided
def partial(items: list[int], n: Nat):
    first = items[0]
    print(1 / n)
    use(len(items) - 1)  # undecided
    use(n - 1)  # undecided
    use(len(items) - 2)  # out-of-range: len(items) = 1`,
};

describe("what other code may do", () => {
  it.each(Object.keys(CASES))("%s", (name) => expectVerdicts(HEADER + CASES[name]));
});
